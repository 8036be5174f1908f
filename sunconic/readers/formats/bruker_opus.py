"""Bruker OPUS's binary file (.0, .1, ...), by way of brukeropus.

A directory lists blocks. Each block of data has a type and a block of parameters, which gives its
axis. The result stands beside the raw spectra and interferograms, which are left out in silence.
"""

import struct
from typing import Any

import numpy as np

from sunconic.readers import labels
from sunconic.readers.scan import DAMAGED, Scan, Source
from sunconic.readers.series import AxisUnit, Metadata, Quantity
from sunconic.tables.sheet import quoted

NAME = "bruker-opus"
BINARY = True

_HEADER = struct.Struct("<12xI4xI")  # the directory's start, and its number of entries
_ENTRY_BYTES = 12
_AXIS_UNITS: dict[str, AxisUnit] = {"WN": "1/cm", "MI": "um", "NM": "nm"}
# The places in a block's type, and the codes that stand there.
_PART, _BEAM, _CONTENT, _DERIVATIVE, _FORM = 0, 1, 3, 4, 5
_REAL_OR_IMAGINARY, _SAMPLE_OR_REFERENCE = (1, 2), (1, 2)
_SINGLE_SERIES_OR_COMPACT = (0, 2, 4)
_RAW = (1, 2, 3, 14)  # single beam, interferogram, phase and power spectrum
_RESULTS: dict[int, Quantity] = {
    12: "reflectance",
    **dict.fromkeys((5, 18), "transmittance"),  # measured, and calculated
    **dict.fromkeys((4, 6, 15, 16, 19), "absorbance"),  # also Kubelka-Munk, log R and ATR
}
_INTEGERS = 2
_AS_TEXT = "Export the spectrum from OPUS as a data point table (.dpt)."


def recognises(source: Source) -> bool:
    return source.data.startswith(b"\n\n\xfe\xfe")


def read(source: Source) -> list[Scan]:
    blocks, statuses = _blocks(source)
    parameters = (block.data for block in blocks if isinstance(block.data, dict))
    instrument = next((str(found["ins"]) for found in parameters if "ins" in found), None)
    causes = {
        block: _obstacle(block, statuses.get(block))
        for block in sorted(blocks, key=lambda block: -block.start)
        if _holds_values(block)
    }
    readable = [block for block, cause in causes.items() if not cause]
    chosen = [block for block in readable if _quantity(block) in _RESULTS.values()] or readable
    left_out = dict.fromkeys(
        f"The block {quoted(block.get_label())} was left out: "
        f"{cause or 'it holds no reflectance, transmittance or absorbance'}."
        for block, cause in causes.items()
        if block not in chosen and not (chosen and _is_raw(block))
    )
    if not chosen:
        raise source.error(
            " ".join(["it holds no spectrum that can be read.", *left_out, _AS_TEXT])
        )
    source.warnings += left_out
    return [_scan(block, statuses[block], instrument) for block in chosen]


def _blocks(source: Source) -> tuple[list[Any], dict[Any, dict[str, Any]]]:
    """Return the file's blocks, and the parameters of each block of data that has them."""
    # brukeropus's OPUSFile takes only a path, and a damaged point count makes it exhaust memory.
    from brukeropus.file.block import pair_data_and_status_blocks
    from brukeropus.file.directory import FileDirectory

    data = source.data
    start, entries = _HEADER.unpack_from(data.ljust(_HEADER.size, b"\xff"))
    if start + entries * _ENTRY_BYTES > len(data):
        raise source.error(DAMAGED)
    try:
        directory = FileDirectory(data)
        usable = [b for b in directory.blocks if not b.is_data_status() or _has_count(b.data)]
        pairs = pair_data_and_status_blocks(usable)
    except Exception as error:  # the library's failure, which says nothing of the file's state
        cause = f"Sunconic could not read this OPUS file ({type(error).__name__}). {_AS_TEXT}"
        raise source.error(cause) from error
    blocks = [*directory.blocks, *directory.parse_error_blocks]
    if any(block.start + block.size > len(data) for block in blocks):
        raise source.error(DAMAGED)
    return blocks, {block: status.data for block, status in pairs}


def _has_count(status: object) -> bool:
    return isinstance(status, dict) and isinstance(status.get("npt"), int) and status["npt"] > 0


def _holds_values(block: Any) -> bool:
    """Whether the block holds spectra or the like, and not parameters, a report or other notes."""
    is_data = block.is_data() or block.is_data_series()
    return is_data and block.type[_FORM] in _SINGLE_SERIES_OR_COMPACT


def _is_raw(block: Any) -> bool:
    return block.type[_BEAM] in _SAMPLE_OR_REFERENCE and block.type[_CONTENT] % 32 in _RAW


def _quantity(block: Any) -> Quantity:
    content = block.type[_CONTENT] % 32  # the higher bits count channels
    if content in _RAW:
        return "counts"
    if block.type[_DERIVATIVE] or block.type[_PART] in _REAL_OR_IMAGINARY:
        return "other"
    return _RESULTS.get(content, "other")


def _obstacle(block: Any, status: dict[str, Any] | None) -> str:
    """Return why the block cannot be read as a spectrum, or nothing if it can."""
    if block.is_data_series():
        return "it is a series of spectra, which Sunconic does not read"
    if status is None:
        return "no parameters fit its points"
    if status.get("dxu") not in _AXIS_UNITS:
        return "its axis is not given in wavelength or wavenumber"
    numbers = (status.get("fxv"), status.get("lxv"), status.get("csf", 1.0))
    if not all(isinstance(number, int | float) for number in numbers):
        return "the ends of its axis or its scale are not given"
    return ""


def _scan(block: Any, status: dict[str, Any], instrument: str | None) -> Scan:
    count = status["npt"]
    stored = block.data[-count:] if block.is_compact_data() else block.data[:count]
    if status.get("dpf") == _INTEGERS:  # the library takes every block for floats
        stored = stored.view("<i4")
    day_first = str(status.get("dat", "")).replace("/", ".")
    return Scan(
        block.get_label(),
        np.linspace(status["fxv"], status["lxv"], count),
        status.get("csf", 1.0) * stored.astype(float),
        _AXIS_UNITS[status["dxu"]],
        _quantity(block),
        "fraction",
        Metadata(instrument, labels.parse_date(day_first)),
    )
