"""The forms, joined to the rows that the kinds give them."""

from functools import cache
from pathlib import Path

from ...forms.library import Library, read_library
from .. import KINDS

SOURCES = {name: source for kind in KINDS for name, source in kind.sources.items()}


@cache
def load_library() -> Library:
    return read_library(SOURCES)


def with_own_forms(folder: Path) -> Library:
    """Our forms, and the user's new forms, new editions and catalogue rows."""
    return read_library(SOURCES, own=folder)
