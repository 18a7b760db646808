"""What exists only for programs written against release 0.1. Only `aliases.py` leads here."""
