"""Dates and periods as people and spreadsheets write them."""

import re
from datetime import date, datetime, timedelta

from ...calc.period import MONTHS, MONTHS_GENITIVE, Period
from ..files.sheet import Raw

_ENGLISH = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_MIDNIGHT = re.compile(r"[ t]0?0:00(?::00(?:\.0+)?)?z?$")
_YEAR_WORD = re.compile(r" ?(?:г\.?|года?)$")
_YEAR_FIRST = re.compile(r"(\d{4})([-./]?)(\d\d)\2(\d\d)", re.ASCII)
_DAY_FIRST = re.compile(r"(\d\d?)([-./])(\d\d?)\2(\d{4}|\d\d)", re.ASCII)
_NAMED_MONTH = re.compile(r"(?:«?(\d\d?)»?[ .-])?([a-zа-я]{3,})\.?[ .-]*(\d{4}|\d\d)", re.ASCII)
_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_DAYS = range(32_874, 73_416)  # 1990 to 2100


def read_date(raw: Raw) -> date:
    if isinstance(raw, datetime):
        raise ValueError(f"{raw} has a time of day; give the date alone")
    if isinstance(raw, date):
        return raw
    text = _tidied(raw)
    if text.isascii() and text.isdigit() and int(text) in _EXCEL_DAYS:
        return _EXCEL_EPOCH + timedelta(days=int(text))
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = int(match[1]), int(match[3]), int(match[4])
    elif match := _DAY_FIRST.fullmatch(text):
        day, month, year = int(match[1]), int(match[3]), _year(match[4])
        if match[2] == "/" and day != month and max(day, month) <= 12:
            raise ValueError(f"{raw!r} is ambiguous: day or month first? Write it as 31.12.2018")
        if match[2] == "/" and month > 12:
            day, month = month, day
    elif (match := _NAMED_MONTH.fullmatch(text)) and match[1] and _month(match[2]):
        day, month, year = int(match[1]), _month(match[2]), _year(match[3])
    else:
        raise ValueError(f"{raw!r} is not a date; write it as 31.12.2018 or 2018-12-31")
    try:
        found = date(year, month, day)
    except ValueError:
        raise ValueError(f"{raw!r} is not a day of the calendar") from None
    if not 1990 <= year <= 2100:
        raise ValueError(f"the year of {raw!r} is outside 1990–2100")
    return found


def read_period(raw: Raw) -> Period:
    # Excel takes 07.2020 for the number 7.202, and 2018-07 for the month's first day.
    text = f"{raw:.4f}" if isinstance(raw, float) and raw < 13 else _tidied(raw)
    if match := re.fullmatch(r"(\d{4})-(\d\d)", text, re.ASCII):
        return Period(int(match[1]), int(match[2]))
    if match := re.fullmatch(r"(\d\d?)[./,](\d{4})", text, re.ASCII):
        return Period(int(match[2]), int(match[1]))
    if (match := _NAMED_MONTH.fullmatch(text)) and not match[1] and _month(match[2]):
        return Period(_year(match[3]), _month(match[2]))
    try:
        day = read_date(raw)
    except ValueError:
        day = None
    if day is None or day.day != 1:
        raise ValueError(f"{str(raw)!r} is not a period; write it as 2018-07, 07.2018 or июль 2018")
    return Period.of(day)


def _tidied(raw: Raw) -> str:
    text = f"{raw:.15g}" if isinstance(raw, float) else " ".join(str(raw).lower().split())
    return _YEAR_WORD.sub("", _MIDNIGHT.sub("", text))


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (1900 if year >= 90 else 2000)


def _month(word: str) -> int:
    """The month that a name or its abbreviation stands for, or 0."""
    for number, names in enumerate(zip(MONTHS, MONTHS_GENITIVE, _ENGLISH, strict=True), start=1):
        if any(name.startswith(word) for name in names):
            return number
    return 0
