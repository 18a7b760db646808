"""The files under the paths that a user names. Archives are read in memory and never unpacked."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ...calc.errors import OremError
from ...inputs.files.archives import is_litter, unpack
from ...inputs.files.limits import UnreadableError, read_limited
from .formats import format_of


class Received(NamedTuple):
    path: str
    content: bytes | UnreadableError
    named: bool = False
    """Whether the user named this very file."""
    origin: str = ""
    """The file on disk: itself, or the outermost archive that holds it."""


def gather(paths: Iterable[Path]) -> Iterator[Received]:
    paths = list(paths)
    if missing := [str(path) for path in paths if not path.exists()]:
        raise OremError(f"no such file or folder: {', '.join(missing)}")
    seen: set[Path] = set()
    for path in paths:
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            hidden = file != path and is_litter(file.relative_to(path).as_posix())
            if file.is_dir() or hidden or file.absolute() in seen:
                continue
            seen.add(file.absolute())
            origin = file.as_posix()
            try:
                content = read_limited(file)
            except UnreadableError as error:
                yield Received(origin, error, origin=origin)
                continue
            for inner, member in unpack(origin, content, _is_archive):
                yield Received(inner, member, named=file == path and inner == origin, origin=origin)


def _is_archive(path: str, content: bytes) -> bool:
    return format_of(content) == "zip"
