"""Reading a sheet as the rows of a declared table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from ...calc.errors import Place
from ..files.sheet import BrokenCell, Raw, Sheet, column_letter, is_blank
from ..report import Report
from .cells import Number
from .header import Header, read_header
from .numbers import Notation, notation_of
from .table import Column, Table

Record = TypeVar("Record")


class Row(NamedTuple):
    """`values` lacks the columns whose cells were faulty, so other checks can still run."""

    place: Place
    values: dict[str, Any]


@dataclass(frozen=True)
class Rows:
    table: Table
    place: Place
    rows: list[Row] = field(default_factory=list[Row])
    found: bool = False
    """False if the table is absent or unreadable, so that nothing can be checked against it."""

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def whole(self) -> list[Row]:
        width = len(self.table.columns)
        return [row for row in self.rows if len(row.values) == width]

    def records(self, make: Callable[..., Record]) -> list[Record]:
        """The rows with no faulty cell, as records that remember their place."""
        return [make(**row.values, place=row.place) for row in self.whole()]

    def known(self, name: str) -> set[Any] | None:
        """A column's values; None if it cannot serve to check other tables by."""
        values = {row.values[name] for row in self.rows if name in row.values}
        return values if self.found and (values or not self.rows) else None


class _Failure(NamedTuple):
    message: str


def read_rows(sheet: Sheet, table: Table, report: Report) -> Rows:
    header = read_header(sheet, table, report)
    if header is None:
        return Rows(table, sheet.place)
    lines = _lines(sheet, header, table, report)
    cells = {name: [line[index] for _, line in lines] for name, index in header.positions.items()}
    numeric = [c.name for c in table.columns if isinstance(c.read, Number) and c.name in cells]
    texts = {cell for name in numeric for cell in cells[name] if isinstance(cell, str)}
    notation = notation_of(texts, sheet.delimiter)

    file, name = sheet.place.file, sheet.place.sheet
    absent = {c.name: c.default for c in table.columns if c.name not in cells and not c.required}
    rows = [Row(Place(file, name, number), absent.copy()) for number, _ in lines]
    for column in table.columns:
        if column.name in cells:
            _read_column(column, cells[column.name], notation, rows, report)
    refuse_duplicates(rows, table.key, report)
    return Rows(table, sheet.place, rows, found=True)


def read_cell(column: Column, raw: Raw, notation: Notation) -> Any:
    if isinstance(raw, BrokenCell):
        raise ValueError(f"holds {raw.cause}")
    if not is_blank([raw]):
        value = column.read(raw, notation) if isinstance(column.read, Number) else column.read(raw)
        if value != "":
            return value
    if column.required:
        raise ValueError("is empty; fill it in")
    return column.default


def refuse_duplicates(rows: Sequence[Row], key: Sequence[str], report: Report) -> None:
    first_rows: dict[tuple[Any, ...], int] = {}
    for place, values in rows if key else ():
        identity = tuple(map(values.get, key))
        first = first_rows.setdefault(identity, place.row)
        if first != place.row and all(name in values for name in key):
            shown = ", ".join(f"{name} {values[name]}" for name in key if values[name])
            report.fault(place.at(key[-1]), f"duplicate of row {first} ({shown}); keep one")


def _read_column(
    column: Column, cells: Sequence[Raw], notation: Notation, rows: Sequence[Row], report: Report
) -> None:
    name = column.name
    seen: dict[Any, Any] = {}  # Most cells repeat. The type keeps True apart from 1.
    for (place, values), raw in zip(rows, cells, strict=True):
        key = raw if type(raw) is str else (type(raw), raw)
        if key not in seen:
            try:
                seen[key] = read_cell(column, raw, notation)
            except ValueError as error:
                seen[key] = _Failure(str(error))
        value = seen[key]
        if type(value) is _Failure:
            report.fault(place.at(name), value.message)
        else:
            values[name] = value


def _lines(
    sheet: Sheet, header: Header, table: Table, report: Report
) -> list[tuple[int, Sequence[Raw]]]:
    """The data rows with their numbers, each as wide as the header."""
    captions = sheet.rows[header.row]
    width = len(captions)
    body = _unmerged(sheet, header.row + 1)
    lines = [(n, row) for n, row in enumerate(body, start=header.row + 2) if not is_blank(row)]
    # A printed form's header goes on in a row of units and a row of column numbers.
    if lines and _has_units(lines[0][1], header, table):
        del lines[0]
    if lines and _has_column_numbers(lines[0][1], header):
        del lines[0]
    lengths = {len(row) for _, row in lines}
    padded_alike = len(lengths) == 1 and (len(lines) > 1 or sheet.delimiter != ",")

    kept: list[tuple[int, Sequence[Raw]]] = []
    for number, row in lines:
        overflows = len(row) > width and not (padded_alike and is_blank(row[width:]))
        if overflows and sheet.delimiter and (sheet.delimiter == "," or not is_blank(row[width:])):
            report.fault(
                sheet.place._replace(row=number),
                f"has {len(row)} cells, but the header has {width}. Put a value that holds"
                f" {sheet.delimiter!r} in quotation marks",
            )
        else:
            kept.append((number, row if len(row) >= width else [*row, *[""] * (width - len(row))]))

    for index in range(max(lengths, default=0)):
        if is_blank(captions[index : index + 1]) and any(
            not is_blank(row[index : index + 1]) for _, row in kept
        ):
            report.warn(sheet.place.at(column_letter(index)), "has no caption and is ignored")
    return kept


def _has_units(row: Sequence[Raw], header: Header, table: Table) -> bool:
    """Only the columns' own units count, so that kW cannot pass for MW."""
    units = {header.positions.get(c.name): c.caption.partition(",")[2] for c in table.columns}
    return all(
        is_blank([cell]) or _letters(str(cell)) == _letters(units.get(index, "")) != ""
        for index, cell in enumerate(row)
    )


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _has_column_numbers(row: Sequence[Raw], header: Header) -> bool:
    cells = [str(cell).strip().removesuffix(".0") for cell in row if not is_blank([cell])]
    numbers = [str(index + 1) for index in range(len(cells))]
    return len(cells) >= max(4, len(header.positions)) and cells == numbers


def _unmerged(sheet: Sheet, start: int) -> Sequence[Sequence[Raw]]:
    """The rows from `start`, with a cell merged downwards repeated in each row it covers."""
    tall = [merge for merge in sheet.merges if start <= merge.top < merge.bottom]
    if not tall:
        return sheet.rows[start:]
    rows = [list(row) for row in sheet.rows]
    for top, bottom, left, _ in tall:
        for row in rows[top + 1 : bottom + 1]:
            if left < len(rows[top]) and not is_blank(row):
                row += [""] * (left + 1 - len(row))
                row[left] = rows[top][left]
    return rows[start:]
