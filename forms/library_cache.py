"""Keeping our own forms, once read and checked, beside Python's compiled modules.

Reading the declarations takes thirty times as long as loading them back, and nearly every command
needs them. As with a .pyc file, a copy that is stale, damaged or impossible to write costs only
time. A user's own forms are never kept.
"""

import os
import pickle
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from importlib.util import cache_from_source
from pathlib import Path
from typing import Any

from ..language.russian import FOLDER as CATALOGUES
from .library import HERE, Library, read_library
from .row_source import RowSource

CACHE_FILE = Path(cache_from_source(__file__)).with_suffix(".pickle")


def built_in_library(sources: Mapping[str, RowSource[Any]], file: Path = CACHE_FILE) -> Library:
    """What `read_library(sources)` gives, taken from `file` if that is up to date."""
    stamp = _stamp(sources)
    with suppress(Exception), file.open("rb") as stream:  # A damaged pickle may raise anything.
        if pickle.load(stream) == stamp:
            return replace(pickle.load(stream), sources=sources)
    library = read_library(sources)
    if not sys.dont_write_bytecode:
        _keep(pickle.dumps(stamp) + pickle.dumps(replace(library, sources={})), file)
    return library


def _stamp(sources: Mapping[str, RowSource[Any]]) -> list[object]:
    """All that the library depends on: declarations, their readers, messages and the rows."""
    stamp: list[object] = [(name, str(each.row.__annotations__)) for name, each in sources.items()]
    for folder in (HERE, HERE / "layouts", HERE.parent / "calc", CATALOGUES):
        with os.scandir(folder) as entries:
            files = [(entry.name, entry.stat()) for entry in entries if entry.is_file()]
        stamp.append(sorted((name, stat.st_mtime_ns, stat.st_size) for name, stat in files))
    return stamp


def _keep(content: bytes, file: Path) -> None:
    """Write the file in one step, since other processes may be reading it."""
    draft = file.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        try:
            draft.write_bytes(content)
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)
