"""A filled form, ready for any generator."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

from ..calc.errors import OremError
from ..calc.market import Stage
from ..calc.period import Period
from .display import Value, filled
from .figures import Figures
from .layout import Block, Cell, Layout, Line, Table, blanks

Columns: TypeAlias = Mapping[str, Sequence[Any]]
"""A table's values by field. The layout's `Kind` of each field tells their type."""


class DocumentError(OremError):
    """A document cannot be made as prescribed."""


class Envelope(NamedTuple):
    """Who sends a document to whom, as what, and by when."""

    code: str | None
    format: str
    sender: str
    recipient: str
    zone: str
    period: Period
    stage: Stage | None
    due: date | None
    name: str
    """The file's name without its extension."""
    copies: tuple[str, ...] = ()
    dated: date | None = None
    """The document's own date, if its rows give one."""


class Run(NamedTuple):
    """Consecutive table rows that share one line of the layout, stored column by column."""

    line: Line
    columns: Sequence[Sequence[Any]]
    is_total: bool = False

    @property
    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*self.columns, strict=True)

    @property
    def height(self) -> int:
        return len(self.columns[0])


@dataclass(frozen=True)
class Document:
    """A filled form. It holds only what its layout shows, so no other party's data can leak."""

    layout: Layout
    envelope: Envelope
    fields: Mapping[str, Value]
    tables: Mapping[str, Columns]

    def row_count(self, table: str) -> int:
        return max(map(len, self.tables[table].values()), default=0)

    @property
    def blocks(self) -> list[Block]:
        """The layout's blocks, without those whose `when` table is empty."""
        return self._applying(self.layout.blocks)

    @property
    def paper_blocks(self) -> list[Block]:
        return self._applying(self.layout.paper_blocks)

    def _applying(self, blocks: Sequence[Block]) -> list[Block]:
        return [block for block in blocks if not block.when or self.row_count(block.when)]

    def text(self, template: str) -> str:
        """The template with the document's fields filled in."""
        return filled(template, self.fields, self.layout.kinds) if template else ""

    def groups(self, table: Table) -> Iterator[Columns]:
        """The table's rows in the pieces that each get a subtotal."""
        data = _as_lists(self.tables[table.name])
        for piece in _pieces(data[table.group_by]):
            yield {field: column[piece] for field, column in data.items()}

    def runs(self, table: Table) -> Iterator[Run]:
        """Everything below the table's header, from top to bottom."""
        whole = self.tables[table.name]
        data = _as_lists(whole) if table.group_by else whole
        count = self.row_count(table.name)
        records = [
            Run(line=line, columns=[self._column(cell, data, count) for cell in line])
            for line in table.record
        ]
        subtotal_texts = self._texts(table.subtotal)
        for piece in _pieces(data[table.group_by]) if table.group_by else [slice(0, count)]:
            yield from _record_runs(records, piece, count)
            if table.subtotal:
                yield _total_run(table.subtotal, subtotal_texts, data, piece)
        for line in table.total:
            yield _total_run(line, self._texts(line), whole)

    def _column(self, cell: Cell, data: Columns, count: int) -> Sequence[Any]:
        if cell.field:
            return data[cell.field]
        if not (names := blanks(cell.text)):
            return [self.text(cell.text) or None] * count
        rows = zip(*(data[name] for name in names), strict=True)
        return [
            filled(cell.text, dict(zip(names, row, strict=True)), self.layout.kinds) or None
            for row in rows
        ]

    def _texts(self, line: Line) -> list[str | None]:
        """What each cell of a line of totals shows, unless it shows a sum."""
        return [None if cell.field else self.text(cell.text) or None for cell in line]


def _as_lists(data: Columns) -> Columns:
    """Lists are quicker than `Figures` to cut into many small pieces."""
    return {field: list(column) for field, column in data.items()}


def _pieces(keys: Sequence[Any]) -> Iterator[slice]:
    """Where each stretch of equal keys stands."""
    start = 0
    for _, members in groupby(keys):
        end = start + len(list(members))
        yield slice(start, end)
        start = end


def _record_runs(records: Sequence[Run], piece: slice, count: int) -> Iterator[Run]:
    """A piece of the table's `count` rows. `records` has a run of all of them for each line."""
    if len(records) > 1:  # The lines of a record alternate, so each run is one row high.
        for index in range(piece.start, piece.stop):
            for run in records:
                yield Run(run.line, [[column[index]] for column in run.columns])
    elif records and count:
        run, is_whole = records[0], piece == slice(0, count)
        yield run if is_whole else Run(run.line, [column[piece] for column in run.columns])


def _total_run(
    line: Line, texts: Sequence[str | None], data: Columns, piece: slice | None = None
) -> Run:
    """A line of the sums of a piece of the rows, or of all."""
    columns: list[list[Value]] = []
    for cell, text in zip(line, texts, strict=True):
        if cell.field:
            columns.append([total(data[cell.field][piece] if piece else data[cell.field])])
        else:
            columns.append([text])
    return Run(line=line, columns=columns, is_total=True)


def total(column: Sequence[Decimal | None]) -> Decimal | None:
    """The column's sum, or None if every cell is empty, as with the VAT of a bankrupt seller."""
    if type(column) is Figures:
        return column.total()
    amounts = [amount for amount in column if amount is not None]
    return sum(amounts, Decimal(0)) if amounts else None
