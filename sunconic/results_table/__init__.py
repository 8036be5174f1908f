"""Tables of labs' results, in the layouts in which people keep them."""

from sunconic.results_table.reader import read_results_table
from sunconic.results_table.records import ResultsTable, TableResult

__all__ = ["ResultsTable", "TableResult", "read_results_table"]
