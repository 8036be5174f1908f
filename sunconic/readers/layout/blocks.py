"""Which runs of numbers are wavelengths, and which columns belong to each."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from sunconic.readers import labels
from sunconic.readers.layout.axes import could_be_axis, is_nanometre_scale, is_row_count
from sunconic.readers.layout.faults import check_edges
from sunconic.readers.layout.runs import Block, find_runs
from sunconic.tables import Sheet, limits
from sunconic.tables.cells import Kind

_PEAK_TABLE = re.compile(r"(?i)\b(peaks?|valleys?|apex|p/v)\b")


def find_blocks(sheet: Sheet, warnings: list[str]) -> list[Block]:
    """Return the blocks that hold spectra, in reading order, without summaries and peak tables."""
    runs: list[Block] = []
    for column in range(sheet.width):
        runs += islice(find_runs(sheet, column), limits.RUNS.most + 1)
        limits.RUNS.check(len(runs), sheet.file)
    axes = _axes(runs)
    blocks = [block for axis in axes if (block := _with_columns(axis, axes)).right or block.left]
    for block in blocks:
        check_edges(block, runs, warnings)
    longest = max((len(block.rows) for block in blocks), default=0)
    kept = []
    for block in sorted(blocks, key=lambda block: (block.rows[0], block.axis_column)):
        if not _is_summary(block, longest):
            kept.append(block)
        elif block.is_named and len(block.rows) > 2:
            place = f"sheet {sheet.name}, " if sheet.name else ""
            line = block.rows[0] + sheet.first_line
            warnings.append(f"The short table at {place}line {line} was left out as a summary.")
    return kept


def _axes(runs: list[Block]) -> list[Block]:
    axes = [run for run in runs if run.is_named and not is_row_count(run.axis)]
    # Nanometres first, since fractions can pass for micrometres.
    for run in sorted((r for r in runs if not r.is_named), key=lambda run: run.axis[0] < 150):
        limits.SERIES.check(len(axes), run.sheet.file)
        if _is_ruled_out(run):
            continue
        beside = [axis for axis in axes if axis.shares_rows(run)]
        if _is_second_axis(run, beside) if beside else could_be_axis(run.axis):
            axes.append(run)
    return axes


def _is_ruled_out(run: Block) -> bool:
    """Whether the run's heading shows that it is not a spectral axis.

    Above a long run of nanometres, a heading that speaks against it may be only a title.
    """
    label = run.headings.label(run.axis_column)
    convincing = len(run.rows) >= 10 and is_nanometre_scale(run.axis)
    return labels.names_other_axis(label) or (labels.speaks_against_axis(label) and not convincing)


def _is_second_axis(run: Block, beside: list[Block]) -> bool:
    """Whether a run beside an axis is another axis, as in columns x, y, x, y with no headings."""
    if any(abs(axis.axis_column - run.axis_column) < 2 or axis.is_named for axis in beside):
        return False
    return is_nanometre_scale(run.axis) or np.array_equal(run.axis, beside[0].axis)


def _with_columns(block: Block, axes: list[Block]) -> Block:
    others = [axis.axis_column for axis in axes if axis.shares_rows(block)]
    stop = min((c for c in others if c > block.axis_column), default=block.sheet.width)
    right = _filled(block, range(block.axis_column + 1, stop))
    first = block.axis_column == min(others)
    left = _filled(block, range(block.axis_column - 1, -1, -1))[::-1] if first else ()
    return replace(block, right=right, left=left)


def _filled(block: Block, columns: range) -> tuple[int, ...]:
    """Return the columns that hold something; beyond an empty one, only those mostly filled."""
    found, gap = [], False
    for column in columns:
        filled = np.count_nonzero(block.sheet.kinds[block.rows, column])
        if filled > (len(block.rows) / 2 if gap else 0):
            found.append(column)
        gap = gap or not (filled or block.headings.label(column))
    return tuple(found)


def _is_summary(block: Block, longest: int) -> bool:
    if len(block.rows) == longest:
        return False
    words = " ".join([block.headings.title(), *map(block.headings.label, block.left + block.right)])
    short = len(block.rows) < 10 and len(block.rows) * 10 < longest
    stray = len(block.rows) < 3 and not block.is_named
    return bool(_PEAK_TABLE.search(words)) or stray or (short and not _beside_longer(block))


def _beside_longer(block: Block) -> bool:
    below = block.sheet.kinds[block.rows[-1] + 1 :][:1]
    return block.is_named and int(np.count_nonzero(below == Kind.NUMBER)) > 1
