"""Refusing laid-out pages on which text is lost: off the paper, or under its neighbour."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...language import tr
from .faults import TemplateFaultError
from .weasy import CellBox, LineBox, MarginBox, TextBox

_SLACK = 1  # In pixels.


def check_placement(pages: Sequence[Any]) -> None:
    bodies = (box for page in pages for box in page._page_box.children)
    # A page's number, in its margin, does not make it a document.
    if not any(any(_texts(box)) for box in bodies if not isinstance(box, MarginBox)):
        raise TemplateFaultError(tr("it gives pages with no text"))
    for number, page in enumerate(pages, start=1):
        for box in _texts(page._page_box):
            _check_edges(box, page, number)
        for box in page._page_box.descendants(placeholders=True):
            if isinstance(box, CellBox):
                _check_cell(box, number)


def _texts(parent: Any) -> Iterator[Any]:
    boxes = parent.descendants(placeholders=True)
    return (box for box in boxes if isinstance(box, TextBox) and box.text.strip())


def _check_edges(box: Any, page: Any, number: int) -> None:
    if box.position_x < -_SLACK or box.position_x + box.width > page.width + _SLACK:
        raise TemplateFaultError(
            tr(
                "{text!r} runs off the side of page {number}; make the font smaller or the"
                " page wider",
                text=box.text,
                number=number,
            )
        )
    if not 0 <= box.position_y + box.height / 2 <= page.height:
        raise TemplateFaultError(
            tr("{text!r} runs off the top or bottom of page {number}", text=box.text, number=number)
        )


def _check_cell(cell: Any, number: int) -> None:
    """Only the cell's own lines count: a block in it may be turned or moved on purpose."""
    if cell.style["transform"]:
        return
    right = cell.position_x + cell.border_width()
    for line in (child for child in cell.children if isinstance(child, LineBox)):
        for box in line.children:
            is_plain = isinstance(box, TextBox) and box.text.strip()
            if is_plain and box.position_x + box.width > right + _SLACK:
                raise TemplateFaultError(
                    tr(
                        "{text!r} does not fit its cell on page {number}; make the font smaller or"
                        " the column wider",
                        text=box.text,
                        number=number,
                    )
                )
