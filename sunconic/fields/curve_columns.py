"""Accounting for every column of a curve: its value, and the columns that were not asked for."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.curve_headings import (
    curve_meaning,
    further_words,
    names_another,
    polarisation_of,
    words_of,
)
from sunconic.tables import Columns
from sunconic.tables.columns import plain_heading
from sunconic.tables.sheet import quoted

_ROW_NUMBER = re.compile(r"|n|no|nr|number|index|id|row|point|unnamed")
_SAMPLE = re.compile(r"(sample|material|mirror|product|cover|probe|muestra)( name| id| code)?|name")
_ORIGIN = re.compile(r"lab(oratory)?|operator|instrument|date|specimen")
_SETTING = re.compile(r"(wavelength|lambda|λ|wellenlänge|band|quantity|state|condition)\b.*")
_ONE_SETTING = re.compile(r"\d[ _]?([nµμu]m|mrad)")
_POLARISATION = re.compile(r"pol|polari[sz](ation|er)")
_UNPOLARISED = re.compile(r"(?i)u|un-?pol\w*|none|average|mean|")
_ONE_POLARISATION = "It holds only {}-polarised light, while sunlight is the mean of s and p."


@dataclass(frozen=True)
class CurveValues:
    fractions: FloatArray
    keys: tuple[str, ...]
    """The columns that they come from: one, or those of s and p."""
    warnings: tuple[str, ...] = ()


def reflectances(columns: Columns, accepted: Sequence[str]) -> CurveValues:
    """Return a curve's reflectance, from its plainest such column or as the mean of s and p.

    `accepted` are the headings that need no interpreting. Raise InputError if several columns have
    an equal claim.
    """
    kind = curve_meaning(columns.heading("reflectance")) or "reflectance"
    kinds = ("reflectance", kind)
    rivals = [key for key in columns.others if curve_meaning(columns.heading(key)) in kinds]
    is_doubtful = bool(rivals) and names_another(columns.heading("reflectance"))
    keys = rivals if is_doubtful else ["reflectance", *rivals]
    headings = {key: columns.heading(key) for key in keys}
    lights = {key: polarisation_of(heading) for key, heading in headings.items()}
    unpolarised = [key for key in headings if lights[key] is None]
    if not unpolarised and sorted(map(str, lights.values())) == ["p", "s"]:
        mean = np.mean([columns.fractions(key) for key in headings], axis=0)
        return CurveValues(mean, tuple(headings))

    names = set(map(plain_heading, accepted))
    exact = [key for key in unpolarised if plain_heading(headings[key]) in names]
    usual = [key for key in unpolarised if not further_words(headings[key])]
    best = [key for key in exact if key in usual][:1] or usual or unpolarised or keys
    if len(best) > 1:
        raise InputError(
            f"{' and '.join(quoted(headings[key]) for key in best[:2])} both hold reflectances. "
            'Head the one that you mean "reflectance", or remove the others.'
        )
    (key,) = best
    note = f"The column {quoted(headings[key])} was taken as the reflectance."
    if light := lights[key]:
        warnings = [f"{note} {_ONE_POLARISATION.format(light)}"]
    else:
        is_special = bool(_ONE_SETTING.search(headings[key])) or names_another(headings[key])
        warnings = [note] if is_special or key not in (*exact, *usual) else []
    return CurveValues(columns.fractions(key), (key,), tuple(warnings))


def further_column_warnings(
    columns: Columns, angles: Sequence[object], used: Sequence[str]
) -> tuple[str, ...]:
    """Return warnings that name each column that is neither used nor understood.

    `angles` holds each row's angles, and `used` the keys of the columns of values. Raise
    InputError if rows with the same angles belong to different samples or kinds of light.
    """
    left_out: list[str] = []
    warnings: list[str] = []
    # The column that was found as the reflectance may have lost to another.
    for key in (*["reflectance"] * ("reflectance" in columns), *columns.others):
        if key in used:
            continue
        cells = columns.texts(key)
        heading, words = quoted(columns.heading(key)), " ".join(words_of(columns.heading(key)))
        kinds = list(dict.fromkeys(cell.casefold() for cell in cells))
        splits_rows = len(set(zip(angles, map(str.casefold, cells), strict=True))) > len(
            set(angles)
        )
        if _POLARISATION.fullmatch(words):
            warnings += _polarisation_warnings(heading, cells, angles)
        elif splits_rows and (_SAMPLE.fullmatch(words) or _SETTING.fullmatch(words)):
            raise InputError(
                f"the column {heading} tells several curves apart, such as {quoted(kinds[0])} and "
                f"{quoted(kinds[1])}. Give one curve, or remove the column if they are replicates."
            )
        elif len(kinds) == 1 and _SETTING.fullmatch(words):
            warnings.append(f"The column {heading}, which says {quoted(cells[0])}, was left out.")
        elif not _is_only_a_label(words, kinds):
            left_out.append(key)
    return (*warnings, *columns.left_out(left_out))


def has_both_polarisations(columns: Columns) -> bool:
    """Whether a column marks some rows as s-polarised, and others as p-polarised."""
    return any(
        {"s", "p"} <= set(map(polarisation_of, columns.texts(key)))
        for key in columns.others
        if _POLARISATION.fullmatch(" ".join(words_of(columns.heading(key))))
    )


def _is_only_a_label(words: str, kinds: Sequence[str]) -> bool:
    """Whether a column only counts the rows, or names the one sample or lab."""
    if _ROW_NUMBER.fullmatch(words) and kinds[0] in ("0", "1"):
        return list(kinds) == [str(int(kinds[0]) + row) for row in range(len(kinds))]
    return len(kinds) == 1 and bool(_SAMPLE.fullmatch(words) or _ORIGIN.fullmatch(words))


def _polarisation_warnings(
    heading: str, cells: Sequence[str], angles: Sequence[object]
) -> list[str]:
    lights = ["" if _UNPOLARISED.fullmatch(cell) else polarisation_of(cell) for cell in cells]
    if set(lights) in ({"s"}, {"p"}):
        return [f"The curve was used as it is. {_ONE_POLARISATION.format(lights[0])}"]
    if None in lights:
        unknown = quoted(cells[lights.index(None)])
        if len(set(cells)) == 1:
            return [f"The column {heading}, which says {unknown}, was left out."]
        raise InputError(f"{unknown} under {heading} is not understood. Write s, p or unpolarised.")
    counts = Counter(zip(angles, lights, strict=True))
    if any(counts[angle, "s"] != counts[angle, "p"] for angle in angles):
        raise InputError(
            f"the column {heading} does not give s and p equally often at each angle. Sunlight "
            "is their mean, so give both."
        )
    return [f"The s and p values under {heading} were averaged, as for sunlight."] * ("s" in lights)
