"""Office's zip packages, with the same bytes for the same content."""

import io
import zipfile
from collections.abc import Mapping


def unpack(data: bytes) -> dict[str, bytes]:
    """The package's parts, by name."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return {name: package.read(name) for name in package.namelist()}


def pack(parts: Mapping[str, bytes]) -> bytes:
    """A package of these parts, with nothing in it that depends on the time or the system."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        for name, content in parts.items():
            entry = zipfile.ZipInfo(name)  # Dated 1980, not now.
            entry.create_system = 0  # As on Windows, wherever we run.
            package.writestr(entry, content, zipfile.ZIP_DEFLATED, compresslevel=3)
    return stream.getvalue()
