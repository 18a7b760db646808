"""Files and folders as answers that a browser saves."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from flask import Response, abort, send_file

from ...forms.manifest import NAME as MANIFEST
from .folder import WorkFolder, stamp


def file_download(home: WorkFolder, folder: Path, name: str) -> Response:
    """A file of `folder`. It is never shown, since a page among the files could run a script."""
    try:
        file = (folder / name).resolve()
        is_offered = file.is_relative_to(folder.resolve()) and home.holds(file) and file.is_file()
    except (OSError, ValueError):  # It is no name that a file could have.
        abort(404)
    if not is_offered:
        abort(404)
    # Read whole, since on Windows an open file would keep its folder from being replaced.
    content = io.BytesIO(file.read_bytes())
    return send_file(content, "application/octet-stream", True, download_name=file.name)


def zip_download(home: WorkFolder, folder: Path, name: str) -> Response:
    """The folder as a zip that begins to arrive at once."""
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}.zip"}
    return Response(_zipped(home, folder), mimetype="application/zip", headers=headers)


class _Pieces(io.RawIOBase):
    """A stream that keeps what is written until it is taken."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []

    def write(self, piece: Any) -> int:
        self._pieces.append(bytes(piece))
        return len(self._pieces[-1])

    def take(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)


def _zipped(home: WorkFolder, folder: Path) -> Iterator[bytes]:
    stream, manifest = _Pieces(), folder / MANIFEST
    before = stamp(manifest)
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, file in _files(home, folder):
            archive.writestr(name, file.read_bytes())
            yield stream.take()
        if stamp(manifest) != before:  # The browser then shows a failure, not two runs mixed.
            raise OSError(f"{folder} was replaced during a download")  # For programmers.
    yield stream.take()


def _files(home: WorkFolder, folder: Path) -> Iterator[tuple[str, Path]]:
    for entry in sorted(folder.iterdir()):
        for file in sorted(entry.rglob("*")) if entry.is_dir() else [entry]:
            if file.is_file() and home.holds(file) and not file.name.startswith("."):
                yield file.relative_to(folder).as_posix(), file
