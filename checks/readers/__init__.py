"""Files of any format, read into grids and typed values."""
