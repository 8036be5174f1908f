import numpy as np
import pytest

from sunconic.errors import ReadError
from sunconic.tables.times import parse_times


def read(*cells, **options):
    return [str(time) for time in parse_times(cells, **options).clock.astype("datetime64[s]")]


@pytest.mark.parametrize(
    "cell",
    [
        "2024-06-21 14:30",
        "2024-06-21T14:30:00",
        " 2024/06/21  14:30:00.000 ",
        "20240621 14:30",
        "21.06.2024 14:30",
        "21.6.24 14.30.00",
        "21. 6. 2024, 14:30",
        "21/06/2024 14:30:00",
        "21-06-2024 14:30",
        "6/21/2024 2:30 PM",
        "6/21/24 2:30:00\N{NARROW NO-BREAK SPACE}p.m.",
        "21-Jun-24 14:30",
        "Friday, June 21st, 2024 2:30 pm",
        "45464.6041666667",
        "45464,6041666667",
        "1718980200",
    ],
)
def test_one_instant_reads_the_same_however_it_is_written(cell):
    assert read(cell) == ["2024-06-21T14:30:00"]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("21.06.2024", "2024-06-21T00:00:00"),
        ("21.06.24", "2024-06-21T00:00:00"),
        ("2024-06-21 24:00", "2024-06-22T00:00:00"),
        ("6/21/2024 12:05 AM", "2024-06-21T00:05:00"),
        ("6/21/2024 12:05 PM", "2024-06-21T12:05:00"),
    ],
)
def test_midnight_and_noon_are_told_apart(cell, expected):
    assert read(cell) == [expected]


def test_one_telling_date_settles_the_order_of_all():
    assert read("01/06/2024 10:00", "13/06/2024 10:00")[0] == "2024-06-01T10:00:00"
    assert read("01/06/2024 10:00", "01/13/2024 10:00")[0] == "2024-01-06T10:00:00"


def test_an_order_that_cannot_be_told_is_asked_for():
    cells = "06/06/2024 10:00", "07/06/2024 10:00"
    with pytest.raises(ReadError, match=r"log.csv, line 9: .*07 June 2024.*06 July.*--date-order"):
        read(*cells, file="log.csv", lines=[8, 9])
    assert read(*cells, order="day-first")[1] == "2024-06-07T10:00:00"
    assert read(*cells, order="month-first")[1] == "2024-07-06T10:00:00"


def test_a_two_digit_year_may_come_first_or_last():
    with pytest.raises(ReadError, match=r"day-first .* or year-first"):
        read("24-06-21 10:00")
    assert read("24-06-21 10:00", order="year-first") == ["2024-06-21T10:00:00"]


def test_dates_with_dots_are_day_first_unless_stated():
    assert read("01.06.2024 10:00") == ["2024-06-01T10:00:00"]
    assert read("01.06.2024 10:00", order="month-first") == ["2024-01-06T10:00:00"]


def test_a_column_that_mixes_orders_is_refused():
    with pytest.raises(ReadError, match="line 2: '06/14/2024' is not a date when read day-first"):
        read("13/06/2024 10:00", "06/14/2024 10:00")


@pytest.mark.parametrize("day", ["21.06.2024", "2024-06-21 00:00:00", "45464"])
@pytest.mark.parametrize("clock", ["14:30", "2:30 PM", "0,604166667", "1899-12-30 14:30:00"])
def test_date_and_time_may_have_a_column_each(day, clock):
    assert read(day, clock_cells=[clock]) == ["2024-06-21T14:30:00"]


def test_a_change_of_utc_offset_leaves_the_clock_steady():
    times = parse_times(["2024-10-27T02:50+02:00", "2024-10-27T02:00+01:00"])
    assert times.utc_offset_h == 1
    assert np.diff(times.clock) == np.timedelta64(10, "m")
    assert times.clock[1] == np.datetime64("2024-10-27T02:00")


@pytest.mark.parametrize(
    ("zone", "hours"), [("", None), ("Z", 0), (" UTC", 0), (" UTC+2", 2), ("-0330", -3.5)]
)
def test_a_stated_offset_is_kept(zone, hours):
    assert parse_times([f"2024-06-21 14:30{zone}"]).utc_offset_h == hours


@pytest.mark.parametrize(
    "cell", ["", "noon", "14:30", "14:30:00", "600", "31.06.2024 10:00", "2024-06-21 25:00"]
)
def test_what_is_no_time_is_refused_with_its_line(cell):
    with pytest.raises(ReadError, match="line 2"):
        read("2024-06-21 14:30", cell)
