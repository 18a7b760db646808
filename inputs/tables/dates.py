"""Dates and periods as people and spreadsheets write them."""

import re
from datetime import date, datetime, timedelta

from ...calc.period import MONTHS, MONTHS_GENITIVE, Period
from ...language import tr
from ..files.sheet import Raw

_ENGLISH = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_MIDNIGHT = re.compile(r"[ t]0?0:00(?::00(?:\.0+)?)?z?$")
# With any zone but Moscow's the market's day may be another, so that is left to be refused.
_TIME_OF_DAY = re.compile(
    r"(?:,? |t)(?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)?(?: ?[ap]m| ?\+03:?00| мск)?$",
    re.ASCII | re.IGNORECASE,
)
_DAY_NUMBER = re.compile(r"\d{5}[.,]\d+", re.ASCII)
_YEAR_WORD = re.compile(r" ?(?:г\.?|года?)$")
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})([-./]?)(?P<month>\d\d)\2(?P<day>\d\d)", re.ASCII)
_DAY_FIRST = re.compile(
    r"(?P<day>\d\d?)(?P<mark>[-./])(?P<month>\d\d?)(?P=mark)(?P<year>\d{4}|\d\d)", re.ASCII
)
_NAMED_MONTH = re.compile(
    r"(?:«?(?P<day>\d\d?)»?[ .-])?(?P<month>[a-zа-я]{3,})\.?[ .-]*(?P<year>\d{4}|\d\d)", re.ASCII
)
_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_DAYS = range(32_874, 73_416)  # 1990 to 2100


def read_date(raw: Raw) -> date:
    """The date in a cell. Refuses one such as 03/04/2018, whose day and month could swap."""
    if isinstance(raw, datetime):
        raise ValueError(tr("{raw} has a time of day; give the date alone", raw=raw))
    if isinstance(raw, date):
        return raw
    text = _tidied(raw)
    is_excel_day_number = text.isascii() and text.isdigit() and int(text) in _EXCEL_DAYS
    if is_excel_day_number:
        return _EXCEL_EPOCH + timedelta(days=int(text))
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = int(match["year"]), int(match["month"]), int(match["day"])
    elif match := _DAY_FIRST.fullmatch(text):
        day, month, year = int(match["day"]), int(match["month"]), _full_year(match["year"])
        if match["mark"] == "/" and day != month and max(day, month) <= 12:
            raise ValueError(
                tr("{raw!r} is ambiguous: day or month first? Write it as 31.12.2018", raw=raw)
            )
        if match["mark"] == "/" and month > 12:
            day, month = month, day
    elif (match := _NAMED_MONTH.fullmatch(text)) and match["day"] and _month_number(match["month"]):
        day, month, year = (
            int(match["day"]),
            _month_number(match["month"]),
            _full_year(match["year"]),
        )
    else:
        raise ValueError(tr("{raw!r} is not a date; write it as 31.12.2018 or 2018-12-31", raw=raw))
    try:
        found = date(year, month, day)
    except ValueError:
        raise ValueError(tr("{raw!r} is not a day of the calendar", raw=raw)) from None
    if not 1990 <= year <= 2100:
        raise ValueError(tr("the year of {raw!r} is outside 1990–2100", raw=raw))
    return found


def without_time(raw: Raw) -> Raw:
    """A cell's date without the time of day that follows it. Any other cell is left as it is."""
    if isinstance(raw, datetime):
        # A spreadsheet's arithmetic may leave midnight a moment short.
        is_noise = (raw.hour, raw.minute, raw.second) == (23, 59, 59) and raw.microsecond > 999_000
        return raw.date() + timedelta(days=1) if is_noise and raw.date() < date.max else raw.date()
    if not isinstance(raw, str | float):
        return raw
    text = " ".join(str(raw).split())
    if _DAY_NUMBER.fullmatch(text):
        day_number = int(round(float(text.replace(",", ".")), 8))
        return day_number if day_number in _EXCEL_DAYS else raw
    day = _TIME_OF_DAY.sub("", text.replace("МСК", "мск"))
    return raw if day == text else day


def read_period(raw: Raw) -> Period:
    """The month in a cell: 2018-07, 07.2018, июль 2018, or the date of its first day."""
    # Excel takes 07.2020 for the number 7.202, and 2018-07 for the month's first day.
    text = f"{raw:.4f}" if isinstance(raw, float) and raw < 13 else _tidied(raw)
    if match := re.fullmatch(r"(\d{4})-(\d\d)", text, re.ASCII):
        return Period(year=int(match[1]), month=int(match[2]))
    if match := re.fullmatch(r"(\d\d?)[./,](\d{4})", text, re.ASCII):
        return Period(year=int(match[2]), month=int(match[1]))
    if (
        (match := _NAMED_MONTH.fullmatch(text))
        and not match["day"]
        and _month_number(match["month"])
    ):
        return Period(year=_full_year(match["year"]), month=_month_number(match["month"]))
    try:
        day = read_date(raw)
    except ValueError:
        day = None
    if day is None or day.day != 1:
        raise ValueError(
            tr(
                "{value!r} is not a period; write it as 2018-07, 07.2018 or июль 2018",
                value=str(raw),
            )
        )
    return Period.of(day)


def _tidied(raw: Raw) -> str:
    """A cell as lower-case text, without a trailing time of midnight or "г."."""
    text = f"{raw:.15g}" if isinstance(raw, float) else " ".join(str(raw).lower().split())
    return _YEAR_WORD.sub("", _MIDNIGHT.sub("", text))


def _full_year(digits: str) -> int:
    year = int(digits)
    if len(digits) == 4:
        return year
    return 1900 + year if year >= 90 else 2000 + year


def _month_number(word: str) -> int:
    """The month that a name or its abbreviation stands for, or 0."""
    for number, names in enumerate(zip(MONTHS, MONTHS_GENITIVE, _ENGLISH, strict=True), start=1):
        if any(name.startswith(word) for name in names):
            return number
    return 0
