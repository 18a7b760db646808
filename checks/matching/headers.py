"""Finding a table's header, and which column holds what."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from ...forms.layout import Table
from ..findings import Findings, Rule
from ..readers.grids import Grid, Row, as_text, cell_at, filled
from .wording import key, likeness

SEARCH_DEPTH = 80


class Header(NamedTuple):
    end: int
    """The first row below it."""
    columns: dict[int, int]
    """For each column of the form that is there, its place in the row."""


def header_row(grid: Grid, start: int, table: Table) -> int | None:
    wanted = {key(cell.text) for cell in table.header[0]}
    for index in range(start, min(len(grid.rows), start + SEARCH_DEPTH)):
        found = {key(cell) for cell in grid.rows[index] if isinstance(cell, str)}
        if len(wanted & found) >= max(2 if len(wanted) > 2 else 1, 0.4 * len(wanted)):
            return index
    return None


def read_header(grid: Grid, top: int, table: Table, findings: Findings) -> Header:
    depth = 2 if any(column.group for column in table.columns) else 1
    rows = range(top, min(top + depth, len(grid.rows)))
    # A caption is the lowest text of its column.
    places = dict(sorted({c: row for row in rows for c in filled(grid.rows[row])}.items()))
    found = {column: as_text(grid.rows[row][column]) for column, row in places.items()}
    captions = [column.caption for column in table.columns]

    columns = _matched(captions, found)
    for index, column in columns.items():
        if found[column] != captions[index]:
            same = key(found[column]) == key(captions[index])
            rule = Rule.SPELLING if same else Rule.CAPTION_REWORDED
            findings.add(rule, grid.spot(places[column], column), captions[index], found[column])
    in_place = sorted(columns.values())
    for (index, column), due in zip(sorted(columns.items()), in_place, strict=True):
        if column != due:
            belongs = captions[sorted(columns)[in_place.index(column)]]
            findings.add(
                Rule.CAPTION_ORDER, grid.spot(places[column], column), belongs, captions[index]
            )
    for column in found.keys() - columns.values():
        findings.add(Rule.CAPTION_EXTRA, grid.spot(places[column], column), "", found[column])
    for index in sorted(set(range(len(captions))) - columns.keys()):
        column = columns.get(index - 1, table.offset * grid.typed + index - 1) + 1
        row = rows[-1] if table.columns[index].group else top
        findings.add(Rule.CAPTION_MISSING, grid.spot(row, column), captions[index], "")
        if column not in found:  # Only the caption is gone.
            columns[index] = column

    _check_groups(grid, top, table, columns, findings)
    numbers = cell_at(grid.rows, rows.stop)
    has_numbers = _are_column_numbers(numbers, len(captions)) and bool(
        table.numbered or table.record
    )
    if has_numbers:
        for number, column in enumerate(sorted({*found, *columns.values()}), start=1):
            if (shown := as_text(cell_at(numbers, column)).strip()) != str(number):
                findings.add(Rule.COLUMN_NUMBERS, grid.spot(rows.stop, column), number, shown)
    elif table.numbered:
        findings.add(Rule.COLUMN_NUMBERS, grid.spot(rows.stop, 0), f"1 … {len(captions)}", "")
    return Header(rows.stop + has_numbers, columns)


def _matched(captions: Sequence[str], found: dict[int, str]) -> dict[int, int]:
    """Pairs equal captions, then those left in each other's place, then look-alikes."""
    columns: dict[int, int] = {}
    free = dict(found)

    def pair(index: int, column: int) -> None:
        columns[index] = column
        del free[column]

    for index, caption in enumerate(captions):
        same = next((column for column, text in free.items() if key(text) == key(caption)), None)
        if same is not None:
            pair(index, same)
    if not free or len(columns) == len(captions):
        return columns

    places = list(found)
    matcher = SequenceMatcher(None, list(map(key, captions)), list(map(key, found.values())))
    for change, start, end, found_start, found_end in matcher.get_opcodes():
        if change == "replace" and end - start == found_end - found_start:
            for index, column in zip(range(start, end), places[found_start:found_end], strict=True):
                if index not in columns and column in free:
                    pair(index, column)
    for index, caption in enumerate(captions):
        if index not in columns and free:
            column = max(free, key=lambda column: likeness(caption, free[column]))
            if likeness(caption, free[column]) >= 0.5:
                pair(index, column)
    return columns


def _check_groups(
    grid: Grid, top: int, table: Table, columns: dict[int, int], findings: Findings
) -> None:
    for cell in table.header[0]:
        under = [columns[i] for i in range(cell.column, cell.column + cell.span) if i in columns]
        if table.columns[cell.column].group and under:
            found = as_text(cell_at(grid.rows[top], min(under)))
            rule = Rule.CAPTION_REWORDED if found else Rule.CAPTION_MISSING
            if found != cell.text:
                rule = Rule.SPELLING if key(found) == key(cell.text) else rule
                findings.add(rule, grid.spot(top, min(under)), cell.text, found)


def _are_column_numbers(row: Row, count: int) -> bool:
    texts = [as_text(row[column]).strip() for column in filled(row)]
    small = {text for text in texts if text.isdigit() and len(text) <= 2}
    return len(small) >= max(2, 0.6 * count) and sum(map(str.isdigit, texts)) >= len(texts) - (
        count > 3
    )
