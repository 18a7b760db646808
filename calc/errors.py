"""Faults as values, and the exceptions that carry them to the user."""

from collections.abc import Iterable
from typing import NamedTuple


class Place(NamedTuple):
    """Where in the user's files something stands."""

    file: str = ""
    sheet: str = ""
    row: int = 0
    column: str = ""

    def at(self, column: str) -> "Place":
        return self._replace(column=column)

    def __str__(self) -> str:
        parts = (
            self.file,
            self.sheet and f"sheet {self.sheet}",
            f"row {self.row}" if self.row else "",
            self.column and f"column {self.column}",
        )
        return ", ".join(part for part in parts if part)


NOWHERE = Place()


class Fault(NamedTuple):
    """One thing that is wrong or worth a warning."""

    place: Place
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place != NOWHERE else self.message


class Note(Fault):
    """A remark that only informs. It travels among the warnings, but never stops a strict run."""

    __slots__ = ()


class OremError(Exception):
    """A failure that the user can mend. Its text says how."""


class InputError(OremError):
    """Every fault found in an input."""

    def __init__(self, faults: Iterable[Fault], warnings: Iterable[Fault] = ()) -> None:
        self.faults = tuple(faults)
        self.warnings = tuple(warnings)
        super().__init__(self.faults, self.warnings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class SettlementError(OremError):
    """The input is well formed, but the rules give no result for it."""
