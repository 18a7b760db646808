"""The identifiers that every tax document has: its file's name and its parties' numbers."""

import re
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from stdnum.ru import inn

from ...language import tr, tr_constant
from ..findings import Findings, Rule
from ..readers.elements import Element
from .nodes import spot_of

_DAY_IN_NAME = re.compile(r"ON_[A-Z]+_.+?_([0-9]{8})_[0-9a-fA-F]{8}-")
_TAX_OFFICE = "(?!00)[0-9]{4}"


class _Number(NamedTuple):
    description: str
    pattern: str
    has_right_check_digits: Callable[[str], bool] | None = None

    def accepts(self, text: str) -> bool:
        check = self.has_right_check_digits
        return bool(re.fullmatch(self.pattern, text)) and (check is None or check(text))


def _is_registration_number(number: str) -> bool:
    """Whether the last digit of an ОГРН or ОГРНИП is right."""
    divisor = 11 if len(number) == 13 else 13
    return int(number[:-1]) % divisor % 10 == int(number[-1])


_COMPANY_INN = _Number(
    tr_constant("a valid ИНН of 10 digits"), _TAX_OFFICE + "[0-9]{6}", inn.is_valid
)
_PERSON_INN = _Number(
    tr_constant("a valid ИНН of 12 digits"), _TAX_OFFICE + "[0-9]{8}", inn.is_valid
)
_NUMBERS = {
    "ИННЮЛ": _COMPANY_INN,
    "ИННЮЛПер": _COMPANY_INN,
    "ИННФЛ": _PERSON_INN,
    "ИННФЛПер": _PERSON_INN,
    "КПП": _Number(tr_constant("a КПП of 9 characters"), _TAX_OFFICE + "[0-9A-Z]{2}[0-9]{3}"),
    "ОГРН": _Number(tr_constant("a valid ОГРН of 13 digits"), "[0-9]{13}", _is_registration_number),
    "ОГРНИП": _Number(
        tr_constant("a valid ОГРНИП of 15 digits"), "[0-9]{15}", _is_registration_number
    ),
}


def check_party_numbers(root: Element, findings: Findings) -> None:
    """Reports each wrong ИНН, КПП and ОГРН, be it an attribute or an element."""
    for element in root.iter("*"):
        for name, text in [*element.items(), (str(element.tag), element.text or "")]:
            number = _NUMBERS.get(name)
            if number and not number.accepts(text):
                findings.add(Rule.PARTY, spot_of(element, name), number.description, text)


def check_file_id(root: Element, name: str, made_on: date | None, findings: Findings) -> None:
    """Reports an identifier that is not the file's name, or that holds another day."""
    file_id, spot = root.get("ИдФайл", ""), spot_of(root, "ИдФайл")
    if file_id != name:
        findings.add(
            Rule.ASSERTION, spot, name, file_id, note=tr("the file's name", sense="expected")
        )
    dated = _DAY_IN_NAME.match(file_id)
    if dated and made_on and dated[1] != f"{made_on:%Y%m%d}":
        note = tr("the name holds the day on which the file was made")
        findings.add(Rule.PRACTICE, spot, f"{made_on:%Y%m%d}", dated[1], note)
