"""Comparing found text with prescribed wording."""

import re
from collections import Counter
from functools import cache, lru_cache
from string import Formatter
from typing import NamedTuple

LONGEST_TEXT = 3000

_QUOTES = "\"'«»“”„‘’"
# Letters that cannot be told apart on a page; the regulation itself mixes them.
_ALIKE = ("еёe", "аa", "оo", "рp", "сc", "хx", "нh", "-–—‑")
_TO_KEY = str.maketrans(
    {char: group[0] for group in _ALIKE for char in group} | dict.fromkeys(_QUOTES + "\xad\u200b")
)
_OPTIONAL_CODE = re.compile(r" \(\{(\w+)\}\)$")


class Match(NamedTuple):
    values: dict[str, str]
    exact: bool


@lru_cache(maxsize=2**14)
def key(text: str) -> str:
    """Text without case, spacing, ё and quotes."""
    return "".join(text[:LONGEST_TEXT].casefold().translate(_TO_KEY).split())


@lru_cache(maxsize=2**12)
def words(text: str) -> Counter[str]:
    return Counter(re.findall(r"\w+", text[:LONGEST_TEXT].casefold().translate(_TO_KEY)))


@cache
def literal(template: str) -> str:
    """The wording without its blanks."""
    return " ".join(text for text, *_ in Formatter().parse(template))


def likeness(one: str, other: str) -> float:
    """From 0 to 1, by the words they share."""
    a, b = words(one), words(other)
    return 2 * (a & b).total() / (a.total() + b.total()) if a or b else 0.0


def match(template: str, text: str) -> Match | None:
    """What stands in the template's blanks, if the text has its wording."""
    if "{" not in template:
        return Match({}, text == template) if key(text) == key(template) else None
    if not key(text).startswith(key(template.split("{")[0])) or len(text) > LONGEST_TEXT:
        return None
    for exact in (True, False):
        if found := _pattern(template, exact).fullmatch(text if exact else text.strip()):
            return Match({name: v.strip() for name, v in found.groupdict().items() if v}, exact)
    return None


@cache
def _pattern(template: str, exact: bool) -> re.Pattern[str]:
    # The code after a party's name is our addition, so others may leave it out.
    code = _OPTIONAL_CODE.search(template)
    parts: list[str] = []
    for text, name, _, _ in Formatter().parse(template[: code.start()] if code else template):
        parts.append(re.escape(text) if exact else _loosely(text))
        parts.append(f"(?P<{name}>\\S.*?)" if name else "")
    parts.append(rf"(?:\s*\((?P<{code[1]}>[A-Za-z0-9_-]+)\))?" if code else "")
    return re.compile("".join(parts), re.DOTALL | (re.NOFLAG if exact else re.IGNORECASE))


def _loosely(text: str) -> str:
    gap = rf"[\s{_QUOTES}]*+"
    groups = (next((g for g in _ALIKE if char in g), char) for char in key(text))
    return (
        r"\s*+"
        + gap.join(f"[{re.escape(group)}]" for group in groups)
        + r"\s*+"
        + gap * text.endswith(tuple(_QUOTES))
    )
