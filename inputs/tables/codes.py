"""Codes of points that are typed in another case."""

from .cells import point_code
from .rows import Rows


class PointSpellings:
    """Gives each point of an input one spelling: the first that it is shown."""

    def __init__(self) -> None:
        self._first: dict[str, str] = {}

    def unify(self, rows: Rows) -> None:
        for column in rows.table.columns:
            if column.read is point_code:
                for _, row in rows:
                    if code := row.get(column.name):
                        row[column.name] = self._first.setdefault(code.casefold(), code)
