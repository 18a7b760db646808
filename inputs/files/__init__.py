"""Containers, encodings and workbooks: any file as sheets of raw cells."""
