import html
import re

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from computations.plants.models import FieldFile
from publications.catalogue.calculator.examples import EXAMPLES
from publications.catalogue.calculator.field_map import COLOURS, field_map
from sunconic.fields import HeliostatReflectance
from tests.support.fields import ALMERIA, LAYOUT, SLOPED, TOWER, computed, measure
from tests.support.rounds import run_jobs

PAGE = "/field-reflectance/"
BOTH = {"material": ["rr-glass@1", "rr-polymer@1"]}


def shown_in(page, element_id):
    return html.unescape(re.search(rf'id="{element_id}"[^>]*>([^<]*)<', page.text)[1])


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
    page = computed(client, f"{PAGE}?{example}", follow=True)
    answer = client.get(re.fullmatch(r'curl "(.*version=1)"', shown_in(page, "curl"))[1]).json()
    assert shown_in(page, "field-reflectance") == f"{100 * answer['reflectance']:.2f}"
    for warning in answer["warnings"]:
        assert warning in html.unescape(page.text)


def test_a_warning_names_the_mirrors_that_it_concerns_unless_it_concerns_all(rr, client):
    measure(rr.labs[0], SLOPED)
    measure(rr.labs[0], {10: 0.9, 30: 0.9}, "polymer")
    rr.publish()
    page = computed(client, PAGE, ALMERIA | BOTH)
    names = {each.choice.source.slug: each.choice.name for each in page.context["weighted"]}
    [above_30] = [text for text in page.context["warnings"] if "angle, 30°" in text]
    assert above_30.endswith(f"(For “{names['rr-polymer']}”.)")
    assert any("One lab only" in text and "(For" not in text for text in page.context["warnings"])


@pytest.mark.parametrize(("polymer", "ranks"), [(0.917, [1, 1]), (0.915, [1, 2])])
def test_materials_tie_while_their_uncertainties_overlap(rr, client, polymer, ranks):
    measure(rr.labs[0], dict.fromkeys(SLOPED, 0.93))  # each is uncertain by 0.007 at k = 2
    measure(rr.labs[0], dict.fromkeys(SLOPED, polymer), "polymer")
    rr.publish()
    page = computed(client, PAGE, ALMERIA | BOTH)
    assert [each.rank for each in page.context["weighted"]] == ranks
    assert ("Tied with Silvered glass (glass)" in page.text) == (ranks == [1, 1])
    other = client.get(PAGE, ALMERIA | BOTH | {"show": "rr-polymer@1"})
    assert shown_in(other, "field-reflectance") == f"{100 * polymer:.2f}"
    assert client.get(shown_in(other, "link")).context["shown"].choice.source.slug == "rr-polymer"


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
    plan = field_map(HeliostatReflectance(x_m, y_m, ones, 0.9 + 1e-5 * y_m, ones, ones))
    assert sum(len(shade.path) for shade in plan.shades) < 70_000
    assert [shade.colour for shade in plan.shades] == list(COLOURS)
    assert (plan.shades[0].low, plan.shades[-1].high) == pytest.approx((0.88, 0.92), abs=3e-4)
    assert max(map(int, re.findall(r" (-?\d+)h", plan.shades[-1].path))) < -340
