"""The Russian catalogues, and values as a Russian writes them."""

import gettext
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

FOLDER = Path(__file__).parent / "ru"
_SEPARATORS = str.maketrans({",": "\xa0", ".": ","})
_MOST_DIGITS_SPELT_OUT = 40


@cache
def catalogue() -> gettext.NullTranslations:
    """The compiled catalogues of every part of the product, as one."""
    whole = gettext.NullTranslations()
    for file in sorted(FOLDER.glob("*.mo")):
        with file.open("rb") as stream:
            whole.add_fallback(gettext.GNUTranslations(stream))
    return whole


class RussianFormatter(Formatter):
    """`str.format` that writes 1 234,56, 31.07.2018 and, for `!r`, «text».

    A value with a method `in_russian` is written as that gives it.
    """

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion != "r":
            return super().convert_field(value, conversion)
        text = self.format_field(value, "")
        return "«" + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text) + "»"

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Decimal) and format_spec in ("", "f"):
            is_short = abs(value.adjusted()) < _MOST_DIGITS_SPELT_OUT
            format_spec = ",f" if is_short else ""
        if isinstance(value, int | float | Decimal):
            return format(value, format_spec).translate(_SEPARATORS)
        if isinstance(value, date) and not format_spec:
            return value.strftime("%d.%m.%Y %H:%M" if isinstance(value, datetime) else "%d.%m.%Y")
        if own_way := getattr(value, "in_russian", None):
            value = own_way()
        return format(value, format_spec)
