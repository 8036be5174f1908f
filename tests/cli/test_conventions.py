"""What holds for every command: help, errors, JSON, and a terminal's ways."""

import io
import json
import os
import subprocess
import sys
import time

import numpy as np
import pytest

from portal.cli import terminal
from portal.cli.report import Report
from sunconic import __version__
from tests.optics.mirrors import silvered, write_table
from tests.support.servers import PROJECT, SUNCONIC, eventually

WITH_A_FILE = [
    "read {}",
    "weigh {}",
    "tis {} {} --incidence 10",
    "predict {} --incidence 30",
    "glass {} {} --thickness 4",
    "scatter {}",
    "compare {}",
    "field {} --collector eurotrough --latitude 37 --longitude 0",
    "iam {}",
    "collector-test {}",
    "biaxial --longitudinal {}",
    "tubes {}",
    "reproduce {}",
]


@pytest.fixture
def mirror(tmp_path):
    return write_table(tmp_path / "mirror.csv", silvered())


def in_a_process(*arguments, **options):
    return subprocess.run([*SUNCONIC, *arguments], cwd=PROJECT, stderr=subprocess.PIPE, **options)


def test_the_version_and_the_list_of_commands_are_printed(sunconic):
    assert sunconic("--version").out == f"sunconic {__version__}\n"
    assert sunconic().out == sunconic("--help").out
    assert "\n  collector-test  Fit" in sunconic().out


@pytest.mark.parametrize(
    ("call", "heavy"),
    [
        ("['--help']", "numpy django"),
        ("['read', sys.argv[1]]", "django scipy pvlib pandas matplotlib"),
    ],
)
def test_help_and_reading_load_no_heavy_library(mirror, call, heavy):
    script = (
        f"import contextlib, sys, portal.cli\n"
        f"with contextlib.suppress(SystemExit): assert portal.cli.main({call}) == 0\n"
        f"sys.exit(' '.join(set({heavy.split()}) & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script, mirror], capture_output=True, cwd=PROJECT)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("line", WITH_A_FILE)
@pytest.mark.parametrize("name", ["absent.csv", "folder", "empty.csv", "noise.csv"])
def test_a_file_that_cannot_be_read_is_named_in_one_line(sunconic, tmp_path, line, name):
    (tmp_path / "folder").mkdir()
    (tmp_path / "empty.csv").touch()
    (tmp_path / "noise.csv").write_bytes(np.random.default_rng(1).bytes(500))
    result = sunconic(*(tmp_path / name if word == "{}" else word for word in line.split()))
    assert (result.code, result.out, result.err.count("\n")) == (1, "", 1)
    assert result.err.startswith(f"sunconic: {tmp_path / name}")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("wiegh a.csv", "no command 'wiegh'; try weigh"),
        ("weigh", "required: FILE. See `sunconic weigh --help`."),
        ("predict --incidence 7,5 a.csv", "'7,5' is not a number"),
        ("predict a.csv --incidence nan", "'nan' is not a number"),
    ],
)
def test_a_mistyped_line_is_answered_in_one_line(sunconic, line, message):
    result = sunconic(*line.split())
    assert (result.code, result.err.count("\n")) == (2, 1)
    assert message in result.err


@pytest.mark.parametrize(
    ("name", "cause"), [("a.bmp", "must end in"), ("absent/a.png", "no folder"), ("b.png", "")]
)
def test_a_plot_that_cannot_be_written_is_named(sunconic, mirror, tmp_path, name, cause):
    (tmp_path / "b.png").mkdir()
    result = sunconic("read", mirror, "--plot", tmp_path / name)
    assert (result.code, result.out) == (1, "")
    assert result.err.startswith(f"sunconic: {tmp_path / name}: ")
    assert cause in result.err


def test_no_output_overwrites_an_input(sunconic, mirror):
    before = mirror.read_bytes()
    assert "would overwrite" in sunconic("field", "a.csv", "--layout", mirror, "--sam", mirror).err
    assert mirror.read_bytes() == before


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
@pytest.mark.filterwarnings("error")
def test_a_name_in_any_script_or_encoding_can_be_plotted(sunconic, tmp_path):
    path = write_table(tmp_path / os.fsdecode("反射".encode() + b"\xe9.csv"), silvered())
    assert sunconic("weigh", path, "--plot", tmp_path / "plot.png").code == 0


def test_json_has_null_for_what_is_not_finite_and_always_its_warnings(capsys):
    Report({"a": [np.array([1.5, np.nan])], "b": float("inf")}, "").print(as_json=True)
    assert json.loads(capsys.readouterr().out) == {"a": [[1.5, None]], "b": None, "warnings": []}


def test_an_ascii_terminal_gets_units_spelled_out():
    ascii_only = {**os.environ, "PYTHONIOENCODING": "ascii"}
    assert (
        b"1000 W/m2" in in_a_process("tubes", "-h", env=ascii_only, stdout=subprocess.PIPE).stdout
    )


def test_a_closed_pipe_ends_it_quietly(mirror):
    reader, writer = os.pipe()
    os.close(reader)
    done = in_a_process("read", mirror, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


def test_ctrl_c_ends_it_quietly(sunconic, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("sunconic.readers.read", interrupt)
    result = sunconic("read", "a.csv")
    assert (result.code, result.err) == (130, "")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_long_work_shows_progress_on_a_terminal_alone_and_wipes_it(monkeypatch, is_terminal):
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(terminal, "QUIET_SECONDS", 0)
    with terminal.progress():
        list(terminal.counted("ab", "Reading"))
        time.sleep(0.05)
        eventually(lambda: not is_terminal or "\rReading 2 of 2 (" in screen.getvalue())
    assert screen.getvalue()[-2:] == (" \r" if is_terminal else "")
