"""Text files with commas, semicolons or tabs between the cells."""

import csv
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, repeat

from ...calc.errors import Place
from ...language import Text, tr
from .encodings import encoding_of, text_stream
from .limits import MEGABYTE, UnreadableError, check_filled, check_rows
from .sheet import Sheet

DELIMITERS = ",;\t|"
HEADER_DEPTH = 50  # A header is looked for in this many first rows.
_MAX_HEADER_LENGTH = 20_000


def read_delimited(data: bytes, place: Place, is_caption: Callable[[str], bool]) -> Sheet:
    """A text file as a sheet. The delimiter is the one that yields most captions in one row."""
    encoding = encoding_of(data)
    line_count = max(_count("\n", data, encoding), _count("\r", data, encoding))
    check_rows(line_count)
    head = [line[:_MAX_HEADER_LENGTH] for line in islice(_lines(data, encoding), HEADER_DEPTH)]

    def captions_found(delimiter: str) -> int:
        rows = csv.reader(head, delimiter=delimiter, skipinitialspace=True)
        return max((sum(map(is_caption, row)) for row in rows), default=0)

    reader = None
    try:
        delimiter = max(DELIMITERS, key=captions_found)
        check_filled(_count(delimiter, data, encoding) + line_count)
        lines = _lines(data, encoding)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        rows = [row if "".join(row).strip() else () for row in reader]
        return Sheet(place=place, rows=rows, delimiter=delimiter)
    except csv.Error as error:
        where = tr(" at line {line}", line=reader.line_num) if reader else ""
        cause = Text(f" ({error})", "")  # The parser's English adds nothing to the advice.
        raise UnreadableError(
            tr(
                "is not valid CSV{where}{cause}. Close every quotation mark, and double those"
                " inside a quoted cell",
                where=where,
                cause=cause,
            )
        ) from None


def _lines(data: bytes, encoding: str) -> Iterator[str]:
    stream = text_stream(data, encoding)
    yield stream.readline().lstrip("\ufeff").rstrip("\x1a")
    yield from map(str.rstrip, stream, repeat("\x1a"))  # DOS ends a file with Ctrl-Z.


def _count(char: str, data: bytes, encoding: str) -> int:
    if encoding == "utf-8":  # Its bytes of ASCII stand for nothing else.
        return data.count(char.encode())
    pieces = iter(partial(text_stream(data, encoding).read, MEGABYTE), "")
    return sum(piece.count(char) for piece in pieces)
