"""How a table is declared."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from ...language import Text
from ..files.sheet import Raw
from .cells import Number, Share, folded

REQUIRED = object()  # The default of a column that has none.
_MAX_CAPTION_LENGTH = 300
# A printed caption may hold its symbol in brackets.
_SYMBOL = re.compile(r"\([^()]*(?:VG|ППП)[^()]*\)")
_NOT_AN_AMOUNT = re.compile(r"price|^(?:cpi|divisor)$")


@dataclass(frozen=True)
class Column:
    name: str
    captions: str
    """Russian captions with `|` between them. A unit follows a comma, and users may omit it."""
    read: Callable[[Raw], Any]
    default: object = REQUIRED
    """What an empty cell or an absent column means."""

    def optional(self, default: object = None) -> "Column":
        """The same column, which may be empty or absent and then means `default`."""
        return replace(self, default=default)

    @property
    def caption(self) -> str:
        return self.captions.split("|")[0]

    @property
    def title(self) -> Text:
        """For a message, where no file spells it: its name in English, its caption in Russian."""
        return Text(self.name, f"«{self.caption or self.name}»")

    @property
    def required(self) -> bool:
        return self.default is REQUIRED

    @property
    def is_amount(self) -> bool:
        """Whether its figures add up over rows, as volumes and sums do and prices do not."""
        is_figure = isinstance(self.read, Number) and not isinstance(self.read, Share)
        return is_figure and not _NOT_AN_AMOUNT.search(self.name)

    @property
    def spellings(self) -> set[str]:
        """Every caption by which it is recognised, as `caption_key` gives them."""
        captions = [caption for caption in self.captions.split("|") if caption]
        without_units = [caption.split(",")[0] for caption in captions]
        return {caption_key(spelling) for spelling in (self.name, *captions, *without_units)}


@dataclass(frozen=True)
class Table:
    name: str
    caption: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    """The columns whose values, taken together, must differ between any two rows."""
    is_stored: bool = field(default=False, compare=False)
    """Whether it belongs to a folder of results, where a row that can be read stands as written.

    Documents may have been issued for a point «Итого», or for both `P1` and `p1`.
    """

    @property
    def title(self) -> Text:
        """For a message: its name in English, and its caption in Russian. Either names a file."""
        return Text(self.name, self.caption or self.name)

    @cached_property
    def by_spelling(self) -> dict[str, Column]:
        return {spelling: column for column in self.columns for spelling in column.spellings}

    def column_for(self, caption: Raw) -> Column | None:
        """The column that a header's cell names, if any."""
        if not isinstance(caption, str):
            return None
        key, key_without_symbol = _keys(caption[:_MAX_CAPTION_LENGTH])
        return self.by_spelling.get(key) or self.by_spelling.get(key_without_symbol)


@lru_cache(maxsize=2**12)
def _keys(caption: str) -> tuple[str, str]:
    """Cached, since the search for a header and a delimiter asks about each cell several times."""
    key, without_symbol = caption_key(caption), _SYMBOL.sub("", caption)
    return key, key if without_symbol == caption else caption_key(without_symbol)


def caption_key(caption: str) -> str:
    """A caption without its punctuation, case and spacing, for looking it up."""
    return folded(re.sub(r"[,.():*?]", " ", caption[:_MAX_CAPTION_LENGTH]))
