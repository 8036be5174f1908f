"""The input and output of a format's reader: the file, and its numbers before unit conversion."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.readers.series import AxisUnit, Metadata, Quantity
from sunconic.tables import decode_text
from sunconic.tables.percent import ValueUnit

DAMAGED = "the file is damaged or cut short. Export or copy it again."
CUT_WITHIN_LINE = "the file is cut short within this line. Export or copy it again."


@dataclass(frozen=True, eq=False)
class Scan:
    """One spectrum as it stands in the file: in any order and unit, with NaN for a missing value.

    An empty name is later replaced by the file's.
    """

    name: str
    axis: FloatArray
    values: FloatArray
    axis_unit: AxisUnit | None = None
    quantity: Quantity = "unknown"
    value_unit: ValueUnit | None = None
    metadata: Metadata = field(default_factory=Metadata)
    warnings: tuple[str, ...] = ()
    axis_is_wavelength: bool = False
    """Whether the heading names the axis as wavelength, even if it gives no unit."""
    beside_percent: bool = False
    """Whether another column of the same table is clearly in percent."""
    unit_is_a_format: bool = False
    """Whether `value_unit` rests only on a workbook showing the cells as percent."""
    full_name: str = ""
    """Its headings in all rows, for when another scan of the sheet has the same `name`."""
    title: str = ""
    names: Mapping[str, str] = field(default_factory=dict)


@dataclass(eq=False)
class Source:
    """A file being read. A format adds to `warnings` what concerns the file as a whole."""

    data: bytes
    name: str
    warnings: list[str] = field(default_factory=list)

    @cached_property
    def text(self) -> str:
        return decode_text(self.data, self.name)

    @cached_property
    def head(self) -> str:
        """The start of the text, by which to recognise a format."""
        return self.text[:3000].lstrip()

    def error(self, cause: str, line: int | None = None) -> ReadError:
        return ReadError(cause, self.name, line)

    def check_count(self, found: int, declared: float | None) -> None:
        if declared is not None and found < declared:
            raise self.error(
                f"the file is cut short: its header declares {declared:.0f} points, but it holds "
                f"{found}. Export or copy it again.",
                self.text.rstrip().count("\n") + 1,
            )
