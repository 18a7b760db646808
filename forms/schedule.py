"""Which of a form's editions is in force on which days."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

_DAY = timedelta(days=1)


class Span(NamedTuple):
    """Consecutive days, both ends included."""

    first: date
    last: date

    def covers(self, day: date) -> bool:
        return self.first <= day <= self.last


class EditionDates(NamedTuple):
    since: date | None
    until: date | None
    resumes: date | None
    superseded: tuple[Span, ...] = ()
    """The days after `resumes` on which a later edition holds instead."""

    @property
    def spans(self) -> list[Span]:
        """The days that it claims, before `superseded` is taken out."""
        first = Span(self.since or date.min, self.until or date.max)
        return [first, Span(self.resumes, date.max)] if self.resumes else [first]

    def covers(self, day: date) -> bool:
        is_claimed = any(span.covers(day) for span in self.spans)
        return is_claimed and not any(span.covers(day) for span in self.superseded)


def scheduled(declared: Sequence[EditionDates]) -> list[EditionDates]:
    """The dates of editions, oldest first, adjusted so that no day has two editions.

    An edition ends when the next begins. One that resumes gives way to any later one in force.
    """
    dates = list(declared)
    for index, edition in enumerate(declared):
        if edition.resumes:
            _prepare_resumption(dates, declared, index, edition.resumes)
    for index, following in enumerate(declared[1:]):
        dates[index] = _ended_before(dates[index], following.since or date.max)
    return [_giving_way(edition, dates[index + 1 :]) for index, edition in enumerate(dates)]


def _prepare_resumption(
    dates: list[EditionDates], declared: Sequence[EditionDates], index: int, day: date
) -> None:
    """Adjusts in `dates` the editions that begin after the one at `index` and before `day`."""
    between = [i for i in range(index + 1, len(dates)) if (dates[i].since or date.min) < day]
    lapsing = next((i for i in between if declared[i].until), None)
    if lapsing is None:
        # None has `until`, so `resumes` alone says when they lapse.
        for i in between:
            dates[i] = _ended_before(dates[i], day)
    elif not dates[lapsing - 1].resumes:
        # An edition was put in before the one that lapses, so that is the one to come back.
        dates[lapsing - 1] = dates[lapsing - 1]._replace(resumes=day)


def _ended_before(edition: EditionDates, day: date) -> EditionDates:
    return edition._replace(until=min(edition.until or date.max, day - _DAY))


def _giving_way(edition: EditionDates, later: Sequence[EditionDates]) -> EditionDates:
    if not edition.resumes:
        return edition
    taken = [span for each in later for span in each.spans if span.last >= edition.resumes]
    if any(span.first <= edition.resumes and span.last == date.max for span in taken):
        return edition._replace(resumes=None)
    return edition._replace(superseded=tuple(taken))
