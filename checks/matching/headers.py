"""Finding a table's header, and which column holds what."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import cache
from typing import NamedTuple

from ...forms.layout import Table
from ..findings import Findings, Rule
from ..readers.grids import Grid, Row, as_text, cell_at, filled, next_filled, row_at
from .wording import key, likeness

SEARCH_DEPTH = 80  # How many rows are searched for the start of a table.
_SHARE_OF_CAPTIONS = 0.4  # A row with this share of the captions is the header.
_SHARE_OF_NUMBERS = 0.6  # A row with numbers under this share of the columns numbers them.
_LIKENESS_OF_REWORDED = 0.5


class Header(NamedTuple):
    end: int
    """The first row below it."""
    columns: dict[int, int]
    """The grid's column for each of the form's columns that was found, by its index."""


class _Caption(NamedTuple):
    """The lowest text of a column in the header's rows."""

    text: str
    row: int


def header_row(grid: Grid, start: int, table: Table) -> int | None:
    """The first row from `start` on that holds enough of the table's captions."""
    wanted = _upper_captions(table)
    enough = max(2 if len(wanted) > 2 else 1, _SHARE_OF_CAPTIONS * len(wanted))
    for index in range(start, min(len(grid.rows), start + SEARCH_DEPTH)):
        found = {key(cell) for cell in grid.rows[index] if isinstance(cell, str)}
        if len(wanted & found) >= enough:
            return index
    return None


@cache
def _upper_captions(table: Table) -> set[str]:
    return {key(cell.text) for cell in table.header[0]}


def read_header(grid: Grid, top: int, table: Table, findings: Findings) -> Header:
    """The header that begins at row `top`. Reports where its captions depart from the form."""
    rows = [top]
    if any(column.group for column in table.columns) and top + 1 < len(grid.rows):
        rows.append(next_filled(grid, top + 1))
    found = _found_captions(grid, rows)
    expected = [column.caption for column in table.columns]
    columns = _pair_columns(expected, {column: found[column].text for column in found})

    def report(rule: Rule, column: int, expected_text: str, found_text: str) -> None:
        findings.add(rule, grid.spot(found[column].row, column), expected_text, found_text)

    for index, column in columns.items():
        text = found[column].text
        if text != expected[index]:
            rule = Rule.SPELLING if key(text) == key(expected[index]) else Rule.CAPTION_REWORDED
            report(rule, column, expected[index], text)
    index_due_at = dict(zip(sorted(columns.values()), sorted(columns), strict=True))
    for index, column in sorted(columns.items()):
        if index_due_at[column] != index:
            report(Rule.CAPTION_ORDER, column, expected[index_due_at[column]], expected[index])
    for column in found.keys() - columns.values():
        report(Rule.CAPTION_EXTRA, column, "", found[column].text)

    left_margin = table.offset if grid.typed else 0  # Only a spreadsheet has one.
    for index in sorted(set(range(len(expected))) - columns.keys()):
        column = columns[index - 1] + 1 if index - 1 in columns else left_margin + index
        row = rows[-1] if table.columns[index].group else top
        findings.add(Rule.CAPTION_MISSING, grid.spot(row, column), expected[index], "")
        if column not in found:  # Only the caption is gone.
            columns[index] = column
    _check_group_captions(grid, top, table, columns, findings)

    below = rows[-1] + 1
    numbers = next_filled(grid, below)
    may_be_numbered = table.numbered or table.record
    if may_be_numbered and _are_column_numbers(row_at(grid, numbers), len(expected)):
        _check_column_numbers(grid, numbers, sorted({*found, *columns.values()}), findings)
        return Header(end=numbers + 1, columns=columns)
    if table.numbered:
        findings.add(Rule.COLUMN_NUMBERS, grid.spot(below, 0), f"1 … {len(expected)}", "")
    return Header(end=below, columns=columns)


def _found_captions(grid: Grid, rows: Sequence[int]) -> dict[int, _Caption]:
    """The caption of each column of the grid that has one, from left to right."""
    captions: dict[int, _Caption] = {}
    for row in rows:
        for column in filled(grid.rows[row]):
            captions[column] = _Caption(text=as_text(grid.rows[row][column]), row=row)
    return dict(sorted(captions.items()))


def _pair_columns(captions: Sequence[str], found: dict[int, str]) -> dict[int, int]:
    """The grid's column for each of the form's captions, by the caption's index.

    Equal captions are paired first. Next come those that stand where an unpaired caption
    should, and last those with similar wording.
    """
    if list(found.values()) == captions:  # Hot path: nothing has changed.
        return dict(enumerate(found))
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
            if likeness(caption, free[column]) >= _LIKENESS_OF_REWORDED:
                pair(index, column)
    return columns


def _check_group_captions(
    grid: Grid, top: int, table: Table, columns: dict[int, int], findings: Findings
) -> None:
    """Reports a missing or changed caption above a group of columns."""
    for cell in table.header[0]:
        under = [columns[i] for i in range(cell.column, cell.column + cell.span) if i in columns]
        if not table.columns[cell.column].group or not under:
            continue
        found = as_text(cell_at(grid.rows[top], min(under)))
        if found == cell.text:
            continue
        if key(found) == key(cell.text):
            rule = Rule.SPELLING
        else:
            rule = Rule.CAPTION_REWORDED if found else Rule.CAPTION_MISSING
        findings.add(rule, grid.spot(top, min(under)), cell.text, found)


def _are_column_numbers(row: Row, column_count: int) -> bool:
    """Whether the row numbers the columns. In a wide table, one cell may be something else."""
    texts = [as_text(row[column]).strip() for column in filled(row)]
    numbers = [text for text in texts if text.isdigit()]
    small_numbers = {text for text in numbers if len(text) <= 2}
    others_allowed = 1 if column_count > 3 else 0
    return (
        len(small_numbers) >= max(2, _SHARE_OF_NUMBERS * column_count)
        and len(texts) - len(numbers) <= others_allowed
    )


def _check_column_numbers(grid: Grid, row: int, columns: Sequence[int], findings: Findings) -> None:
    for number, column in enumerate(columns, start=1):
        found = as_text(cell_at(grid.rows[row], column)).strip()
        if found != str(number):
            findings.add(Rule.COLUMN_NUMBERS, grid.spot(row, column), number, found)
