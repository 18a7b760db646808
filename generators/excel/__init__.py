"""A document as an .xls or .xlsx workbook."""
