"""The tables of a web page, which programs export under the name .xls."""

import re
from typing import TYPE_CHECKING

from ...calc.errors import Place
from ...language import tr
from .cells import MAX_COLUMNS, FilledCells
from .encodings import decode
from .limits import UnreadableError, check_gaps
from .sheet import Merge, Raw, Sheet

if TYPE_CHECKING:
    from lxml.etree import _Element as Element  # pyright: ignore[reportPrivateUsage]

_NOT_SHOWN = re.compile(r"display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse)", re.IGNORECASE)
_TABLE_TAG = re.compile(r"<(/?)table\b", re.IGNORECASE)
_EXACT_NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:[Ee][-+]?\d+)?")


def html_sheet(data: bytes, file: str) -> Sheet:
    """All the page's tables, one under another, as Excel opens them."""
    cells = FilledCells()
    merges: list[Merge] = []
    hidden_rows: list[int] = []
    covered_to: dict[int, int] = {}  # For a column, the last row that a merged cell covers.
    spanned = count = 0
    rows = (row for row in _page(data).iter("tr") if row.find(".//table") is None)
    for row, element in enumerate(rows):
        if any(map(_is_hidden, (element, *element.iterancestors()))):
            hidden_rows.append(row)
        column = 0
        for cell in element.iter("td", "th"):
            while covered_to.get(column, -1) >= row:
                column += 1
            cells.put(row, column, _value(cell))
            height, width = _span(cell, "rowspan"), min(_span(cell, "colspan"), MAX_COLUMNS)
            count, spanned = count + 1, spanned + width - 1
            if height > 1 or width > 1:
                check_gaps(spanned, count)
                merge = Merge(
                    top=row, bottom=row + height - 1, left=column, right=column + width - 1
                )
                merges.append(merge)
                covered_to.update(dict.fromkeys(range(column, column + width), merge.bottom))
            column += width
    return Sheet(place=Place(file), rows=cells.rows(), merges=merges, hidden_rows=hidden_rows)


def _page(data: bytes) -> "Element":
    from lxml import etree

    text = decode(data)
    slashes = _TABLE_TAG.findall(text)
    if not slashes:
        raise UnreadableError(tr("is a web page with no table in it; save it as .xlsx"))
    if slashes.count("/") < slashes.count(""):
        raise UnreadableError(tr("is a web page that is cut off: its table has no end"))
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True)
    page = etree.fromstring(text.encode(), parser)
    if fatal := parser.error_log.filter_from_fatals():  # The parser stops there in silence.
        raise UnreadableError(
            tr("is a web page that cannot be read past line {line}", line=fatal[0].line)
        )
    etree.strip_elements(page, "script", "style", with_tail=False)
    for element in page.iter("br", "p", "div"):
        element.tail = " " + (element.tail or "")
    return page


def _is_hidden(element: "Element") -> bool:
    return element.get("hidden") is not None or bool(_NOT_SHOWN.search(element.get("style", "")))


def _span(cell: "Element", name: str) -> int:
    text = cell.get(name, "").strip()
    return max(int(text), 1) if text.isdecimal() else 1


def _value(cell: "Element") -> Raw:
    text = " ".join("".join(cell.itertext()).split())
    # Excel shows a rounded number, and keeps the whole one beside it. It does so for dates too.
    exact = cell.get("x:num", "")
    is_shown_as_number = re.fullmatch(r"[-(]?[\d ]+(?:[.,]\d+)?\)?|[\d,]+\.\d+", text)
    return float(exact) if is_shown_as_number and _EXACT_NUMBER.fullmatch(exact) else text
