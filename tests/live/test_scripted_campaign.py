"""Seven labs of four kinds, with no accounts, from an empty plan to a publication by API alone.

The mirrors are simulated with `tmm`, so their true values are known.
"""

import numpy as np
import pytest

from tests.independent.mirrors import draw_mirror
from tests.independent.sun import WAVELENGTH_NM
from tests.publications.reports.conftest import text_of
from tests.support.rounds import assert_scores_follow_from_their_terms, table
from tests.support.servers import eventually

CAMPAIGN = "/api/v1/campaigns/scripted/"
SPHERE = {"quantity": "hemispherical", "incidence_deg": 8}
CONES = [{"quantity": "sun_conic", "incidence_deg": deg, "acceptance_mrad": 15} for deg in (10, 60)]
AT_660_NM = {**CONES[0], "wavelength_nm": 660}
FEW_NM = np.array([450.0, 550, 660, 1050])
MEASURING = {"Spectro One": 300, "Spectro Two": 335}
"""The wavelength in nm at which each lab's spectra start."""
MODELLING = {"Model E": "tis_e", "Model F": "tis_f", "Model C": "coupled"}
GAINS = dict(
    zip(
        [*MEASURING, *MODELLING, "Numbers", "Portable"],
        (1.001, 0.998, 1.002, 0.999, 1.0, 1.003, 0.97),
        strict=True,
    )
)


class Script:
    def __init__(self, site):
        rng = np.random.default_rng()
        self.site = site
        self.mirrors = {
            "glass": draw_mirror(rng, "glass", "roughness", scatter_loss=0.002),
            "film": draw_mirror(rng, "polymer", "roughness", scatter_loss=0.02),
        }

    def get(self, path):
        return self.site.call("coordinator", CAMPAIGN + path)

    def post(self, path, content=None, **fields):
        files = content and {"file": ("data.csv", content)}
        answer = self.site.call("coordinator", CAMPAIGN + path, "POST", files=files, data=fields)
        assert answer.ok or answer.status_code == 409, answer.text
        return answer

    def create(self):
        labs = [{"name": name, "uncertainty": 0.007, "coverage_factor": 2} for name in GAINS]
        plan = {
            "slug": "scripted",
            "title": "Simulated round robin, run by script",
            "samples": [
                {"code": "glass", "name": "Glass mirror", "kind": "silvered-glass"},
                {"code": "film", "name": "Polymer film", "kind": "silvered-polymer"},
            ],
            "conditions": [SPHERE, *CONES, AT_660_NM, {**SPHERE, "band": "uva"}],
            "labs": [
                lab | {"model": MODELLING[lab["name"]]} if lab["name"] in MODELLING else lab
                for lab in labs
            ],
            "method": {"sigma_pt": 0.005},
        }
        created = self.site.call("coordinator", "/api/v1/campaigns/", "POST", json=plan)
        assert created.status_code == 201, created.text
        assert self.post("open/").ok

    def scan(self, lab, sample, condition, wavelength_nm):
        true = self.mirrors[sample].spectrum(wavelength_nm, *angles_of(condition))
        content = table(GAINS[lab] * true, wavelength_nm)
        assert self.post("spectra/", content, lab=lab, sample=sample, **condition).ok

    def send(self):
        reported, spots = ["sample;quantity;incidence_deg;acceptance_mrad;value"], ["Sample,1,2,3"]
        for sample, mirror in self.mirrors.items():
            for condition in (SPHERE, *CONES):
                for lab, start_nm in MEASURING.items():
                    self.scan(lab, sample, condition, WAVELENGTH_NM[start_nm <= WAVELENGTH_NM])
                for lab in MODELLING:
                    self.scan(
                        lab, sample, condition, WAVELENGTH_NM if condition is SPHERE else FEW_NM
                    )
                value = GAINS["Numbers"] * mirror.solar_weighted(*angles_of(condition))
                setting = [condition.get(name, "") for name in CONES[0]]
                reported.append(";".join(map(str, [sample, *setting, f"{value:.5f}"])))
            reading = 100 * GAINS["Portable"] * mirror.spectrum(660, *angles_of(AT_660_NM))
            spots.append(",".join([sample, *(f"{reading + off:.1f}" for off in (-0.1, 0, 0.1))]))
        for lab, rows in (("Numbers", reported), ("Portable", spots)):
            assert self.post("results/", "\n".join(rows).encode(), lab=lab).status_code == 201

    def publish(self):
        assert self.post("publish/").status_code == 409
        assert self.post("close/").ok
        eventually(lambda: self.post("publish/").status_code == 201, 180)

    def file(self, name):
        def fetched():
            answer = self.get(f"publications/1/files/{name}")
            return answer.status_code != 409 and [answer]

        (answer,) = eventually(fetched, 120)
        assert answer.status_code == 200
        return answer.content


def angles_of(condition):
    return condition["incidence_deg"], condition.get("acceptance_mrad")


@pytest.mark.slow
def test_every_kind_of_lab_is_scored_and_the_archive_reproduces(demo, sunconic, tmp_path):
    script = Script(demo)
    script.create()
    script.send()
    script.publish()

    assert script.get("").json()["method"]["rule"] == "5nm"
    comparison = script.get("comparison/").json()
    cells = comparison["cells"]
    assert_scores_follow_from_their_terms(cells)
    assert len(cells) == 10
    for cell in cells:
        mirror, labs = script.mirrors[cell["sample"]], {lab["name"]: lab for lab in cell["labs"]}
        if cell["band"]:
            assert set(labs) == {"Spectro One", *MODELLING}
            continue
        at_660_nm = cell["wavelength_nm"] == 660
        reporter = "Portable" if at_660_nm else "Numbers"
        assert set(labs) == {*MEASURING, *MODELLING, reporter}
        assert [name for name, lab in labs.items() if lab["reported"]] == [reporter]
        assert labs["Spectro Two"]["in_consensus"]
        assert labs["Spectro Two"]["completed"] != at_660_nm
        assert all(lab["en"] is not None and lab["z"] is not None for lab in labs.values())
        angles = angles_of(cell)
        truth = mirror.spectrum(660, *angles) if at_660_nm else mirror.solar_weighted(*angles)
        assert abs(cell["assigned_value"] - truth) < 2 * cell["standard_uncertainty"]

    codes = {lab["name"]: lab["code"] for cell in cells for lab in cell["labs"]}
    found = {(each["code"], each["kind"]) for each in comparison["findings"]}
    assert (codes["Portable"], "systematic_offset") in found
    assert codes["Numbers"] not in {code for code, _ in found}
    for name, code in codes.items():
        sheet = text_of(script.file(f"sheet-{code}.pdf"))
        assert name in sheet
        assert "Scored results" in sheet
    (tmp_path / "archive.zip").write_bytes(script.file("archive.zip"))
    assert sunconic("reproduce", tmp_path / "archive.zip").code == 0

    path = "/api/v1/materials/scripted-glass/field-reflectance/"
    field = demo.call("developer", f"{path}?collector=eurotrough&latitude=37&longitude=-2").json()
    weighted = [
        cell["assigned_value"]
        for cell in cells
        if (cell["sample"], cell["quantity"], cell["wavelength_nm"]) == ("glass", "sun_conic", None)
    ]
    assert min(weighted) <= field["reflectance"] <= max(weighted)
