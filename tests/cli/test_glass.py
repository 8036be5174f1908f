import numpy as np
import pytest

from tests.optics.mirrors import NM, write_table


@pytest.fixture
def slab(tmp_path):
    """Clear glass of n = 1.5 has faces of 4 %: R = 2r / (1 + r), and T = (1 - r) / (1 + r)."""
    reflectance = write_table(tmp_path / "r.csv", np.full(NM.size, 0.08 / 1.04))
    coarse_nm = NM[::2]
    passed = np.full(coarse_nm.size, 0.96 / 1.04)
    return reflectance, write_table(tmp_path / "t.csv", passed, coarse_nm, "%T")


def test_a_clear_slab_gives_its_index_from_spectra_on_two_grids(sunconic, slab, tmp_path):
    options = "--thickness", 4, "--save-constants", tmp_path / "nk.csv", "--json"
    result = sunconic("glass", *slab, *options).json
    assert result["n"] == pytest.approx([1.5] * len(result["n"]), abs=1e-4)
    assert (max(result["k"]) < 1e-9, result["warnings"]) == (True, [])
    saved = np.loadtxt(tmp_path / "nk.csv", delimiter=",", skiprows=1)
    assert saved[0, :2] == pytest.approx([320, 1.5], abs=1e-4)


def test_one_faces_reflectance_is_questioned_once(sunconic, slab, tmp_path, recwarn):
    face = write_table(tmp_path / "face.csv", np.full(NM.size, 0.04))
    (warning,) = sunconic("glass", face, slab[1], "--thickness", 4, "--json").json["warnings"]
    assert "one face only? That would mean n = 1.50" in warning
    assert sunconic("glass", face, slab[1], "--thickness", 4).err.count("one face") == 1
    assert not [each for each in recwarn if "one face" in str(each.message)]


@pytest.mark.parametrize("order", [(1, 0), (0, 0), (1, 1)])
def test_files_in_the_wrong_places_are_refused(sunconic, slab, order):
    result = sunconic("glass", *(slab[place] for place in order), "--thickness", 4)
    assert "not an uncoated slab's reflectance and transmittance" in result.err
