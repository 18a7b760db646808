"""Writing plain tables as CSV files and workbooks."""
