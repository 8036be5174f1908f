import csv
import html
import re

import numpy as np
import pytest

from computations.comparisons.tasks import request_evaluation
from computations.results.models import Result
from labs.models import Campaign, Sample
from tests.computations.comparisons.paths import cell_page, key_of, result_page
from tests.support.rounds import Round, run_jobs, table

OVERVIEW = "/campaigns/rr/comparison/"


def numbers(person, path, **query):
    """A chart's CSV, as (series, x, y)."""
    run_jobs()
    _, *rows = csv.reader(person.browser.get(path, query).text.splitlines())
    return [(series, x, float(y)) for series, x, y, _ in rows]


def page(rr, path):
    run_jobs()
    return rr.coordinator.browser.get(path)


def add_derived(rr, values, **fields):
    """A result that follows from each lab's one spectrum."""
    run_jobs()
    for lab, value in zip(rr.labs, values, strict=True):
        source = Result.objects.get(reduction__entry=lab.entry, reduction__is_current=True)
        Result.objects.create(
            reduction=source.reduction,
            value=value,
            standard_uncertainty=0.002,
            origin="measured",
            spectrum_ids=source.spectrum_ids,
            **fields,
        )
    Campaign.objects.update(sigma_pt=0.005)
    request_evaluation(rr.campaign)


def test_the_overview_shades_deviations_and_gives_the_plain_standard_deviation(four_labs):
    overview = page(four_labs, OVERVIEW).text
    assert re.search(
        r'high heat-4"><span [^>]+>\[99\.00\]</span><small><b>action</b> \+4\.90', overview
    )
    expected = np.std([94.0, 94.2, 94.1, 99.0], ddof=1)
    assert f">{expected:.2f}</a>" in overview.split('id="spread"')[1]


def test_each_finding_links_to_a_chart_that_exists(rr):
    rr.add_labs("gamma", "delta")
    nm = np.arange(300.0, 2501, 10)
    for lab, faulty in zip(rr.labs, (0, 0, 0, 1), strict=True):
        for sample in ("glass", "polymer"):
            lab.upload(table(0.93 + 0.03 * faulty + 0.02 * faulty * (nm < 400), nm), sample=sample)
        for angle in (10, 60):
            lab.upload_conic(table(0.92 - faulty * angle / 1500), incidence_deg=angle)
    overview = page(rr, OVERVIEW)
    kinds = {finding.kind for finding in overview.context["findings"]}
    assert kinds >= {"systematic_offset", "angular_trend", "spectral_band"}
    links = re.findall(r'<a href="([^"#]+)#([^"]+)">See the chart', overview.text)
    assert len(links) == len(overview.context["findings"])
    for path, anchor in links:
        assert f'id="{anchor}"' in page(rr, html.unescape(path)).text


def test_a_cell_gives_pairs_and_bands_that_add_up_to_the_deviation(four_labs):
    delta = four_labs.labs[-1]
    pairs = page(four_labs, cell_page(four_labs)).context["pairs"]
    sizes = sorted(abs(pair.difference) for _, row in pairs for pair in row if pair)
    assert sizes == pytest.approx([0.001, 0.001, 0.002, 0.048, 0.049, 0.05])
    bands = numbers(four_labs.coordinator, cell_page(four_labs), csv="bands")
    assert sum(y for series, _, y in bands if delta.entry.code in series) == pytest.approx(4.9)


def test_a_sample_is_drawn_against_incidence_and_against_acceptance(rr):
    rr.campaign.conditions.create(quantity="sun_conic", incidence_deg=10, acceptance_mrad=25)
    for level, incidence_deg, acceptance_mrad in ((0.92, 10, 15), (0.9, 60, 15), (0.93, 10, 24.6)):
        angles = {"incidence_deg": incidence_deg, "acceptance_mrad": acceptance_mrad}
        rr.labs[0].upload_conic(table(level), **angles)

    def drawn(chart):
        rows = numbers(rr.coordinator, f"{OVERVIEW}samples/glass/", csv=chart)
        return [(float(x), round(y, 6)) for series, x, y in rows if "alpha" in series]

    assert drawn("incidence-sun_conic-15") == [(10, 92), (60, 90)]
    assert drawn("acceptance-sun_conic-10") == [(15, 92), (25, 93)]


