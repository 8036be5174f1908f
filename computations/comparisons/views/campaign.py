"""The pages that show a whole campaign."""

from collections import Counter
from itertools import combinations

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from computations.comparisons.blinded_records import ShownCell
from computations.comparisons.charts import deviations_chart, mandel_chart, youden_chart
from computations.comparisons.charts.history import lab_history_chart
from computations.comparisons.history import lab_history
from computations.comparisons.tables import (
    by_sample,
    scores_in_order,
    spreads,
    uneven_samples,
    unscored_codes,
)
from computations.comparisons.views.common import shown_and_context
from computations.results.derived.fields import note_on
from labs.visibility import SignedInRequest
from sitekit.pagekit.pages import render_with_charts


@require_safe
def overview(request: SignedInRequest, slug: str) -> HttpResponse:
    shown, context = shown_and_context(request, slug)
    cells, entries = shown.cells(), list(shown.entries().values())
    quantities, spread_rows = spreads(cells)
    context |= {
        "findings": shown.findings(),
        "too_narrow": sum(bool(each.cell.warnings) for each in cells),
        "uneven": sorted(uneven_samples(shown.homogeneity())),
        "testable": any(each.cell.counting_labs > 2 for each in cells),
        "unscored": unscored_codes(cells),
        "effective_note": note_on(each.cell for each in cells),
        "entries": entries,
        "quantities": quantities,
        "spreads": spread_rows.items(),
        "samples": [
            (sample, [(each, scores_in_order(each, entries)) for each in group])
            for sample, group in by_sample(cells).items()
        ],
    }
    return render(request, "comparisons/overview.html", context)


@require_safe
def patterns(request: SignedInRequest, slug: str) -> HttpResponse:
    shown, context = shown_and_context(request, slug)
    cells = [each for each in shown.cells() if each.cell.is_planned]
    choices = {f"{each.cell.sample.code} {each.cell.key}": each for each in cells}
    pair = _first_pair(cells)
    if "x" in request.GET or "y" in request.GET:
        try:
            pair = choices[request.GET["x"]], choices[request.GET["y"]]
        except KeyError:
            raise Http404 from None
    charts = {
        "youden_chart": youden_chart(shown, *pair) if pair else None,
        "h_chart": mandel_chart(cells, "h"),
        "k_chart": mandel_chart(cells, "k"),
    }
    axes = zip("xy", ("Across", "Up"), (each.cell for each in pair or ()), strict=False)
    context |= {**charts, "choices": choices.items(), "axes": list(axes)}
    return render_with_charts(request, "comparisons/patterns.html", context, charts.values())


@require_safe
def scores(request: SignedInRequest, slug: str, code: str) -> HttpResponse:
    shown, context = shown_and_context(request, slug)
    entry = next((each for each in shown.entries().values() if each.code == code), None)
    if entry is None:
        raise Http404
    cells = shown.cells()
    rows = [(each.cell, score) for each in cells if (score := each.score_of(code))]
    history = lab_history(request.user, entry.id) if entry.shows_records else []
    charts = {
        "deviations_chart": deviations_chart(cells, code),
        "history_chart": lab_history_chart(history),
    }
    context |= {
        **charts,
        "entry": entry,
        "entries": shown.entries().values(),
        "findings": [each for each in shown.findings() if each.entry == entry],
        "rows": rows,
        "effective_note": note_on(cell for cell, _ in rows),
        "signals": Counter(score.signal for _, score in rows),
        "history": history,
    }
    return render_with_charts(request, "comparisons/scores.html", context, charts.values())


def _first_pair(cells: list[ShownCell]) -> tuple[ShownCell, ShownCell] | None:
    """Return the Youden plot's default pair of cells, or None if there are fewer than two.

    Two samples under one condition are preferred, as Youden intended.
    """
    alike = (pair for pair in combinations(cells, 2) if pair[0].cell.key == pair[1].cell.key)
    return next(alike, None) or next(combinations(cells, 2), None)
