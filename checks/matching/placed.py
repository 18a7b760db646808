"""Recognising and reading a sheet in one of АТС's layouts.

Only some cells and fragments of these are known, and a file is held to nothing else. Rows may have
moved, and so may all the columns together.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from ...forms.layout import PLACES, Layout, Position, Role, Table, Text, blanks
from ...forms.library import Library
from ...inputs.tables.dates import read_period
from ..findings import WHOLE_FILE, Findings, Rule, Spot
from ..phrases import extra_sheet
from ..readers.careful import Unusable
from ..readers.grids import Grid, Row, as_text, cell_at, filled, row_at
from ..reading import Cells, Found, Listing, Reading, Sum, Value, one_cell
from .identify import HEAD_ROWS, Candidate
from .texts import rule_for
from .wording import key, match

_MOST_SHIFT = 4  # Empty columns that may have been put in on the left.
_SUMMED = ("volume", "cost", "vat", "total")
_DASHES = ("-", "–", "—")
_DIGIT = re.compile(r"\d")
_TOTAL = re.compile(r"\s*(итого|всего)\b", re.IGNORECASE)


class Placed(NamedTuple):
    """A sheet's layout, and where the sheet has that layout's known texts."""

    candidate: Candidate
    shift: int
    rows: dict[Text, int]


class _Label(NamedTuple):
    """The wording that stands before a period, in a cell of its own."""

    key: str
    column: int


def ats_candidates(library: Library) -> list[Candidate]:
    return [Candidate(edition, each.ats) for edition, each in library.variants() if each.ats]


def recognise(grid: Grid, candidates: Sequence[Candidate]) -> Placed | None:
    """The layout whose title the sheet has, line by line, above a period apart from its label."""
    in_place = _labels_in_place(grid, tuple(each.variant.layout for each in candidates))
    fitting = [
        placed
        for candidate in candidates
        for shift, found in in_place.items()
        if found.issuperset(_period_labels(candidate.layout))
        and (placed := _fitted(grid, candidate, shift))
    ]

    def merit(placed: Placed) -> tuple[int, bool]:
        known = sum(len(text.known) for text in placed.rows if text.role is Role.TITLE)
        stated = next(_value(grid, placed, text) for text in placed.rows if _is_period(text))
        try:
            return known, placed.candidate.edition.covers(read_period(stated.value).first_day)
        except ValueError:
            return known, False

    return max(fitting, key=merit, default=None)


@cache
def _period_labels(layout: Layout) -> list[_Label]:
    texts = [text for text in layout.texts if text.known and _is_period(text)]
    return [_Label(key(text.known), text.at.column) for text in texts if text.at]


@lru_cache(maxsize=2**3)
def _all_period_labels(layouts: tuple[Layout, ...]) -> set[_Label]:
    return {label for layout in layouts for label in _period_labels(layout)}


def _labels_in_place(grid: Grid, layouts: tuple[Layout, ...]) -> dict[int, set[_Label]]:
    """By shift, the labels that are in their columns, in a cell that has no digit.

    Hot path: it rules out most other sheets with one look at their first rows.
    """
    unnumbered = [row for row in grid.rows[:HEAD_ROWS] if row and type(row[0]) is not float]
    texts = [cell for cell in set(chain.from_iterable(unnumbered)) if isinstance(cell, str)]
    anywhere = " ".join(map(_key_if_no_digit, texts))
    labels = [label for label in _all_period_labels(layouts) if label.key in anywhere]
    if not labels:
        return {}
    width = max(label.column for label in labels) + _MOST_SHIFT + 1
    columns = islice(zip_longest(*unnumbered, fillvalue=""), width)
    keys = [
        " ".join({_key_if_no_digit(cell) for cell in cells if isinstance(cell, str)})
        for cells in columns
    ]
    keys += [""] * (width - len(keys))
    by_shift = {
        shift: {label for label in labels if label.key in keys[label.column + shift]}
        for shift in range(_MOST_SHIFT + 1)
    }
    return {shift: found for shift, found in by_shift.items() if found}


@lru_cache(maxsize=2**12)
def _key_if_no_digit(text: str) -> str:
    return "" if _DIGIT.search(text) else key(text.strip())


def read_placed(grid: Grid, placed: Placed, name: str, findings: Findings) -> Reading:
    """What the sheet holds. The file's `name` gives the recipient, if the sheet does not."""
    layout = placed.candidate.layout
    (table,) = layout.tables
    reading = Reading(typed=grid.typed)
    top = _caption_row(grid, table, max(placed.rows.values()) + 1, placed.shift)
    end = HEAD_ROWS if top is None else top
    for text in layout.texts:
        if text.known and text.at and text not in placed.rows:
            spot = grid.spot(text.at.row, text.at.column + placed.shift)
            findings.add(rule_for(text), spot, text.known, "")
        elif text.known and text.value_column is not None:
            reading.fields[blanks(text.template)[0]] = _value(grid, placed, text)
        elif text.value_column is None:
            reading.fields |= _blanks_if_worded(grid, text, end)
        else:
            reading.fields |= _value_if_labelled(grid, text, end, placed.shift)
    for field, value in _name_fields(placed.candidate.variant.file_name, name).items():
        reading.fields.setdefault(field, Found(value=value, spot=WHOLE_FILE))
    if top is None:
        spot = grid.spot(max(placed.rows.values()) + 1, placed.shift)
        findings.add(Rule.TABLE, spot, "; ".join(table.known.values()), "")
        return reading
    left = table.offset + placed.shift
    start = _check_header(grid, table, Position(row=top, column=left), findings)
    reading.listings.append(_listing(grid, layout, Position(row=start, column=left), findings))
    for sheet in grid.other_sheets:
        findings.add(Rule.EXTRA_TEXT, Spot(sheet=sheet, cell="A1"), "", extra_sheet(sheet))
    return reading


