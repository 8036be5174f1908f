"""The pages of a campaign's reference fields, with the entries' reflectance in them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from computations.plants.forms.pages import FieldPageForm
from computations.plants.models import ReferenceField
from computations.plants.reference_fields import add_reference_field, remove_reference_field
from computations.plants.tasks import prepare_reference_field
from computations.results.derived.fields import EFFECTIVE, QUANTITY, note_on
from computations.results.models import SOLAR_WEIGHTED, Reduction, Result
from computations.results.tasks import reduction_subject
from labs.models import Quantity
from labs.visibility import SignedInRequest, Viewpoint, campaign_viewpoint, coordinator_viewpoint
from sitekit.jobs.models import Job
from sitekit.pagekit.forms import errors_shown_on, outcome_shown


class ReferenceFieldForm(FieldPageForm):
    name = forms.CharField(max_length=100, help_text="Labs see it, and it is published.")


@dataclass(frozen=True)
class Row:
    reduction: Reduction
    cells: list[tuple[Result | None, str]]
    """The result in each column, and the reason if there is none."""


@require_safe
def reference_fields(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    # Read the jobs first: if one is done, whatever is read afterwards is its result or newer.
    jobs = Job.objects.filter(group=viewpoint.campaign.id)
    unfinished = set(jobs.unfinished().values_list("subject", flat=True))
    failed = jobs.filter(kind=prepare_reference_field.name).failed()
    errors = dict(failed.values_list("subject", "error"))
    references = list(viewpoint.campaign.reference_fields.defer("packed"))
    columns = dict(_columns(references))
    rows = _rows(viewpoint, list(columns))
    context = {
        "viewpoint": viewpoint,
        "references": [(each, errors.get(str(each.id))) for each in references],
        "columns": columns.values(),
        "rows": rows,
        "effective_note": note_on(result for row in rows for result, _ in row.cells if result),
        "is_pending": not unfinished.isdisjoint(_job_subjects(references, rows)),
    }
    return render(request, "computations/reference_fields.html", context)


def _columns(references: list[ReferenceField]) -> Iterator[tuple[str, tuple[str, str]]]:
    """Yield each column's `Result.key`, with the names of its field and of its kind of value."""
    for each in references:
        if each.compares_effective:
            yield each.effective_key, (each.name, "effective")
        yield each.key, (each.name, "angle-weighted mean")


def _rows(viewpoint: Viewpoint, keys: list[str]) -> list[Row]:
    results = (
        Result.objects.filter(reduction__entry__in=viewpoint.entries(), reduction__is_current=True)
        .filter(SOLAR_WEIGHTED, quantity__in=[Quantity.SUN_CONIC, QUANTITY, EFFECTIVE])
        .select_related("reduction__entry__participation__lab", "reduction__sample")
        .defer("wavelength_nm", "reflectance")
        .order_by("reduction__sample__created_at", "reduction__sample", "reduction__entry__code")
    )
    found: dict[Reduction, dict[str, Result]] = defaultdict(dict)
    for result in results:
        found[result.reduction][result.key] = result
    return [
        Row(each, [(by_key.get(key), each.missing.get(key, "")) for key in keys])
        for each, by_key in found.items()
    ]


def _job_subjects(references: list[ReferenceField], rows: list[Row]) -> Iterator[str]:
    """Yield the subjects of the jobs behind what is shown. Any other would betray an upload."""
    yield from (str(reference.id) for reference in references)
    for row in rows:
        entry = row.reduction.entry
        yield reduction_subject(entry.spectra_from_id or entry.id, row.reduction.sample_id)


@require_http_methods(["GET", "HEAD", "POST"])
def add(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    form = ReferenceFieldForm(request.user, request.POST or None, files=request.FILES or None)
    if form.is_valid():
        with errors_shown_on(form):
            added = add_reference_field(
                viewpoint.campaign, request.user, form.cleaned_data["name"], form.spec
            )
            messages.success(request, f"Added “{added}”.")
            return redirect("reference-fields", slug)
    return render(
        request, "computations/add_reference_field.html", {"viewpoint": viewpoint, "form": form}
    )


@require_POST
def remove(request: SignedInRequest, slug: str, field_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    reference = get_object_or_404(viewpoint.campaign.reference_fields.defer("packed"), id=field_id)
    with outcome_shown(request, f"Removed “{reference}”."):
        remove_reference_field(reference, request.user)
    return redirect("reference-fields", slug)
