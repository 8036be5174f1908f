"""Folders and wildcards, given as cmd.exe passes them on: unexpanded."""

from pathlib import Path

import pytest

from tests.collectors.logs import TABLE_7_1, simulated_log
from tests.support.rounds import table


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content if isinstance(content, bytes) else table(content))


def weighed(sunconic, *arguments):
    results = sunconic("weigh", *arguments, "--json").json["results"]
    return [(Path(each["file"]).as_posix(), round(each["solar_weighted"], 6)) for each in results]


@pytest.mark.parametrize("given", ["d", "d/*", "d/**/*.csv", "?"])
def test_files_come_in_natural_order_and_without_clutter(sunconic, given):
    wanted = {"d/a_7.5.csv": 0.9, "d/A_8.csv": 0.8, "d/a_10.csv": 0.7, "d/more/b.csv": 0.6}
    write(
        wanted | dict.fromkeys(["d/._a.csv", "d/~$a.csv", "d/.git/a.csv", "d/__MACOSX/a.csv"], 0.1)
    )
    assert weighed(sunconic, given) == list(wanted.items())


@pytest.mark.parametrize(
    ("given", "found"),
    [
        ("a[1].csv", ["a[1].csv"]),
        ("a[1]*", ["a[1].csv"]),
        ("a[12].csv", ["a1.csv", "a2.csv"]),
        ("run[1]/*.csv", ["run[1]/b1.csv"]),
        ("run[1]/b[12].csv", ["run[1]/b1.csv"]),
        ("run1/../a?.csv", ["run1/../a1.csv", "run1/../a2.csv"]),
    ],
)
def test_a_real_name_wins_over_a_pattern(sunconic, given, found):
    write(dict.fromkeys(["a[1].csv", "a1.csv", "a2.csv", "run[1]/b1.csv", "run1/b1.csv"], 0.9))
    assert [file for file, _ in weighed(sunconic, given)] == found


def test_a_pattern_serves_for_one_file_only_if_it_matches_one(sunconic):
    write({"a1.csv": 0.9, "a2.csv": 0.8})
    by_name = sunconic("predict", "a1.csv", "--incidence", 30)
    assert sunconic("predict", "*1.csv", "--incidence", 30).out == by_name.out != ""
    refused = sunconic("predict", "a*", "--incidence", 30)
    assert refused.err == "sunconic: a*: one file is needed here, but 2 match: a1.csv, a2.csv\n"


def test_a_pattern_without_a_match_is_an_error_beside_good_files(sunconic):
    write({"a.csv": 0.9})
    result = sunconic("weigh", "a.csv", "*.asc")
    assert (result.code, result.err) == (1, "sunconic: *.asc: no file matches this pattern.\n")


@pytest.mark.parametrize("command", ["read", "weigh"])
def test_a_file_without_a_spectrum_is_left_out_of_a_folder_but_refused_by_name(sunconic, command):
    write({"d/a.csv": 0.9, "d/notes.pdf": b"%PDF-1.7", "e/notes.pdf": b"%PDF-1.7"})
    result = sunconic(command, "d", "--json")
    assert result.code == 0
    assert result.json["warnings"][0].startswith(f"Left out {Path('d/notes.pdf')}: ")
    assert sunconic(command, "d", "d/notes.pdf").code == 1
    assert sunconic(command, "d", "e").err.startswith("sunconic: e: no file in the folder can be")


def test_a_folder_gives_neither_the_reference_mirror_nor_an_earlier_plot(sunconic):
    write({"d/scan.csv": 0.9, "d/mirror.csv": 0.5, "d/plot.png": b"old"})
    options = "--reference", "d/mirror.csv", "--plot", "d/plot.png"
    assert weighed(sunconic, "d", *options) == [("d/scan.csv", 0.45)]


def test_no_output_overwrites_a_folders_file_and_none_is_a_pattern(sunconic):
    write({"d/a.csv": 0.1, "d/b.csv": 0.2, "c1.csv": b"kept"})
    iam = "iam", "d", "--incidence", 0, 60, "--save-curve"
    assert "would overwrite" in sunconic(*iam, "d/b.csv").err
    assert sunconic(*iam, "c[1].csv").code == 0
    assert Path("c1.csv").read_bytes() == b"kept"


def test_read_keeps_its_answer_for_one_file_and_names_the_files_of_several(sunconic):
    write({"a.csv": 0.9, "b.csv": 0.8})
    one = sunconic("read", "a*", "--json").json
    assert (one["format"], "file" in one["series"][0]) == ("table", False)
    both = sunconic("read", "*.csv", "--json", "--plot", "both.png").json["series"]
    assert [(each["file"], each["value"][0]) for each in both] == [("a.csv", 0.9), ("b.csv", 0.8)]


def test_iam_takes_a_folder_in_order_and_warns_of_angles_in_another(sunconic):
    write({"d/0deg.csv": 0.1, "d/60deg.csv": 0.19, "d/notes.txt": b"sunny"})
    result = sunconic("iam", "d", "--incidence", 0, 60, "--json").json
    assert result["b0"] == pytest.approx(0.1)  # 0.81 = 0.9 (1 - b0)
    assert "Its name states" not in str(result["warnings"])
    swapped = sunconic("iam", "d", "--incidence", 60, 0)
    assert "0deg.csv: Its name states 0°, but it is taken as measured at 60°." in swapped.err


def test_tis_takes_the_other_spectra_of_the_spheres_folder(sunconic):
    write({"d/sphere.csv": 0.95, "d/8deg.csv": 0.93, "d/30deg.csv": 0.92, "d/notes.txt": b"sunny"})
    fit = "--incidence", 8, 30, "--json"
    by_name = sunconic("tis", "d/sphere.csv", "d/8deg.csv", "d/30deg.csv", *fit).json
    assert sunconic("tis", "d/sph*", "d", *fit).json["settings"] == by_name["settings"]
    assert "Its name states 8°" in sunconic("tis", "d/sph*", "d", "--incidence", 30).err


def test_collector_test_joins_a_loggers_daily_files(sunconic):
    log = simulated_log()
    days = log.groupby(log.time.dt.day)
    write({f"d/{day}.csv": rows.to_csv(index=False).encode() for day, rows in days})
    write({"d/notes.txt": b"sunny"})
    result = sunconic("collector-test", "d", "--json").json
    found = {name: estimate["value"] for name, estimate in result["parameters"].items()}
    assert (found, len(result["days"])) == (pytest.approx(TABLE_7_1), 5)
    assert "stands twice" in sunconic("collector-test", "d/10.csv", "d/1?.csv").err
