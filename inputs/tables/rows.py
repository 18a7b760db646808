"""Reading a sheet as the rows of a declared table."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar, cast

from ...calc.errors import Place
from ...calc.quick_records import maker_of
from ...language import joined, tr
from ..files.sheet import BrokenCell, Raw, Sheet, column_letter, is_blank
from ..naming import column_named
from ..report import Report
from .cells import Choice, Number, identifier, is_dash, participant_code, point_code
from .dates import read_date, read_period, without_time
from .footers import without_footer
from .header import Header, read_header, with_headings
from .lines import Line, columns_by_position, lines_below, refuse_merged_figures
from .numbers import Notation, notation_of
from .subtotals import check_subtotals
from .table import Column, Table
from .totals import check_totals, split_totals

Record = TypeVar("Record")

_PLAIN_IDENTIFIERS = re.compile("(?:(?:[0-9A-Za-zА-яЁё№][0-9A-Za-zА-яЁё№/._-]{0,99}+)?\n)*+")


class Row(NamedTuple):
    """One row's values by column. A faulty cell is left out, so other checks can still run."""

    place: Place
    values: dict[str, Any]


@dataclass(frozen=True)
class Rows:
    """The rows that were read of one table."""

    table: Table
    place: Place
    rows: list[Row] = field(default_factory=list[Row])
    found: bool = False
    """False if the table is absent or unreadable, so that nothing can be checked against it."""

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def whole(self) -> list[Row]:
        """The rows with no faulty cell."""
        width = len(self.table.columns)
        return [row for row in self.rows if len(row.values) == width]

    def records(self, make: Callable[..., Record]) -> list[Record]:
        """The rows with no faulty cell, as records that remember their place."""
        return [make(**row.values, place=row.place) for row in self.whole()]

    def known(self, name: str) -> set[Any] | None:
        """A column's values, to check other tables against. None if it could not be read."""
        values = {row.values[name] for row in self.rows if name in row.values}
        is_all_faulty = bool(self.rows) and not values
        return values if self.found and not is_all_faulty else None


class _Failure(NamedTuple):
    """Why a cell could not be read."""

    message: str


def read_rows(sheet: Sheet, table: Table, report: Report) -> Rows:
    """The sheet's rows as the table's values. Every fault goes into `report`."""
    header = read_header(sheet, table, report)
    if header is None:
        return Rows(table=table, place=sheet.place)
    sheet = with_headings(sheet, header, table)
    columns = columns_by_position(header, table)
    lines, totals = split_totals(_body(sheet, header, table, report), columns, table.is_stored)
    refuse_merged_figures(sheet, lines, columns, report)
    lines = _within_header(lines, sheet, header, report)
    cells = {name: [line[index] for _, line in lines] for name, index in header.positions.items()}
    present = [column for column in table.columns if column.name in cells]
    notation = notation_of(_numbers_as_text(present, cells), sheet.delimiter)

    defaults = {
        column.name: column.default
        for column in table.columns
        if column.name not in cells and not column.required
    }
    # Built by position, and not through `_replace`: this runs for every row of the input.
    file, sheet_name = sheet.place.file, sheet.place.sheet
    new_place = maker_of(Place)
    places = [new_place(file, sheet_name, number) for number, _ in lines]
    by_row = [defaults.copy() for _ in lines]
    for column in present:
        name = column.name
        values, faulty = _read_column(
            column, cells[name], notation, places, report, table.is_stored
        )
        for row, value in zip(by_row, values, strict=True):
            row[name] = value
        for index in faulty:
            del by_row[index][name]
    rows = list(map(maker_of(Row), places, by_row))
    check_totals(totals, rows, columns, notation, sheet.place, report)
    check_subtotals(rows, table, report)
    refuse_duplicates(rows, table.key, report, caseless_columns(table), table)
    return Rows(table=table, place=sheet.place, rows=rows, found=True)


