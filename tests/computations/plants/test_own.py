import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from computations.plants.models import CachedDistribution, FieldFile, SavedSite
from tests.support.fields import ALMERIA, FIELD, LAYOUT, computed, on_layout, upload

SITE = {"name": "Tabernas", "latitude": 37.09, "longitude": -2.36, "altitude": 500}


def test_a_saved_site_stands_for_its_coordinates_for_its_owner_alone(published, client):
    owner, other = published.labs
    site_id = owner.api.post("/api/v1/sites/", SITE).json()["id"]
    query = {"collector": "eurotrough", "site": site_id}
    assert computed(owner.api, FIELD, query).content == client.get(FIELD, ALMERIA).content
    link = owner.browser.post("/field-reflectance/", query | {"material": "rr-glass@1"}).url
    assert client.get(link).status_code == 200
    assert other.api.get(FIELD, query).status_code == 404
    assert other.api.get("/api/v1/sites/").json()["results"] == []
    assert other.api.delete(f"/api/v1/sites/{site_id}/").status_code == 404
    assert other.browser.post(f"/sites/{site_id}/delete/").status_code == 404
    assert owner.api.delete(f"/api/v1/sites/{site_id}/").status_code == 204


def test_a_private_file_is_hidden_even_once_its_answer_is_in_memory(published, client):
    owner, other = published.labs
    uploaded = upload(owner.api)
    path, query = f"/api/v1/field-files/{uploaded.json()['id']}/", on_layout(uploaded)
    assert computed(owner.api, FIELD, query).status_code == 200
    assert owner.api.get(f"{path}file/").content == LAYOUT
    assert client.get(FIELD, query).status_code == 404
    assert other.api.get(FIELD, query).status_code == 404
    assert other.api.get(f"{path}file/").status_code == other.api.delete(path).status_code == 404
    assert owner.api.delete(path).status_code == 204
    assert owner.api.get(FIELD, query).status_code == 404
    assert not CachedDistribution.objects.exists()


def test_a_shared_file_serves_whoever_has_its_id_but_is_in_no_list(published, client):
    owner, other = published.labs
    uploaded = upload(owner.api, shared_by_link=True)
    assert computed(client, FIELD, on_layout(uploaded)).status_code == 200
    assert other.api.get("/api/v1/field-files/").json()["results"] == []
    assert other.api.delete(f"/api/v1/field-files/{uploaded.json()['id']}/").status_code == 404
    assert "field.csv" not in other.browser.get("/field-reflectance/").text
    as_weather = {"collector": "eurotrough", "weather": uploaded.json()["id"]}
    assert client.get(FIELD, as_weather).status_code == 404


def test_only_its_owner_shares_a_file_and_takes_that_back(published, client):
    owner, other = published.labs
    uploaded = upload(owner.api)
    share, query = f"/sites/files/{uploaded.json()['id']}/share/", on_layout(uploaded)
    assert other.browser.post(share, {"shared": "yes"}).status_code == 404
    assert client.get(FIELD, query).status_code == 404
    owner.browser.post(share, {"shared": "yes"})
    assert computed(client, FIELD, query).status_code == 200
    owner.browser.post(share)
    assert "private, was deleted or has expired" in client.get(FIELD, query).json()["detail"]


@pytest.mark.parametrize(
    ("kind", "content"), [("layout", b""), ("layout", b"\0\xff" * 50), ("weather", LAYOUT)]
)
def test_a_file_that_cannot_be_read_is_refused_and_not_kept(db, client, kind, content):
    assert list(upload(client, content, kind=kind).json()) == ["file"]
    assert not FieldFile.objects.exists()


def test_sites_and_files_are_kept_and_deleted_on_their_page(rr):
    browser = rr.labs[0].browser
    browser.post("/sites/", SITE | {"latitude": "37,09", "altitude": ""})
    browser.post("/sites/", {"kind": "layout", "file": SimpleUploadedFile("<b>.csv", LAYOUT)})
    page = browser.get("/sites/").text
    for expected in ("37.09° N, 2.36° W, 0 m", "&lt;b&gt;.csv", "3 heliostats", "Only you"):
        assert expected in page
    assert "Tabernas" not in rr.labs[1].browser.get("/sites/").text
    assert (
        "latitude" in browser.post("/sites/", SITE | {"latitude": ""}).context["site_form"].errors
    )
    browser.post(f"/sites/{SavedSite.objects.get().id}/delete/")
    browser.post(f"/sites/files/{FieldFile.objects.get().id}/delete/")
    assert SavedSite.objects.count() == FieldFile.objects.count() == 0
