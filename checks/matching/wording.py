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
_CHANGES = str.maketrans(
    {char: group[0] for group in _ALIKE for char in group} | dict.fromkeys(_QUOTES + "\xad\u200b")
)
# Hot path: `translate` pays for an exception at each letter that a dictionary lacks.
_TO_KEY = [_CHANGES.get(code, code) for code in range(max(_CHANGES) + 1)]
_OPTIONAL_CODE = re.compile(r" \(\{(\w+)\}\)$")


class Match(NamedTuple):
    values: dict[str, str]
    """What stands in each blank."""
    exact: bool
    """False if the wording differs in case, spacing, ё or quotes."""


@lru_cache(maxsize=2**14)
def key(text: str) -> str:
    """The text as it is compared: without case, spacing, quotes and look-alike letters."""
    return "".join(text[:LONGEST_TEXT].casefold().translate(_TO_KEY).split())


@lru_cache(maxsize=2**12)
def words(text: str) -> Counter[str]:
    """How often each word occurs, with the same differences ignored as in `key`."""
    return Counter(re.findall(r"\w+", text[:LONGEST_TEXT].casefold().translate(_TO_KEY)))


@cache
def literal(template: str) -> str:
    """The wording without its blanks."""
    return " ".join(text for text, *_ in Formatter().parse(template))


@cache
def opening(template: str) -> str:
    """The key of the wording before the first blank."""
    return key(template.partition("{")[0])


@lru_cache(maxsize=2**12)
def likeness(one: str, other: str) -> float:
    """The share of their words that two texts have in common, from 0 to 1."""
    first, second = words(one), words(other)
    if not first and not second:
        return 0.0
    return 2 * (first & second).total() / (first.total() + second.total())


@lru_cache(maxsize=2**12)
def match(template: str, text: str) -> Match | None:
    """What stands in the template's blanks, if the text has its wording."""
    if "{" not in template:
        return Match(values={}, exact=text == template) if key(text) == key(template) else None
    if not key(text).startswith(opening(template)) or len(text) > LONGEST_TEXT:
        return None
    for exact in (True, False):
        if found := _pattern(template, exact).fullmatch(text if exact else text.strip()):
            values = {name: value.strip() for name, value in found.groupdict().items() if value}
            return Match(values=values, exact=exact)
    return None


@cache
def _pattern(template: str, exact: bool) -> re.Pattern[str]:
    """A pattern for the template's wording, with a named group for each blank."""
    # The code after a party's name is our addition, so others may leave it out.
    code = _OPTIONAL_CODE.search(template)
    required = template[: code.start()] if code else template
    named: set[str] = set()

    def group(name: str, pattern: str) -> str:
        """A field that stands twice is read from its first place."""
        is_new = name not in named
        named.add(name)
        return f"(?P<{name}>{pattern})" if is_new else f"(?:{pattern})"

    parts: list[str] = []
    for text, name, _, _ in Formatter().parse(required):
        parts.append(re.escape(text) if exact else _loose_pattern(text))
        if name:
            parts.append(group(name, r"\S.*?"))
    if code:
        parts.append(rf"(?:\s*\({group(code[1], '[A-Za-z0-9_-]+')}\))?")
    return re.compile("".join(parts), re.DOTALL if exact else re.DOTALL | re.IGNORECASE)


def _loose_pattern(text: str) -> str:
    """A pattern for the text with any spacing, any quotes and look-alike letters."""
    spaces, spaces_or_quotes = r"\s*+", rf"[\s{_QUOTES}]*+"
    letters = [f"[{re.escape(_look_alikes(char))}]" for char in key(text)]
    pattern = spaces + spaces_or_quotes.join(letters) + spaces
    if text.endswith(tuple(_QUOTES)):
        pattern += spaces_or_quotes
    return pattern


def _look_alikes(char: str) -> str:
    return next((group for group in _ALIKE if char in group), char)
