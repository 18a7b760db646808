"""Equations between a form's figures, which `orem check` holds a document to."""

import re
from typing import NamedTuple

VAT_RATE = "VAT"
_EQUATION = re.compile(r"(\w+) (=|≈) (\w+) ([-+*/]) (\w+)")


class Relation(NamedTuple):
    target: str
    left: str
    operator: str
    right: str
    slack: int = 0
    """In the target's last place."""

    @property
    def fields(self) -> tuple[str, ...]:
        return tuple(name for name in (self.target, self.left, self.right) if name != VAT_RATE)

    def __str__(self) -> str:
        return f"{self.target} = {self.left} {self.operator} {self.right}"


def parse_relation(text: str) -> Relation:
    match = _EQUATION.fullmatch(text)
    if not match:
        raise ValueError(f"{text!r} is not an equation such as 'total = cost + vat'")
    return Relation(match[1], match[3], match[4], match[5], slack=int(match[2] == "≈"))


def with_own(common: list[str], own: list[str]) -> tuple[Relation, ...]:
    """A form's own equation takes the place of a common one between the same fields."""
    relations = map(parse_relation, [*common, *own])
    return tuple({frozenset(relation.fields): relation for relation in relations}.values())
