"""Finding the prescribed lines of text in the rows around the tables."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ...forms.layout import SIGNATURE, Role, Text, blanks
from ..findings import Findings, Rule, Spot
from ..phrases import prescribed
from ..readers.careful import Unusable
from ..readers.grids import Grid, as_text, filled
from ..reading import Found
from .wording import Match, key, likeness, literal, match

_MOST_PIECES = 200
_MOST_ROWS = 2000
_LONGEST_JOIN = 4  # A text may be split over so many cells.
_LIKENESS_OF_REWORDED = 0.2
_PARTY = re.compile(
    "получатель|отправитель|покупатель|продавец|руководителю|цфр|recipient", re.IGNORECASE
)
# The regulation prints the recipient and the sender on one line.
_SECOND_PARTY = re.compile(r"\s+(?=Отправитель\b)")
_SIGNATURE_BLANKS = re.compile(r"\s*_{3,}[_/ ]*$")


class Piece(NamedTuple):
    """The text of one cell, or of one party if a cell names two."""

    text: str
    spot: Spot


def read_texts(
    grid: Grid, rows: range, expected: Sequence[Text], findings: Findings
) -> dict[str, Found]:
    """The values in the blanks of the expected texts. Reports missing, changed and extra text."""
    # A piece becomes None once a text has taken it.
    pieces: list[Piece | None] = [*_pieces(grid, rows)]
    values: dict[str, Found] = {}
    missing: list[Text] = []
    # A text that is all blank would match anything, so the longest wordings are matched first.
    for text in sorted(expected, key=lambda text: -_wording_length(text.template)):
        taken = _take_matching(text, pieces)
        if taken is None:
            missing.append(text)
            continue
        piece, matched = taken
        for name, value in matched.values.items():
            values[name] = Found(value=value, spot=piece.spot)
        if not matched.exact:
            findings.add(Rule.SPELLING, piece.spot, prescribed(text.template), piece.text)

    for text in missing:
        if reworded := _take_reworded(text, pieces, is_only_missing=len(missing) == 1):
            findings.add(rule_for(text), reworded.spot, prescribed(text.template), reworded.text)
        else:
            spot = grid.spot(_probable_row(text, expected, rows, grid), 0)
            findings.add(rule_for(text), spot, prescribed(text.template), "")
    for piece in pieces:
        if piece and not match(SIGNATURE.template, piece.text):
            findings.add(Rule.EXTRA_TEXT, piece.spot, "", piece.text)
    return values


def _pieces(grid: Grid, rows: range) -> list[Piece]:
    pieces: list[Piece] = []
    for row in rows[:_MOST_ROWS]:
        for column in filled(grid.rows[row]):
            cell = grid.rows[row][column]
            for part in [cell] if isinstance(cell, Unusable) else _parts(as_text(cell)):
                pieces.append(Piece(text=part, spot=grid.spot(row, column)))
    return pieces[:_MOST_PIECES]


@lru_cache(maxsize=2**10)
def _parts(text: str) -> list[str]:
    """A cell's text without the blanks for a signature, split if it names two parties."""
    return list(filter(None, _SECOND_PARTY.split(_SIGNATURE_BLANKS.sub("", text))))


@cache
def _wording_length(template: str) -> int:
    return len(key(literal(template)))


def _take_matching(text: Text, pieces: list[Piece | None]) -> tuple[Piece, Match] | None:
    """Takes out the fewest neighbouring pieces that have the text's wording, and joins them."""
    for start, piece in enumerate(pieces):  # Hot path: a text nearly always has one cell.
        if piece and (found := match(text.template, piece.text)):
            pieces[start] = None
            return piece, found
    for size in range(2, _LONGEST_JOIN + 1):
        for start in range(len(pieces) - size + 1):
            window = [piece for piece in pieces[start : start + size] if piece]
            joined = " ".join(piece.text for piece in window)
            if len(window) == size and (found := match(text.template, joined)):
                pieces[start : start + size] = [None] * size
                return Piece(text=joined, spot=window[0].spot), found
    return None


def _take_reworded(text: Text, pieces: list[Piece | None], is_only_missing: bool) -> Piece | None:
    """Takes out the piece most like a missing text, if it is alike enough or the only choice."""
    wording = literal(text.template)
    remaining = [piece for piece in pieces if piece]
    if not remaining:
        return None
    nearest = max(remaining, key=lambda piece: likeness(wording, piece.text))
    is_only_choice = is_only_missing and len(remaining) == 1
    if not is_only_choice and likeness(wording, nearest.text) <= _LIKENESS_OF_REWORDED:
        return None
    pieces[pieces.index(nearest)] = None
    return nearest


def _probable_row(text: Text, expected: Sequence[Text], rows: range, grid: Grid) -> int:
    """Where a missing text should stand: the first empty row after the texts that precede it."""
    before = expected.index(text)
    for row in rows:
        if filled(grid.rows[row]):
            before -= 1
        elif before <= 0:
            return row
    return rows.start


def rule_for(text: Text) -> Rule:
    """The rule that is broken if this text is missing or reworded."""
    if text.role is Role.TITLE:
        return Rule.TITLE
    if text.role is Role.LABEL:
        return Rule.LABEL
    if any(name.startswith(("period", "month_and_year")) for name in blanks(text.template)):
        return Rule.PERIOD
    return Rule.PARTY if _PARTY.search(text.template) else Rule.TEXT
