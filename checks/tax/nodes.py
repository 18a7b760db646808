"""Reading the values of a tax service's XML, and reporting those that are missing or malformed."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal

from ...calc.money import MONEY_PLACES, rounded, to_units
from ...forms.layout import PLACES, Kind
from ...language import tr
from ..findings import Findings, Rule, Spot
from ..phrases import either
from ..readers.elements import Element, attribute_spot
from ..readers.values import Invalid
from ..reading import Cells, Value

_DATE = re.compile(r"[0-9]{2}\.[0-9]{2}\.(19|20)[0-9]{2}")
_NUMBER = re.compile(r"[+-]?([0-9]{1,26}(\.[0-9]{0,40})?|\.[0-9]{1,40})")


def spot_of(element: Element, path: str = "") -> Spot:
    """The place of an element, or of its attribute or child."""
    return attribute_spot(element, path.lstrip("@") or str(element.tag))


def spots_of(elements: Sequence[Element], path: str) -> Callable[[int], Spot]:
    """Gives that place in the element with an index, and holds none of the elements."""
    return [spot_of(element, path) for element in elements].__getitem__


def text_at(element: Element, path: str) -> str | None:
    """The text of `@attribute` or of a child, with no blanks around it; None if there is none."""
    text = element.get(path[1:]) if path.startswith("@") else element.findtext(path)
    return None if text is None else text.strip()


def has(element: Element, path: str) -> bool:
    """Whether the child is there, or the `@attribute` is there and not blank."""
    return bool(text_at(element, path)) if path.startswith("@") else element.find(path) is not None


def require(element: Element, needs: str, findings: Findings, note: str = "") -> None:
    """Reports what the element lacks. `needs` is such as `@a b|c`: a, and one of b and c."""
    for need in needs.split():
        paths = need.split("|")
        if not any(has(element, path) for path in paths):
            names = either(path.lstrip("@") for path in paths)
            expected = tr("{names} in {element}", names=names, element=element.tag)
            findings.add(Rule.REQUIRED, spot_of(element, paths[0]), expected, "", note)


def require_throughout(root: Element, needs: Mapping[str, str], findings: Findings) -> None:
    """Reports what the elements lack. `needs` gives what each tag requires."""
    for element in root.iter(*needs):
        require(element, needs[str(element.tag)], findings)


def check_choice(element: Element, name: str, choices: Collection[str], findings: Findings) -> None:
    """Reports an attribute that is filled, but with none of the choices."""
    if (found := element.get(name, "")).strip() and found not in choices:
        findings.add(Rule.TYPE, spot_of(element, name), either(choices), found)


def check_pattern(
    element: Element, name: str, pattern: str, expected: str, findings: Findings
) -> None:
    """Reports an attribute that is filled, but does not match the pattern."""
    if (found := element.get(name, "")).strip() and not re.fullmatch(pattern, found):
        findings.add(Rule.TYPE, spot_of(element, name), expected, found)


def date_at(element: Element | None, name: str) -> date | None:
    """The date in an attribute; None if it is missing or malformed."""
    if element is not None and _DATE.fullmatch(text := element.get(name, "")):
        with suppress(ValueError):
            return datetime.strptime(text, "%d.%m.%Y").date()
    return None


def check_dates(root: Element, findings: Findings) -> None:
    """Reports each malformed date. The formats tell a date by its attribute's name."""
    for element in root.iter("*"):
        for name, text in element.items():
            if name.startswith(("Дата", "РеквДата")) and date_at(element, name) is None:
                expected = tr("a date such as 30.04.2026")
                findings.add(Rule.TYPE, spot_of(element, name), expected, text)


def check_order(earlier: date | None, element: Element, name: str, findings: Findings) -> None:
    """Reports a date in an attribute that is before the `earlier` one."""
    if earlier and (day := date_at(element, name)) and day < earlier:
        expected = tr("{day:%d.%m.%Y} or later", day=earlier)
        findings.add(Rule.DATE_ORDER, spot_of(element, name), expected, element.get(name))


def number_at(
    element: Element, path: str, findings: Findings, places: int = MONEY_PLACES
) -> Decimal | None:
    """A number with the decimals that it shows; None if missing, or malformed and reported."""
    text = text_at(element, path)
    if text is None:
        return None
    if not _NUMBER.fullmatch(text):
        rule = Rule.TYPE
    elif rounded(number := Decimal(text), places) != number:
        rule = Rule.PRECISION
    else:
        return number
    expected = tr("a number with a point and up to {places} decimals", places=places)
    findings.add(rule, spot_of(element, path), expected, text)
    return None


def figure_column(
    elements: Sequence[Element], path: str, numbers: Sequence[Decimal | None], kind: Kind
) -> Cells:
    """The numbers read from the elements as a typed column. A malformed one keeps its text."""

    def value(element: Element, number: Decimal | None) -> Value:
        if number is not None:
            return to_units(number, PLACES[kind])
        return Invalid(text) if (text := text_at(element, path)) else None

    values = list(map(value, elements, numbers))
    return Cells(kind=kind, values=values, spot=spots_of(elements, path))
