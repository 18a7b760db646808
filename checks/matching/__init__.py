"""Telling which form a file is, and placing its cells in that form."""
