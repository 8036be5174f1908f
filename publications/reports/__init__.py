"""The files of a publication: report, sheets for the labs, tables and archive."""
