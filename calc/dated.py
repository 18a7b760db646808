"""Values that the law changes on a date."""

from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from ..language import tr
from .errors import OremError
from .period import Period

T = TypeVar("T")


class NotInForceError(OremError):
    """No rule or edition covers the date."""


@dataclass(frozen=True)
class Dated(Generic[T]):
    """A value with a history: each entry holds from its date until the next one."""

    name: str
    clause: str
    values: dict[date, T]

    def at(self, period: Period) -> T:
        """The value in force on the period's first day."""
        begun = [since for since in self.values if since <= period.first_day]
        if not begun:
            raise NotInForceError(
                tr(
                    "{name} ({clause}) is known only from {since}, not for {period}",
                    name=self.name,
                    clause=self.clause,
                    since=min(self.values),
                    period=period,
                )
            )
        return self.values[max(begun)]
