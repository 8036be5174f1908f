import html
import re

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils.html import strip_tags

from computations.plants.models import FieldFile
from publications.catalogue.calculator.examples import EXAMPLES
from publications.catalogue.calculator.field_map import COLOURS, field_map
from sitekit.jobs.models import Job
from sunconic.fields import HeliostatReflectance
from tests.support.fields import (
    ALMERIA,
    LAYOUT,
    SLOPED,
    TOWER,
    computed,
    measure,
    measure_without_scatter,
)
from tests.support.rounds import run_jobs, table

PAGE = "/field-reflectance/"
BOTH = {"material": ["rr-glass@1", "rr-polymer@1"]}
# Its heliostats see the receiver under 3 to 10 mrad.
FAR_FIELD = {"collector": "surround", **TOWER, "receiver_size": 4}


def shown_in(page, element_id):
    return html.unescape(re.search(rf'id="{element_id}"[^>]*>([^<]*)<', page.text)[1])


def words_in(page, element_id):
    element = re.search(rf'<(\w+) id="{element_id}".*?</\1>', page.text, re.DOTALL)[0]
    return " ".join(html.unescape(strip_tags(element)).split())


def with_layout(content=LAYOUT, **more):
    file = SimpleUploadedFile("mine.csv", content)
    return {"collector": "layout", "layout_upload": file, **TOWER, **BOTH, **more}


def test_the_form_leads_to_a_pinned_link_that_holds_only_what_counts(published, client):
    typed = ALMERIA | {"latitude": "37,09", "aim_height": "x", "rows": 3, "material": "rr-glass"}
    link = client.post(PAGE, typed).url
    assert link == (
        f"{PAGE}?collector=eurotrough&altitude=500&latitude=37.09&longitude=-2.36"
        "&material=rr-glass%401"
    )
    assert "data-pending" in client.get(link).text
    run_jobs()
    assert shown_in(client.get(link), "link").endswith(link)


@pytest.mark.parametrize("example", EXAMPLES.values())
def test_the_curl_line_gives_the_number_on_the_page(published, client, example):
    page = computed(client, f"{PAGE}?{example}&slope_error=0&cleanliness=0.9", follow=True)
    answer = client.get(re.fullmatch(r'curl "(.*version=1)"', shown_in(page, "curl"))[1]).json()
    assert shown_in(page, "field-reflectance") == f"{100 * answer['reflectance']:.2f}"
    value, reach = 100 * answer["effective_reflectance"], 200 * answer["effective_uncertainty"]
    assert shown_in(page, "effective-reflectance") == f"{value:.2f}"
    interval = f"{value - reach:.2f} to {value + reach:.2f} % at"
    if answer["effective_open_downward"]:
        interval = f"At most {100 * answer['effective_upper_limit']:.2f} % at"
    assert interval in page.text
    assert (answer["slope_error_mrad"], answer["field_cleanliness"] < 0.9) == (0, True)
    for warning in answer["warnings"]:
        assert warning in html.unescape(page.text)


def test_the_page_says_what_was_assumed_and_whether_the_mirror_is_clean(published, client):
    north = {"collector": "north", **TOWER, **BOTH}
    assert words_in(computed(client, PAGE, north), "assumptions") == (
        "It goes with an assumed slope error of 1.5 mrad and an assumed flat receiver. "
        "The mirror is taken as clean."
    )
    given = {"slope_error": 0, "receiver_shape": "cylinder", "cleanliness": 1}
    assert words_in(computed(client, PAGE, north | given), "assumptions") == (
        "It goes with your slope error of 0 mrad and your cylindrical receiver. "
        "It includes your cleanliness of 1 at 15°, which is 1.000 in this field."
    )


