"""Words and assumptions that the release named, and that the product no longer uses."""

from typing import TypeVar

from ...calc.assumptions import assume
from ...calc.capacity.records import GenerationPoint
from ...calc.lost_revenue.records import OtherCapacity
from ...kinds.month import tables

Point = TypeVar("Point", GenerationPoint, OtherCapacity)

# For programmers.
SAMPLE_KINDS = (
    "capacity (the default), capacity-full, ncz, lost-revenue, applications, metering, debtor"
)
# For programmers.
ANSWERS = {
    "intact": "intact",
    "trusted": "trusted",
    "in_date": "in date",
    "not_revoked": "not revoked",
    "right_oid": "right OID",
}

EARLY_LETTER = assume(
    "early_letter", "п. 23.1.2", "Письмо заменяет пустой реестр кредиторов и до 24 июля 2019 г."
)
_SIGNS = assume(
    "signs", "прил. 76", "В форме 76 (+) — рост обязательств ФСК, а (−) — их снижение.", ["76"]
)
_SURCHARGE = assume(
    "surcharge", "прил. 71, 105", "Надбавка только показывается и цен не меняет.", ["71", "105"]
)
ASSUMPTIONS = {each.key: each for each in (EARLY_LETTER, _SIGNS, _SURCHARGE)} | tables.ASSUMPTIONS


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
