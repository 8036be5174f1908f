"""Bruker OPUS's binary file (.0, .1, ...), by way of brukeropus.

It holds the result beside the sample's and the reference's raw spectra, which are left out.
"""

from typing import Any

import numpy as np

from sunconic.readers import labels
from sunconic.readers.scan import DAMAGED, Scan, Source
from sunconic.readers.series import AxisUnit, Metadata, Quantity

NAME = "bruker-opus"
BINARY = True

_AXIS_UNITS: dict[str, AxisUnit] = {"WN": "1/cm", "MI": "um", "NM": "nm"}
_RESULTS: dict[str, Quantity] = {
    "Reflectance": "reflectance",
    "Transmittance": "transmittance",
    "Absorbance": "absorbance",
    "Kubelka-Munk": "absorbance",
    "ATR": "absorbance",
}


def recognises(source: Source) -> bool:
    return source.data.startswith(b"\n\n\xfe\xfe")


def read(source: Source) -> list[Scan]:
    try:
        scans = _scans(source.data)
    except Exception:  # the library raises whatever damage happens to cause
        raise source.error(DAMAGED) from None
    return [scan for scan in scans if scan.quantity != "counts"] or scans


def _scans(data: bytes) -> list[Scan]:
    # brukeropus's OPUSFile takes only a path, and a damaged point count makes it exhaust memory.
    from brukeropus.file.block import pair_data_and_status_blocks
    from brukeropus.file.directory import FileDirectory

    directory = FileDirectory(data)
    blocks = [*directory.blocks, *directory.parse_error_blocks]
    if any(block.start + block.size > len(data) for block in blocks):
        raise EOFError
    parameters = (block.data for block in directory.blocks if isinstance(block.data, dict))
    instrument = next((str(found["ins"]) for found in parameters if "ins" in found), None)
    return [
        _scan(block, status.data, instrument)
        for block, status in pair_data_and_status_blocks(directory.blocks)
        if block.is_data() and status.data["dxu"] in _AXIS_UNITS
    ]


def _scan(block: Any, status: dict[str, Any], instrument: str | None) -> Scan:
    count = status["npt"]
    if not 0 < count <= len(block.data):
        raise EOFError
    stored = block.data[-count:] if block.is_compact_data() else block.data[:count]
    label = block.get_label()
    day_first = str(status.get("dat", "")).replace("/", ".")
    return Scan(
        label,
        np.linspace(status["fxv"], status["lxv"], count),
        status["csf"] * stored.astype(float),
        _AXIS_UNITS[status["dxu"]],
        next((quantity for word, quantity in _RESULTS.items() if word in label), "counts"),
        "fraction",
        Metadata(instrument, labels.parse_date(day_first)),
    )
