import re
from pathlib import Path

from django.contrib.auth.models import AnonymousUser
from django.contrib.staticfiles import finders
from django.http import QueryDict
from django.template.loader import render_to_string

from computations.plants.forms.field import SoiledFieldForm
from computations.plants.forms.pages import FieldPageForm
from sitekit.jobs.digests import digest
from sunconic.fields.collectors.named import COLLECTORS

NORTH = "collector=north&aim_height=100&receiver_size=12&latitude=0&longitude=0"


def key_of(query):
    form = SoiledFieldForm(QueryDict(query))
    assert form.is_valid(), form.errors
    return form.spec.key


def test_a_fields_key_holds_what_changes_its_angles_and_nothing_else():
    released = [("aim_height", 100.0), ("collector", "north"), ("latitude", 0.0)]
    released += [("longitude", 0.0), ("receiver_size", 12.0)]
    same = "altitude=0&shape_error=0&weighting=energy&receiver_shape=&slope_error=&cleanliness=0.9"
    assert key_of(NORTH) == key_of(f"{NORTH}&{same}") == digest(1, released)
    assert key_of(f"{NORTH}&slope_error=0") != key_of(NORTH) != key_of(f"{NORTH}&receiver_tilt=0")


def test_a_reference_fields_form_has_no_cleanliness_and_folds_unused_sizes(db):
    def shown(query):
        form = FieldPageForm(AnonymousUser(), QueryDict(query))
        assert form.is_valid()
        assert form.spec.cleanliness is None
        return render_to_string("plants/field_form.html", {"form": form})

    plain = shown(f"{NORTH}&cleanliness=0.9")
    assert ("cleanliness" in plain, " open>" in plain) == (False, False)
    assert " open>" in shown(f"{NORTH}&heliostat_width=8")


def test_the_style_sheet_hides_the_unused_sizes_of_every_collector():
    rules = Path(finders.find("plants/field-form.css")).read_text()
    hiding = r'\[value="(\w+)"\]:checked\) \.sized:not\(\[data-for~="\1"\]\)'
    assert set(re.findall(hiding, rules)) == set(COLLECTORS)
