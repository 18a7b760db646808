"""Office's zip packages, with the same bytes for the same content."""

import io
import zipfile
from collections.abc import Iterable, Mapping


def unpack(data: bytes) -> dict[str, bytes]:
    """The package's parts, by name."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return {name: package.read(name) for name in package.namelist()}


def pack(parts: Mapping[str, bytes | Iterable[bytes]]) -> bytes:
    """A package of these parts, with nothing in it that depends on the time or the system.

    A part that is too long to be held whole may come in pieces.
    """
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as package:
        for name, content in parts.items():
            with package.open(name, "w") as part:
                part.writelines([content] if isinstance(content, bytes) else content)
            package.getinfo(name).create_system = 0  # As on Windows, wherever we run.
    return stream.getvalue()
