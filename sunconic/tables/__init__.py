"""Tables as people save them: any encoding, separator and decimal mark, as text or workbook."""

from sunconic.tables.columns import Columns, read_columns
from sunconic.tables.files import File, load
from sunconic.tables.grid import read_grid
from sunconic.tables.sheet import Sheet
from sunconic.tables.text import decode_text

__all__ = ["Columns", "File", "Sheet", "decode_text", "load", "read_columns", "read_grid"]
