"""A Word file as rows of cells."""

from functools import partial
from typing import NamedTuple

from ..findings import Spot, WordPlace
from .elements import Element
from .grids import Grid, Row

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_PARAGRAPH, _TABLE, _ROW, _CELL, _TEXT = f"{_W}p", f"{_W}tbl", f"{_W}tr", f"{_W}tc", f"{_W}t"
# Elements that stand for a character.
_CHARACTERS = {f"{_W}br": " ", f"{_W}tab": " ", f"{_W}noBreakHyphen": "-"}


class _RowPlace(NamedTuple):
    table: int
    """0 for a paragraph."""
    number: int


def word_grid(root: Element) -> Grid:
    """The paragraphs and table rows of a Word body, in order. A paragraph is a row of one cell."""
    rows: list[Row] = []
    places: list[_RowPlace] = []
    paragraphs = tables = 0
    for block in root.iter(_PARAGRAPH, _TABLE):
        is_nested = next(block.iterancestors(_PARAGRAPH, _TABLE), None) is not None
        if is_nested:
            continue
        if block.tag == _PARAGRAPH:
            paragraphs += 1
            rows.append([_paragraph_text(block)])
            places.append(_RowPlace(table=0, number=paragraphs))
        else:
            tables += 1
        for number, row in enumerate(block.iterchildren(_ROW), start=1):
            rows.append([text for cell in row.iter(_CELL) for text in _column_texts(cell)])
            places.append(_RowPlace(table=tables, number=number))
    return Grid(rows=rows, spot=partial(_spot, places), typed=False)


def _spot(places: list[_RowPlace], row: int, column: int) -> Spot:
    if not places:
        return Spot()
    place = places[min(row, len(places) - 1)]
    if place.table:
        return Spot(cell=WordPlace.in_table(place.table, place.number, column + 1))
    return Spot(cell=WordPlace.of_paragraph(place.number))


def _column_texts(cell: Element) -> list[str]:
    """A cell's text, and then an empty string for each further column that it spans."""
    span = cell.find(f"{_W}tcPr/{_W}gridSpan")
    width = "1" if span is None else span.get(f"{_W}val", "1")
    further_columns = int(width) - 1 if width.isdecimal() and len(width) <= 2 else 0
    paragraphs = map(_paragraph_text, cell.iter(_PARAGRAPH))
    return [" ".join(filter(None, paragraphs))] + [""] * further_columns


def _paragraph_text(paragraph: Element) -> str:
    nodes = paragraph.iter(_TEXT, *_CHARACTERS)
    return "".join(_CHARACTERS.get(str(node.tag)) or node.text or "" for node in nodes).strip()
