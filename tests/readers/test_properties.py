import csv
import io
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sunconic.errors import ReadError
from sunconic.readers import read_bytes
from tests.readers.samples import EXPORTS


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(
    count=st.sampled_from([3, 7, 40, 150]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    marks=st.sampled_from(
        [(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), (" ", ","), (" ", ".")]
    ),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    title=st.sampled_from([[], [["Spiegel 3, März"], []], [["Date", "2024-05-21"], ["Run", "7"]]]),
    trailer=st.sampled_from([[], [[], ["End of data"]], [["", ""], ["", ""]]]),
    axis=st.sampled_from(
        [("Wavelength (nm)", 1), ("WELLENLÄNGE", 1), ("µm", 1e-3), ("Å", 10), (None, 1)]
    ),
    scale=st.sampled_from([1, 100]),
    shuffled=st.booleans(),
    seed=st.integers(0, 999),
)
def test_a_table_saved_any_ordinary_way_reads_back(
    count, encoding, marks, ending, quoting, title, trailer, axis, scale, shuffled, seed
):
    generator = np.random.default_rng(seed)
    wavelength_nm = np.linspace(320, 2500, count).round(1)
    value = generator.uniform(0.3, 0.99, count).round(5)
    (separator, decimal), (heading, factor) = marks, axis
    pairs = np.column_stack([wavelength_nm * factor, value * scale])
    rows = [
        [f"{n:.8g}".replace(".", decimal) for n in pair]
        for pair in (generator.permutation(pairs) if shuffled else pairs)
    ]
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=separator, lineterminator=ending, quoting=quoting)
    writer.writerows([*title, *([[heading, "R"]] if heading else []), *rows, *trailer])

    series = read_bytes(stream.getvalue().encode(encoding), "t.csv").select()

    np.testing.assert_allclose(series.wavelength_nm, wavelength_nm)
    np.testing.assert_allclose(series.value, value)
    assert series.warnings == ()


def damaged(data, generator):
    data = bytearray(data)
    for _ in range(generator.choice([1, 1, 3, 10])):
        start = generator.randrange(len(data) + 1)
        stop = start + generator.choice([0, 1, 1, 4, 40, len(data)] if len(data) > 200 else [1])
        junk = [
            b"",
            b"\n",
            b"\0",
            b"\xff" * 4,
            b'"',
            b",",
            b"1e999",
            b"-",
            b"0",
            generator.randbytes(stop - start),
        ]
        data[start:stop] = generator.choice(junk)
    return bytes(data)


def assert_data_or_own_error(data):
    try:
        file = read_bytes(data, "damaged")
    except ReadError:
        return
    for series in file.series:
        assert len(series.value) == len(series.wavelength_nm) > 0
        assert np.isfinite(series.value).all()
        assert (np.diff(series.wavelength_nm) > 0).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", EXPORTS)
def test_damaged_bytes_give_data_or_a_read_error(name):
    generator = random.Random(name)
    for _ in range(150):
        assert_data_or_own_error(damaged(EXPORTS[name], generator))


@pytest.mark.filterwarnings("error")
def test_damaged_real_exports_give_data_or_a_read_error(reference_data):
    generator = random.Random(0)
    for path in sorted(reference_data.glob("instruments/*/*")):
        for _ in range(5):
            assert_data_or_own_error(damaged(path.read_bytes(), generator))
