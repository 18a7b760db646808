"""A form's editions: when each is in force, who gets it, and by when."""

import re
from calendar import monthrange
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from ..calc.dated import NotInForceError
from ..calc.market import Stage
from ..calc.period import Period
from ..calc.workdays import Calendar
from ..language import tr
from .layout import Conditions, Kind, Layout
from .schedule import EditionDates, Span


class Deadline(NamedTuple):
    """A day of the month, counted from the settlement period."""

    day: int
    months_later: int = 0
    working: bool = False
    """Whether it moves to the next working day."""
    since: date = date.min
    """It applies to periods that begin on this day or later."""

    def falls_on(self, period: Period, calendar: Calendar) -> date:
        """The deadline's date; in a month that is too short, its last day (ГК РФ, ст. 192)."""
        first_day = period.day(1, self.months_later)
        _, month_length = monthrange(first_day.year, first_day.month)
        day = first_day.replace(day=min(self.day, month_length))
        return calendar.next_working(day) if self.working else day


class Term(NamedTuple):
    """A deadline that is counted from a date in the document's rows."""

    after: str
    """The field with that date."""
    where: Conditions
    days: int = 0
    working_days: int = 0
    in_period: bool = False
    """Whether only a date of the document's own period counts."""

    def ends_on(
        self, dates: Iterable[date | None], period: Period, calendar: Calendar
    ) -> date | None:
        """The last day, counted from the latest date, as the document is incomplete before it."""
        counted = [day for day in dates if day and (not self.in_period or Period.of(day) == period)]
        if not counted:
            return None
        if self.working_days:
            return calendar.working_days_after(max(counted), self.working_days)
        return max(counted) + timedelta(days=self.days)


@dataclass(frozen=True)
class Variant:
    """One layout of an edition, with the rows that it lists and the parties that get it."""

    layout: Layout
    source: str
    where: Conditions
    """What a row of the source must hold to belong to this variant."""
    to: str
    """The field that names the recipient, or a fixed recipient such as CFR."""
    codes: dict[str, Conditions]
    """Its ЭДО codes, each with a further condition on the rows."""
    sender: str = ""
    format: str = ""
    """The sender and format of a form that has no row in the catalogue."""
    per: tuple[str, ...] = ()
    """Each value of these fields gets its own document, as each recipient and zone does."""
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
    not_sent: str = ""
    """Why a form with no printed catalogue row gets no derived one, and is not dispatched."""
    published: bool = False
    """Whether its derived row puts it in the recipient's section of the site, not in the mail."""
    file_name: str = ""
    """The file's name, with fields in braces, in place of the usual one."""
    ats: "Variant | None" = None
    """The same document as АТС names it and lays it out."""
    usual: "Variant | None" = None
    """In a run in АТС's layout: what a recipient gets if this variant has no rows for it."""


@dataclass(frozen=True)
class Edition:
    """A form as it is prescribed for a span of days."""

    form: str
    name: str
    since: date | None
    until: date | None
    stage: Stage | None
    """Advance or final; None for a form that is issued at either stage."""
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
    superseded: tuple[Span, ...] = ()
    """The days after `resumes` on which a later edition holds instead."""

    def covers(self, day: date) -> bool:
        """Whether it is in force on `day`."""
        dates = EditionDates(
            since=self.since, until=self.until, resumes=self.resumes, superseded=self.superseded
        )
        return dates.covers(day)

    def due(self, period: Period, calendar: Calendar) -> date | None:
        """The date that the latest deadline in force gives, if there is one."""
        begun = [deadline for deadline in self.deadlines if deadline.since <= period.first_day]
        latest = max(begun, key=lambda deadline: deadline.since, default=None)
        return latest.falls_on(period, calendar) if latest else None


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


class DateOrder(NamedTuple):
    """Two dates of an input row, of which one cannot come before the other."""

    earlier: str
    later: str
    may_coincide: bool


class Questionnaire(NamedTuple):
    """A table of the input that holds all of a form's content, with no calculation."""

    table: str
    blanks: tuple[Blank, ...]
    details: tuple[str, ...] = ()
    """What the participants table must tell of the participant."""
    date_order: tuple[DateOrder, ...] = ()


@dataclass(frozen=True)
class Form:
    form: str
    editions: tuple[Edition, ...]
    """Oldest first."""
    questionnaire: Questionnaire | None = None

    @property
    def number(self) -> str:
        """As the regulations print it, such as 29а; empty if `form` is only our word for it."""
        is_number = re.fullmatch(r"x?[0-9.]+[abg]?", self.form)
        return self.form.translate(str.maketrans("xabg", "Хабг")) if is_number else ""

    def in_force(self, day: date) -> Edition | None:
        """The edition in force on `day`, if there is one."""
        return next((edition for edition in self.editions if edition.covers(day)), None)

    def in_force_or_latest(self, day: date) -> Edition:
        """An edition to describe the form by, even on a day that none covers."""
        return self.in_force(day) or self.editions[-1]

    def edition(self, day: date) -> Edition:
        """The edition in force on `day`; raises `NotInForceError` if there is none."""
        if edition := self.in_force(day):
            return edition
        raise NotInForceError(
            tr("form {form} has no edition in force on {day}", form=self.form, day=day)
        )
