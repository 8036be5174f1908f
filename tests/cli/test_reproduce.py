"""On an archive in version 1 of the format, written here by hand, which must stay readable."""

import hashlib
import json
import math
import subprocess
import sys
import zipfile

import pytest

U, SIGMA_PT = 0.0035, 0.005
U_MEAN = U / math.sqrt(3)
HALF_INTERVAL = 4.302652729749 * U_MEAN  # Student's t for two degrees of freedom
LEVELS = {"F2": 0.940, "G3": 0.942, "H4": 0.941}
PLACE = {"cell": 1, "sample": "glass", "condition": "Hemispherical 8"}
SETTING = {"quantity": "hemispherical", "incidence_deg": 8, "acceptance_mrad": None}
SPECTRUM = "spectra/F2/1.csv"


def as_csv(*rows):
    lines = [rows[0], *(row.values() for row in rows)]
    return "".join(",".join("" if c is None else str(c) for c in line) + "\n" for line in lines)


def result(lab, value):
    """Three labs of one uncertainty that agree: every score has a closed form."""
    deviation, u_d = value - 0.941, math.sqrt(U**2 - U_MEAN**2)
    flags = ("modelled", "extrapolated", "poor_fit", "partial", "revised", "excluded")
    return {
        **PLACE,
        **{"lab": lab, "value": value, "standard_uncertainty": U, "replicates": value},
        **dict.fromkeys(flags, "false"),
        **dict.fromkeys(("counts", "in_consensus", "simulated"), "true"),
        **{"deviation": deviation, "deviation_uncertainty": u_d, "en": deviation / (2 * u_d)},
        **{"z": deviation / SIGMA_PT, "z_prime": deviation / math.hypot(SIGMA_PT, U_MEAN)},
        **{"zeta": deviation / math.hypot(U, U_MEAN), "signal": "none"},
    }


def published_files():
    method = {
        **{"irradiance": "direct", "range_start_nm": 320, "range_end_nm": 2500, "rule": "native"},
        **{"incidence_tolerance_deg": 2.5, "acceptance_tolerance_mrad": 1},
        **{"consensus": "majority", "sigma_pt": SIGMA_PT},
    }
    stack = {"mirror": "silvered-glass", "cover_index": None, "cover_thickness_mm": None}
    metadata = {
        **{"format": "sunconic-publication", "format_version": 1, "sunconic_version": "0.1.0"},
        **{"title": "Three labs", "version": 1, "simulated": True, "method": method},
        **{"conditions": [SETTING], "samples": [{"code": "glass", **stack}]},
        "entries": [{"code": "F2", "model": None, "spectra_of": "F2"}],
    }
    absent = ("repeatability", "reproducibility", "reference_value", "reference_uncertainty")
    cell = {
        **{**PLACE, **SETTING, "assigned_value": 0.941, "standard_uncertainty": U_MEAN},
        **{"interval_low": 0.941 - HALF_INTERVAL, "interval_high": 0.941 + HALF_INTERVAL},
        **{"counting_labs": 3, "consensus": "majority", "outcome": "consistent", "spread": 0},
        **{"indicative": "true", "all_lab_value": 0.941, "standard_deviation": 0.001},
        **{"sigma_pt": SIGMA_PT, "extra_uncertainty": 0, "simulated": "true"},
        **dict.fromkeys(absent),
    }
    listed = {
        **{"file": SPECTRUM, "lab": "F2", "sample": "glass", **SETTING, "replicate": 1},
        **{"beam_divergence_mrad": None, "polarisation": "unpolarised", "standard_uncertainty": U},
    }
    points = ({"wavelength_nm": nm, "reflectance": 0.94} for nm in range(300, 2501, 20))
    return {
        "publication.json": json.dumps(metadata),
        "assigned-values.csv": as_csv(cell),
        "results.csv": as_csv(*(result(*each) for each in LEVELS.items())),
        "spectra.csv": as_csv(listed),
        SPECTRUM: as_csv(*points),
    }


