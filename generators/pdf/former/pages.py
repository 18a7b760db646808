"""Breaking a document into pages of HTML."""

from collections.abc import Iterable, Iterator
from html import escape
from typing import NamedTuple

from ....forms.document import Document, DocumentError
from ....forms.layout import SIGNATURE_BLANKS, Role, Table, Text
from ....language import tr
from ...paper import SMALLEST_FONT_SIZE, TEXT_STYLES, Page, page_for
from ...typeface import wrapped
from .tables import LINE_HEIGHT, Rows, TableSetter, column_needs, printed_rows

TABLE_GAP = 5.0
_SPARE_POINTS = 4.0


class Pages(NamedTuple):
    page: Page
    table_type: float
    """The font size of tables."""
    bodies: list[str]
    """The HTML of each page."""


class _Piece(NamedTuple):
    """A paragraph, or rows of a table, that no page break may divide."""

    html: str
    height: float
    opening: Rows | None = None
    """The start of its table, repeated on each page."""
    stays_with_previous: bool = False


def paginate(document: Document) -> Pages:
    blocks = document.paper_blocks
    rows = {block: printed_rows(document, block) for block in blocks if isinstance(block, Table)}
    needs = {table: column_needs(table, printed) for table, printed in rows.items()}
    page, size = page_for(list(needs.values()))
    if size < SMALLEST_FONT_SIZE:
        raise DocumentError(tr("its figures are too wide for an A4 page, and would be clipped"))

    pieces: list[_Piece] = []
    after_heading = False
    for block in blocks:
        if isinstance(block, Text):
            stays = after_heading or block.role is Role.SIGNATURE
            pieces.append(_paragraph(block, document, page)._replace(stays_with_previous=stays))
            after_heading = block.role in (Role.HEADING, Role.TITLE) or block.template.endswith(":")
            continue
        setter = TableSetter(block, needs[block], page.text_width, size)
        records = list(setter.body(rows[block])) or [Rows(html="", height=0)]
        for index, record in enumerate(records):
            ends_listing = record.is_total and bool(block.record)
            pieces.append(
                _Piece(
                    html=record.html,
                    height=record.height,
                    opening=setter.opening,
                    stays_with_previous=index == 0 or ends_listing,
                )
            )
        after_heading = False
    bodies = list(_break_into_pages(pieces, page.text_height - _SPARE_POINTS))
    return Pages(page=page, table_type=size, bodies=bodies)


def _paragraph(text: Text, document: Document, page: Page) -> _Piece:
    style = TEXT_STYLES[text.role]
    content = document.text(text.template)
    if text.role is Role.SIGNATURE:
        content += f"  {SIGNATURE_BLANKS}"
    lines = wrapped(content, page.text_width / style.size - 0.2, style.bold)
    html = '<p class="{}">{}</p>'.format(text.role, escape("\n".join(lines)))
    return _Piece(html=html, height=style.before + len(lines) * style.size * LINE_HEIGHT)


def _break_into_pages(pieces: Iterable[_Piece], room: float) -> Iterator[str]:
    """The HTML of each page, which is `room` points tall."""
    page: list[_Piece] = []
    used = 0.0
    for piece in pieces:
        used += _height(piece, page[-1] if page else None)
        page.append(piece)
        if used > room and len(page) > 1:
            breaks = [
                index for index, each in enumerate(page) if index and not each.stays_with_previous
            ]
            cut = breaks[-1] if breaks and _total_height(page[breaks[-1] :]) <= room else -1
            yield _html(page[:cut])
            page = page[cut:]
            used = _total_height(page)
    yield _html(page)


def _height(piece: _Piece, before: _Piece | None) -> float:
    """The piece's height, with its table's header if it is the first of that table on a page."""
    if piece.opening and not (before and before.opening is piece.opening):
        return piece.height + piece.opening.height + TABLE_GAP
    return piece.height


def _total_height(pieces: list[_Piece]) -> float:
    return sum(map(_height, pieces, [None, *pieces]))


def _html(pieces: Iterable[_Piece]) -> str:
    parts: list[str] = []
    table = None
    for piece in pieces:
        if piece.opening is not table:
            parts += ["</table>" if table else "", piece.opening.html if piece.opening else ""]
            table = piece.opening
        parts.append(piece.html)
    return "".join(parts) + ("</table>" if table else "")
