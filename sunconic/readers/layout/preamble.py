"""Header fields above a table, such as "AOI = 30°" and "Y Units: percent".

A field that could change what the numbers mean is either used, or named in a warning. The others,
such as the operator or the scan speed, only describe the measurement.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sunconic.readers import labels, quantities
from sunconic.readers.layout.keys import SETTINGS, Stated, field_of, metadata_of, stated_in
from sunconic.readers.layout.runs import Block
from sunconic.readers.series import AxisUnit, Quantity
from sunconic.tables.cells import parse_number
from sunconic.tables.delimited import SPACES
from sunconic.tables.percent import ValueUnit, stated_unit
from sunconic.tables.sheet import quoted

Field = tuple[str, str]
"""A field's key and its value."""

_FIELD = re.compile(r"[#;*/%\s]*([^:=\0]{1,40}?)\s*[:=\0][:=\s\0]*(.{1,120})")
_SPACED_FIELD = re.compile(r"[#;*\s]*(\D{1,40}?)\s+(\d[\d.,]* ?\D{0,7})")
# These match a key without its spaces, underscores and hyphens.
_AXIS_KEY = re.compile(
    r"(x|xaxis|wave(length)?|wl|lambda|spectral)(units?|label|einheit)|xaxis|abscissa(unit)?"
    r"|units?(of|for)?(x|wavelength)"
)
_VALUE_KEY = re.compile(
    r"(y|yaxis|data|values?|refle[ckx]\w*?|transmi\w*?)(units?|label|einheit)|yaxis"
    r"|ordinate(mode|type|unit)?|(data|photometric|y)mode"
)
_UNITS = r"units?|einheit(en)?|unit[éà]s?|unidad(es)?|单位"
# These often hold something else, so they count only where their value is no more than a unit.
_LOOSE_KEY = re.compile(
    rf"{_UNITS}|quantity|magnitud|测量模式|[xy]|wavelengths?"
    r"|(measur\w+|data|spectrum)?(mode|type)|measurement"
)
_SCALE_KEY = re.compile(r"([xy]|data|value)?(scal(e|ing)(factor)?|factor|multiplier)")
_OFFSET_KEY = re.compile(r"([xy]|data|value|wavelength)offset")
_IN_PERCENT = re.compile(
    r"(?i)\W*(all )?(values|data|werte|r|r[eé]fle[ckx]\w*)( are)? in (%|percent|prozent)\W*"
)
_COUNT_KEY = re.compile(r"(numberof|noof\.?|n)(x?values|(data)?points)")
_NO_VALUE = re.compile(
    r"(?i)[\W_]*|n/?a|none|no|off|unknown|arb.*|a\.?u\.?|dimensionless|unitless|hemi.*"
)


@dataclass(frozen=True)
class Preamble:
    """What a table's header fields state of all its spectra."""

    stated: Stated
    name: str
    axis_unit: AxisUnit | None
    quantity: Quantity
    value_unit: ValueUnit | None


def read_preamble(block: Block, first: Block, warnings: list[str]) -> Preamble:
    """Return what the fields above a block state. Add a warning for each that is not understood.

    Units that stand above the sheet's `first` block hold for the later ones too.
    """
    own = list(_fields(block))
    fields = own if block is first else [*own, *_fields(first)]
    warnings += [
        f"The header's {quoted(f'{key}: {value}')} was not understood, and was left out."
        for key, value in own
        if _is_misunderstood(key, value)
    ]
    _check_count(block, own, warnings)
    # Here a sample's name is only a title, and a run's number is an instrument's counter.
    stated = stated_in(field for field in own if "\0" not in field[1])
    ordinates = list(_ordinates(block, fields))
    return Preamble(
        {field: stated[field] for field in stated.keys() - {"sample", "replicate"}},
        next((value for key, value in own if _plain(key) == "name"), ""),
        _axis_unit(block, fields),
        next((q for q in map(quantities.ordinate, ordinates) if q != "unknown"), "unknown"),
        next(filter(None, map(stated_unit, ordinates)), None),
    )


