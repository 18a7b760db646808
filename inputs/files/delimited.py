"""Text files with commas, semicolons or tabs between the cells."""

import csv
import io
from collections.abc import Callable
from itertools import islice

from ...calc.errors import Place
from .encodings import decode
from .limits import UnreadableError, check_cells, check_rows
from .sheet import Sheet

DELIMITERS = ",;\t|"
HEADER_DEPTH = 50  # A header is looked for in this many first rows.
_MAX_HEADER_LENGTH = 20_000


def read_delimited(data: bytes, place: Place, is_caption: Callable[[str], bool]) -> Sheet:
    """A text file as a sheet. The delimiter is the one that yields most captions in one row."""
    text = decode(data).rstrip("\x1a")  # DOS ends a file with Ctrl-Z.
    check_rows(max(text.count("\n"), text.count("\r")))
    head = [
        line[:_MAX_HEADER_LENGTH] for line in islice(io.StringIO(text, newline=""), HEADER_DEPTH)
    ]

    def captions_found(delimiter: str) -> int:
        rows = csv.reader(head, delimiter=delimiter, skipinitialspace=True)
        return max((sum(map(is_caption, row)) for row in rows), default=0)

    reader = None
    try:
        delimiter = max(DELIMITERS, key=captions_found)
        check_cells(text.count(delimiter))
        lines = io.StringIO(text, newline="")
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        return Sheet(place=place, rows=list(reader), delimiter=delimiter)
    except csv.Error as error:
        where = f" at line {reader.line_num}" if reader else ""
        raise UnreadableError(
            f"is not valid CSV{where} ({error}). Close every quotation mark, and double those"
            " inside a quoted cell"
        ) from None
