"""Composing, reading and sending mail."""
