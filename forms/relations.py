"""Equations between a form's figures, which `orem check` holds a document to."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from ..language import tr

VAT_RATE = "VAT"
_EQUATION = re.compile(
    r"(?P<target>\w+) (?P<equals>=|≈) (?P<left>\w+) (?P<operator>[-+*/]) (?P<right>\w+)"
    r"(?P<more>(?: [-+] \w+)*)"
)


class Relation(NamedTuple):
    """`target = left operator right`, and perhaps more terms."""

    target: str
    left: str
    operator: str
    right: str
    slack: int = 0
    """How far the target may be off, in units of its last decimal place."""
    more: tuple[str, ...] = ()
    """Further terms of a sum, each after its sign: ("+", "fine", "-", "refund")."""

    @property
    def signs(self) -> tuple[int, ...]:
        """1 or -1 for each term of a sum."""
        return 1, *(1 if sign == "+" else -1 for sign in (self.operator, *self.more[::2]))

    @property
    def fields(self) -> tuple[str, ...]:
        """The target, then the fields on the right-hand side."""
        names = (self.target, self.left, self.right, *self.more[1::2])
        return tuple(name for name in names if name != VAT_RATE)

    def __str__(self) -> str:
        return " ".join([self.target, "=", self.left, self.operator, self.right, *self.more])


@cache
def parse_relation(text: str) -> Relation:
    match = _EQUATION.fullmatch(text)
    if not match or (match["more"] and match["operator"] in "*/"):
        raise ValueError(tr("{text!r} is not an equation such as 'total = cost + vat'", text=text))
    relation = Relation(
        target=match["target"],
        left=match["left"],
        operator=match["operator"],
        right=match["right"],
        slack=1 if match["equals"] == "≈" else 0,
        more=tuple(match["more"].split()),
    )
    is_rate_elsewhere = VAT_RATE in (relation.target, relation.left, *relation.more)
    if is_rate_elsewhere or (relation.right == VAT_RATE and relation.operator != "*"):
        raise ValueError(
            tr(
                "{text!r} may have {VAT_RATE} only as in 'vat = cost * {VAT_RATE}'",
                text=text,
                VAT_RATE=VAT_RATE,
            )
        )
    return relation


def combined(common: Iterable[Relation], own: Iterable[Relation]) -> tuple[Relation, ...]:
    """All the equations, with a form's own in place of a common one between the same fields."""
    by_fields = {frozenset(relation.fields): relation for relation in (*common, *own)}
    return tuple(by_fields.values())
