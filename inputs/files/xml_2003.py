"""The sheets of an XML Spreadsheet 2003, which programs export under the name .xls."""

from collections.abc import Iterator
from datetime import datetime
from typing import TYPE_CHECKING

from ...calc.errors import Place
from ...language import tr
from .cells import MAX_COLUMNS, NOT_CALCULATED, FilledCells, error_cell, moment_cell
from .sheet import Merge, Raw, Sheet
from .xml import is_true, parse_xml

if TYPE_CHECKING:
    from lxml.etree import _Element as Element  # pyright: ignore[reportPrivateUsage]

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"


def xml_2003_sheets(data: bytes, file: str) -> Iterator[Sheet]:
    for worksheet in parse_xml(data.lstrip()).iterfind("{*}Worksheet"):
        cells = FilledCells()
        merges: list[Merge] = []
        hidden_rows: list[int] = []
        for row, _, element in _placed(worksheet, "{*}Table/{*}Row", "Span"):
            if is_true(_attribute(element, "Hidden")):
                hidden_rows.append(row)
            for left, right, cell in _placed(element, "{*}Cell", "MergeAcross"):
                cells.put(row, left, _value(cell))
                bottom = row + int(_attribute(cell, "MergeDown") or 0)
                if bottom > row or right > left:
                    merges.append(Merge(top=row, bottom=bottom, left=left, right=right))
        yield Sheet(
            place=Place(file, _attribute(worksheet, "Name") or ""),
            rows=cells.rows(),
            merges=merges,
            is_hidden="Hidden" in worksheet.findtext("{*}WorksheetOptions/{*}Visible", ""),
            hidden_rows=hidden_rows,
            hidden_columns=[
                column
                for first, last, element in _placed(worksheet, "{*}Table/{*}Column", "Span")
                if is_true(_attribute(element, "Hidden"))
                for column in range(first, min(last + 1, MAX_COLUMNS))
            ],
        )


def _placed(parent: "Element", path: str, span: str) -> Iterator[tuple[int, int, "Element"]]:
    """Each element with its first and last index. One with no Index follows the one before."""
    last = -1
    for element in parent.iterfind(path):
        first = int(_attribute(element, "Index") or last + 2) - 1
        if first <= last:
            raise ValueError(tr("an Index goes back at line {line}", line=element.sourceline))
        last = first + int(_attribute(element, span) or 0)
        yield first, last, element


def _attribute(element: "Element", name: str) -> str | None:
    return element.get(f"{{{NAMESPACE}}}{name}", element.get(name))


def _value(cell: "Element") -> Raw:
    data = cell.find("{*}Data")
    kind = None if data is None else _attribute(data, "Type")
    text = "" if data is None else "".join(data.itertext())
    if not text.strip():
        return NOT_CALCULATED if _attribute(cell, "Formula") and kind != "String" else ""
    if kind == "Error":
        return error_cell(text)
    if kind == "Boolean":
        return is_true(text)
    try:
        if kind == "DateTime":
            return moment_cell(datetime.fromisoformat(text.strip()).replace(tzinfo=None))
        return float(text) if kind == "Number" else text
    except ValueError:
        return text  # Its column reads it as text, or refuses it with its place.
