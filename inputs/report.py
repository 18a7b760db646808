"""Gathering faults, so that the user sees them all at once."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePath

from ..calc.errors import Fault, InputError, Note, Place
from ..language import Text, joined, tr

# Look-alikes that a Russian keyboard puts into a Latin word.
_TO_LATIN = str.maketrans("авекмнорстух", "abekmhopctyx")

# How many places a folded line names besides its own.
PLACES_NAMED = 3
_COUNT = "\0count\0"  # Stands for the count in a folded line.


@dataclass
class _Fold:
    """The warnings of one kind, which share the line at `index` of the report's warnings."""

    index: int
    first: Fault
    seen: set[Fault]
    named: list[str] = field(default_factory=list[str])
    line: Text | None = None
    """The line with its count left open. It is worded seldom, as every row may have a warning."""

    def add(self, warning: Fault) -> Fault:
        """The line that stands for them all, with `warning` counted unless it is a repeat."""
        if warning not in self.seen and len(self.named) <= PLACES_NAMED:
            where = _what_differs(warning.place, self.first.place)
            if where and where not in self.named:
                self.named.append(where)
                self.line = None
        self.seen.add(warning)
        others = len(self.seen) - 1
        if not others:
            return self.first
        self.line = self.line or self._worded()
        message = self.line.map(lambda line: line.replace(_COUNT, str(others)))
        return type(self.first)(self.first.place, message)

    def _worded(self) -> Text:
        shown = self.named[:PLACES_NAMED]
        if len(self.named) > PLACES_NAMED:
            shown.append("...")
        return tr(
            "{message} (and {others} more{places})",
            message=self.first.message,
            others=_COUNT,
            places=": " + joined("; ", shown) if shown else "",
        )


@dataclass
class Report:
    faults: list[Fault] = field(default_factory=list[Fault])
    warnings: list[Fault] = field(default_factory=list[Fault])
    """Warnings and notes, one line for each kind."""
    _folds: dict[tuple[type[Fault], str], _Fold] = field(
        default_factory=dict[tuple[type[Fault], str], _Fold], init=False, repr=False, compare=False
    )

    def fault(self, place: Place, message: str) -> None:
        self.faults.append(Fault(place, message))

    def warn(self, place: Place, message: str, kind: str = "") -> None:
        """Add a warning. Those of one `kind`, or else of one message, fold into the first."""
        self._fold(Fault(place, message), kind)

    def note(self, place: Place, message: str, kind: str = "") -> None:
        """Add a remark that only informs. Notes fold as warnings do, but never with them."""
        self._fold(Note(place, message), kind)

    def warn_again(self, place: Place, kind: str) -> bool:
        """Count one more warning of `kind`, which needs no words. False if there is no first."""
        fold = self._folds.get((Fault, kind))
        if fold:
            self.warnings[fold.index] = fold.add(Fault(place, fold.first.message))
        return fold is not None

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(sorted(dict.fromkeys(self.faults), key=_position), self.warnings)

    def _fold(self, warning: Fault, kind: str) -> None:
        key = (type(warning), kind or warning.message)
        if fold := self._folds.get(key):
            self.warnings[fold.index] = fold.add(warning)
        else:
            self._folds[key] = _Fold(index=len(self.warnings), first=warning, seen={warning})
            self.warnings.append(warning)


def _what_differs(place: Place, first: Place) -> str:
    """`place` without what the reader already knows from `first`."""
    if place.file != first.file:
        in_same_folder = PurePath(f"{place.file}").parent == PurePath(f"{first.file}").parent
        return str(place.without_folder() if in_same_folder else place)
    if place.sheet != first.sheet:
        return str(place._replace(file=""))
    row = 0 if place.row == first.row else place.row
    return str(Place(row=row, column="" if place.column == first.column else place.heading.caption))


def _position(fault: Fault) -> tuple[str, str, int]:
    return fault.place.file, fault.place.sheet, fault.place.row


def nearest(word: str, known: Iterable[str], cutoff: float = 0.74) -> str | None:
    """The known word that `word` is probably a misspelling of."""
    by_shape = {name.casefold().translate(_TO_LATIN): name for name in known}
    found = difflib.get_close_matches(word.casefold().translate(_TO_LATIN), by_shape, 1, cutoff)
    return by_shape[found[0]] if found else None


def did_you_mean(word: str, known: Iterable[str]) -> str:
    guess = nearest(word, known)
    return tr(" (did you mean {guess}?)", guess=guess) if guess else ""
