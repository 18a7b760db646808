"""Wording that the findings of several rules share."""

import re
from collections.abc import Iterable
from decimal import Decimal

from ..language import Text, joined, text_of, tr, tr_constant

A_DATE = tr_constant("a date", sense="expected")
NOT_NEGATIVE = tr_constant("0 or more", sense="expected")
_OR = tr_constant(" or ")
_TECHNICAL_CAUSE = " (техническая причина: "  # So the readers of files quote a library, last.
_LINE = re.compile(r", line (\d+), column \d+\)$")  # Not a message.
_BLANK = re.compile(r"\{\w+\}")


def either(choices: Iterable[object]) -> Text:
    return joined(_OR, choices)


def in_full(number: Decimal) -> Text:
    """A number with all its digits, and no exponent."""
    return Text(f"{number:f}", text_of(number).russian)


def prescribed(template: str) -> Text:
    """A form's wording. Its blanks have English names, so in Russian they are dots."""
    return Text(template, _BLANK.sub("…", template))


def extra_sheet(name: str) -> Text:
    return tr("sheet {name}", sense="found", name=name)


def why_unreadable(error: Exception) -> Text:
    """The cause of an UnreadableError. Of a library's English, the Russian keeps only the line."""
    cause = tr("it {cause}", sense="a file", cause=error)
    russian, _, technical = cause.russian.partition(_TECHNICAL_CAUSE)
    if line := _LINE.search(technical):
        russian += f" ({tr('line {number}', number=line[1]).russian})"
    return Text(cause.english, russian)


def detail_of(error: BaseException, frame: str = " ({})") -> Text:
    """An exception's text in the frame. A library's is English, so Russian leaves it out."""
    cause = str(error)
    if isinstance(cause, Text):
        return cause.map(frame.format)
    return Text(frame.format(cause), "")
