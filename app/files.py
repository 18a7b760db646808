"""Writing single files without harming what is there."""

from collections.abc import Mapping
from pathlib import Path

from ..calc.errors import OremError
from ..language import tr
from ..system.open_files import replace


def write_new(files: Mapping[Path, bytes]) -> list[Path]:
    """Write the files, or none of them if any is there already with other content."""
    for file, content in files.items():
        if file.exists() and file.read_bytes() != content:
            raise OremError(
                tr("{file} exists and differs; remove it, or choose another folder", file=file)
            )
    for file, content in files.items():
        if not file.exists():  # One that is there may be open in Excel, and is right as it is.
            write_whole(file, content)
    return list(files)


def write_whole(file: Path, content: bytes) -> None:
    """Replace a file in one step, so that a reader never sees a part of it."""
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_name(f".{file.name}.partial")
    try:
        partial.write_bytes(content)
        replace(partial, file)
    finally:
        partial.unlink(missing_ok=True)
