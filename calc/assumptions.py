"""Our choices where the regulations are silent or their formula is lost.

Those here are shared. A kind declares its own beside its rules, and lists them in its `Kind`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from .rule import ASSUMED, Rule


@dataclass(frozen=True, eq=False)
class Assumption(Rule):
    key: str
    russian: str
    """Its wording on a run's page."""
    forms: tuple[str, ...]
    """The forms whose issue makes it bear on a month."""
    bears_on_advances: bool = False


def assume(
    key: str, clause: str, russian: str, forms: Sequence[str] = (), bears_on_advances: bool = False
) -> Assumption:
    """An assumed rule. A bare clause («п. …» or «прил. …») is one of Регламент 16."""
    return Assumption(
        clause=f"Регламент 16, {clause}" if clause.startswith("п") else clause,
        footing=ASSUMED,
        key=key,
        russian=russian,
        forms=tuple(forms),
        bears_on_advances=bears_on_advances,
    )


SPREAD = assume(
    "spread",
    "прил. 56, п. 3.2, вместо прил. 90",
    "При распределении суммы остаток округления относится на наибольшую долю. Мощность"
    " округляется до 0,001 МВт.",
    bears_on_advances=True,
)
CAPACITY_MATRIX = assume(
    "capacity_matrix",
    "прил. 56, п. 5",
    "Матрица прикреплений по мощности строится и балансируется так же, как в неценовых зонах.",
    bears_on_advances=True,
)
MENDED_CELL = assume(
    "mended_cell",
    "прил. 56, п. 5.2",
    "Стоимость, попавшая в ячейку матрицы без объема, переносится на другие ячейки покупателя.",
)
HALVES = assume(
    "halves",
    "п. 13.1.3.2; прил. 56, п. 6.1",
    "Аванс уплачивается равными половинами.",
    bears_on_advances=True,
)

SHARED_ASSUMPTIONS = (SPREAD, CAPACITY_MATRIX, MENDED_CELL, HALVES)
