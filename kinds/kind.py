"""What a kind of settlement declares. docs/adding-a-kind.md walks through an example."""

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from decimal import Decimal
from enum import IntEnum
from random import Random
from typing import Any, Generic, NamedTuple, TypeVar

from ..calc.assumptions import Assumption
from ..calc.context import Context
from ..calc.market import Stage
from ..calc.money import Money
from ..calc.period import Period
from ..calc.results import Part, Results
from ..calc.workdays import Calendar
from ..forms.row_source import RowSource
from ..inputs.market import MarketTables
from ..inputs.plausibility.figures import Review
from ..inputs.report import Report
from ..inputs.source import Source
from ..inputs.tables.rows import Rows
from ..inputs.tables.table import Table
from ..samples.parties import Tables

Records = TypeVar("Records")


class Needs(IntEnum):
    """What an input must have besides its settings. Each includes the one before."""

    NOTHING = 0
    PARTICIPANTS = 1
    CONTRACTS = 2


@dataclass(frozen=True)
class InputTables:
    """An input while it is being read. Any of its cells may be faulty."""

    source: Source
    market: MarketTables
    stages: tuple[Stage, ...]
    """Those that will be settled."""
    asked_stage: Stage | None = None
    has_issued_advances: bool = False
    """If so, the input's own figures for advances do not count."""

    @property
    def report(self) -> Report:
        """Where faults and warnings go."""
        return self.source.report

    def rows(self, table: Table, required: bool = False) -> Rows:
        """A table's rows. An absent one has none, and is a fault if it is required."""
        return self.source.read(table, required)


class ShownSum(NamedTuple):
    """A figure that documents show for several rows of results together."""

    rows: str
    """Which of them."""
    column: str
    value: Decimal


@dataclass(frozen=True, eq=False)
class Output:
    """A file of `results/`. Its table has the name of a field of the kind's results."""

    table: Table
    record: Callable[..., tuple[Any, ...]]
    """The NamedTuple of a row, with a field for each column."""
    stage: Stage | None = None
    """The stage that its rows belong to; None for both, or neither."""
    beside: str = ""
    """Even with no rows it is written, if the kind's table of this name has some."""
    before_finals: Callable[[Any], Any] | None = None
    """For a table of both stages that advances rest on: a row as it stood when they were issued."""
    shown_sums: Callable[[Sequence[Any]], Iterable[ShownSum]] | None = None
    """What documents make of one contract's traced rows, for `orem explain`."""

    @property
    def name(self) -> str:
        return self.table.name


class Sample(NamedTuple):
    """What `orem sample --kind` writes."""

    invent: Callable[[Period, int, Random], Tables]
    period: Period
    participants: int
    fewest: int
    """The fewest participants that it can be made with."""


class ZoneBalance(NamedTuple):
    """All that a zone's sellers claim and its buyers owe, own consumption included."""

    zone: str
    stage: Stage
    claims: Money
    obligations: Money
    imbalance: Money | None = None
    """Of preliminary costs, before it was shared out."""

    @property
    def difference(self) -> Money:
        return self.claims - self.obligations


class Event(NamedTuple):
    """A line of `orem calendar`."""

    date: datetime.date
    kind: str
    """`deadline`, `payment`, or `start` for the first day on which something holds."""
    form: str | None
    what: str
    """As a bare string it is English, so that a calendar's entry keeps its identity."""
    clause: str
    after: str | None = None
    """The event that it is counted from; None for a date of a month."""
    counted_from: datetime.date | None = None
    term: str | None = None
    """How it is counted, in words."""


@dataclass(frozen=True, kw_only=True)
class Kind(Generic[Records, Part]):
    name: str
    """As the docs head it."""
    inputs: Sequence[Table]
    """What the user fills in."""
    read: Callable[[InputTables], Records]
    """Reports the faults of those tables, and makes records of their sound rows."""
    settle: Callable[[Records, Context], Part]
    """Called only when the whole input has no fault."""
    results: type[Part]
    outputs: Sequence[Output]
    sources: Mapping[str, RowSource[Any]]
    """The rows that its forms list, by the name that their declarations give."""

    subjects: Sequence[Table] = ()
    """Those of `inputs` that are by themselves a reason to run."""
    caption: str = ""
    """Its Russian name in the workbench, if it has `subjects`; by default, the first one's."""
    needs: Needs = Needs.PARTICIPANTS
    """If the input has one of `subjects`."""
    attachments: Sequence[str] = ()
    """The suffixes of files that are no tables, and that it reads from the input's folder."""
    final_columns: Sequence[tuple[Table, str]] = ()
    """Left empty until the month is over, which is how a run tells its stage."""
    is_traced: bool = False
    """Whether a run keeps its input, so that `orem explain` can settle it again."""
    slips: Sequence[Callable[[Review], None]] = ()
    """Warn of implausible figures."""
    further_faults: Callable[[InputTables], None] | None = None
    """For an input that has faults: adds those that settling would have found."""
    samples: Mapping[str, Sample] = field(default_factory=dict[str, Sample])
    assumptions: Sequence[Assumption] = ()
    balances: Callable[[Results, Stage], Iterable[ZoneBalance]] | None = None
    events: Callable[[Period, Calendar], Iterable[Event]] | None = None
    """Its dates other than the deadlines of its forms."""

    def __post_init__(self) -> None:
        tables = sorted(each.name for each in fields(self.results))
        if tables != sorted(output.name for output in self.outputs):
            # For programmers.
            raise TypeError(f"{self.name} needs one Output for each of {', '.join(tables)}")
        for output in self.outputs:
            known = set(output.record.__annotations__)
            if unknown := [c.name for c in output.table.columns if c.name not in known]:
                # For programmers.
                raise TypeError(f"{output.record.__name__} has no field {unknown[0]}")

    def is_in(self, source: Source) -> bool:
        """Whether an input gives it something to do."""
        return any(map(source.has, self.subjects)) or bool(self.attachments and source.attachments)
