"""Gathering faults, so that the user sees them all at once."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..calc.errors import Fault, InputError, Place

# Look-alikes that a Russian keyboard puts into a Latin word.
_TO_LATIN = str.maketrans("авекмнорстух", "abekmhopctyx")


@dataclass
class Report:
    faults: list[Fault] = field(default_factory=list[Fault])
    warnings: list[Fault] = field(default_factory=list[Fault])

    def fault(self, place: Place, message: str) -> None:
        self.faults.append(Fault(place, message))

    def warn(self, place: Place, message: str) -> None:
        self.warnings.append(Fault(place, message))

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(sorted(dict.fromkeys(self.faults), key=_position), self.warnings)


def _position(fault: Fault) -> tuple[str, str, int]:
    return fault.place.file, fault.place.sheet, fault.place.row


def nearest(word: str, known: Iterable[str], cutoff: float = 0.74) -> str | None:
    """The known word that `word` is probably a misspelling of."""
    by_shape = {name.casefold().translate(_TO_LATIN): name for name in known}
    found = difflib.get_close_matches(word.casefold().translate(_TO_LATIN), by_shape, 1, cutoff)
    return by_shape[found[0]] if found else None


def did_you_mean(word: str, known: Iterable[str]) -> str:
    guess = nearest(word, known)
    return f" (did you mean {guess}?)" if guess else ""
