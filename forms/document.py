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
        data = {field: list(column) for field, column in self.tables[table.name].items()}
        start = 0
        for _, members in groupby(data[table.group_by]):
            end = start + len(list(members))
            yield {field: column[start:end] for field, column in data.items()}
            start = end

    def runs(self, table: Table) -> Iterator[Run]:
        """Everything below the table's header, from top to bottom."""
        data = self.tables[table.name]
        groups = self.groups(table) if table.group_by else [data]
        for group in groups:
            yield from self._record_runs(table, group)
            if table.subtotal:
                yield self._total_run(table.subtotal, group)
        for line in table.total:
            yield self._total_run(line, data)

    def _record_runs(self, table: Table, data: Columns) -> Iterator[Run]:
        count = max(map(len, data.values()), default=0)
        runs = [
            Run(line=line, columns=[self._column(cell, data, count) for cell in line])
            for line in table.record
        ]
        if len(runs) == 1 and count:
            yield runs[0]
            return
        # A record of several lines: they alternate, so each run is one row high.
        for index in range(count):
            for run in runs:
                yield Run(line=run.line, columns=[[column[index]] for column in run.columns])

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

    def _total_run(self, line: Line, data: Columns) -> Run:
        def value(cell: Cell) -> Value:
            return total(data[cell.field]) if cell.field else (self.text(cell.text) or None)

        return Run(line=line, columns=[[value(cell)] for cell in line], is_total=True)


def total(column: Sequence[Decimal | None]) -> Decimal | None:
    """The column's sum, or None if every cell is empty, as with the VAT of a bankrupt seller."""
    if type(column) is Figures:
        return column.total()
    amounts = [amount for amount in column if amount is not None]
    return sum(amounts, Decimal(0)) if amounts else None
