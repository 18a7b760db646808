"""Reading a registry whose rows are all written alike, as a program writes them.

Hot path: one pattern takes the texts out in a third of the time that a tree needs. It admits only
what is surely well-formed and means what it shows. Anything else is left to the XML parser.
"""

import re
from array import array
from collections.abc import Iterator, Sequence
from html import unescape
from typing import NamedTuple

from ...forms import xml_shape
from ...inputs.files.limits import MAX_ROWS, UnreadableError
from ...inputs.files.xml import parse_xml
from .elements import Element
from .xml_rows import MOST_ATTRIBUTES, SAMPLED_ROWS, Rows

_PIECE_BYTES = 2**17
_ENCODINGS = ("utf-8", "windows-1251")
_ROW_START = f"<{xml_shape.ROW} ".encode()
_ONE_ROW = _ROW_START + rb"[^<\r\n]*/>"
_GAP = rb"((?:[ \t]|\r?\n)*)"
_FIRST_ROWS = re.compile(b"%b(?:%b%b){%d}" % (_ONE_ROW, _GAP, _ONE_ROW, SAMPLED_ROWS - 1))
_OTHER_REFERENCE = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)")
# In a value, a parser would refuse any other byte, or turn it into a space.
_ORDINARY_BYTES = bytes(range(ord(" "), 256)).replace(b"<", b"")
_NO_CHARACTERS = "\ufffe\uffff"


class _Stray(NamedTuple):
    """What stands between rows that are alike."""

    text: str

    def attribute_names(self) -> list[str]:
        """Those of the row that it begins with; none if it is no row."""
        try:
            return parse_xml((self.text.partition("/>")[0] + "/>").encode()).keys()
        except UnreadableError:
            return []


def parse_uniform_registry(data: bytes) -> tuple[Element, Rows] | None:
    """The root with only its first rows in it, and all the rows. None for any other file."""
    start, end = data.find(_ROW_START), data.rfind(b"/>") + len(b"/>")
    first_rows = _FIRST_ROWS.match(data, start) if start > 0 else None
    if first_rows is None:
        return None
    root = _root_of_rows_alone(data[: first_rows.end()] + data[end:])
    if root is None:
        return None
    gap, encoding = first_rows[1], root.getroottree().docinfo.encoding.lower()
    if encoding not in _ENCODINGS:
        return None
    names = max((row.keys() for row in root), key=len)
    columns = _columns(_pieces(data, start, end, gap), encoding, names, gap)
    if isinstance(columns, _Stray):  # The first rows may all leave an attribute out.
        names = columns.attribute_names()
        columns = _columns(_pieces(data, start, end, gap), encoding, names, gap)
    if not isinstance(columns, list):
        return None
    first_line, step = root[0].sourceline or 0, gap.count(b"\n")
    lines = array("Q", [first_line + index * step for index in range(len(columns[0]))])
    return root, Rows(lines, dict(zip(names, columns, strict=True)))


def _root_of_rows_alone(sample: bytes) -> Element | None:
    """The root, if the sampled rows are its children, and it has no others."""
    try:
        root = parse_xml(sample)
    except UnreadableError:
        return None
    are_children = [child.tag for child in root] == [xml_shape.ROW] * SAMPLED_ROWS
    are_all = sample.count(_ROW_START.rstrip()) == SAMPLED_ROWS  # So none is in a comment.
    return root if root.tag == xml_shape.ROOT and are_children and are_all else None


def _pieces(data: bytes, start: int, end: int, gap: bytes) -> Iterator[bytes]:
    """Yields runs of whole rows, each row with the gap after it."""
    while (stop := data.find(_ROW_START, start + _PIECE_BYTES, end)) > 0:
        yield data[start:stop]
        start = stop
    yield data[start:end] + gap


def _columns(
    pieces: Iterator[bytes], encoding: str, names: Sequence[str], gap: bytes
) -> list[list[str]] | _Stray | None:
    """The texts of each attribute, if every row has no others, and has them in this order."""
    if not 0 < len(names) <= MOST_ATTRIBUTES or any("{" in name for name in names):
        return None
    attributes = "".join(f'(?: {re.escape(name)}="([^"]*+)")?+' for name in names)
    row = re.compile(f"<{xml_shape.ROW}{attributes} ?/>{gap.decode()}")
    marks_of_a_row = b"<" + gap.translate(None, _ORDINARY_BYTES)
    columns: list[list[str]] = [[] for _ in names]
    step = len(names) + 1
    for piece in pieces:
        text = _decoded(piece, encoding)
        if text is None:
            return None
        parts = row.split(text)  # What stands before a row, its values, and so on.
        if stray := next(filter(None, parts[::step]), None):
            return _Stray(stray)
        if piece.translate(None, _ORDINARY_BYTES) != marks_of_a_row * (len(parts) // step):
            return None
        has_references = "&" in text
        for place, column in enumerate(columns, start=1):
            values = parts[place::step]
            if has_references:
                values = [value and unescape(value) for value in values]
            shared: dict[str | None, str] = {None: ""}  # None is an attribute that is left out.
            column += map(shared.setdefault, values, values)
        if len(columns[0]) > MAX_ROWS:
            return None
    return columns


def _decoded(piece: bytes, encoding: str) -> str | None:
    """The text, unless it has what is no character, or a reference that is not the plainest."""
    try:
        text = piece.decode(encoding)
    except UnicodeDecodeError:
        return None
    is_plain = not any(each in text for each in _NO_CHARACTERS)
    return text if is_plain and not ("&" in text and _OTHER_REFERENCE.search(text)) else None
