"""The names of an explanation's figures, in both languages.

Steps and formulas hold a name in English, since programs read them. A name is the literal that
`Rule.figure` is given, a `tr_constant`'s English, or one of those that are made here.
"""

import re

from ..language import Text, tr, tr_plural, translated

_OF_OTHERS = re.compile(r"(.+) of ([0-9]+) others?")  # Not a message.
_ADVANCE_FOR = re.compile(r"advance for (.+)")  # Not a message.


def figure_name(name: str) -> Text:
    """The name of a step, or of what stands in square brackets in its formula."""
    if found := _OF_OTHERS.fullmatch(name):
        return of_others(figure_name(found[1]), int(found[2]))
    if found := _ADVANCE_FOR.fullmatch(name):
        return advance_for(found[1])
    return translated(name)


def advance_for(point: str) -> Text:
    """What a buyer pays of the advance of an НГО point."""
    return tr("advance for {point}", point=point)


def of_others(name: str, count: int) -> Text:
    """The sum of a figure over the points or parties that an explanation is not about."""
    return tr_plural("{name} of {count} other", "{name} of {count} others", count, name=name)
