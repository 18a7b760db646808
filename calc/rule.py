"""Where a figure's rule stands in the regulations, and how surely."""

from collections.abc import Generator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from .trace import Traced


class Footing(StrEnum):
    """How surely a rule is known, from stated in the regulation down to assumed by us."""

    STATED = "stated"
    RECOVERED = "recovered"
    INFERRED = "inferred"
    ASSUMED = "assumed"


STATED, RECOVERED, INFERRED, ASSUMED = Footing


@dataclass(frozen=True, eq=False)
class Rule:
    clause: str
    footing: Footing

    def figure(self, name: str, value: Decimal, *subjects: str) -> Decimal:
        """Return `value`, noting that this rule gave it.

        In a traced month it becomes a step of the explanation, called `name`, about `subjects`.
        """
        if (record := _RECORD.get()) is None:
            return value
        if value:
            record.rules.add(self)
        return Traced(value, Named(name, self), (value,), subjects) if record.is_traced else value

    def figures(self, name: str, values: Mapping[str, Decimal], *others: str) -> dict[str, Decimal]:
        """`figure` for each value, which is about `others` and its own key."""
        return {key: self.figure(name, value, *others, key) for key, value in values.items()}

    def note(self) -> None:
        """Note that this rule bore on the month, where it decides something other than a figure."""
        if record := _RECORD.get():
            record.rules.add(self)


class Named(NamedTuple):
    """The origin of a traced figure that a rule gave and named."""

    name: str
    rule: Rule


@dataclass(frozen=True)
class Record:
    """What is noted while a month is settled."""

    is_traced: bool
    rules: set[Rule] = field(default_factory=set[Rule])
    """Those that bore on the month."""


_RECORD: ContextVar[Record | None] = ContextVar("record", default=None)


@contextmanager
def recording(is_traced: bool) -> Generator[Record]:
    """Collect the rules that are applied inside the block, and trace figures if asked."""
    before = _RECORD.set(record := Record(is_traced))
    try:
        yield record
    finally:
        _RECORD.reset(before)


def is_tracing() -> bool:
    record = _RECORD.get()
    return record is not None and record.is_traced


def financial(clause: str, footing: Footing) -> Rule:
    """A rule of the Регламент финансовых расчетов."""
    return Rule(f"Регламент 16, {clause}", footing)


def of_volumes(clause: str, footing: Footing) -> Rule:
    """A rule of the Регламент определения объемов покупки и продажи мощности."""
    return Rule(f"Регламент 13.2, {clause}", footing)
