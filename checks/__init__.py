"""Reads any file back, tells its form, and finds where it departs from that form."""