def test_a_cleanliness_reaches_each_chart_and_export_and_starts_no_job(published, client):
    query = {"collector": "north", **TOWER, "material": "rr-polymer@1"}
    clean = computed(client, PAGE, query).context
    jobs = Job.objects.count()
    link = client.post(PAGE, query | {"cleanliness": "0,9", "cleanliness_angle": 0}).url
    soiled = client.get(link).context
    assert Job.objects.count() == jobs
    for url in (soiled["link"], *soiled["shown"].urls.values()):
        assert "cleanliness=0.9&cleanliness_angle=0&" in url
    before, after = (each["charts"]["curves"].traces[-1] for each in (clean, soiled))
    assert (after.x[-1], after.y[-1] / before.y[-1]) == pytest.approx((60, 0.9**2))
    assert (soiled["charts"]["months"].traces[0].y < -9).all()
    assert soiled["map"].shades[-1].high < 0.9 * clean["map"].shades[-1].high
    assert "cleanliness" not in client.post(PAGE, query | {"cleanliness_angle": 8}).url


def test_the_acceptance_charts_weigh_to_the_effective_reflectance(published, client):
    page = computed(client, PAGE, {"collector": "north", **TOWER, "material": "rr-glass@1"})
    mirror, weight = (page.context["charts"][name].traces[0] for name in ("acceptance", "cones"))
    assert 94 < weight.y.sum() <= 100
    expected = float(shown_in(page, "effective-reflectance"))
    assert np.average(mirror.y, weights=weight.y) == pytest.approx(expected, abs=0.1)


def test_the_mirror_shown_leads_the_warnings_and_the_rest_are_folded(rr, client):
    measure(rr.labs[0], {10: 0.95, 30: 0.93})
    measure(rr.labs[0], dict.fromkeys(SLOPED, 0.85), "polymer")
    rr.publish()
    above_30 = "largest measured incidence angle, 30°; there reflectance is held constant."
    glass = computed(client, PAGE, ALMERIA | BOTH)
    assert re.search(rf"About \d\.\d\d %-p [^%]*% [a-z ]*{above_30}", words_in(glass, "warnings"))
    assert above_30 not in words_in(glass, "more-warnings")
    # A mirror that is the same at 30° and at 60° loses nothing by being held above them.
    polymer = client.get(PAGE, ALMERIA | BOTH | {"show": "rr-polymer@1"})
    assert "largest measured" not in polymer.text.partition('id="more-warnings"')[0]
    assert f"{above_30} (For “Silvered glass (glass)”.)" in words_in(polymer, "more-warnings")
    assert polymer.text.count("One lab only") == 1


def test_a_mirror_whose_interval_is_open_downward_has_no_rank(rr, client):
    for sample, level in (("glass", 0.93), ("polymer", 0.85)):
        measure(rr.labs[0], dict.fromkeys(SLOPED, level), sample)
    rr.labs[0].upload_conic(table(0.85), sample="polymer", acceptance_mrad=5)
    rr.publish()
    page = computed(client, PAGE, FAR_FIELD | BOTH)
    ranks = [(each.choice.source.slug, each.rank) for each in page.context["weighted"]]
    assert ranks == [("rr-polymer", 1), ("rr-glass", None)]
    assert "may be far lower" not in page.text
    assert "may be far lower" in client.get(PAGE, FAR_FIELD | BOTH | {"show": "rr-glass@1"}).text


@pytest.mark.parametrize(("polymer", "ranks"), [(0.917, [1, 1]), (0.915, [1, 2])])
def test_materials_tie_while_their_uncertainties_overlap(rr, client, polymer, ranks):
    for sample, level in (("glass", 0.93), ("polymer", polymer)):  # each ± 0.007 at k = 2
        measure_without_scatter(rr.labs[0], dict.fromkeys(SLOPED, level), sample)
    rr.publish()
    page = computed(client, PAGE, ALMERIA | BOTH)
    assert [each.rank for each in page.context["weighted"]] == ranks
    assert ("Tied with Silvered glass (glass)" in page.text) == (ranks == [1, 1])
    other = client.get(PAGE, ALMERIA | BOTH | {"show": "rr-polymer@1"})
    assert float(shown_in(other, "effective-reflectance")) == pytest.approx(100 * polymer, abs=0.02)
    assert client.get(shown_in(other, "link")).context["shown"].choice.source.slug == "rr-polymer"


