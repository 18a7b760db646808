"""Writing single files without harming what is there."""

from collections.abc import Mapping
from pathlib import Path

from ..calc.errors import OremError


def write_new(files: Mapping[Path, bytes]) -> list[Path]:
    """Writes nothing if any of the files is there already with other content."""
    for file, content in files.items():
        if file.exists() and file.read_bytes() != content:
            raise OremError(f"{file} exists and differs; remove it, or choose another folder")
    for file, content in files.items():
        write_whole(file, content)
    return list(files)


def write_whole(file: Path, content: bytes) -> None:
    """A reader sees the old file or the new one, never a part."""
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_name(f".{file.name}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(file)
    finally:
        partial.unlink(missing_ok=True)