@pytest.fixture
def archive(tmp_path):
    """Makes the ZIP file, with one edit. `covered` mends the checksums as well."""

    def make(name="results.csv", old="", new="", *, covered=True, **added):
        files = published_files()
        assert old in files[name]
        edited = {**files, name: files[name].replace(old, new)}
        summed = edited if covered else files
        sums = [f"{hashlib.sha256(t.encode()).hexdigest()}  {n}\n" for n, t in summed.items()]
        with zipfile.ZipFile(tmp_path / "a.zip", "w") as packed:
            for each, text in {**edited, **added, "SHA256SUMS": "".join(sums)}.items():
                if text is not None:
                    packed.writestr(f"rr-v1/{each}", text)
        return tmp_path / "a.zip"

    return make


def test_an_untouched_archive_reproduces_zipped_or_unpacked(sunconic, archive, tmp_path):
    zipfile.ZipFile(archive(**{".DS_Store": ""})).extractall(tmp_path / "unpacked")
    for path in (archive(), tmp_path / "unpacked", tmp_path / "unpacked" / "rr-v1"):
        run = sunconic("reproduce", path, "--json")
        assert (run.code, run.json["differences"]) == (0, [])
        assert (run.json["results"], run.json["results_from_spectra"]) == (3, 1)


@pytest.mark.parametrize(
    ("name", "old", "new", "named"),
    [
        ("assigned-values.csv", "8,,0.941,", "8,,0.951,", "assigned_value is published as 0.951"),
        ("results.csv", "G3,0.942", "G3,0.945", "the labs' values give 0.942"),
        ("results.csv", "none\n", "action\n", "H4: signal is published as action"),
        ("results.csv", "false,true,true", "true,true,true", "F2: counts is published as true"),
        ("results.csv", "1,glass,Hemispherical 8,G3", "2,glass,X,G3", "G3: it is in no published"),
        (
            SPECTRUM,
            ",0.94\n",
            ",0.93\n",
            "F2: value is published as 0.94, but its spectra give 0.93",
        ),
        ("spectra.csv", "hemispherical,8", "hemispherical,45", "its spectra give none"),
        ("publication.json", '"sigma_pt": 0.005', '"sigma_pt": 0.01', "F2: z is published as -0.2"),
    ],
)
def test_a_changed_number_is_named_even_under_mended_checksums(
    sunconic, archive, name, old, new, named
):
    run = sunconic("reproduce", archive(name, old, new))
    assert run.code == 1
    assert named in run.out


def test_changed_and_added_files_are_named(sunconic, archive):
    run = sunconic("reproduce", archive("publication.json", "Three", "3", covered=False, more="x"))
    assert run.code == 1
    assert "publication.json: it does not match its checksum" in run.out
    assert "more: it has no checksum" in run.out


@pytest.mark.parametrize(
    ("edit", "added", "cause"),
    [
        (("publication.json", '"format_version": 1', '"format_version": 2'), {}, "Upgrade"),
        (("publication.json", '"method"', '"other"'), {}, "publication.json: it lacks 'method'"),
        (("publication.json", "{", "["), {}, "publication.json: it cannot be understood"),
        (
            ("results.csv", "G3,0.942", "G3,nan"),
            {},
            "results.csv, line 3: 'nan' cannot be its value",
        ),
        (("results.csv", ",", ";"), {}, "results.csv: it has no column cell"),
        ((), {SPECTRUM: None}, f"{SPECTRUM}: it is missing"),
        ((), {"publication.json": None}, "not the archive of one publication"),
    ],
)
def test_a_broken_archive_gets_one_plain_message(sunconic, archive, edit, added, cause):
    run = sunconic("reproduce", archive(*edit, **added))
    assert (run.code, run.out) == (1, "")
    assert "a.zip" in run.err
    assert cause in run.err


def test_a_download_that_was_cut_short_is_refused(sunconic, archive):
    path = archive()
    path.write_bytes(path.read_bytes()[:900])
    assert "cut short" in sunconic("reproduce", path).err


def test_it_needs_no_django(archive):
    script = (
        "import sys; from portal.cli import main; "
        "sys.exit(main(sys.argv[1:]) or 'django' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, "reproduce", archive()], check=True)
