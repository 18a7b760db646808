"""Sizes past which a file is refused, so that reading a table takes about 2 GB at most."""

import re
import zipfile
from pathlib import Path

MEGABYTE = 2**20
MAX_FILE_BYTES = 512 * MEGABYTE
MAX_UNPACKED_BYTES = 4096 * MEGABYTE
MAX_PACKING_RATIO = 200
MAX_ARCHIVE_MEMBERS = 200_000
MAX_NESTING = 3
MAX_ROWS = 1_200_000
MAX_FILLED_CELLS = 7_000_000
MAX_CELLS = 40_000_000  # With the empty ones between them, which cost next to nothing.
MAX_GAPS = 2_000_000
MAX_GAPS_PER_CELL = 10
MAX_TEXT_LENGTH = 1_000
MAX_XML_DEPTH = 256  # libxml2's own limit, as long as huge trees are not allowed.
# HTML and XML 2003 are held whole as a tree, in which a cell costs four times as much.
MAX_MARKUP_BYTES = 128 * MEGABYTE
MAX_MARKUP_CELLS = 1_400_000
MAX_MARKUP_SIGNS = 9_000_000

_CELL_TAG = re.compile(rb"<(?:t[dh]|(?:\w+:)?Cell)[\s/>]", re.IGNORECASE)


class UnreadableError(Exception):
    """A file cannot be read at all. The text gives the cause and the remedy."""


def read_limited(path: Path) -> bytes:
    """A file's bytes. Raises UnreadableError if it is too large or cannot be read."""
    try:
        if not path.is_file():
            raise UnreadableError("is not an ordinary file")
        check_size(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise UnreadableError(f"cannot be read: {error.strerror}") from None


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise UnreadableError(
            f"is {size // MEGABYTE} MB, over the limit of {MAX_FILE_BYTES // MEGABYTE} MB"
        )


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise UnreadableError(f"has more rows than the limit of {MAX_ROWS:,}")


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise UnreadableError(f"spans more cells than the limit of {MAX_CELLS:,}")


def check_filled(count: int) -> None:
    if count > MAX_FILLED_CELLS:
        raise UnreadableError(f"has more cells than the limit of {MAX_FILLED_CELLS:,}")


def check_markup(data: bytes) -> None:
    """Refuses a web page or an XML Spreadsheet 2003 whose tree would be too large to build."""
    if len(data) > MAX_MARKUP_BYTES:
        passed = f"{MAX_MARKUP_BYTES // MEGABYTE} MB"
    elif data.count(b"<") + data.count(b"=") > MAX_MARKUP_SIGNS:
        passed = f"{MAX_MARKUP_SIGNS:,} tags and attributes"
    elif len(_CELL_TAG.findall(data.replace(b"\0", b""))) > MAX_MARKUP_CELLS:  # UTF-16 has zeros.
        passed = f"{MAX_MARKUP_CELLS:,} cells"
    else:
        return
    raise UnreadableError(
        f"is over the limit of {passed} for HTML and XML 2003; open it in Excel and save it as"
        " .xlsx"
    )


def check_gaps(gaps: int, filled: int) -> None:
    """Refuses a sheet whose rows are mostly the empty cells that lead up to a far one."""
    if gaps > MAX_GAPS + MAX_GAPS_PER_CELL * filled:
        raise UnreadableError(
            f"has more empty cells within its rows than the limit of {MAX_GAPS:,} and"
            f" {MAX_GAPS_PER_CELL} for each filled one; delete what stands far to the right"
        )


def check_archive(archive: zipfile.ZipFile) -> None:
    """Refuses a zip that would unpack past the limits.

    The declared sizes can be trusted, since `zipfile` never reads past them.
    """
    members = archive.infolist()
    if len(members) > MAX_ARCHIVE_MEMBERS:
        raise UnreadableError(f"holds more files than the limit of {MAX_ARCHIVE_MEMBERS:,}")
    unpacked = sum(member.file_size for member in members)
    packed = sum(member.compress_size for member in members)
    has_huge_file = any(member.file_size > MAX_FILE_BYTES for member in members)
    if unpacked > most_unpacked(packed) or has_huge_file:
        raise UnreadableError(too_much_unpacked(unpacked))


def most_unpacked(packed: int) -> int:
    """How many bytes an archive of this size may unpack to."""
    return min(MAX_UNPACKED_BYTES, max(32 * MEGABYTE, packed * MAX_PACKING_RATIO))


def too_much_unpacked(size: int, at_least: bool = False) -> str:
    """The message that refuses an archive which unpacks to `size` bytes."""
    return (
        f"unpacks to {size // MEGABYTE} MB{' or more' if at_least else ''}, over the limit:"
        f" {MAX_UNPACKED_BYTES // MEGABYTE} MB in all, {MAX_FILE_BYTES // MEGABYTE} MB a"
        f" file, {MAX_PACKING_RATIO} times the packed size"
    )
