"""Sizes past which a file is refused, so that reading a table takes about 2 GB at most."""

import re
import zipfile
from pathlib import Path

from ...language import tr
from ...language.system_errors import cause_of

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
            raise UnreadableError(tr("is not an ordinary file"))
        check_size(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise UnreadableError(cannot_be_read(error)) from None


def cannot_be_read(error: OSError) -> str:
    return tr("cannot be read: {cause}", cause=cause_of(error))


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise UnreadableError(
            tr(
                "is {size} MB, over the limit of {limit} MB",
                size=size // MEGABYTE,
                limit=MAX_FILE_BYTES // MEGABYTE,
            )
        )


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise UnreadableError(tr("has more rows than the limit of {limit:,}", limit=MAX_ROWS))


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise UnreadableError(tr("spans more cells than the limit of {limit:,}", limit=MAX_CELLS))


def check_filled(count: int) -> None:
    if count > MAX_FILLED_CELLS:
        raise UnreadableError(
            tr("has more cells than the limit of {limit:,}", limit=MAX_FILLED_CELLS)
        )


def check_markup(data: bytes) -> None:
    """Refuses a web page or an XML Spreadsheet 2003 whose tree would be too large to build."""
    if len(data) > MAX_MARKUP_BYTES:
        passed = tr("{size} MB", size=MAX_MARKUP_BYTES // MEGABYTE)
    elif data.count(b"<") + data.count(b"=") > MAX_MARKUP_SIGNS:
        passed = tr("{limit:,} tags and attributes", limit=MAX_MARKUP_SIGNS)
    elif len(_CELL_TAG.findall(data.replace(b"\0", b""))) > MAX_MARKUP_CELLS:  # UTF-16 has zeros.
        passed = tr("{limit:,} cells", limit=MAX_MARKUP_CELLS)
    else:
        return
    raise UnreadableError(
        tr(
            "is over the limit of {passed} for HTML and XML 2003; open it in Excel and"
            " save it as .xlsx",
            passed=passed,
        )
    )


def check_gaps(gaps: int, filled: int) -> None:
    """Refuses a sheet whose rows are mostly the empty cells that lead up to a far one."""
    if gaps > MAX_GAPS + MAX_GAPS_PER_CELL * filled:
        raise UnreadableError(
            tr(
                "has more empty cells within its rows than the limit of {limit:,} and {each}"
                " for each filled one; delete what stands far to the right",
                limit=MAX_GAPS,
                each=MAX_GAPS_PER_CELL,
            )
        )


def check_archive(archive: zipfile.ZipFile) -> None:
    """Refuses a zip that would unpack past the limits.

    The declared sizes can be trusted, since `zipfile` never reads past them.
    """
    members = archive.infolist()
    if len(members) > MAX_ARCHIVE_MEMBERS:
        raise UnreadableError(
            tr("holds more files than the limit of {limit:,}", limit=MAX_ARCHIVE_MEMBERS)
        )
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
    amount = (
        tr("{size} MB or more", size=size // MEGABYTE)
        if at_least
        else tr("{size} MB", size=size // MEGABYTE)
    )
    return tr(
        "unpacks to {amount}, over the limit: {total} MB in all, {file} MB a file,"
        " {ratio} times the packed size",
        amount=amount,
        total=MAX_UNPACKED_BYTES // MEGABYTE,
        file=MAX_FILE_BYTES // MEGABYTE,
        ratio=MAX_PACKING_RATIO,
    )
