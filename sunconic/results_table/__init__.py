"""Tables of labs' results, in the layouts in which people keep them."""

from sunconic.results_table.records import ResultsTable, TableResult

__all__ = ["ResultsTable", "TableResult"]