def _text_at(grid: Grid, row: int, column: int) -> str:
    cell = cell_at(row_at(grid, row), column)
    return cell if isinstance(cell, Unusable) else as_text(cell).strip()


def _is_period(text: Text) -> bool:
    return text.value_column is not None and "month_and_year" in blanks(text.template)


def _fitted(grid: Grid, candidate: Candidate, shift: int) -> Placed | None:
    rows: dict[Text, int] = {}
    start = 0
    for text in candidate.layout.texts:
        if not (text.known and text.at):
            continue
        is_required = text.role is Role.TITLE or _is_period(text)
        for row in sorted(range(start, HEAD_ROWS), key=text.at.row.__ne__):  # Its own row first.
            found = _text_at(grid, row, text.at.column + shift)
            holds_value = text.value_column is not None and any(map(str.isdigit, found))
            if key(text.known) in key(found) and not holds_value:
                rows[text] = row
                start = row + 1 if is_required else start
                break
        if is_required and text not in rows:
            return None
    return (
        Placed(candidate=candidate, shift=shift, rows=rows) if any(map(_is_period, rows)) else None
    )


def _value(grid: Grid, placed: Placed, text: Text) -> Found:
    row, column = placed.rows[text], (text.value_column or 0) + placed.shift
    return Found(value=_text_at(grid, row, column), spot=grid.spot(row, column))


def _blanks_if_worded(grid: Grid, text: Text, end: int) -> dict[str, Found]:
    """What stands in a text's blanks, if a cell above row `end` happens to have our wording."""
    for row, cells in enumerate(grid.rows[:end]):
        for column in filled(cells):
            if found := match(text.template, as_text(cells[column])):
                spot = grid.spot(row, column)
                return {name: Found(value=value, spot=spot) for name, value in found.values.items()}
    return {}


def _value_if_labelled(grid: Grid, text: Text, end: int, shift: int) -> dict[str, Found]:
    """The value that stands apart from a label, if a row above `end` happens to have our label.

    Its wording is not known, so a zone in words is passed over and is no error.
    """
    assert text.at and text.value_column is not None
    field, column = blanks(text.template)[0], text.value_column + shift
    for row in range(end):
        is_labelled = key(text.label) in key(_text_at(grid, row, text.at.column + shift))
        value = _text_at(grid, row, column)
        if is_labelled and value and (value.isdigit() or field != "zone_number"):
            return {field: Found(value=value, spot=grid.spot(row, column))}
    return {}


def _name_fields(template: str, name: str) -> dict[str, str]:
    """The recipient that a file's name gives, if the name begins as the template does."""
    patterns = dict.fromkeys(blanks(template), r"[0-9]+")
    found = re.match(
        template.format_map(patterns | {"recipient": "(?P<recipient>[A-Z0-9]+)"}), name
    )
    return found.groupdict() if found else {}


def _caption_row(grid: Grid, table: Table, start: int, shift: int) -> int | None:
    """The first row from `start` on that has the most of the known captions, if any has one."""

    def count(row: int) -> int:
        texts = [
            key(_text_at(grid, row, table.offset + shift + i)) for i in range(len(table.columns))
        ]
        return sum(any(key(known) in text for text in texts) for known in table.known.values())

    best = max(range(start, start + HEAD_ROWS), key=count)
    return best if count(best) else None


