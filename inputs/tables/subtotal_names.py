"""What a row's name says of whether it repeats the figures of other rows."""

import re
from collections.abc import Collection

_AMONG = r"в\s+том\s+числе|в\s*т\W*ч|из\s+н(?:их|его|е[её])"
_PART = re.compile(rf"\W*(?:{_AMONG}|включая|справочно|including|of\s+which)\b", re.IGNORECASE)
_PART_AFTER_A_NAME = re.compile(rf"\b(?:{_AMONG}|включая)\b", re.IGNORECASE)
_TOTAL = re.compile(
    r"\W*(?:(?:all|sum|summa|itogo|vsego|totals|overall|вс[её]|общ(?:ий|ая|ее)|свод|сводно"
    r"|по\s+(?:участнику|кредитору|договор(?:у|ам)|станции|компании|гтп|группе|области|регионам"
    r"|рынку|фск|(?:ценовой\s+)?зоне(?:\s+\d)?))\W*$"
    r"|(?:итогов(?:ый|ая|ое|ые)|суммарн(?:о|ый|ая|ое|ые)|общ(?:ая\s+сумма|ий\s+объ[её]м)"
    r"|в\s+(?:целом|сумме)|по\s+вс(?:ем|ему|ей)|все\s+(?:гтп|договор[ыа]|регионы))\b)",
    re.IGNORECASE,
)
# Fewer capitals are an abbreviation, as in the number ДПМ-12.
_RUSSIAN_WORD = re.compile("[а-яё]{3}|[А-ЯЁ]{5}")
_PROPER_NAME = re.compile(
    r"\b(?:область|обл|край|республика|респ|автономный|москва|петербург|севастополь"
    r"|[опз]?ао|ооо|[мг]уп|фгуп|ип|тэц|грэс|гэс|аэс)\b|\d",
    re.IGNORECASE,
)


def names_a_part(name: str) -> bool:
    return _PART.match(name) is not None


def names_a_repeat(name: str, names: Collection[str]) -> bool:
    """Whether it reads as a total, as a title over parts, or as a part of one of `names`."""
    if _TOTAL.match(name):
        return True
    # «Тюменская область, включая ХМАО» is one row, unless the region has another.
    found = _PART_AFTER_A_NAME.search(name)
    if found is None:
        return False
    before, after = name[: found.start()].rstrip(" ,:(-–"), name[found.end() :].strip(" .:)")
    return not after or before in names


def is_worded(name: str) -> bool:
    """Whether it is Russian words, and not a code."""
    return _RUSSIAN_WORD.search(name) is not None


def is_proper_name(name: str) -> bool:
    """Whether it reads as that of a region, a company, a plant or a numbered thing."""
    return _PROPER_NAME.search(name) is not None
