"""The headings and units that a test log's columns may have."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.tables import Columns


@dataclass(frozen=True)
class Quantity:
    names: tuple[str, ...]
    units: Mapping[str, float]
    """Each unit's size in W, K, kg, m, s and degrees; "" if the unit may be left unsaid."""
    possible: tuple[float, float] = (-np.inf, np.inf)
    """The range of possible values. Loggers' marks for a failed sensor, like -9999, lie outside."""

    @property
    def headings(self) -> list[str]:
        suffixed = (f"{name} {unit}" for unit in self.units for name in self.names)
        return [*self.names, *suffixed]


def _irradiance(*names: str) -> Quantity:
    return Quantity(names, {"": 1, "W/m2": 1, "kW/m2": 1000}, (-50, 2000))


def _temperature(*names: str) -> Quantity:
    return Quantity(names, {"": 1, "C": 1, "deg C": 1, "K": 1}, (-90, 400))


MASS_FLOWS = {"kg/s": 1, "kg/min": 1 / 60, "kg/h": 1 / 3600}
VOLUME_FLOWS = {"l/s": 1e-3, "l/min": 1e-3 / 60, "l/h": 1e-3 / 3600, "m3/s": 1, "m3/h": 1 / 3600}
QUANTITIES = {
    "beam": _irradiance("beam", "beam irradiance", "Ib", "Gb", "G_beam"),
    "global": _irradiance("global", "total", "global irradiance", "Itot", "G"),
    "dni": _irradiance("dni"),
    "diffuse": _irradiance("diffuse", "diffuse irradiance", "Id", "Gd", "G_diffuse"),
    "incidence": Quantity(
        ("incidence", "incidence angle", "aoi", "theta", "θ"),
        {"": 1, "deg": 1, "degrees": 1},
        (-180, 180),
    ),
    "inlet": _temperature("inlet", "T_in", "T_inlet", "inlet temperature"),
    "outlet": _temperature("outlet", "T_out", "T_outlet", "outlet temperature"),
    "mean": _temperature("mean", "T_m", "T_mean", "T_f", "mean temperature"),
    "ambient": _temperature("ambient", "T_amb", "T_a", "T_ambient", "ambient temperature"),
    "warming": Quantity(("warming", "dTm/dt", "dT/dt"), {"K/s": 1, "K/min": 1 / 60}, (-5, 5)),
    "power": Quantity(("power", "q", "q_u"), {"": 1, "W/m2": 1, "kW/m2": 1e3, "W": 1, "kW": 1e3}),
    "flow": Quantity(("flow", "mass flow", "volume flow", "flow rate"), MASS_FLOWS | VOLUME_FLOWS),
}


@dataclass(frozen=True)
class LogColumns:
    columns: Columns
    file: str

    def has(self, *keys: str) -> bool:
        return all(key in self.columns for key in keys)

    def unit(self, key: str) -> str:
        """Return the unit that the heading states, in brackets or as its ending."""
        quantity, heading = QUANTITIES[key], self.columns.heading(key)
        bracketed = self.columns.unit(key)
        for unit in quantity.units:
            endings = {_letters(name + unit) for name in quantity.names}
            if _letters(unit) == _letters(bracketed) if bracketed else _letters(heading) in endings:
                return unit
        units = ", ".join(filter(None, quantity.units))
        raise self.error(f"the heading {heading!r} must end in one of the units {units}")

    def values(self, key: str) -> FloatArray:
        """Return a column in the base units, with NaN for what is missing or impossible."""
        quantity, unit = QUANTITIES[key], self.unit(key)
        values = self.columns.numbers(key, allow_blank=True) * quantity.units[unit]
        values -= 273.15 if unit == "K" else 0
        low, high = quantity.possible
        return np.where((low <= values) & (values <= high), values, np.nan)

    def left_out(self) -> tuple[str, ...]:
        """Return a warning that names the other columns, such as the wind or a mark of shading."""
        columns = self.columns
        return columns.left_out([key for key in columns.others if any(columns.texts(key))])

    def error(self, cause: str) -> ReadError:
        return ReadError(cause, self.file)


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text.replace("º", ""))).casefold()
