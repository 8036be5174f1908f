"""Serializers for one material with its surface."""

from typing import Any

from drf_spectacular.utils import extend_schema_serializer
from rest_framework import serializers

from publications.catalogue.api.serializers import MaterialWithVersionsSerializer
from sitekit.pagekit.api import FiniteFloatField as Number


def _grid(help_text: str, **options: Any) -> serializers.ListField:
    row = serializers.ListField(child=Number())
    return serializers.ListField(child=row, help_text=help_text, **options)


class SurfaceSerializer(serializers.Serializer[object]):
    incidence_deg = serializers.ListField(child=Number(), help_text="One for each row.")
    acceptance_mrad = serializers.ListField(
        child=Number(), help_text="One for each column: a fixed grid, and the plan's angles."
    )
    reflectance = _grid("Solar-weighted and sun-conic.")
    standard_uncertainty = _grid("Of the level and the change together.", allow_null=True)
    level_uncertainty = _grid("That of the assigned values.", allow_null=True)
    ratio = _grid("The change with acceptance angle, as a share of hemispherical reflectance.")
    change_uncertainty = _grid("What the change from the assigned values' angles adds.")
    measured_mrad = serializers.ListField(
        child=Number(), help_text="The ends of the measured acceptance angles, rounded inward."
    )


@extend_schema_serializer(component_name="MaterialWithVersions")  # as generated clients know it
class MaterialWithSurfaceSerializer(MaterialWithVersionsSerializer):
    surface = SurfaceSerializer(allow_null=True, help_text="Null if this version has none.")
