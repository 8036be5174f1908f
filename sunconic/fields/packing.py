"""An angle distribution as bytes: a signature, a JSON header, then plain arrays.

Nothing is compressed or pickled, so unpacking is quick and runs no code.
"""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.collectors.named import COLLECTORS
from sunconic.fields.collectors.tower import Layout
from sunconic.fields.rays import Rays
from sunconic.fields.site import Site

DISTRIBUTION_VERSION = 1
"""The version of the stored format. Make it part of a cache's key.

It rises whenever stored numbers change, or older bytes can no longer be read.
"""

SIGNATURE = b"sunconic angle distribution %d" % DISTRIBUTION_VERSION
_GEOMETRIES = {named.geometry.kind: named.geometry for named in COLLECTORS.values()}


def pack(parts: Mapping[str, Any]) -> bytes:
    """Return the bytes that hold the fields of an `AngleDistribution`, given by name."""
    collector, months = parts["collector"], parts["sun_by_month"]
    # The annual weights keep every bit, so that a stored distribution gives the very same result.
    arrays: dict[str, np.ndarray] = {
        "weight": parts["weight"].astype("<f8"),
        "nodes": parts["acceptance_nodes_mrad"].astype("<f8"),
        "sun": np.hstack([np.vstack([sun.direction, sun.weight]) for sun in months]).astype("<f4"),
        "kernel": parts["stored_kernel"].astype("<f4"),
    }
    parameters = {part.name: getattr(collector, part.name) for part in fields(collector)}
    if layout := parameters.get("layout"):
        arrays["layout"] = np.array([layout.x_m, layout.y_m, layout.z_m], dtype="<f4")
        parameters["layout"] = {"name": layout.name, "warnings": layout.warnings}
    header = {
        "arrays": [[name, array.dtype.str, array.shape] for name, array in arrays.items()],
        "rays_by_month": [len(sun.weight) for sun in months],
        "kind": collector.kind,
        "collector": parameters,
        "site": asdict(parts["site"]),
        "weighting": parts["weighting"],
        "label": parts["label"],
        "warnings": parts["warnings"],
    }
    body = b"".join(array.tobytes() for array in arrays.values())
    return b"\n".join([SIGNATURE, json.dumps(header, default=float).encode(), body])


def unpack(data: bytes) -> dict[str, Any]:
    """Return the fields of an `AngleDistribution` by name, from the bytes that `pack` made."""
    try:
        signature, header, body = data.split(b"\n", 2)
        if signature == SIGNATURE:
            return _parts(json.loads(header), body)
    except ValueError, KeyError, TypeError:
        pass
    raise InputError(
        "the stored angle distribution is damaged or from another version; compute it again"
    )


def _parts(header: dict[str, Any], body: bytes) -> dict[str, Any]:
    arrays: dict[str, FloatArray] = {}
    offset = 0
    for name, dtype, shape in header["arrays"]:
        array = np.frombuffer(body, dtype, math.prod(shape), offset)
        arrays[name] = array.reshape(shape).astype(float)
        offset += array.nbytes
    parameters = header["collector"]
    if "layout" in arrays:
        east, north, up = arrays["layout"]
        parameters["layout"] = Layout(east, north, up, **parameters["layout"])
    months = np.hsplit(arrays["sun"], np.cumsum(header["rays_by_month"])[:-1])
    return {
        "weight": arrays["weight"],
        "acceptance_nodes_mrad": arrays["nodes"],
        "sun_by_month": tuple(Rays(month[:3], month[3]) for month in months),
        "collector": _GEOMETRIES[header["kind"]](**parameters),
        "site": Site(**header["site"]),
        "weighting": header["weighting"],
        "label": header["label"],
        "warnings": tuple(header["warnings"]),
        "stored_kernel": arrays.get("kernel"),
    }
