"""Other documents that a document names, kept in one field of its row."""

import json
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from .display import display
from .layout import Kind

DASH = "—"


class Citation(NamedTuple):
    number: str
    """Empty if it is not known."""
    day: date


def printed(citations: Iterable[Citation]) -> str:
    """The list as paper shows it, or a dash for none."""
    texts = (f"№ {number or DASH} от {display(day, Kind.DATE)}" for number, day in citations)
    return "; ".join(texts) or DASH


def packed(citations: Iterable[Citation]) -> str:
    """The list as a text that `unpacked` reads back, whatever its numbers hold."""
    return json.dumps([[number, day.isoformat()] for number, day in citations], ensure_ascii=False)


def unpacked(text: str | None) -> list[Citation]:
    pairs: list[list[str]] = json.loads(text) if text else []
    return [Citation(number=number, day=date.fromisoformat(day)) for number, day in pairs]
