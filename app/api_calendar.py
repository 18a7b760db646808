"""The API's timetables: of a month, and of the terms that run from an event."""

from collections.abc import Iterable, Mapping
from datetime import date
from difflib import get_close_matches
from typing import TYPE_CHECKING, TypeAlias, cast

from ..calc.errors import OremError
from ..calc.period import Period
from ..language import joined, tr
from ..system.paths import user_path
from .arguments import PathName, as_library, as_names, as_period

if TYPE_CHECKING:
    from ..calc.procedures.terms import Trigger
    from ..kinds.month.timetable import Timetable

DatedEvents: TypeAlias = str | Mapping[str, str | date] | Iterable[str]


def calendar(
    period: str | Period | None = None,
    *,
    days_off: PathName | None = None,
    own_forms: PathName | None = None,
    after: DatedEvents = (),
) -> "Timetable":
    """Every deadline and payment date of a month, and the terms that run from events.

    `after` maps events to their dates, or lists them as EVENT=DATE. `calendar_terms` names them.
    """
    from ..calc.workdays import Calendar
    from ..inputs.market import read_calendar
    from ..kinds.month.timetable import Timetable, timetable, with_terms

    happened = _dated_triggers(after)
    if period is None and not happened:
        raise OremError(tr("give --period, or --after EVENT=DATE; --after alone lists the events"))
    days = Calendar() if days_off is None else read_calendar(user_path(days_off))
    library = as_library(own_forms)
    if period is None:
        return with_terms(Timetable(period=None, events=(), warnings=()), happened, days)
    return with_terms(timetable(as_period(period), days, library), happened, days)


def calendar_terms(events: str | Iterable[str] = ()) -> "list[Trigger]":
    """The events that `calendar` counts from, each with its terms; by default, all of them."""
    from ..calc.procedures.triggers import TRIGGERS

    return list(dict.fromkeys(map(_trigger, as_names(events) or TRIGGERS)))


def _dated_triggers(after: DatedEvents) -> list[tuple["Trigger", date]]:
    from ..inputs.tables.dates import read_date

    if isinstance(after, Mapping):
        pairs = list(cast(Mapping[str, str | date], after).items())
    else:
        pairs = [(name, day) for name, _, day in (each.partition("=") for each in as_names(after))]
    dated: list[tuple[Trigger, date]] = []
    for name, day in pairs:
        trigger = _trigger(name)
        if not day:
            raise OremError(
                tr("{event} has no date; write it as {event}=2019-09-02", event=trigger.name)
            )
        try:
            dated.append((trigger, read_date(str(day))))
        except ValueError as error:
            raise OremError(joined(": ", [trigger.name, error])) from None
    return list(dict.fromkeys(dated))


def _trigger(name: str) -> "Trigger":
    from ..calc.procedures.triggers import TRIGGERS

    spelt = name.strip().lower().replace("_", "-").replace("8.1а", "8.1a")  # А may be Cyrillic.
    if spelt in TRIGGERS:
        return TRIGGERS[spelt]
    hint = joined(
        "",
        (
            tr(" (did you mean {event}?)", event=near)
            for near in get_close_matches(spelt, TRIGGERS, n=1)
        ),
    )
    raise OremError(
        tr(
            "there is no event {name!r}{hint}; `orem calendar --after` lists them",
            name=name,
            hint=hint,
        )
    )
