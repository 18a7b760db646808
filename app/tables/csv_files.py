"""Writing tables as UTF-8 CSV with ISO dates and fixed-point numbers."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any

from ...inputs.files.formulas import defused

_ROWS_AT_ONCE = 4096
_NEEDS_QUOTES = re.compile('[",\r\n]')
_NEEDS_CARE = re.compile("[\",\r\n]|\0[-'=+@\t]")
_NUMBERS = {Decimal, type(None)}


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Any]], defuse: bool = True) -> bytes:
    """The table as CSV. With `defuse`, no text can be taken for a formula.

    A hot path: going column by column takes a third of the time of `csv.writer`.
    """
    parts = [",".join(_texts(header, defuse=False)).encode() + b"\n"]
    pending = iter(rows)
    while chunk := list(islice(pending, _ROWS_AT_ONCE)):
        columns = [_texts(column, defuse) for column in zip(*chunk, strict=True)]
        lines = map(",".join, zip(*columns, strict=True))
        parts.append(("\n".join(lines) + "\n").encode(errors="replace"))
    return b"".join(parts)


def _texts(values: Sequence[Any], defuse: bool) -> Sequence[str]:
    kinds = set(map(type, values))
    if kinds <= _NUMBERS:
        texts = ["" if value is None else str(value) for value in values]
        if "E" not in "".join(texts):
            return texts
    elif len(kinds) == 1:  # Then equal values are written alike, and most repeat.
        distinct = set(values)
        if kinds == {str} and not _NEEDS_CARE.search("\0" + "\0".join(distinct)):
            return values
        known = {value: _text(value, defuse) for value in distinct}
        return list(map(known.__getitem__, values))
    return [_text(value, defuse) for value in values]


def _text(value: Any, defuse: bool) -> str:
    if isinstance(value, str):
        text = defused(value) if defuse else value
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)
