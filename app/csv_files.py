"""Writing tables as UTF-8 CSV with ISO dates and fixed-point numbers."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from ..inputs.formulas import defused


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Any]], defuse: bool = True) -> bytes:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_cell(value, defuse) for value in row] for row in rows)
    return stream.getvalue().encode(errors="replace")


def _cell(value: Any, defuse: bool) -> Any:
    if isinstance(value, str):
        return defused(value) if defuse else value
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value
