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
    """Consecutive rows of one shape, column by column."""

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
    """Holds only what its layout shows, so it cannot leak another party's data."""

    layout: Layout
    envelope: Envelope
    fields: Mapping[str, Value]
    tables: Mapping[str, Columns]

    def row_count(self, table: str) -> int:
        return max(map(len, self.tables[table].values()), default=0)

    @property
    def blocks(self) -> list[Block]:
        """The blocks that apply to this document."""
        return self._applying(self.layout.blocks)

    @property
    def paper_blocks(self) -> list[Block]:
        return self._applying(self.layout.paper_blocks)

    def _applying(self, blocks: Sequence[Block]) -> list[Block]:
        return [block for block in blocks if not block.when or self.row_count(block.when)]

    def text(self, template: str) -> str:
        return template and filled(template, self.fields, self.layout.kinds)

    def groups(self, table: Table) -> Iterator[Columns]:
        """The table's rows in the pieces that each get a subtotal."""
        data = {field: list(column) for field, column in self.tables[table.name].items()}
        start = 0
        for _, members in groupby(data[table.group_by]):
            end = start + len(list(members))
            yield {field: column[start:end] for field, column in data.items()}
            start = end

    def runs(self, table: Table) -> Iterator[Run]:
        data = self.tables[table.name]
        for group in self.groups(table) if table.group_by else [data]:
            yield from self._record_runs(table, group)
            if table.subtotal:
                yield self._total_run(table.subtotal, group)
        for line in table.total:
            yield self._total_run(line, data)

    def _record_runs(self, table: Table, data: Columns) -> Iterator[Run]:
        count = max(map(len, data.values()), default=0)
        lines = [
            (line, [self._column(cell, data, count) for cell in line]) for line in table.record
        ]
        if len(lines) == 1 and count:
            yield Run(*lines[0])
            return
        for index in range(count):
            for line, columns in lines:
                yield Run(line, [[column[index]] for column in columns])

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
        values = [[total(data[c.field]) if c.field else self.text(c.text) or None] for c in line]
        return Run(line, values, is_total=True)


def total(column: Sequence[Decimal | None]) -> Decimal | None:
    """Empty if every cell is, as with the VAT of a bankrupt seller."""
    if type(column) is Figures:
        return column.total()
    amounts = [amount for amount in column if amount is not None]
    return sum(amounts, Decimal(0)) if amounts else None
