"""The kinds of settlement."""
