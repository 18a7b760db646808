"""How a table is declared."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ..files.sheet import Raw
from .cells import folded

REQUIRED = object()  # The default of a column that has none.
_MAX_CAPTION_LENGTH = 300
# A printed caption may hold its symbol in brackets.
_SYMBOL = re.compile(r"\([^()]*(?:VG|ППП)[^()]*\)")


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
    def required(self) -> bool:
        return self.default is REQUIRED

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

    @cached_property
    def by_spelling(self) -> dict[str, Column]:
        return {spelling: column for column in self.columns for spelling in column.spellings}

    def column_for(self, caption: Raw) -> Column | None:
        """The column that a header's cell names, if any."""
        if not isinstance(caption, str):
            return None
        found = self.by_spelling.get(caption_key(caption))
        return found or self.by_spelling.get(
            caption_key(_SYMBOL.sub("", caption[:_MAX_CAPTION_LENGTH]))
        )


def caption_key(caption: str) -> str:
    """A caption without its punctuation, case and spacing, for looking it up."""
    return folded(re.sub(r"[,.():*?]", " ", caption[:_MAX_CAPTION_LENGTH]))
