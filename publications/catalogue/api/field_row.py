"""A field's answer as one row of CSV, with each column named by its dotted path."""

from typing import Any

# Scripts may read a column by its place, so what came after release 0.1.0 stands at the end, in
# this order, and is there even when it is empty.
ADDED_COLUMNS = (
    "effective_reflectance",
    "effective_uncertainty",
    "effective_measurement_uncertainty",
    "effective_extrapolation_uncertainty",
    "effective_upper_limit",
    "open_downward",
    "effective_open_downward",
    "field_cleanliness",
    "slope_error_mrad",
    "assumed",
    "assumptions",
    "warning_effects",
    "field.parameters.slope_error",
    "field.parameters.receiver_length",
    "field.parameters.receiver_shape",
    "field.parameters.receiver_tilt",
    "field.parameters.heliostat_width",
    "field.parameters.heliostat_height",
    "field.parameters.row_width",
    "field.parameters.cleanliness",
    "field.parameters.cleanliness_angle",
)


def field_row(answer: dict[str, Any]) -> dict[str, Any]:
    """Return the answer's cells, keyed by column. A list is one cell, separated by spaces."""
    cells = {
        "acceptance_mrad": dict(zip(("min", "max"), answer["acceptance_mrad"], strict=True)),
        "assumed": [f"{name}={value}" for name, value in answer["assumed"].items()],
        "warning_effects": ["nan" if each is None else each for each in answer["warning_effects"]],
    }
    row = _flat(answer | cells)
    added = {name: row.pop(name, None) for name in ADDED_COLUMNS}
    return row | added


def _flat(answer: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    row: dict[str, Any] = {}
    for name, value in answer.items():
        if isinstance(value, dict):
            row |= _flat(value, f"{prefix}{name}.")
        else:
            row[prefix + name] = " ".join(map(str, value)) if isinstance(value, list) else value
    return row
