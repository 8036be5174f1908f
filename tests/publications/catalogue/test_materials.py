import csv
import io

import pytest

from labs.models import Material
from publications.catalogue.models import Listing
from tests.support.fields import ALMERIA, FIELD, SLOPED, computed, measure, upload

LIST = "/api/v1/materials/"
PAGES = ["/materials/", "/materials/rr-glass/", "/field-reflectance/"]


def slugs(response):
    return [material["slug"] for material in response.json()["results"]]


def test_materials_come_only_from_a_publication(rr, client):
    measure(rr.labs[0], SLOPED)
    rr.close()
    assert slugs(client.get(LIST)) == []
    assert "No campaign has been published" in client.get("/materials/").text
    assert "nothing to weight" in client.get("/field-reflectance/").text
    assert rr.coordinator.api.get(FIELD, ALMERIA).status_code == 404


def test_a_name_shows_only_while_its_supplier_consents(published, client):
    def everything():
        paths = [*PAGES, LIST, f"{LIST}?format=csv", f"{LIST}rr-glass/"]
        result = computed(client, "/field-reflectance/", ALMERIA, follow=True)
        return [*(client.get(path).text for path in paths), result.text]

    Material.objects.update(name_is_public=True, supplier="Mirrorworks")
    assert all("Product glass" in text for text in everything())
    assert slugs(client.get(LIST, {"search": "product GLASS"})) == ["rr-glass"]
    Material.objects.update(name_is_public=False)
    assert not any("Product glass" in text or "Mirrorworks" in text for text in everything())
    for word in ("Product", "Mirrorworks"):
        assert slugs(client.get(LIST, {"search": word})) == []


def test_the_list_is_filtered_and_paged(published, client):
    assert slugs(client.get(LIST, {"kind": "silvered-polymer"})) == ["rr-polymer"]
    assert slugs(client.get(LIST, {"campaign": "other"})) == []
    second = client.get(LIST, {"page_size": 1, "page": 2})
    assert (slugs(second), second.json()["count"]) == (["rr-polymer"], 2)
    assert list(client.get(LIST, {"kind": "gold"}).json()) == ["kind"]
    assert "No material matches" in client.get("/materials/", {"search": "gold"}).text


def test_values_come_as_csv_and_refusals_as_json(published, client):
    answer = client.get(f"{LIST}rr-glass/", headers={"Accept": "text/csv"})
    rows = list(csv.DictReader(io.StringIO(answer.content.decode("utf-8-sig"))))
    values = {float(row["incidence_deg"]): float(row["assigned_value"]) for row in rows}
    assert values == pytest.approx(SLOPED)
    assert "version" in client.get(f"{LIST}rr-glass/?format=csv&version=x").json()


def test_an_etag_holds_until_the_answer_changes(published, client):
    known = {"If-None-Match": client.get(LIST)["ETag"]}
    assert client.get(LIST, headers=known).status_code == 304
    Material.objects.update(name_is_public=True)
    assert client.get(LIST, headers=known).status_code == 200


def test_a_materials_page_gives_values_uncertainties_and_method(published, client):
    page = client.get("/materials/rr-glass/").text
    for expected in ("95.00", "0.70", "One lab only", "ASTM G173 direct, 320 to 2500 nm"):
        assert expected in page
    for version in ("2", "x", "9" * 30):
        assert client.get("/materials/rr-glass/", {"version": version}).status_code == 404


def test_a_consensus_of_few_labs_is_called_indicative_wherever_it_is_used(rr, client):
    rr.add_labs("gamma")
    for member in rr.labs:
        measure(member, {10: 0.93})
    rr.publish()
    caveat = "With 3 labs, the agreed values are indicative only."
    assert caveat in computed(client, FIELD, ALMERIA).json()["warnings"]
    assert all(caveat in client.get(path).text for path in (LIST, *PAGES[:2]))


@pytest.mark.parametrize("path", [LIST, "/materials/", "/field-reflectance/"])
def test_queries_do_not_grow_with_materials(published, client, path, django_assert_max_num_queries):
    for number in range(8):
        sample = published.campaign.samples.create(
            code=f"s{number}", material=Material.objects.first()
        )
        Listing.objects.create(sample=sample, slug=f"s{number}")
    with django_assert_max_num_queries(5):
        assert client.get(path).status_code == 200


def test_a_closed_catalogue_needs_an_account(published, client, settings):
    settings.PUBLIC_CATALOGUE = False
    member = published.labs[1]
    for page in PAGES:
        assert client.get(page).url.startswith("/sign-in/")
        assert member.browser.get(page).status_code == 200
    for route in (LIST, f"{LIST}rr-glass/", FIELD, f"{FIELD}soltrace/"):
        query = ALMERIA if "field" in route else None
        assert computed(member.api, route, query).status_code == 200
        assert client.get(route, query).status_code == 401
    assert upload(client).status_code == 401
