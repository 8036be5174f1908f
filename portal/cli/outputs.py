"""The files that commands write: `--plot FILE`, and tables."""

import argparse
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from portal.cli.terminal import stage
from sunconic.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PLOT_SUFFIXES = (".png", ".svg", ".pdf")
MOST_IN_LEGEND = 12


def add_output_option(parser: argparse.ArgumentParser, option: str, help_text: str) -> None:
    """Add an option that names a file to write, and register it for `check_outputs`."""
    added = parser.add_argument(option, type=Path, metavar="FILE", help=help_text)
    parser.set_defaults(outputs=(*(parser.get_default("outputs") or ()), added.dest))


def add_plot_option(parser: argparse.ArgumentParser, what: str) -> None:
    add_output_option(parser, "--plot", f"draw {what} into a .png, .svg or .pdf file")


def check_outputs(args: argparse.Namespace) -> None:
    """Raise `InputError` for an output path that is unusable or names another file of the command.

    Call it before the work is done, so that a slip cannot overwrite a measurement.
    """
    for option in getattr(args, "outputs", ()):
        if (path := getattr(args, option)) is None:
            continue
        if option == "plot" and path.suffix.lower() not in PLOT_SUFFIXES:
            raise InputError(f"{path}: a plot's name must end in {', '.join(PLOT_SUFFIXES)}")
        if not path.parent.is_dir():
            raise InputError(f"{path}: there is no folder {path.parent} to write into")
        if path.resolve() in _paths_besides(option, args):
            flag = option.replace("_", "-")
            raise InputError(f"{path}: --{flag} would overwrite another file of this command")


def _paths_besides(option: str, args: argparse.Namespace) -> list[Path]:
    given = [value for name, value in vars(args).items() if name != option]
    flat = [each for value in given for each in (value if isinstance(value, list) else [value])]
    return [each.resolve() for each in flat if isinstance(each, Path)]


def write_columns(path: Path, columns: Mapping[str, object]) -> None:
    import numpy as np

    table = np.column_stack([np.asarray(values) for values in columns.values()])
    np.savetxt(path, table, "%.8g", ",", header=",".join(columns), comments="")


@contextmanager
def figure_saved_to(path: Path, *, height_in: float = 4.5) -> Iterator[Figure]:
    """Yield a new figure in Sunconic's style, and save it to `path` when the block ends."""
    stage("Drawing")
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.text import Text

    from sunconic.plotting import STYLE

    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # it is drawn as a box
        figure = Figure(figsize=(8, height_in), layout="constrained")
        yield figure
        for label in figure.findobj(Text):  # a file's name may hold bytes that are no character
            label.set_text(label.get_text().encode(errors="replace").decode())
        figure.savefig(path, dpi=150)
