"""Faults as values, and the exceptions that carry them to the user."""

from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import NamedTuple

from ..language import Text, joined, tr


class Heading(NamedTuple):
    """A column as the user's own file has it."""

    caption: str
    letter: str


class HeadedSheet(str):
    """A sheet's name, which may be empty, with the heading of each of its table's columns.

    As a part of the name, the headings reach every place on the sheet at no cost for each row.
    """

    headings: Mapping[str, Heading]


class Place(NamedTuple):
    """Where in the user's files something stands."""

    file: str = ""
    sheet: str = ""
    row: int = 0
    column: str = ""
    """The product's name for it. `heading` has the file's."""

    @property
    def heading(self) -> Heading:
        """The column's caption and letter. The letter is empty if the file has no such column."""
        if isinstance(self.sheet, HeadedSheet) and self.column in self.sheet.headings:
            return self.sheet.headings[self.column]
        return Heading(caption=self.column, letter="")

    def at(self, column: str) -> "Place":
        return self._replace(column=column)

    def without_folder(self) -> "Place":
        is_path = not isinstance(self.file, Text)  # Else it is a table's name, with no file.
        return self._replace(file=PurePath(self.file).name) if is_path else self

    def __str__(self) -> str:
        parts = (
            self.file,
            self.sheet and tr("sheet {name}", name=self.sheet),
            tr("row {number}", number=self.row) if self.row else "",
            self.column and tr("column {name}", name=self.heading.caption),
        )
        return joined(", ", [part for part in parts if part])


NOWHERE = Place()


class Fault(NamedTuple):
    """One thing that is wrong or worth a warning."""

    place: Place
    message: str

    def __str__(self) -> str:
        return joined(": ", self) if self.place != NOWHERE else str(self.message)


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
        return joined("\n", self.faults)


class SettlementError(OremError):
    """The input is well formed, but the rules give no result for it."""
