import numpy as np
import pytest

from sunconic.errors import ReadError
from sunconic.readers import read_bytes
from tests.readers.samples import PERCENT, assert_is_the_spectrum, opus, opus_type

VALUES = (PERCENT / 100).astype("<f4")
REFLECTANCE = (opus_type(12), VALUES, {})
SAMPLE = (opus_type(1, beam=1), VALUES / 2, {})


def test_raw_spectra_and_interferograms_are_left_out_in_silence():
    interferogram = (opus_type(2, beam=2), VALUES, {"dxu": None})
    file = read_bytes(opus(SAMPLE, interferogram, REFLECTANCE), "a.0")
    assert_is_the_spectrum(file.select(), tolerance=1e-7)
    assert file.warnings == ()


@pytest.mark.parametrize(
    ("block", "label"),
    [
        ((opus_type(22), VALUES, {"dxu": None}), "Match"),
        ((opus_type(7), VALUES, {"dxu": "MIN"}), "Trace"),
        ((opus_type(4), VALUES, {"npt": None}), "Absorbance"),
        ((opus_type(4), VALUES, {"npt": 999}), "Absorbance"),
        ((opus_type(4), VALUES, {"fxv": "none"}), "Absorbance"),
        ((opus_type(10), VALUES, {}), "Raman"),
        ((opus_type(12, derivative=1), VALUES, {}), "Reflectance First Derivative"),
        ((opus_type(12, form=2), np.zeros(40, "<f4"), {}), "Reflectance (Series)"),
    ],
)
def test_any_other_block_is_named_and_the_result_is_read(block, label):
    file = read_bytes(opus(block, REFLECTANCE), "a.0")
    assert_is_the_spectrum(file.select(), tolerance=1e-7)
    (warning,) = file.warnings
    assert warning.startswith(f'The block "{label}')


@pytest.mark.parametrize(
    ("kind", "quantity"),
    [
        (opus_type(15), "absorbance"),  # log Reflectance
        (opus_type(6), "absorbance"),  # Kubelka-Munk
        (opus_type(5), "transmittance"),
        (opus_type(11), "other"),  # emission
        (opus_type(12, derivative=2), "other"),
        (opus_type(12, part=2), "other"),  # the imaginary part
        (opus_type(1, beam=1), "counts"),
    ],
)
def test_only_a_block_of_reflectance_is_reflectance(kind, quantity):
    assert read_bytes(opus((kind, VALUES, {})), "a.0").select().quantity == quantity


def test_values_may_be_stored_as_scaled_integers():
    block = (opus_type(12), np.round(PERCENT * 100).astype("<i4"), {"dpf": 2, "csf": 1e-4})
    assert_is_the_spectrum(read_bytes(opus(block), "a.0").select())


def test_a_sound_file_without_a_spectrum_says_what_it_holds():
    with pytest.raises(ReadError, match=r'no spectrum .*"Sample Interferogram" was left out'):
        read_bytes(opus((opus_type(2, beam=1), VALUES, {"dxu": "PNT"})), "a.0")


def test_a_failure_of_the_library_is_not_called_damage(monkeypatch):
    monkeypatch.setattr("brukeropus.file.block.pair_data_and_status_blocks", lambda _: {}["new"])
    with pytest.raises(ReadError, match=r"could not read this OPUS file \(KeyError\)"):
        read_bytes(opus(REFLECTANCE), "a.0")