def read_cell(column: Column, raw: Raw, notation: Notation, is_stored: bool = False) -> Any:
    """A cell's value, or the column's default if it is empty. Raises ValueError if faulty."""
    if isinstance(raw, BrokenCell):
        raise ValueError(tr("holds {cause}", cause=raw.cause))
    if is_dash(raw):
        return _read_dash(column, raw, is_stored)
    if not is_blank([raw]):
        if column.read is read_date or column.read is read_period:
            raw = without_time(raw)
        value = column.read(raw, notation) if isinstance(column.read, Number) else column.read(raw)
        if value != "":
            return value
    if column.required:
        raise ValueError(tr("is empty; fill it in"))
    return column.default


def _read_dash(column: Column, raw: Raw, is_stored: bool) -> Any:
    """A dash's value: that of an empty cell, unless it is text that has to be there."""
    if is_stored or (column.required and column.read is not point_code):
        try:
            return column.read(raw)
        except ValueError:
            if column.required:
                raise
    if column.required:
        raise ValueError(tr("holds only a dash; fill it in"))
    return column.default


def caseless_columns(table: Table) -> set[str]:
    """The names of the columns of codes, in which case makes no difference."""
    readers = (participant_code,) if table.is_stored else (participant_code, point_code)
    return {column.name for column in table.columns if column.read in readers}


def refuse_duplicates(
    rows: Sequence[Row],
    key: Sequence[str],
    report: Report,
    caseless: Collection[str] = (),
    table: Table | None = None,
) -> None:
    """Reports each row that repeats an earlier one in the `key` columns.

    With `table`, a keyword such as `capacity` is shown in Russian by its Russian word.
    """
    if not key:
        return
    codes = [name for name in key if name in caseless]
    others = [name for name in key if name not in caseless]
    # Column by column, which is quicker for a table of many rows.
    parts = [[values.get(name) for _, values in rows] for name in others]
    parts += [[str(values.get(name)).casefold() for _, values in rows] for name in codes]
    identities = list(zip(*parts, strict=True))
    if len(set(identities)) == len(rows):
        return
    first_rows: dict[tuple[object, ...], Row] = {}
    for row, identity in zip(rows, identities, strict=True):
        place, values = row
        first = first_rows.setdefault(identity, row)
        if first.place.row != place.row and all(name in values for name in key):
            shown = joined(", ", [_cell_named(row, name, table) for name in key if values[name]])
            if any(values[name] != first.values.get(name) for name in codes):
                problem = tr(
                    "duplicate of row {row} ({shown}, which differs only in case); keep one",
                    row=first.place.row,
                    shown=shown,
                )
            else:
                problem = tr(
                    "duplicate of row {row} ({shown}); keep one", row=first.place.row, shown=shown
                )
            report.fault(place.at(key[-1]), problem)


def _cell_named(row: Row, name: str, table: Table | None) -> str:
    """A column as the file spells it, and the row's value in it."""
    value = row.values[name]
    column = table.column_for(name) if table else None
    read: object = column.read if column else None
    if isinstance(read, Choice):
        value = cast("Choice[object]", read).shown(value)
    return joined(" ", [column_named(row.place, name), value])


def _numbers_as_text(columns: Sequence[Column], cells: dict[str, list[Raw]]) -> set[str]:
    """The distinct cells of the numeric columns that hold text and not a spreadsheet's number."""
    texts: set[str] = set()
    for column in columns:
        if isinstance(column.read, Number):
            texts |= {cell for cell in cells[column.name] if isinstance(cell, str)}
    return texts


def are_plain_identifiers(column: Column, distinct: Collection[Raw]) -> bool:
    """Whether the column holds identifiers, and `read_cell` would give each of these as it is.

    A short cut for a market's contract numbers, which are many and never repeat.
    """
    if column.read is not identifier:
        return False
    if set(map(type, distinct)) != {str} or ("" in distinct and column.default != ""):
        return False
    text = "\n".join(cast("Collection[str]", distinct)) + "\n"
    return text.count("\n") == len(distinct) and bool(_PLAIN_IDENTIFIERS.fullmatch(text))


