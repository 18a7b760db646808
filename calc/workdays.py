"""The Russian production calendar."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache

from ..language import tr
from .errors import NOWHERE, Fault

# Years whose decrees on moving days off are in `holidays` and have been compared day by day.
KNOWN_YEARS = range(2011, 2028)

# Days off that `holidays` 0.111 lacks.
MISSING_DAYS_OFF = frozenset({date(2014, 3, 10), date(2020, 7, 1)})


@dataclass(frozen=True)
class Calendar:
    """Working days. `overrides` maps the user's own days to whether they are worked."""

    overrides: Mapping[date, bool] = field(default_factory=dict[date, bool])

    def is_working(self, day: date) -> bool:
        return self.overrides.get(day, day not in _days_off(day.year))

    def next_working(self, day: date) -> date:
        """The day itself, or the first working day after it."""
        while not self.is_working(day):
            day += timedelta(days=1)
        return day

    def working_days_after(self, day: date, count: int) -> date:
        """The last of `count` working days, which begin on the day after (ГК РФ, ст. 191)."""
        for _ in range(count):
            day = self.next_working(day + timedelta(days=1))
        return day

    def knows(self, year: int) -> bool:
        return year in KNOWN_YEARS or any(day.year == year for day in self.overrides)

    def warnings(self, years: Iterable[int]) -> list[Fault]:
        """One for each of the years whose moved days off are not known."""
        return [
            Fault(
                NOWHERE,
                tr(
                    "the calendar of {year} is not known: only weekends and public holidays"
                    " count as days off. List the year's moved days in a days_off table",
                    year=year,
                ),
            )
            for year in years
            if not self.knows(year)
        ]


@cache
def _days_off(year: int) -> frozenset[date]:
    import holidays  # Slow to import, and most commands need no calendar.

    russia = holidays.country_holidays("RU", years=year)
    days = map(
        date.fromordinal, range(date(year, 1, 1).toordinal(), date(year + 1, 1, 1).toordinal())
    )
    return MISSING_DAYS_OFF | {day for day in days if not russia.is_working_day(day)}
