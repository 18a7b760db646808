"""Breaking a document into pages, and the operators that paint each."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, groupby, islice
from math import fsum
from operator import attrgetter
from typing import NamedTuple

from ...forms.document import Document, DocumentError
from ...forms.layout import SIGNATURE_BLANKS, Role, Table, Text
from ...language import tr
from ..paper import SMALLEST_FONT_SIZE, TEXT_STYLES, Page, TextStyle, page_for
from ..typeface import wrapped
from .tables import RULE, PrintedTable, Row, TablePainter
from .text import LINE_HEIGHT, Box, Font

TABLE_GAP = 5.0
_SPARE_POINTS = 4.0
_FOOTER_FONT = Font(size=8)
# For a document that would just spill onto a second page.
_TIGHT_STYLES = {
    role: style._replace(size=max(style.size - 1, 7), before=style.before / 2)
    for role, style in TEXT_STYLES.items()
}


class _Piece(NamedTuple):
    """A paragraph, or rows of a table, that no page break may divide."""

    height: float
    stays_with_previous: bool
    rows: Sequence[Row] = ()
    table: TablePainter | None = None
    paragraph: str = ""
    """Its operators, with heights counted from its top."""


def painted_pages(document: Document) -> tuple[Page, Iterator[str]]:
    """The size of the document's pages, and the operators of each, without its footer."""
    tables = [PrintedTable(document, b) for b in document.paper_blocks if isinstance(b, Table)]
    page, size = page_for([table.needs for table in tables])
    if size < SMALLEST_FONT_SIZE:
        raise DocumentError(tr("its figures are too wide for an A4 page, and would be clipped"))
    painters = {printed.table: TablePainter(printed, page, size) for printed in tables}
    room = page.text_height - _SPARE_POINTS

    pages = _break_into_pages(_pieces(document, page, painters, TEXT_STYLES), room)
    first_pages = list(islice(pages, 3))
    if len(first_pages) == 2 and _may_fit_one_page(first_pages, room):
        tight = list(_pieces(document, page, painters, _TIGHT_STYLES))
        if _total_height(tight) <= room:
            first_pages = [tight]
    return page, (_painted(pieces, page) for pieces in chain(first_pages, pages))


@lru_cache(maxsize=2**8)
def footer(page: Page, number: int, count: int) -> str:
    box = Box(left=page.left, width=page.text_width, align="center", font=_FOOTER_FONT)
    text = box.show([f"Страница {number} из {count}"], page.bottom / 2)
    return f"0 g BT{_FOOTER_FONT.selection}{text}ET\n"


def _may_fit_one_page(pages: Iterable[list[_Piece]], room: float) -> bool:
    return fsum(piece.height for pieces in pages for piece in pieces if piece.table) < room


def _pieces(
    document: Document,
    page: Page,
    painters: dict[Table, TablePainter],
    styles: dict[Role, TextStyle],
) -> Iterator[_Piece]:
    after_heading = False
    for block in document.paper_blocks:
        if isinstance(block, Text):
            stays = after_heading or block.role is Role.SIGNATURE
            yield _paragraph(_wording(block, document), styles[block.role], page, stays)
            after_heading = block.role in (Role.HEADING, Role.TITLE) or block.template.endswith(":")
        else:
            yield from _records(block, painters[block])
            after_heading = False


def _wording(text: Text, document: Document) -> str:
    wording = document.text(text.template)
    return f"{wording}  {SIGNATURE_BLANKS}" if text.role is Role.SIGNATURE else wording


@lru_cache(maxsize=2**10)
def _paragraph(wording: str, style: TextStyle, page: Page, stays: bool) -> _Piece:
    lines = wrapped(wording, page.text_width / style.size - 0.2, style.bold)
    height, font = len(lines) * style.size * LINE_HEIGHT, Font(style.size, style.bold)
    box = Box(left=page.left, width=page.text_width, align=style.align, font=font)
    operators = f"BT{font.selection}{box.show(lines, -style.before - height / 2)}ET"
    return _Piece(height=style.before + height, stays_with_previous=stays, paragraph=operators)


def _records(table: Table, painter: TablePainter) -> Iterator[_Piece]:
    is_first, has_listing, height_of = True, bool(table.record), attrgetter("height")
    for rows, is_total in painter.records():
        stays = is_first or (is_total and has_listing)
        yield _Piece(fsum(map(height_of, rows)), stays, rows, painter)
        is_first = False
    if is_first:  # An empty table still shows its header.
        yield _Piece(height=0, stays_with_previous=True, table=painter)


def _break_into_pages(pieces: Iterable[_Piece], room: float) -> Iterator[list[_Piece]]:
    """The pieces of each page, which is `room` points tall."""
    page: list[_Piece] = []
    used = 0.0
    for piece in pieces:
        used += _height(piece, page[-1] if page else None)
        page.append(piece)
        if used > room and len(page) > 1:
            cut = _last_break(page, room)
            yield page[:cut]
            page = page[cut:]
            used = _total_height(page)
        if used > room + _SPARE_POINTS:
            raise DocumentError(tr("a row is taller than an A4 page; shorten its text"))
    yield page


def _last_break(pieces: list[_Piece], room: float) -> int:
    """The index of the first piece that goes on to the next page."""
    last = len(pieces) - 1
    cut = next((i for i in range(last, 0, -1) if not pieces[i].stays_with_previous), last)
    return cut if _total_height(pieces[cut:]) <= room else last


def _height(piece: _Piece, before: _Piece | None) -> float:
    """The piece's height, with its table's header if it is the first of that table on a page."""
    if piece.table and not (before and before.table is piece.table):
        return TABLE_GAP + RULE + piece.table.header_height + piece.height
    return piece.height


def _total_height(pieces: list[_Piece]) -> float:
    return fsum(map(_height, pieces, [None, *pieces]))


def _painted(pieces: Iterable[_Piece], page: Page) -> str:
    operators = ["0 g\n"]
    y = page.height - page.top
    for table, group in groupby(pieces, key=attrgetter("table")):
        if table is None:
            for piece in group:
                operators.append(f"q 1 0 0 1 0 {y:.2f} cm {piece.paragraph} Q\n")
                y -= piece.height
        else:
            rows = [row for piece in group for row in piece.rows]
            operators.append(table.paint(rows, y - TABLE_GAP))
            y -= TABLE_GAP + RULE + table.header_height + fsum(row.height for row in rows)
    return "".join(operators)