def _read_column(
    column: Column,
    cells: Sequence[Raw],
    notation: Notation,
    places: Sequence[Place],
    report: Report,
    is_stored: bool,
) -> tuple[Sequence[Any], list[int]]:
    """Each cell's value, and the indexes of the faulty cells, which are reported."""

    def value_of(raw: Raw) -> object:
        try:
            return read_cell(column, raw, notation, is_stored)
        except ValueError as error:
            return _Failure(str(error))

    if are_plain_identifiers(column, cells):
        return cells, []
    # Most cells repeat, so each is read once. The type in the key keeps True apart from 1.
    is_all_text = set(map(type, cells)) == {str}
    keys: Sequence[object] = cells if is_all_text else [(type(raw), raw) for raw in cells]
    known = {key: value_of(raw) for key, raw in dict(zip(keys, cells, strict=True)).items()}
    values = list(map(known.__getitem__, keys))
    faulty: list[int] = []
    if _Failure in map(type, known.values()):
        for index, value in enumerate(values):
            if type(value) is _Failure:
                report.fault(places[index].at(column.name), value.message)
                faulty.append(index)
    return values, faulty


def _body(sheet: Sheet, header: Header, table: Table, report: Report) -> list[Line]:
    """The rows between the header and the footer that hold something."""
    lines = lines_below(sheet, header)
    # A printed form's header goes on in a row of units and a row of column numbers.
    if lines and _has_units(lines[0][1], header, table):
        del lines[0]
    if lines and _has_column_numbers(lines[0][1], header):
        del lines[0]
    return without_footer(lines, columns_by_position(header, table), sheet.place, report)


def _within_header(lines: list[Line], sheet: Sheet, header: Header, report: Report) -> list[Line]:
    """The lines, each at least as wide as the header. Warns of cells under no caption."""
    captions = header.captions
    kept = _fitted_to_header(lines, len(captions), sheet, report)
    widest = max([len(row) for _, row in lines], default=0)
    for index in range(widest):
        has_caption = not is_blank(captions[index : index + 1])
        if not has_caption and any(not is_blank(row[index : index + 1]) for _, row in kept):
            report.warn(sheet.place.at(column_letter(index)), tr("has no caption and is ignored"))
    return kept


def _fitted_to_header(lines: list[Line], width: int, sheet: Sheet, report: Report) -> list[Line]:
    """The lines, with short ones padded. One that a stray delimiter widened is a fault."""
    # With commas, even a blank extra cell may come of an unquoted 1,5 before an empty last
    # column. It is harmless only if there are several lines, all of one length.
    are_padded_alike = len(lines) > 1 and len({len(row) for _, row in lines}) == 1
    allows_blank_extras = sheet.delimiter != "," or are_padded_alike

    kept: list[Line] = []
    for number, row in lines:
        if len(row) < width:
            kept.append((number, [*row, *[""] * (width - len(row))]))
        elif (
            len(row) == width
            or not sheet.delimiter
            or (allows_blank_extras and is_blank(row[width:]))
        ):
            kept.append((number, row))
        else:
            report.fault(
                sheet.place._replace(row=number),
                tr(
                    "has {cells} cells, but the header has {width}. Put a value that holds"
                    " {delimiter!r} in quotation marks",
                    cells=len(row),
                    width=width,
                    delimiter=sheet.delimiter,
                ),
            )
    return kept


def _has_units(row: Sequence[Raw], header: Header, table: Table) -> bool:
    """Whether each filled cell is its column's unit. No other counts, lest kW pass for MW."""
    units = {
        header.positions[column.name]: _letters(column.caption.partition(",")[2])
        for column in table.columns
        if column.name in header.positions
    }
    for index, cell in enumerate(row):
        unit = units.get(index)
        is_unit = bool(unit) and _letters(str(cell)) == unit
        has_no_unit = is_blank([cell]) or (is_dash(cell) and not table.is_stored)
        if not is_unit and not has_no_unit:
            return False
    return True


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _has_column_numbers(row: Sequence[Raw], header: Header) -> bool:
    """Whether the row is 1, 2, 3, …, as a printed form numbers its columns."""
    cells = [str(cell).strip().removesuffix(".0") for cell in row if not is_blank([cell])]
    numbers = [str(index + 1) for index in range(len(cells))]
    return len(cells) >= max(4, len(header.positions)) and cells == numbers
