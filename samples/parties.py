"""Invented companies, and the sizes and settings that every sample needs."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import count
from random import Random
from typing import Any, TypeAlias

from stdnum.ru import ogrn
from stdnum.ru.inn import calc_company_check_digit

from ..calc.period import Period

Row: TypeAlias = dict[str, Any]
Tables: TypeAlias = dict[str, list[Row]]

_PLACES = {
    "BERE": "Березовск", "GORN": "Горнореченск", "DUBR": "Дубравинск", "ELOV": "Еловск",
    "ZARE": "Зареченск", "IVOL": "Иволгинск", "KEDR": "Кедровск", "LUGO": "Луговск",
    "MEDV": "Медвежинск", "NAGO": "Нагорск", "OZER": "Озерянск", "POLE": "Полесск",
    "RODN": "Родниковск", "SOSN": "Сосновск", "TIHO": "Тихоозерск", "UTES": "Утесовск",
    "HOLM": "Холмск", "CHIS": "Чистоводск", "YASN": "Ясногорск", "VETR": "Ветрянск",
}  # fmt: skip
SELLERS = {"G": "ая генерация", "T": "ая ТЭЦ", "R": "ая ГРЭС", "H": "ая ГЭС"}
BUYERS = {"S": "ий энергосбыт", "M": "ий металл", "K": "ий комбинат", "C": "ий цемент"}
_LEGAL_FORMS = {
    "АО": "Акционерное общество",
    "ПАО": "Публичное акционерное общество",
    "ООО": "Общество с ограниченной ответственностью",
}


def companies(trades: dict[str, str], random: Random, first_number: int) -> Iterator[Row]:
    """Endless distinct companies. Their ИНН and addresses are numbered from `first_number`."""
    pairs = [(place, trade) for place in _PLACES for trade in trades]
    numbers = count(first_number)
    for lap in count(1):
        for place, trade in random.sample(pairs, len(pairs)):
            name = f"«{_PLACES[place]}{trades[trade]}{f'-{lap}' if lap > 1 else ''}»"
            legal_form = random.choice(list(_LEGAL_FORMS))
            yield company(
                f"{place}{trade}{lap:03}",
                f"{legal_form} {name}",
                next(numbers),
                full_name=f"{_LEGAL_FORMS[legal_form]} {name}",
            )


def company(code: str, name: str, number: int, **details: Any) -> Row:
    digits = f"9900{number:05}"  # No tax office has the code 9900.
    registration = f"102{digits}"
    return {
        "code": code,
        "name": name,
        "email": f"edo@{code.lower()}.example",
        "inn": digits + str(calc_company_check_digit(digits)),
        "kpp": "990001001",
        "address": f"г. Примерный, ул. Энергетиков, д. {number}",
        "ogrn": registration + ogrn.calc_check_digit(f"{registration}0"),
        **details,
    }


def settings(period: Period) -> list[Row]:
    values = {"period": str(period), "ats_email": "edo@ats.example", "cfr_email": "edo@cfr.example"}
    return [{"key": key, "value": value} for key, value in values.items()]


def uneven_kw(random: Random, median_mw: int, spread: float) -> int:
    """A random size in kW, from a few kW to gigawatts."""
    return max(1, min(8_000_000, round(1000 * median_mw * random.lognormvariate(0, spread))))


def percent_of(units: int, random: Random, low: int, high: int) -> int:
    """A random part of `units`, between `low` and `high` per cent of it."""
    return units * random.randint(100 * low, 100 * high) // 10_000


def megawatts(kw: int) -> Decimal:
    return Decimal(kw).scaleb(-3)
