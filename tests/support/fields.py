"""Fixtures and files for tests of fields on the site."""

from functools import cache

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from computations.plants import distributions, spec
from publications.catalogue.api import fields as routes
from publications.catalogue.mirrors import mirror_of
from sunconic.fields import clear_sky
from tests.support.rounds import run_jobs, table
from tests.support.snapshots import built_once

FIELD = "/api/v1/materials/rr-glass/field-reflectance/"
ALMERIA = {"collector": "eurotrough", "latitude": 37.09, "longitude": -2.36, "altitude": 500}
TOWER = {"aim_height": 100, "receiver_size": 12, "latitude": 37.09, "longitude": -2.36}
LAYOUT = b"x,y\n100,50\n-100,200\n0,400\n"

# Linear up to 60 degrees, so a field's value follows from its angles by hand.
SLOPED = {10: 0.95, 30: 0.93, 60: 0.90}


def forget():
    """As a process that has just started."""
    for kept in (distributions.stored_distribution, mirror_of, routes._reflectance_json):
        kept.cache_clear()


@cache
def hourly_clear_sky(site):
    return clear_sky(site, 60)


@pytest.fixture(autouse=True)
def quick_fields(monkeypatch):
    """No request waits for a worker that is not there, and the clear sky is hourly."""
    forget()
    monkeypatch.setattr(distributions, "LONGEST_WAIT_S", 0)
    monkeypatch.setattr(spec.fields, "clear_sky", hourly_clear_sky)


def measure(member, curve, sample="glass"):
    for angle, level in curve.items():
        uploaded = member.upload_conic(table(level), incidence_deg=angle, sample=sample)
        assert uploaded.status_code == 201, uploaded.text


def measure_without_scatter(member, curve, sample="glass"):
    """Narrow and wide cones hold all the light, so only the incidence angle counts in a field."""
    measure(member, curve, sample)
    member.upload(table(curve[10]), sample=sample)
    for acceptance_mrad in (5, 100):
        member.upload_conic(table(curve[10]), acceptance_mrad=acceptance_mrad, sample=sample)


@pytest.fixture
@built_once
def published(rr):
    """`rr-glass` falls with angle; `rr-polymer` is 90 % at every angle."""
    measure(rr.labs[0], SLOPED)
    measure(rr.labs[0], dict.fromkeys(SLOPED, 0.90), "polymer")
    rr.publish()
    run_jobs()
    return rr


def computed(client, path, query=None, **options):
    """The answer once the worker has done what the first request asked for."""
    client.get(path, query, **options)
    run_jobs()
    return client.get(path, query, **options)


def upload(client, content=LAYOUT, name="field.csv", kind="layout", **more):
    file = SimpleUploadedFile(name, content)
    return client.post("/api/v1/field-files/", {"kind": kind, "file": file, **more})


def on_layout(uploaded, **more):
    return {"collector": "layout", "layout": uploaded.json()["id"], **TOWER, **more}


def weather_file():
    """A SAM CSV year at 35 N on the prime meridian, with sun only in June."""
    hours = np.arange("2023", "2024", dtype="datetime64[h]").tolist()
    rows = (f"2023,{t.month},{t.day},{t.hour},30,{800 * (t.month == 6)}" for t in hours)
    head = ["Source,Latitude,Longitude,Time Zone,Elevation", "Simulated,35,0,0,0"]
    return "\n".join([*head, "Year,Month,Day,Hour,Minute,DNI", *rows]).encode()
