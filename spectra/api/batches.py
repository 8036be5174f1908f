"""The API route that uploads many files at once."""

import json
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, status, views
from rest_framework.request import Request
from rest_framework.response import Response

from labs.campaigns import why_closed_to
from labs.visibility import sending_viewpoint
from spectra.api.fields import OPTIONAL, DescriptionFields, entry_field, lab_field
from spectra.batches.confirmation import confirm
from spectra.batches.instructions import describe_rows
from spectra.batches.review import RowState, review
from spectra.batches.rows import MOST_ROWS, read_batch
from spectra.files import File
from spectra.models import Use
from spectra.senders import entry_for_upload

_BASELINE = "The {} % baseline among the batch's series, as `FILE` or `FILE: SERIES`."


class SharedFields(DescriptionFields):
    zero = serializers.CharField(**OPTIONAL, help_text=_BASELINE.format(0))
    full = serializers.CharField(**OPTIONAL, help_text=_BASELINE.format(100))


class RowFields(SharedFields):
    file = serializers.CharField()
    series = serializers.CharField(**OPTIONAL)
    use = serializers.ChoiceField(Use.choices, **OPTIONAL)


class BatchSerializer(SharedFields):
    files = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True),
        allow_empty=False,
        help_text="Up to 100. Send more as a ZIP, whose folders' names are read too.",
    )
    lab = lab_field()
    entry = entry_field()
    rows = serializers.CharField(
        **OPTIONAL,
        help_text="A JSON list of objects, each with `file`, optionally `series` and `use` (add, "
        "replace, replicate, skip), and any of this route's fields that describe a spectrum.",
    )
    if_existing = serializers.ChoiceField(
        [Use.REPLACE.value, Use.REPLICATE.value],
        **OPTIONAL,
        help_text="For other data of a measurement that is stored. By default it is held back.",
    )
    dry_run = serializers.BooleanField(default=False, help_text="Store nothing.")

    def validate_rows(self, text: str | None) -> Any:
        try:
            listed = json.loads(text or "[]")
        except ValueError, RecursionError:
            raise serializers.ValidationError("This is not JSON.") from None
        rows = serializers.ListSerializer[Any](child=RowFields(), data=listed, max_length=MOST_ROWS)
        rows.is_valid(raise_exception=True)
        return rows.validated_data


def _texts(**options: Any) -> serializers.DictField:
    return serializers.DictField(child=serializers.CharField(), **options)


class ConsequenceSerializer(serializers.Serializer[object]):
    summary = serializers.CharField(help_text="A few words, such as “Will not count”.")
    text = serializers.CharField()


class VerdictSerializer(serializers.Serializer[object]):
    file = serializers.CharField(source="row.source.path")
    series = serializers.CharField(source="row.title", allow_blank=True)
    state = serializers.ChoiceField(RowState.choices)
    id = serializers.UUIDField(source="spectrum.id", allow_null=True, help_text="The spectrum's.")
    sample = serializers.CharField(source="row.sample", allow_blank=True)
    specimen = serializers.CharField(source="row.specimen", allow_blank=True)
    quantity = serializers.CharField(source="row.quantity", allow_blank=True)
    incidence_deg = serializers.FloatField(source="row.incidence_deg", allow_null=True)
    acceptance_mrad = serializers.FloatField(source="row.acceptance_mrad", allow_null=True)
    polarisation = serializers.CharField(source="row.polarisation")
    replicate = serializers.IntegerField(source="description.replicate", allow_null=True)
    solar_weighted = serializers.FloatField(source="row.solar_weighted", allow_null=True)
    guessed = _texts(source="row.guessed", help_text="By field: where its value was found.")
    notes = _texts(help_text="By field: what holds the row back, or what storing it does.")
    warnings = serializers.ListField(child=serializers.CharField())
    consequences = ConsequenceSerializer(
        many=True,
        help_text="Why it will not count, or only in part. Each text is among the warnings too.",
    )


class UnreadFileSerializer(serializers.Serializer[object]):
    file = serializers.CharField(source="path")
    error = serializers.CharField()


class BatchOutcomeSerializer(serializers.Serializer[object]):
    rows = VerdictSerializer(many=True)
    unread = UnreadFileSerializer(many=True)
    warnings = serializers.ListField(
        child=serializers.CharField(), help_text="What was left out of a list of files."
    )


class Batches(views.APIView):
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(
        operation_id="upload_batch",
        tags=["spectra"],
        request=BatchSerializer,
        responses={201: BatchOutcomeSerializer, 200: BatchOutcomeSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        """Upload many files. Each series is described by its header, title and file name, then by
        the fields given for all, then by `rows`. Those that are complete are stored, and the
        others say what they lack. 201 if any was stored. Sending the same again stores nothing."""
        viewpoint, sent = sending_viewpoint(request.user, slug), BatchSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        fields = dict(sent.validated_data)
        wanted, lab = (fields.pop(name, None) or "" for name in ("entry", "lab"))
        entry = entry_for_upload(viewpoint, wanted, lab)
        dry_run, if_existing = fields.pop("dry_run"), fields.pop("if_existing", None) or Use.ADD
        if dry_run and (closed := why_closed_to(entry.participation)):
            raise serializers.ValidationError({"campaign": [closed]})
        batch = read_batch(entry, viewpoint.user, map(File.from_upload, fields.pop("files")))
        batch.takes_above_100 = True
        by_row = fields.pop("rows", None) or []
        for instruction in (fields, *by_row):
            describe_rows(batch, instruction)
        if dry_run:
            verdicts = review(batch, if_existing)
        else:
            verdicts = confirm(batch, if_existing=if_existing)
        stored = any(verdict.state == RowState.STORED for verdict in verdicts)
        outcome = BatchOutcomeSerializer(
            {"rows": verdicts, "unread": batch.unread, "warnings": batch.warnings}
        )
        return Response(outcome.data, status.HTTP_201_CREATED if stored else status.HTTP_200_OK)
