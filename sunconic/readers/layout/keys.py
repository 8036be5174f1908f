"""What a table says of a spectrum under headings such as Sample, AOI or Spot."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from sunconic.readers.conditions import stated_polarisation, with_degree_signs
from sunconic.readers.series import Metadata
from sunconic.tables.cells import parse_number

Stated = dict[str, tuple[str, str]]
"""The heading and the cell that state each field."""

_UNIT = r"(?:[\s_,/]*(?:in )?[(\[]?(?:deg\w*\.?|grad|[°º]|mrad)[)\]]?)?:?"
_SUFFIX = r"(?:[\s_]?(?:id|no\.?|name|number|code|label|#))?:?"
_AOI = r"(?:a\.?o\.?i\.?|(?:theta|θ)[\s_]?[is]?)"
_INCIDENCE = (
    r"(?:(?:sample[\s_]?)?angles?|inciden(?:ce|t)(?:[\s_]angle)?|inc\.?[\s_]angle|angle[\s_]of[\s_]incidence"
    r"|(?:einfalls)?winkel|angle d.incidence|[aá]ngulo(?: de incidencia)?|angolo(?: di incidenza)?)"
)
INCIDENCE = re.compile(rf"(?i)(?:{_AOI}|{_INCIDENCE}(?:[\s_,]*\(?{_AOI}\)?)?){_UNIT}")
ACCEPTANCE = re.compile(rf"(?i)(?:phi|φ|acceptance(?:[\s_](?:half.?)?angle)?){_UNIT}")
POLARISATION = re.compile(r"(?i)pol(?:\.|ari[sz]ation(?:[\s_]state)?)?:?")
SETTINGS = ("incidence_deg", "acceptance_mrad", "polarisation")
"""The fields that `Metadata` has a place for."""
HEADINGS = {
    "incidence_deg": INCIDENCE,
    "acceptance_mrad": ACCEPTANCE,
    "polarisation": POLARISATION,
    "sample": re.compile(rf"(?i)sample{_SUFFIX}"),
    "specimen": re.compile(rf"(?i)(?:specimen|piece|coupon){_SUFFIX}"),
    "quantity": re.compile(r"(?i)quantity:?"),
    "replicate": re.compile(rf"(?i)(?:rep(?:licate|eat)?|run|spot|pos(?:ition)?){_SUFFIX}"),
}

_OF_MEASUREMENT = re.compile(
    r"(?i)\W*(sample|specimen|probe|name|id\b|series|label|title|descr|scan|spectrum|curve|meas|data"
    r"|geometr|condition|setting|set-?up|config|quantity|type|mode|variable|property|unit|wave|nm\b)"
)
_DEGREES = re.compile(r"(?i)deg\w*\.?|grad|[°º]")
_WITH_REMARK = r"(?i)(?:[~≈]|ca\.|approx\.?)?\s*(\d[\d.,]*)\s*(?:{})\D*"  # as in "8° (sphere)"
_MILLIRADIANS = re.compile(r"(?i)mrad")


@lru_cache(maxsize=4096)
def field_of(heading: str) -> str | None:
    """Return the field that a heading names, or None."""
    plain = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", heading))
    return next((field for field, rule in HEADINGS.items() if rule.fullmatch(plain)), None)


def describes_measurement(heading: str) -> bool:
    """Whether cells under this heading may state a quantity or conditions.

    Under "Ageing test", "Humidity" is no quantity, and under "Tilt", 45° is no incidence angle.
    """
    return not heading or bool(field_of(heading) in SETTINGS or _OF_MEASUREMENT.match(heading))


def stated_in(pairs: Iterable[tuple[str, str]]) -> Stated:
    """Return the fields that pairs of a heading and a cell state. The first of each counts."""
    stated: Stated = {}
    for heading, cell in pairs:
        if cell and (field := field_of(heading)):
            stated.setdefault(field, (heading, cell))
    return stated


def metadata_of(stated: Stated) -> Metadata:
    nothing = ("", "")
    return Metadata(
        incidence_deg=_angle(*stated.get("incidence_deg", nothing), _DEGREES, _MILLIRADIANS),
        acceptance_mrad=_angle(*stated.get("acceptance_mrad", nothing), _MILLIRADIANS, _DEGREES),
        polarisation=stated_polarisation(stated.get("polarisation", nothing)[1]),
    )


def names_of(stated: Stated) -> dict[str, str]:
    """Return the cells that `Metadata` has no place for, by field."""
    return {field: cell for field, (_, cell) in stated.items() if field not in SETTINGS}


def _angle(heading: str, cell: str, unit: re.Pattern[str], other: re.Pattern[str]) -> float | None:
    number = parse_number(unit.sub("", cell := with_degree_signs(cell)))
    if number is None and (remarked := re.fullmatch(_WITH_REMARK.format(unit.pattern[4:]), cell)):
        number = parse_number(remarked[1])
    return None if number is None or other.search(heading) else abs(number)