def _fields(block: Block) -> Iterator[Field]:
    """Yield the fields above the block's columns, the nearest first. NUL separates their cells."""
    headings, columns = block.headings, (*block.left, block.axis_column, *block.right)
    for row in headings.preamble:
        cells = block.sheet.rows[row][min(columns) : max(columns) + 8]
        filled = [cell for cell in cells if cell.strip()]
        is_header = any(line and line.row == row for line in (headings.header, headings.units))
        if is_header and block.is_named:
            continue
        if any(map(str.strip, cells[: max(columns) - min(columns) + 1])):
            line = _as_written(filled[:20], block.sheet.separator)
            if found := _FIELD.fullmatch(line) or _SPACED_FIELD.fullmatch(line):
                yield found[1], found[2]


def _as_written(cells: list[str], separator: str) -> str:
    """Return a line's cells joined by NUL, but by what split them if that was part of its text."""
    if separator == "," and re.search(r"[:=]\s*\d+$", cells[0]):  # a decimal comma, or a list
        return ",".join(cells).strip()
    return (" " if separator == SPACES else "\0").join(map(str.strip, cells))


def _plain(key: str) -> str:
    return re.sub(r"[\s_\-\"]", "", key).casefold()


def _ordinates(block: Block, fields: Sequence[Field]) -> Iterator[str]:
    """Yield the texts that may state the values' quantity or unit, the best first."""
    for key, value in fields:
        if _is_ordinate(key, value):
            yield re.sub(r"^[nµu]m[,\s\0]+(?=%)", "", value)  # "nm, %" has the axis's unit first
    yield from (key for key, _ in fields if _VALUE_KEY.fullmatch(_plain(key)))
    yield from filter(_IN_PERCENT.fullmatch, (line.at(0) for line in block.headings.others))


def _is_ordinate(key: str, value: str) -> bool:
    if _VALUE_KEY.fullmatch(_plain(key)):
        return True
    if re.fullmatch(f"{_UNITS}|r[eé]fle[ckx]\\w*", _plain(key)) and stated_unit(value):
        return True
    is_bare = quantities.is_only_a_unit(value) or (
        quantities.quantity(value) in ("absorptance", "emittance", "absorbance")
        and len(value.split()) < 3
    )
    return is_bare and _LOOSE_KEY.fullmatch(_plain(key)) is not None


def _axis_unit(block: Block, fields: Sequence[Field]) -> AxisUnit | None:
    """Return the stated unit of the axis. Refuse an axis that is no wavelength, such as time."""
    for key, value in fields:
        if _AXIS_KEY.fullmatch(_plain(key)):
            if unit := labels.axis_unit(value):
                return unit
            if labels.names_other_axis(value) and not block.is_named:
                return labels.stated_axis_unit(value, block.sheet.file)
        elif _LOOSE_KEY.fullmatch(_plain(key)):
            parts = [part for part in re.split(r"[,;\0]", value) if not re.search(r"\d\d", part)]
            if parts and labels.names_axis(parts[0]) and (unit := labels.axis_unit(parts[0])):
                return unit
    return None


def _is_misunderstood(key: str, value: str) -> bool:
    """Whether a field could change what the numbers mean, and yet is not used."""
    plain, number = _plain(key), parse_number(value)
    if _NO_VALUE.fullmatch(value):
        return False
    if (field := field_of(key)) in SETTINGS:
        is_row = "\0" in value or all(parse_number(word) is not None for word in value.split(" "))
        is_row = is_row and ", " not in value  # with a cell over each column
        return not is_row and getattr(metadata_of({field: (key, value)}), field) is None
    if _AXIS_KEY.fullmatch(plain):
        return not (labels.axis_unit(value) or labels.says_wavelength(value))
    if _VALUE_KEY.fullmatch(plain):
        return quantities.ordinate(value) == "unknown" and not stated_unit(value)
    if _SCALE_KEY.fullmatch(plain):
        return number not in (None, 1)
    return _OFFSET_KEY.fullmatch(plain) is not None and number not in (None, 0)


def _check_count(block: Block, fields: Sequence[Field], warnings: list[str]) -> None:
    for key, value in fields:
        if _COUNT_KEY.fullmatch(_plain(key)) and len(block.rows) < (parse_number(value) or 0):
            warnings.append(
                f"The header declares {value} points, but the table has {len(block.rows)}. "
                "Check that the file is not cut short."
            )