def test_youden_and_mandel_plots_show_each_lab(rr):
    rr.add_labs("gamma")
    for lab, shift in zip(rr.labs, (-0.002, 0, 0.002), strict=True):
        lab.upload(table(0.94 + shift))
        lab.upload(table(0.92 + 2 * shift), sample="polymer")
    path = f"{OVERVIEW}patterns/"
    youden = numbers(rr.coordinator, path, csv="youden")
    (gamma,) = ((float(x), y) for series, x, y in youden if "gamma" in series)
    assert gamma == pytest.approx((0.2, 0.4))
    h = numbers(rr.coordinator, path, csv="mandel-h")
    assert [y for series, _, y in h if "alpha" in series] == pytest.approx([-1, -1])
    same = {"x": f"glass {key_of(rr)}", "y": f"glass {key_of(rr)}"}
    assert rr.coordinator.browser.get(path, same).status_code == 200
    assert rr.coordinator.browser.get(path, {"x": "none"}).status_code == 404


def test_a_material_is_drawn_across_campaigns_and_against_exposure(rr):
    later = Round.create("later", labs=("gamma",))
    material = rr.campaign.samples.get(code="glass").material
    Sample.objects.filter(code="glass").update(material=material, exposure_days=0)
    later.campaign.samples.filter(code="glass").update(exposure_days=180)
    rr.labs[0].upload(table(0.94))
    later.labs[0].upload(table(0.91))
    path = f"{OVERVIEW}materials/glass/"
    assert "91.00" not in page(rr, path).text
    later.campaign.coordinators.add(rr.coordinator.user)
    exposure = [
        (float(x), round(y, 6)) for _, x, y in numbers(rr.coordinator, path, csv="exposure")
    ]
    assert exposure == [(0, 94), (180, 91)]
    campaigns = numbers(rr.coordinator, path, csv="campaigns")
    assert [x for _, x, _ in campaigns] == ["rr: glass", "later: glass"]


def test_what_a_value_rests_on_is_said_wherever_it_appears(four_labs):
    run_jobs()
    alpha = four_labs.labs[0]
    results = Result.objects.filter(reduction__entry=alpha.entry)
    results.update(origin="modelled", extrapolated=True, poor_fit=True)
    ends = ("", f"labs/{alpha.entry.code}/", "samples/glass/", "materials/glass/", "patterns/")
    paths = [f"{OVERVIEW}{end}" for end in ends]
    for path in [*paths, cell_page(four_labs), result_page(four_labs, alpha)]:
        text = page(four_labs, path).text.lower()
        assert all(words in text for words in ("modelled", "extrapolated", "poor fit")), path


def test_a_plain_coefficient_is_not_in_percent_and_has_no_z(four_labs):
    add_derived(four_labs, (0.101, 0.102, 0.103, 0.15), key="b0", label="b0", quantity="b0")
    comparison = four_labs.comparison().json()
    _, cell = comparison["cells"]
    assert cell["assigned_value"] == pytest.approx(0.102)
    assert {lab["z"] for lab in cell["labs"]} == {None}
    assert "b0" not in {finding["key"] for finding in comparison["findings"]}
    for end in ("", "samples/glass/", "samples/glass/b0/", f"labs/{four_labs.labs[1].entry.code}/"):
        text = page(four_labs, f"{OVERVIEW}{end}").text
        assert "0.1020" in text
        assert "10.20" not in text


def test_a_derived_result_is_excluded_with_its_source(four_labs):
    add_derived(four_labs, (0.93, 0.932, 0.931, 0.98), key="field-a", label="A", quantity="field")
    four_labs.close()
    alpha = four_labs.labs[0]
    reason = {"exclude": "yes", "reason": "Dirty."}
    four_labs.coordinator.browser.post(result_page(four_labs, alpha), reason)
    _, field = four_labs.comparison().json()["cells"]
    assert [lab["code"] for lab in field["labs"] if lab["exclusion"]] == [alpha.entry.code]
    assert field["assigned_value"] == pytest.approx(0.9315)


def test_an_empty_campaign_says_so_and_unknown_names_are_not_found(rr):
    assert "nothing to compare" in page(rr, OVERVIEW).text
    assert page(rr, f"{OVERVIEW}patterns/").status_code == 200
    rr.labs[0].upload(table(0.9))
    for end in ("labs/none/", "samples/none/", "samples/glass/%00/", "materials/polymer/"):
        assert page(rr, f"{OVERVIEW}{end}").status_code == 404
    result = f"/campaigns/rr/review/results/glass/%00/{rr.labs[0].entry.code}/"
    assert page(rr, result).status_code == 404
