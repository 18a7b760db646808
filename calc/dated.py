"""Values that the law changes on a date."""

from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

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
                f"{self.name} ({self.clause}) is known only from {min(self.values)},"
                f" not for {period}"
            )
        return self.values[max(begun)]