def _check_header(grid: Grid, table: Table, at: Position, findings: Findings) -> int:
    """Reports where the header departs from what is known. Returns the first row below it."""
    width = len(table.columns)
    for column, declared in enumerate(table.columns, start=at.column):
        found, known = _text_at(grid, at.row, column), table.known.get(declared.field, "")
        if key(known) not in key(found):
            rule = Rule.CAPTION_REWORDED if found else Rule.CAPTION_MISSING
            findings.add(rule, grid.spot(at.row, column), known, found)
    rows = [at.row]
    if table.numbered:
        below = next((r for r in range(at.row + 1, len(grid.rows)) if filled(grid.rows[r])), at.row)
        numbers = [_text_at(grid, below, at.column + index) for index in range(width)]
        wrong = [index for index, found in enumerate(numbers) if found != str(index + 1)]
        if len(wrong) > width // 2:
            findings.add(Rule.COLUMN_NUMBERS, grid.spot(at.row + 1, at.column), f"1 … {width}", "")
        else:
            rows.append(below)
            for index in wrong:
                spot = grid.spot(below, at.column + index)
                findings.add(Rule.COLUMN_NUMBERS, spot, index + 1, numbers[index])
    for row in rows:
        if found := _text_at(grid, row, at.column + width):
            findings.add(Rule.CAPTION_EXTRA, grid.spot(row, at.column + width), "", found)
    return rows[-1] + 1


def _listing(grid: Grid, layout: Layout, at: Position, findings: Findings) -> Listing:
    """The table's rows. Totals and closing text are unknown, so both may follow them."""
    (table,) = layout.tables
    width = len(table.columns)
    below = {
        row: [cell_at(grid.rows[row], at.column + index) for index in range(width)]
        for row in range(at.row, len(grid.rows))
        if filled(grid.rows[row])
    }
    totals = [row for row, cells in below.items() if _is_total(cells)]
    others = [row for row in below if not _is_total(below[row])]
    last = max((row for row in others if _is_record(below[row], table)), default=-1)
    rows = [row for row in others if row <= last]
    listing = Listing(table, grid.spot(*at), count=len(rows))
    for index, (column, cell) in enumerate(zip(table.columns, table.record[0], strict=True)):
        values: list[Value] = [below[row][index] for row in rows]
        dashes: frozenset[int] = frozenset()
        if cell.text:  # A word of unknown wording stands before the value.
            values = [as_text(value).strip().rpartition(" ")[2] for value in values]
        elif column.field in layout.optional:
            dashes = frozenset(i for i, v in enumerate(values) if as_text(v).strip() in _DASHES)
            values = ["" if i in dashes else value for i, value in enumerate(values)]
        spot = partial(_spot, grid.spot, rows, at.column + index)
        listing.columns[column.field] = Cells(column.kind, values, spot, dashes=dashes)
    for row in totals:
        if row > last:
            listing.sums += _sums(grid, table, below[row], at._replace(row=row))
    for row in below:
        is_read = row <= last or row in totals
        read = range(at.column, at.column + width) if is_read else range(0)
        for column in filled(grid.rows[row]):
            if column not in read:
                findings.add(Rule.EXTRA_TEXT, grid.spot(row, column), "", grid.rows[row][column])
    return listing


def _spot(spot: Callable[[int, int], Spot], rows: list[int], column: int, index: int) -> Spot:
    return spot(rows[index], column)


def _is_total(cells: Row) -> bool:
    first = next((as_text(cells[index]) for index in filled(cells)), "")
    return bool(_TOTAL.match(first))


def _is_record(cells: Row, table: Table) -> bool:
    """Whether a row has a figure where the table has figures, or is nearly full."""
    figures = [as_text(v) for v, c in zip(cells, table.columns, strict=True) if c.kind in PLACES]
    has_figure = any(re.fullmatch(r"-?\d[\d\s]*([.,]\d+)?", text.strip()) for text in figures)
    return has_figure or len(filled(cells)) >= max(3, len(cells) - 1)


def _sums(grid: Grid, table: Table, cells: Row, at: Position) -> Iterator[Sum]:
    for index, (column, value) in enumerate(zip(table.columns, cells, strict=True)):
        if column.field in _SUMMED and isinstance(value, int | float):
            spot = grid.spot(at.row, at.column + index)
            yield Sum(field=column.field, cell=one_cell(column.kind, value, spot))
