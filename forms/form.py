"""A form's editions: when each is in force, who gets it, and by when."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, NamedTuple

from ..calc.dated import NotInForceError
from ..calc.market import Stage
from ..calc.period import Period
from ..calc.workdays import Calendar
from .layout import Kind, Layout


class Deadline(NamedTuple):
    day: int
    months_later: int = 0
    working: bool = False
    """Whether it moves to the next working day."""
    since: date = date.min

    def falls_on(self, period: Period, calendar: Calendar) -> date:
        """In a month that is too short, on its last day (ГК РФ, ст. 192)."""
        month = Period.of(period.day(1, self.months_later))
        day = month.day(min(self.day, month.last_day.day))
        return calendar.next_working(day) if self.working else day


class Term(NamedTuple):
    """A deadline that is counted from a date in the document's rows."""

    after: str
    """The field with that date."""
    where: dict[str, Any]
    days: int = 0
    working_days: int = 0
    in_period: bool = False
    """Whether only a date of the document's own period counts."""

    def ends_on(
        self, dates: Iterable[date | None], period: Period, calendar: Calendar
    ) -> date | None:
        """Counted from the latest of the dates, since the document is not complete before it."""
        counted = [day for day in dates if day and (not self.in_period or Period.of(day) == period)]
        if not counted:
            return None
        if self.working_days:
            return calendar.working_days_after(max(counted), self.working_days)
        return max(counted) + timedelta(days=self.days)


@dataclass(frozen=True)
class Variant:
    layout: Layout
    source: str
    where: dict[str, Any]
    """What a row of the source must hold to belong to this variant."""
    to: str
    """The field that names the recipient, or a fixed recipient such as CFR."""
    codes: dict[str, dict[str, Any]]
    """Its ЭДО codes, each with a further condition on the rows."""
    sender: str = ""
    format: str = ""
    """The sender and format of a form that has no row in the catalogue."""
    per: tuple[str, ...] = ()
    """Fields with a document for each value, besides recipient and zone."""
    ledger: str = ""
    """Documents of one ledger must agree on each contract."""
    removes_from: str = ""
    """A form that listed these contracts last month, and no longer does."""
    code: str = ""
    """An ЭДО code that the regulation names, but prints no row for."""
    copies: tuple[str, ...] = ()
    """Formats that always go beside the document."""
    dated_by: str = ""
    """A field whose date, in place of the run's period, picks the edition and the period."""
    named_by: str = ""
    """A field that holds the whole file name, where another authority prescribes it."""
    unsigned: bool = False
    """Whether it goes with no electronic signature."""
    name_parts: tuple[str, ...] = ()
    """Fields whose first values end the file's name, in place of those of `per`."""


@dataclass(frozen=True)
class Edition:
    form: str
    name: str
    since: date | None
    until: date | None
    stage: Stage | None
    """None for a form that belongs to neither."""
    deadlines: tuple[Deadline, ...]
    variants: tuple[Variant, ...]
    on_request: bool = False
    """Issued only when the user names the form."""
    resumes: date | None = None
    """When it is in force again, because the edition after it lapses."""
    russian: str = ""
    """A short name for pages in Russian."""
    terms: tuple[Term, ...] = ()
    """A document is due by the earliest of these and its deadline."""

    def covers(self, day: date) -> bool:
        is_back = self.resumes is not None and self.resumes <= day
        return is_back or (self.since or date.min) <= day <= (self.until or date.max)

    def due(self, period: Period, calendar: Calendar) -> date | None:
        begun = [deadline for deadline in self.deadlines if deadline.since <= period.first_day]
        return begun[-1].falls_on(period, calendar) if begun else None


class Blank(NamedTuple):
    """A column of the table that a form is filled from."""

    field: str
    caption: str
    kind: Kind = Kind.TEXT
    default: str | None = None
    """What an empty cell shows; None if the cell must be filled."""
    choices: tuple[str, ...] = ()
    digits: int = 0
    """The length of a code of digits, whose leading zeros a spreadsheet may have dropped."""


class Questionnaire(NamedTuple):
    """A table of the input that holds all of a form's content, with no calculation."""

    table: str
    blanks: tuple[Blank, ...]
    details: tuple[str, ...] = ()
    """What the participants table must tell of the participant."""


@dataclass(frozen=True)
class Form:
    form: str
    editions: tuple[Edition, ...]
    questionnaire: Questionnaire | None = None

    def in_force(self, day: date) -> Edition | None:
        return next((edition for edition in self.editions if edition.covers(day)), None)

    def edition(self, day: date) -> Edition:
        if edition := self.in_force(day):
            return edition
        raise NotInForceError(f"form {self.form} has no edition in force on {day}")
