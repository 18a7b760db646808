"""Headers, cells, numbers and dates: a sheet as the rows of a declared table."""
