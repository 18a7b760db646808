"""How a table is declared."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ..files.sheet import Raw
from .cells import folded

REQUIRED: Any = object()
# A printed caption may hold its symbol in brackets.
_SYMBOL = re.compile(r"\([^()]*(?:VG|ППП)[^()]*\)")


@dataclass(frozen=True)
class Column:
    name: str
    captions: str
    """Russian captions with `|` between them. A unit follows a comma, and users may omit it."""
    read: Callable[[Raw], Any]
    default: Any = REQUIRED
    """What an empty cell or an absent column means."""

    def optional(self, default: Any = None) -> "Column":
        return replace(self, default=default)

    @property
    def caption(self) -> str:
        return self.captions.split("|")[0]

    @property
    def required(self) -> bool:
        return self.default is REQUIRED

    @property
    def spellings(self) -> set[str]:
        captions = [caption for caption in self.captions.split("|") if caption]
        return {
            caption_key(s) for s in (self.name, *captions, *(c.split(",")[0] for c in captions))
        }


@dataclass(frozen=True)
class Table:
    name: str
    caption: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    """Columns that no two rows may share."""

    @cached_property
    def by_spelling(self) -> dict[str, Column]:
        return {spelling: column for column in self.columns for spelling in column.spellings}

    def column_for(self, caption: Raw) -> Column | None:
        if not isinstance(caption, str):
            return None
        found = self.by_spelling.get(caption_key(caption))
        return found or self.by_spelling.get(caption_key(_SYMBOL.sub("", caption[:300])))


def caption_key(caption: str) -> str:
    return folded(re.sub(r"[,.():*?]", " ", caption[:300]))
