"""The settlement period: one calendar month."""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from ..language import tr

DECEMBER = 12
MONTHS = (
    "январь", "февраль", "март", "апрель", "май", "июнь",
    "июль", "август", "сентябрь", "октябрь", "ноябрь", "декабрь",
)  # fmt: skip
MONTHS_GENITIVE = (
    "января", "февраля", "марта", "апреля", "мая", "июня",
    "июля", "августа", "сентября", "октября", "ноября", "декабря",
)  # fmt: skip


@dataclass(frozen=True, order=True)
class Period:
    year: int
    month: int

    def __post_init__(self) -> None:
        if not 1 <= self.month <= 12:
            raise ValueError(
                tr("there is no month {month}; write a period as 2018-07", month=self.month)
            )
        if not 2000 <= self.year <= 2100:
            raise ValueError(tr("the year {year} is outside 2000–2100", year=self.year))

    @classmethod
    def parse(cls, text: str) -> "Period":
        match = re.fullmatch(r"([0-9]{4})-([0-9]{2})", text)
        if not match:
            raise ValueError(tr("{text!r} is not a period; write it as 2018-07", text=text))
        return cls(int(match[1]), int(match[2]))

    @classmethod
    def of(cls, day: date) -> "Period":
        return cls(day.year, day.month)

    @cached_property
    def first_day(self) -> date:
        return self.day(1)

    @cached_property
    def last_day(self) -> date:
        return self.day(monthrange(self.year, self.month)[1])

    @property
    def previous(self) -> "Period":
        return Period.of(self.day(1, months_later=-1))

    def months_since(self, day: date) -> int:
        return (self.year - day.year) * 12 + self.month - day.month

    def day(self, number: int, months_later: int = 0) -> date:
        year, month = divmod(self.year * 12 + self.month - 1 + months_later, 12)
        return date(year, month + 1, number)

    def in_russian(self) -> str:
        """As a Russian message writes it: «июль 2018»."""
        return f"{MONTHS[self.month - 1]} {self.year}"

    def __str__(self) -> str:
        return f"{self.year}-{self.month:02}"
