"""Finding the prescribed lines of text in the rows around the tables."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...forms.layout import SIGNATURE, Role, Text, blanks
from ..findings import Findings, Rule, Spot
from ..readers.grids import Grid, as_text, filled
from ..reading import Found
from .wording import Match, key, likeness, literal, match

_MOST_PIECES = 200
_LONGEST_JOIN = 4
_PARTY = re.compile(
    "получатель|отправитель|покупатель|продавец|руководителю|цфр|recipient", re.IGNORECASE
)
# The regulation prints the recipient and the sender on one line.
_SECOND_PARTY = re.compile(r"\s+(?=Отправитель\b)")
_BLANKS = re.compile(r"\s*_{3,}[_/ ]*$")  # Left for a signature.


class Piece(NamedTuple):
    text: str
    spot: Spot


def read_texts(
    grid: Grid, rows: range, expected: Sequence[Text], findings: Findings
) -> dict[str, Found]:
    """The values in the texts' blanks. A text may be split over neighbouring cells."""
    every = [
        Piece(part, grid.spot(row, column))
        for row in rows[: 10 * _MOST_PIECES]
        for column in filled(grid.rows[row])
        for part in _SECOND_PARTY.split(_BLANKS.sub("", as_text(grid.rows[row][column])))
        if part
    ]  # fmt: skip
    pieces: list[Piece | None] = [*every[:_MOST_PIECES]]
    values: dict[str, Found] = {}
    lacking: list[Text] = []
    # A text that is all blank would match anything, so the wordiest choose first.
    for text in sorted(expected, key=lambda text: -len(key(literal(text.template)))):
        if taken := _take(text, pieces):
            piece, found = taken
            values |= {name: Found(value, piece.spot) for name, value in found.values.items()}
            if not found.exact:
                findings.add(Rule.SPELLING, piece.spot, text.template, piece.text)
        else:
            lacking.append(text)

    for text in lacking:
        left = [piece for piece in pieces if piece]
        nearest = max(left, key=lambda p: likeness(literal(text.template), p.text), default=None)
        if nearest and (
            len(left) == len(lacking) == 1 or likeness(literal(text.template), nearest.text) > 0.2
        ):
            pieces[pieces.index(nearest)] = None
        else:
            nearest = Piece("", grid.spot(_probable_row(text, expected, rows, grid), 0))
        findings.add(rule_for(text), nearest.spot, text.template, nearest.text)
    for piece in pieces:
        if piece and not match(SIGNATURE.template, piece.text):
            findings.add(Rule.EXTRA_TEXT, piece.spot, "", piece.text)
    return values


def _take(text: Text, pieces: list[Piece | None]) -> tuple[Piece, Match] | None:
    for size in range(1, _LONGEST_JOIN + 1):
        for start in range(len(pieces) - size + 1):
            window = [piece for piece in pieces[start : start + size] if piece]
            joined = " ".join(piece.text for piece in window)
            if len(window) == size and (found := match(text.template, joined)):
                pieces[start : start + size] = [None] * size
                return Piece(joined, window[0].spot), found
    return None


def _probable_row(text: Text, expected: Sequence[Text], rows: range, grid: Grid) -> int:
    """The first empty row after the texts that come before this one."""
    before = expected.index(text)
    for row in rows:
        if filled(grid.rows[row]):
            before -= 1
        elif before <= 0:
            return row
    return rows.start


def rule_for(text: Text) -> Rule:
    if text.role is Role.TITLE:
        return Rule.TITLE
    if text.role is Role.LABEL:
        return Rule.LABEL
    if any(name.startswith("period") for name in blanks(text.template)):
        return Rule.PERIOD
    return Rule.PARTY if _PARTY.search(text.template) else Rule.TEXT
