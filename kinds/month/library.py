"""The forms, joined to the rows that the kinds give them."""

from functools import cache
from pathlib import Path
from typing import Any

from ...forms.library import Library, read_library
from ...forms.library_cache import built_in_library
from ...forms.row_source import RowSource
from .. import KINDS


class _Sources(dict[str, RowSource[Any]]):
    def __reduce__(self) -> str:
        """A worker has its own copy by this name; the functions in it could not be pickled."""
        return "SOURCES"


SOURCES = _Sources({name: source for kind in KINDS for name, source in kind.sources.items()})


@cache
def load_library() -> Library:
    return built_in_library(SOURCES)


def with_own_forms(folder: Path) -> Library:
    """Our forms, and the user's new forms, new editions and catalogue rows."""
    return read_library(SOURCES, own=folder)
