"""Which calculations a participant's applications ask for (Методика, п. 1.1.4, прил. 1)."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import Any, NamedTuple

from ..period import MONTHS, MONTHS_GENITIVE, Period


class Item(StrEnum):
    """Items 8 to 12 of the application, by the columns that hold them."""

    CAPACITY_REVENUE = "capacity_revenue"
    CAPACITY_OBLIGATIONS = "capacity_obligations"
    REGULATED_HOURS = "regulated_hours"
    BALANCING_HOURS = "balancing_hours"
    DAY_AHEAD_HOURS = "day_ahead_hours"


# Items 10 to 12 are free text, and the printed form itself misspells «Не проиводить».
_REFUSAL = re.compile(r"\W*(?:(?:не\b|непро|нет\b|no\b)\D*)?", re.IGNORECASE)
_MONTH_NUMBERS = {
    name: number for names in (MONTHS, MONTHS_GENITIVE) for number, name in enumerate(names, 1)
}


class _Application(NamedTuple):
    month: tuple[int, int] | None
    """The year and month that it names; None if it stands for any."""
    asked: set[Item]


class Requests:
    """The applications, each for one point and the month that it names."""

    def __init__(self, applications: Iterable[Mapping[str, Any]]) -> None:
        self._by_point: defaultdict[tuple[str, str], list[_Application]] = defaultdict(list)
        for row in applications:
            month = _named_month(row.get("claimed_period", ""))
            asked = {item for item in Item if item not in row or not _REFUSAL.fullmatch(row[item])}
            self._by_point[row["participant"], row.get("gtp", "")].append(
                _Application(month=month, asked=asked)
            )

    def asks(self, item: Item, participant: str, gtp: str, period: Period) -> bool:
        """Whether any application for this point and month asks for `item`; true with none."""
        answers = [
            item in asked
            for month, asked in self._by_point.get((participant, gtp), ())
            if month in (None, (period.year, period.month))
        ]
        return not answers or any(answers)


def _named_month(text: str) -> tuple[int, int] | None:
    """The year and month of item 7; None unless its free text names just one month."""
    words = re.findall(r"[0-9]+|[а-я]+", text.casefold())
    years = [word for word in words if word.isdigit() and len(word) == 4]
    months = [
        _MONTH_NUMBERS[word] if word in _MONTH_NUMBERS else int(word)
        for word in words
        if word in _MONTH_NUMBERS or (word.isdigit() and len(word) <= 2)
    ]
    is_other_span = any(word.startswith(("кв", "полугод")) for word in words)
    if len(years) != 1 or len(months) != 1 or is_other_span or not 1 <= months[0] <= len(MONTHS):
        return None
    return int(years[0]), months[0]
