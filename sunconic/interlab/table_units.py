"""A table's readings in the table's own unit, with standard uncertainties, and doubts on both."""

import re
import statistics
from collections.abc import Iterator, Sequence

import numpy as np

from sunconic.interlab.estimators import scaled_mad
from sunconic.interlab.values import LabValue
from sunconic.results_table.companions import is_scatter
from sunconic.results_table.headings import last_bracket, says_uncertainty
from sunconic.results_table.readings import Reading
from sunconic.tables.percent import LARGEST_FRACTION, ValueUnit, bulk, stated_unit
from sunconic.tables.sheet import quoted

LARGEST_UNCERTAINTY_RATIO = 9.5  # just short of a misplaced decimal mark
_SAME_UNIT = "give the values and their uncertainties in the same unit."


class CellUnit:
    """The unit of one cell's readings, which is the one that most of them are written in.

    Only percent and fractions are converted into each other. Any other unit is just a label.
    """

    def __init__(self, readings: Sequence[Reading]) -> None:
        labelled = [reading for reading in readings if _is_other_unit(reading.unit_text)]
        for reading in readings if labelled else ():
            first, own = labelled[0].unit_text, reading.unit_text
            if own and _spelling(own) != _spelling(first):
                raise reading.error(
                    f"this value is in {own}, but that on line {labelled[0].line} is in {first}. "
                    "Give all values in one unit."
                )
        bare = [r.value.amount for r in readings if not (r.value.unit or r.stated_unit)]
        self._unstated: ValueUnit | None = None
        if 0 < len(bare) < len(readings):
            self._unstated = "percent" if bulk(np.abs(bare)) > LARGEST_FRACTION else "fraction"
        self._scale = statistics.mode(map(self._scale_of, readings))
        texts = [r.unit_text for r in readings if self._fits(r.unit_text)]
        self.text = texts[0] if texts else "%" if self._scale == "percent" else ""
        """The unit as the table writes it, or an empty string."""

    def value(self, reading: Reading) -> float:
        return self._converted(reading.value.amount, self._scale_of(reading))

    def uncertainty(self, reading: Reading) -> float | None:
        """Return a reading's uncertainty at the coverage factor that it is stated for."""
        if (stated := reading.positive_uncertainty()) is None:
            return None
        own, of_value = stated.unit or reading.uncertainty_unit, self._scale_of(reading)
        if reading.uncertainty_is_relative:
            if own is None:
                raise reading.error(
                    "the relative uncertainty has no unit. Add (%) or (fraction) to its heading."
                )
            return stated.amount * abs(self.value(reading)) / (100 if own == "percent" else 1)
        if own == "percent" and _is_other_unit(self.text):
            raise reading.error(f'{_SAME_UNIT} If they are relative, write "relative uncertainty".')
        if _units_differ(reading):
            raise reading.error(_SAME_UNIT)
        if stated.is_shown_as_percent and self._scale is None:
            is_percent = abs(reading.value.amount) > LARGEST_FRACTION
            return stated.amount * (100 if is_percent else 1)
        return self._converted(stated.amount, own or of_value)

    def _scale_of(self, reading: Reading) -> ValueUnit | None:
        return reading.value.unit or reading.stated_unit or self._unstated

    def _fits(self, text: str) -> bool:
        return bool(text) and stated_unit(f"({text})") in (None, self._scale)

    def _converted(self, amount: float, scale: ValueUnit | None) -> float:
        if None in (scale, self._scale) or scale == self._scale:
            return amount
        return round(amount / 100 if scale == "percent" else amount * 100, 12)


def _units_differ(reading: Reading) -> bool:
    """Whether the headings of a value and of its uncertainty state two different units."""
    heading = reading.uncertainty_heading
    own = last_bracket(heading.text) if heading else ""
    if _is_other_unit(reading.unit_text) and re.fullmatch(r"[a-zµμ]m|pp[mb]|\w+/\w+", own):
        return _spelling(own) != _spelling(reading.unit_text)
    return {reading.uncertainty_unit, reading.stated_unit} == {"percent", "fraction"}


def _is_other_unit(text: str) -> bool:
    return bool(text) and "%" not in text and not stated_unit(f"({text})")


def _spelling(unit: str) -> str:
    return unit.replace(" ", "").translate(str.maketrans("µμL", "uul"))


def coverage_factors(readings: Sequence[Reading]) -> list[float]:
    """Return what each reading's uncertainty is to be divided by, to make it standard."""
    expanded = {_place(r) for r in readings if r.uncertainty and (r.coverage_factor or 1) > 1}
    factors = []
    for reading in readings:
        factor = 2.0 if reading.takes_factor_from_coverage else reading.coverage_factor
        if (
            reading.uncertainty
            and not factor
            and (reading.expansion or _place(reading) in expanded)
        ):
            raise reading.error(
                f"the uncertainty needs a coverage factor, since those {_place(reading)} seem to "
                'be expanded. Give it in a column "k", or in a heading such as "uncertainty (k=2)".'
                ' If they are standard, head them "standard uncertainty".'
            )
        factors.append(factor or 1.0)
    return factors


def _place(reading: Reading) -> str:
    heading = reading.uncertainty_heading
    return f"under {quoted(heading.text)}" if heading else 'after "±"'


def uncertainty_warnings(readings: Sequence[Reading]) -> Iterator[str]:
    """Yield what was assumed of the uncertainties, and what was done to them."""
    for reading in filter(lambda reading: reading.uncertainty, readings):
        heading, place = reading.uncertainty_heading, _place(reading)
        if reading.takes_factor_from_coverage:
            yield f"The uncertainties {place} are at 95 %, and were divided by 2."
        elif (reading.coverage_factor or 1) > 1:
            yield (
                f"The uncertainties {place} were divided by their coverage factor, to make them "
                "standard."
            )
        elif heading and is_scatter(heading):
            yield (
                f"The numbers {place} were taken for standard uncertainties. If they are only the "
                "scatter of each lab's readings, they are too small for that."
            )
        elif not reading.coverage_factor and not (heading and says_uncertainty(heading)):
            yield (
                f"The numbers {place} were taken for standard uncertainties. If they are expanded, "
                'give their coverage factor, as in "uncertainty (k=2)".'
            )


def oversize_warnings(values: Sequence[LabValue], what: str, size: float) -> list[str]:
    """Return a warning if `size` is so large beside the values that its unit may differ.

    Percentage points beside fractions would let every lab pass.
    """
    x = np.array([value.value for value in values])
    usual = float(np.median(x))
    if size < abs(usual) / 10 or size <= 10 * scaled_mad(x):
        return []
    return [f"{what} of {size:g} is large beside values near {usual:g}: is it in the same unit?"]


def unlike_the_others(values: Sequence[LabValue]) -> list[str]:
    """Return a warning for each lab whose uncertainty is far below or above the labs' median.

    A table may be in any unit, so the other labs are all that says what is usual.
    """
    stated = {value.lab: u for value in values if (u := value.standard_uncertainty)}
    usual = statistics.median(stated.values())
    return [
        f"The uncertainty of {lab}, {u:g}, is far {'below' if u < usual else 'above'} the labs' "
        f"median of {usual:g}. Check its unit and its decimal mark."
        for lab, u in stated.items()
        if len(stated) > 2 and max(u / usual, usual / u) > LARGEST_UNCERTAINTY_RATIO
    ]
