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
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path
from typing import Any, NamedTuple

from ..language.russian import FOLDER as CATALOGUES
from .library import HERE, Library, read_library
from .row_source import RowSource

CACHE_FILE = Path(cache_from_source(__file__)).with_suffix(".pickle")


class _Kept(NamedTuple):
    rows_stamp: list[object]
    """Of the sources' rows, which the declarations were checked against."""
    library: Library


def built_in_library(sources: Mapping[str, RowSource[Any]], file: Path = CACHE_FILE) -> Library:
    """What `read_library(sources)` gives, taken from `file` if that is up to date."""
    rows_stamp: list[object] = [
        (name, str(each.row.__annotations__)) for name, each in sources.items()
    ]
    kept = _loaded_once() if file == CACHE_FILE else _loaded(file)
    if kept and kept.rows_stamp == rows_stamp:
        return replace(kept.library, sources=sources)
    stamp, library = _stamp(), read_library(sources)
    if not sys.dont_write_bytecode:
        _keep(stamp + pickle.dumps(_Kept(rows_stamp, replace(library, sources={}))), file)
    return library


def kept_library() -> Library | None:
    """Our forms with no sources of rows, if they are kept and up to date."""
    kept = _loaded_once()
    return kept.library if kept else None


@cache
def _loaded_once() -> _Kept | None:
    """So that a process has one set of layouts: they are compared by identity."""
    return _loaded(CACHE_FILE)


def _loaded(file: Path) -> _Kept | None:
    stamp = _stamp()
    with suppress(Exception), file.open("rb") as stream:  # A damaged pickle may raise anything.
        if stream.read(len(stamp)) == stamp:
            return pickle.load(stream)
    return None


def _stamp() -> bytes:
    """Of the files that the library depends on: declarations, their readers and messages."""
    stamp: list[object] = []
    for folder in (HERE, HERE / "layouts", HERE.parent / "calc", CATALOGUES):
        with os.scandir(folder) as entries:
            files = [(entry.name, entry.stat()) for entry in entries if entry.is_file()]
        stamp.append(sorted((name, stat.st_mtime_ns, stat.st_size) for name, stat in files))
    return repr(stamp).encode()


def _keep(content: bytes, file: Path) -> None:
    """Write the file in one step, since other processes may be reading it."""
    draft = file.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        try:
            draft.write_bytes(content)
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)
