"""Give earlier evaluations the terms of their scores, and the robust consensus's warning.

Only the new columns are written. Every number that was stored stays as it is.
"""

from typing import Any

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from sunconic.interlab import LabValue, Reference, compare
from sunconic.interlab.ranking import is_doubtful


def fill_in(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    alias = schema_editor.connection.alias
    cells = apps.get_model("comparisons", "Cell").objects.using(alias)
    scores = apps.get_model("comparisons", "Score").objects.using(alias)
    for cell_id in list(cells.values_list("id", flat=True)):
        cell = cells.select_related("evaluation", "reference").get(id=cell_id)
        own = list(scores.filter(cell=cell).select_related("result"))
        known = cell.reference
        comparison = compare(
            map(lab_value, own),
            consensus=cell.evaluation.method["consensus"],
            reference=Reference(known.value, known.standard_uncertainty) if known else None,
            extra_uncertainty=cell.extra_uncertainty,
        )
        cell.z_centre, cell.warnings = comparison.z_centre, list(comparison.warnings)
        cell.save(update_fields=["z_centre", "warnings"])
        for score, found in zip(own, comparison.labs, strict=True):
            score.en_centre, score.en_uncertainty = found.en_centre, found.en_uncertainty
        scores.bulk_update(own, ["en_centre", "en_uncertainty"])


def lab_value(score: Any) -> LabValue:
    result = score.result
    return LabValue(
        str(score.entry_id),
        result.value,
        result.standard_uncertainty,
        counts=score.counts,
        model_uncertainty=result.model_uncertainty or 0.0,
        doubtful=is_doubtful(result.origin == "modelled", result.extrapolated, result.poor_fit),
    )


class Migration(migrations.Migration):
    dependencies = [("comparisons", "0002_admissions_and_score_terms")]

    operations = [migrations.RunPython(fill_in, migrations.RunPython.noop)]
