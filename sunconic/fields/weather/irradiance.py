"""Irradiance in W/m2, from the units and components that a weather file has."""

import re
import unicodedata
from collections.abc import Mapping

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError

SOLAR_CONSTANT_W_M2 = 1361.0
LARGEST_ZENITH_DEG = 87.0  # nearer the horizon, dividing by the cosine magnifies every error
DNI_IS_DERIVED = (
    "The weather has no DNI, so it was derived from global and diffuse irradiance. That is less "
    "exact when the sun is low, and leaves no way to check the file's clock."
)

_WATTS = {"w": 1.0, "kw": 1000.0}
_WATT_HOURS = {"wh": 1.0, "kwh": 1000.0, "j": 1 / 3600, "kj": 1 / 3.6, "mj": 1000 / 3.6}
_PER_SQUARE_METRE = re.compile(r"([a-z]+?)(?:/m2|/sqm|m[-−]2)")


def in_w_m2(
    values: Mapping[str, FloatArray], units: Mapping[str, str], step_h: FloatArray | float
) -> tuple[dict[str, FloatArray], tuple[str, ...]]:
    """Return columns as mean irradiance in W/m2, and a warning if their unit cannot be true.

    `units` gives each column's power, or its energy in a step of `step_h` hours. Empty is W/m2.
    """
    converted = {key: values[key] * _factor(key, units[key], step_h) for key in values}
    for key, column in converted.items():
        if _is_too_bright(column) and not _is_too_bright(values[key]):
            return dict(values), (
                f"The header gives irradiance in {units[key]}, which would be more than the sun "
                "gives in one step. The values were taken as W/m2.",
            )
    return converted, ()


def derived_dni(ghi: FloatArray, dhi: FloatArray, zenith_deg: FloatArray) -> FloatArray:
    """Return the DNI in W/m2 that satisfies GHI = DHI + DNI cos(zenith)."""
    dni = (ghi - dhi) / np.cos(np.radians(zenith_deg))
    return np.where(zenith_deg < LARGEST_ZENITH_DEG, dni.clip(0, SOLAR_CONSTANT_W_M2), 0.0)


def _factor(key: str, unit: str, step_h: FloatArray | float) -> FloatArray | float:
    plain = re.sub(r"[\s^.·*]", "", unicodedata.normalize("NFKC", unit)).casefold()
    amount = match[1] if (match := _PER_SQUARE_METRE.fullmatch(plain or "w/m2")) else ""
    if amount in _WATTS:
        return _WATTS[amount]
    if amount in _WATT_HOURS:
        return _WATT_HOURS[amount] / step_h
    raise InputError(f"{key.upper()} is in {unit!r}. Give it in W/m2, or in Wh/m2 for each step.")


def _is_too_bright(values: FloatArray) -> bool:
    """Whether so many daylight values exceed the solar constant that they are no spikes."""
    return bool((values > SOLAR_CONSTANT_W_M2).sum() > 0.1 * (values > 0).sum())
