"""Values as a Russian document prints them."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import repeat, starmap
from typing import TypeAlias

from ..calc.market import ATS, CFR, COUNCIL, NON_PRICE_ZONE_NAMES, SYSTEM_OPERATOR
from ..calc.period import MONTHS, MONTHS_GENITIVE, Period
from .figures import Figures
from .layout import PLACES, Kind, blanks

Value: TypeAlias = str | int | Decimal | date | None

ZONE_NAMES = {
    "1": "первая ценовая зона",
    "2": "вторая ценовая зона",
    **NON_PRICE_ZONE_NAMES,
}
_GENITIVE_LEGAL_FORMS = {
    "Акционерное общество ": "Акционерного общества ",
    "Публичное акционерное общество ": "Публичного акционерного общества ",
    "Открытое акционерное общество ": "Открытого акционерного общества ",
    "Закрытое акционерное общество ": "Закрытого акционерного общества ",
    "Общество с ограниченной ": "Общества с ограниченной ",
    "Муниципальное унитарное предприятие ": "Муниципального унитарного предприятия ",
}
OPERATOR_NAMES = {
    ATS: "АО «АТС»",
    CFR: "АО «ЦФР»",
    COUNCIL: "Ассоциация «НП Совет рынка»",
    SYSTEM_OPERATOR: "АО «СО ЕЭС»",
}


def display(value: Value, kind: Kind) -> str:
    """A value as it is printed: 31.07.2018, or 1 234,50."""
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        return f"{value.day:02}.{value.month:02}.{value.year}"
    if kind is Kind.INTEGER or kind not in PLACES:
        return str(value)
    return f"{value:,.{PLACES[kind]}f}".replace(",", "\xa0").replace(".", ",")


def displayed(values: Sequence[Value], kind: Kind) -> list[str]:
    """What `display` gives for each value of a column, several times as quickly."""
    if type(values) is Figures and values and 0 < values.places == PLACES.get(kind):
        return _displayed_figures(values)
    if kind is Kind.INTEGER and set(map(type, values)) == {int}:
        return list(map(str, values))
    if kind in PLACES:  # Equal figures may print otherwise, as 0 and -0 do.
        return list(map(display, values, repeat(kind)))
    texts = {value: display(value, kind) for value in set(values)}
    return list(map(texts.__getitem__, values))


def _displayed_figures(figures: Figures) -> list[str]:
    parts = map(divmod, map(abs, figures.units), repeat(10**figures.places))
    joined = "\n".join(starmap(f"{{:_}},{{:0{figures.places}}}".format, parts))
    texts = joined.replace("_", "\xa0").split("\n")
    if min(figures.units) < 0:
        texts = [f"-{t}" if unit < 0 else t for t, unit in zip(texts, figures.units, strict=True)]
    for index in figures.gaps():
        texts[index] = ""
    return texts


def filled(template: str, values: Mapping[str, Value], kinds: Mapping[str, Kind]) -> str:
    """The template with each `{field}` replaced by its printed value."""
    if "{" not in template and "}" not in template:
        return template
    texts = {name: display(values[name], kinds[name]) for name in blanks(template)}
    return template.format_map(texts)


def period_in_words(period: Period) -> str:
    return f"{MONTHS[period.month - 1]} {period.year} г."


def date_in_words(day: date) -> str:
    return f"{day.day:02} {MONTHS_GENITIVE[day.month - 1]} {day.year}"


def date_quoted(day: date) -> str:
    return f"«{day.day:02}» {MONTHS_GENITIVE[day.month - 1]} {day.year}"


def in_genitive(company: str) -> str:
    """A company's name in the genitive case. Only a legal form that is spelt out declines."""
    for nominative, genitive in _GENITIVE_LEGAL_FORMS.items():
        if company.startswith(nominative):
            return genitive + company.removeprefix(nominative)
    return company


def fixed_points(numbers: Sequence[Decimal | int | None], places: int) -> list[str]:
    """The numbers as XML has them, such as 1234.50, with an empty text for None."""
    if type(numbers) is Figures and numbers.places == places:
        return numbers.texts()
    if not places and set(map(type, numbers)) == {int}:
        return list(map(str, numbers))
    return ["" if number is None else f"{Decimal(number):.{places}f}" for number in numbers]
