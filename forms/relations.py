"""Equations between a form's figures, which `orem check` holds a document to."""

import re
from typing import NamedTuple

VAT_RATE = "VAT"
_EQUATION = re.compile(r"(\w+) (=|≈) (\w+) ([-+*/]) (\w+)((?: [-+] \w+)*)")


class Relation(NamedTuple):
    target: str
    left: str
    operator: str
    right: str
    slack: int = 0
    """In the target's last place."""
    more: tuple[str, ...] = ()
    """Further terms of a sum, each after its sign."""

    @property
    def signs(self) -> tuple[int, ...]:
        """Of a sum's terms."""
        return 1, *(1 if sign == "+" else -1 for sign in (self.operator, *self.more[::2]))

    @property
    def fields(self) -> tuple[str, ...]:
        names = (self.target, self.left, self.right, *self.more[1::2])
        return tuple(name for name in names if name != VAT_RATE)

    def __str__(self) -> str:
        return " ".join([self.target, "=", self.left, self.operator, self.right, *self.more])


def parse_relation(text: str) -> Relation:
    match = _EQUATION.fullmatch(text)
    if not match or (match[6] and match[4] in "*/"):
        raise ValueError(f"{text!r} is not an equation such as 'total = cost + vat'")
    return Relation(
        match[1], match[3], match[4], match[5], int(match[2] == "≈"), tuple(match[6].split())
    )


def with_own(common: list[str], own: list[str]) -> tuple[Relation, ...]:
    """A form's own equation takes the place of a common one between the same fields."""
    relations = map(parse_relation, [*common, *own])
    return tuple({frozenset(relation.fields): relation for relation in relations}.values())
