"""Text in an .xlsx workbook: its table of shared strings, into which a text cell holds an index."""

import re
from collections.abc import Sequence

from ...forms.document import DocumentError
from ...language import tr
from .xlsx_frame import DECLARATION, NAMESPACE

_LONGEST_TEXT = 32_767  # Excel takes a workbook with a longer one for damaged.
_NOT_IN_XML = r"\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"
# A character that XML cannot hold is written as _x0001_. So text that looks like such an escape
# has its underscore escaped. LibreOffice also takes fewer digits than four for one.
_NEEDS_ESCAPE = re.compile(rf"[{_NOT_IN_XML}]|_(?=x[0-9A-Fa-f]{{1,4}}[_{_NOT_IN_XML}])")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_IS_SPECIAL = re.compile(rf"[&<>\r_{_NOT_IN_XML}]").search
_OPENING, _CLOSING = '<si><t xml:space="preserve">', "</t></si>"


class SharedStrings:
    def __init__(self) -> None:
        self._indexes: dict[str, int] = {}

    def index(self, text: str) -> int:
        """The index of one cell's text, which is added if it is new."""
        return self._indexes.setdefault(text, len(self._indexes))

    def indexes(self, texts: Sequence[str | None]) -> list[str]:
        """The index of each text in a column, in digits, with no digits for an empty cell."""
        # Hot path: only the distinct texts pass through a Python loop.
        known, in_column = self._indexes, dict.fromkeys(texts, "")
        for text in filter(None, in_column):
            in_column[text] = str(known.setdefault(text, len(known)))
        return list(map(in_column.__getitem__, texts))

    def part(self) -> bytes:
        """The table as a part of the package."""
        longest = max(self._indexes, key=len, default="")
        if len(longest) > _LONGEST_TEXT:
            raise DocumentError(
                tr(
                    "the text that starts with {start!r} has {length:,} characters, and a cell"
                    " holds {most:,}",
                    start=longest[:40],
                    length=len(longest),
                    most=_LONGEST_TEXT,
                )
            )
        texts = [_escaped(text) if _IS_SPECIAL(text) else text for text in self._indexes]
        items = _OPENING + (_CLOSING + _OPENING).join(texts) + _CLOSING if texts else ""
        return f'{DECLARATION}<sst xmlns="{NAMESPACE}">{items}</sst>'.encode()


def with_excel_escapes(text: str) -> str:
    """The text spelt so that Excel reads it back unchanged, before XML's own escaping."""
    return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def _escaped(text: str) -> str:
    return with_excel_escapes(text).translate(_ENTITIES)
