"""A Word file as rows of cells."""

from typing import Any

from ..findings import Spot
from .grids import Grid, Row

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def word_grid(root: Any) -> Grid:
    """A paragraph is a row of one cell."""
    rows: list[Row] = []
    places: list[tuple[str, bool]] = []
    counts = {f"{_W}p": 0, f"{_W}tbl": 0}
    for block in root.iter(*counts):
        if next(block.iterancestors(*counts), None) is not None:
            continue
        counts[str(block.tag)] += 1
        if block.tag == f"{_W}p":
            rows.append([_text(block)])
            places.append((f"paragraph {counts[f'{_W}p']}", False))
        for number, row in enumerate(block.iterchildren(f"{_W}tr"), start=1):
            rows.append([text for cell in row.iter(f"{_W}tc") for text in _spanned(cell)])
            places.append((f"table {counts[f'{_W}tbl']}, row {number}", True))

    def spot(row: int, column: int) -> Spot:
        place, has_columns = places[min(row, len(places) - 1)] if places else ("", False)
        return Spot(cell=f"{place}, column {column + 1}" if has_columns else place)

    return Grid(rows, spot, typed=False)


def _spanned(cell: Any) -> list[str]:
    span = cell.find(f"{_W}tcPr/{_W}gridSpan")
    width = "1" if span is None else span.get(f"{_W}val", "1")
    covered = int(width) - 1 if width.isdecimal() and len(width) <= 2 else 0
    return [" ".join(filter(None, map(_text, cell.iter(f"{_W}p")))), *[""] * covered]


def _text(paragraph: Any) -> str:
    nodes = paragraph.iter(f"{_W}t", f"{_W}br", f"{_W}tab", f"{_W}noBreakHyphen")
    marks = {f"{_W}br": " ", f"{_W}tab": " ", f"{_W}noBreakHyphen": "-"}
    return "".join(marks.get(node.tag) or node.text or "" for node in nodes).strip()