@pytest.mark.slow
@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    "extreme",
    [
        {"slope_error": 50, "tracking_error": 100, "shape_error": 100},
        {"slope_error": 0, "receiver_length": 0.001, "heliostat_width": 0.001},
        {"receiver_length": 10_000, "heliostat_height": 100},
        {"receiver_shape": "flat"},  # half of the field sees its back
        {"receiver_tilt": 90},
        {"cleanliness": 1e-320, "cleanliness_angle": 0},
    ],
    ids=str,
)
def test_extreme_optics_give_a_page_and_exports_that_hold_numbers(published, client, extreme):
    query = {"collector": "surround", **TOWER, "material": "rr-glass@1"}
    page = computed(client, PAGE, query | extreme)
    assert 0 <= float(shown_in(page, "effective-reflectance")) <= 100
    for answer in (page, *map(client.get, page.context["shown"].urls.values())):
        assert answer.status_code == 200
        assert not re.search(r"\b(nan|inf)\b", answer.text)


def test_a_visitors_layout_travels_with_the_link(published, client):
    link = client.post(PAGE, with_layout()).url
    page = computed(Client(), link)
    assert "tower with 3 heliostats (mine.csv)" in page.text.lower()
    assert page.text.count("h0") >= 3
    assert "uploaded without an account" in page.text


def test_a_link_with_a_private_layout_says_so_and_opens_for_nobody_else(published, client):
    owner = published.labs[0].browser
    link = owner.post(PAGE, with_layout()).url
    page = computed(owner, link)
    assert "It opens only for you" in page.text
    assert "Authorization: Token" in shown_in(page, "curl")
    for stranger in (client, published.coordinator.browser):
        refused = stranger.get(link)
        assert (refused.status_code, "is private" in refused.text) == (404, True)
        assert "mine.csv" not in refused.text


def test_a_mistake_in_the_form_keeps_the_uploaded_file(published, client):
    page = client.post(PAGE, with_layout(latitude=91))
    assert list(page.context["form"].errors) == ["latitude"]
    assert f'value="{FieldFile.objects.get().id}" selected' in page.text


def test_a_bad_layout_and_a_low_aim_point_are_explained(published, client):
    assert "the layout is empty" in client.post(PAGE, with_layout(b"x,y\n")).text
    link = client.post(PAGE, with_layout(b"x,y,z\n0,300,150\n")).url
    assert "is below the field" in computed(client, link).text


def test_odd_links_get_a_message(published, client):
    for odd in ("rr-glass@0", "rr-glass@7", "a/b/c", "x" * 5000):
        assert client.get(PAGE, ALMERIA | {"material": odd}).status_code == 404
    assert client.get(PAGE, {"layout": "-", "site": "x", "weather": "1"}).status_code == 200
    assert "Choose at least one" in client.post(PAGE, ALMERIA).text


def test_the_map_of_200_000_heliostats_stays_light_and_has_north_at_the_top():
    x_m, y_m = np.random.default_rng(1).uniform(-2000, 2000, (2, 200_000))
    ones = np.ones_like(x_m)
    plan = field_map(HeliostatReflectance(x_m, y_m, *[ones] * 4, 0.9 + 1e-5 * y_m, ones))
    assert sum(len(shade.path) for shade in plan.shades) < 70_000
    assert [shade.colour for shade in plan.shades] == list(COLOURS)
    assert (plan.shades[0].low, plan.shades[-1].high) == pytest.approx((0.88, 0.92), abs=3e-4)
    assert max(map(int, re.findall(r" (-?\d+)h", plan.shades[-1].path))) < -340
