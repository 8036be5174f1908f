"""The files that a command reads: wildcards, which cmd.exe leaves to the program, and folders."""

import argparse
import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from portal.cli.terminal import counted
from sunconic.errors import ReadError

_WILDCARD = re.compile(r"[*?]|\[.+\]")
_MOST_NAMED = 3
_ALIKE_DEG = 2.0  # a sphere's 8° stands for a bench's 10°


def expand_paths(args: argparse.Namespace) -> None:
    """Replace each pattern among the inputs by its matches, and a folder in a list by its files.

    `args.folder_of` then gives the folder in which a file was found. A folder's files leave out
    those that the command names elsewhere, such as a reference mirror's. A command that walks
    folders by itself sets `keeps_folders`.
    """
    inputs = {name: v for name, v in vars(args).items() if name not in getattr(args, "outputs", ())}
    lists, named = {}, set()
    for name, value in inputs.items():
        if isinstance(value, Path):
            setattr(args, name, path := _only_match(value))
            named.add(path.resolve())
        elif isinstance(value, list) and value and isinstance(value[0], Path):
            lists[name] = [match for pattern in value for match in _matches(pattern)]
            named.update(path.resolve() for path in lists[name])
    if plot := getattr(args, "plot", None):  # from an earlier run
        named.add(plot.resolve())
    args.folder_of = {}
    for name, paths in lists.items():
        setattr(args, name, files := [])
        for path in paths:
            if getattr(args, "keeps_folders", False) or not path.is_dir():
                files.append(path)
                continue
            if not (found := files_in(path)):
                raise ReadError("the folder holds no files.", str(path))
            found = [file for file in found if file.resolve() not in named]
            named.update(file.resolve() for file in found)
            args.folder_of |= dict.fromkeys(found, path)
            files += found
        if not files:
            raise ReadError("the folder holds no further files.", str(paths[0]))


def files_in(folder: Path) -> list[Path]:
    """Return the files in a folder and below it, in natural order and without clutter."""
    return _tidy(folder, filter(Path.is_file, folder.rglob("*")))


def read_each[T](
    paths: Sequence[Path], read: Callable[[Path], T], args: argparse.Namespace, warnings: list[str]
) -> list[T]:
    """Return what `read` gives for each file.

    A folder's file that it refuses is left out and named in `warnings`, unless none is left.
    """
    results = []
    refusals: dict[Path, ReadError] = {}
    served = set()
    for path in counted(paths, "Reading file"):
        folder = args.folder_of.get(path)
        try:
            results.append(read(path))
            served.add(folder)
        except ReadError as error:
            if folder is None:
                raise
            refusals.setdefault(folder, error)
            warnings.append(f"Left out {error}")
    for folder, first in refusals.items():
        if folder not in served:
            raise ReadError(f"no file in the folder can be used. The first is {first}", str(folder))
    return results


def names_of(paths: Sequence[Path], args: argparse.Namespace) -> str:
    """Return the files as a message names them, with a folder in place of its files."""
    return ", ".join(dict.fromkeys(str(args.folder_of.get(path, path)) for path in paths))


def misplaced(path: Path, incidence_deg: float) -> list[str]:
    """Return a warning if the file's name states another angle, as when files are out of order."""
    from sunconic.readers.names import Expected, file_stem, read_words

    stated = read_words(file_stem(path.name), Expected()).get("incidence_deg", incidence_deg)
    if abs(stated - incidence_deg) <= _ALIKE_DEG:
        return []
    return [f"Its name states {stated:g}°, but it is taken as measured at {incidence_deg:g}°."]


def _only_match(pattern: Path) -> Path:
    first, *others = matches = _matches(pattern)
    if others:
        names = ", ".join(map(str, matches[:_MOST_NAMED])) + (", …" * (len(matches) > _MOST_NAMED))
        cause = f"one file is needed here, but {len(matches)} match: {names}"
        raise ReadError(cause, str(pattern))
    return first


def _matches(pattern: Path) -> list[Path]:
    """Return the paths that a pattern matches. A name that exists, or a plain one, is itself."""
    if os.path.lexists(pattern) or not _WILDCARD.search(str(pattern)):
        return [pattern]
    root = next((parent for parent in pattern.parents if parent.is_dir()), Path(pattern.anchor))
    rest = str(pattern.relative_to(root))
    for reading in (rest.replace("[", "[[]"), rest):  # brackets are first taken as they stand
        if found := _tidy(root, root.glob(reading)):
            return found
    raise ReadError("no file matches this pattern.", str(pattern))


def _tidy(root: Path, paths: Iterable[Path]) -> list[Path]:
    from sunconic.readers.archives import is_clutter, natural_order

    kept = {path for path in paths if not any(map(is_clutter, path.relative_to(root).parts))}
    return sorted(kept, key=lambda path: (natural_order(path.as_posix()), path))
