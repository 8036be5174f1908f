"""Rows that need no typing: from the plan, from a list of files, and from specimens' labels."""

from itertools import product

import pytest

from spectra.models import DraftFile, Spectrum
from sunconic.tables import read_grid
from tests.spectra.test_relative import register
from tests.support.batches import PAGE, send_batch, zipped
from tests.support.rounds import table

SCANS = {"scan1.csv": table(0.95), "scan2.csv": table(0.93)}
LIST = "File;Sample;Quantity;AOI (°)\nscan1.csv;glass;hemispherical;7,5\nSCAN2;Polymer;;30\n"
SETTING = ("sample__code", "quantity", "incidence_deg", "acceptance_mrad")


def stored(*fields):
    return sorted(Spectrum.objects.current().values_list(*fields))


def test_nothing_is_asked_where_the_plan_has_one_choice_in_several_lights(rr, lab, preview):
    rr.campaign.samples.filter(code="polymer").delete()
    rr.campaign.conditions.filter(quantity="sun_conic").delete()
    for light in ({"band": "uva"}, {"wavelength_nm": 660}):
        rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, **light)
    preview.drop({"scan.csv": table(0.95)})
    assert "only choice of the sample, the quantity and the incidence angle" in preview.page.text
    preview.confirm()
    assert stored(*SETTING) == [("glass", "hemispherical", 8, None)]
    workbook = lab.browser.get(f"{PAGE}workbook/").content
    (headings,) = read_grid(workbook, "")[-1].rows
    assert list(headings) == ["Wavelength, nm", "glass, hemispherical, 8°, %R"]


def test_the_plan_fills_in_what_follows_from_an_answer_and_takes_it_back(preview):
    preview.drop({"glass.csv": table(0.95)})
    preview.edit(quantity="hemispherical")
    assert preview.states == ["ready"]
    preview.edit(quantity="sun_conic")
    assert preview.verdicts["glass.csv"].sentences == ["Give the incidence angle."]
    preview.edit(incidence_deg=45)
    preview.confirm()
    assert stored(*SETTING) == [("glass", "sun_conic", 45, 15)]


@pytest.mark.parametrize("order", [["list", "scans"], ["scans", "list"], ["both"]])
def test_a_list_of_files_describes_them_whenever_it_is_dropped(preview, order):
    listed = {"list.csv": LIST.encode()}
    for part in order:
        preview.drop({"list": listed, "scans": SCANS, "both": SCANS | listed}[part])
    preview.confirm()
    assert stored(*SETTING) == [
        ("glass", "hemispherical", 7.5, None),
        ("polymer", "sun_conic", 30, 15),
    ]
    assert not DraftFile.objects.exists()


def test_a_lists_column_that_is_not_understood_is_named(lab, preview):
    files = SCANS | {"list.csv": b"file,sample,Tilt\nscan1.csv,glass,30\n"}
    warning = 'list.csv: This column was left out: "Tilt".'
    assert send_batch(lab, files, dry_run=True).json()["warnings"] == [warning]
    preview.drop(files)
    assert warning.replace('"', "&quot;") in preview.page.text


def test_a_list_overrules_neither_a_files_name_nor_an_answer(preview):
    preview.drop({"glass_60deg.csv": table(0.9), "scan.csv": table(0.8)})
    preview.edit("scan.csv", sample="glass", incidence_deg=31)
    preview.drop({"list.csv": b"file,AOI\nglass_60deg.csv,30\nscan.csv,10\n"})
    disputed, answered = preview.verdicts.values()
    assert "as 60, and the list of files as 30" in disputed.notes["incidence_deg"]
    assert answered.row.incidence_deg == 31


@pytest.mark.parametrize("line", ["scan2.csv,steep", "scan1.csv,30", ",30"])
def test_a_bad_list_names_its_line_and_describes_nothing(lab, line):
    listed = {"list.csv": f"file,AOI\nscan1.csv,60\n{line}\n".encode()}
    answer = send_batch(lab, SCANS | listed, sample="glass").json()
    assert answer["unread"][0]["error"].startswith("line 3: ")
    assert [row["state"] for row in answer["rows"]] == ["open"] * 2


@pytest.mark.parametrize(
    "results",
    [
        "Sample,Spot 1,Spot 2\nglass,95.1,95.2\npolymer,93.1,93.3\n",
        "sample,quantity,incidence_deg,wavelength_nm,value\nglass,hemispherical,8,,94.1\n"
        "glass,hemispherical,8,660,95.1\npolymer,hemispherical,8,660,93.1\n",
    ],
)
def test_a_table_of_results_is_pointed_to_its_own_page(lab, preview, results):
    preview.drop({"ours.csv": results.encode()})
    link = f'<a href="{PAGE}table/?entry={lab.entry.code}">Upload a table of results</a>'
    assert link in preview.page.text
    assert preview.verdicts == {}


@pytest.mark.parametrize(
    ("labels", "path"),
    [
        ("ABCD", "glass_{}_hemi_spot{}.csv"),
        ("1234", "glass_{}_{}_hemi.csv"),
        (["G-1", "G-2", "G-11", "G-12"], "{}/hemi_{}.csv"),
    ],
)
def test_a_pilots_specimens_and_spots_need_no_typing(rr, lab, preview, labels, path):
    lab.entry.tests_homogeneity = True
    lab.entry.save()
    for label in labels:
        rr.campaign.samples.get(code="glass").specimens.create(label=label)
    places = list(product(labels, (1, 2, 3)))
    files = {path.format(*place): table(0.94 + n / 1e4) for n, place in enumerate(places)}
    preview.drop({"pilot.zip": zipped(files)})
    assert "<th>Specimen</th>" in preview.page.text
    preview.confirm()
    assert stored("specimen__label", "replicate") == sorted(places)


def test_a_scan_can_be_stored_anew_with_another_certificate_of_the_same_curve(lab, preview):
    old, new = (register(lab, name=name).json()["id"] for name in ("Old", "New"))
    for mirror, state in ((old, "ready"), (old, "known"), (new, "ready")):
        preview.drop({"glass_hemi.csv": table(0.98)})
        preview.edit(reference=mirror, use="replace")
        assert preview.states == [state]
        preview.confirm()


def test_specimens_are_neither_copies_nor_replicates_of_each_other(rr, preview):
    for label in "AB":
        rr.campaign.samples.get(code="glass").specimens.create(label=label)
    for folder in "AB":
        preview.drop({"x.zip": zipped({f"{folder}/glass_hemi.csv": table([0.95], [660])})})
        preview.confirm()
    assert stored("specimen__label", "replicate") == [("A", 1), ("B", 1)]

    preview.drop({"glass_hemi_new.csv": table(0.9)})
    assert preview.verdicts["glass_hemi_new.csv"].label == "Averaged with another"
    preview.edit(specimen="C")
    assert preview.verdicts["glass_hemi_new.csv"].sentences == ["Sample glass has no specimen “C”."]
    preview.edit(specimen="b")
    assert preview.states == ["exists"]


def test_rs_in_a_name_is_a_polarisation_only_beside_its_rp(lab):
    names = ["glass_Rs_30deg.csv", "glass_Rp_30deg.csv", "polymer_Rs_30deg.csv"]
    files = {name: table(0.9 + number / 100) for number, name in enumerate(names)}
    rows = send_batch(lab, files, dry_run=True).json()["rows"]
    assert [row["polarisation"] for row in rows] == ["s", "p", "unpolarised"]
