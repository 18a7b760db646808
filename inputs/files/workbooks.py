"""Excel workbooks, told apart by content and not by name."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from ...calc.errors import Place
from .limits import UnreadableError, check_archive, check_cells, check_rows
from .sheet import BrokenCell, Merge, Raw, Sheet

OLE_MARK = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
ZIP_MARK = b"PK\x03\x04"
PASSWORD = "is protected by a password; save a copy without one"

_NO_STORED_VALUE = BrokenCell("a formula with no stored value; open the file in Excel and save it")
# Reading values in its streaming mode, openpyxl tells neither of formulas nor of merged ranges.
# So those two are looked for in the sheet's XML.
_CELL_WITH_FORMULA = re.compile(
    rb"<(?:\w+:)?c (?P<attributes>[^>]*)>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^<]*</(?:\w+:)?f>)\s*"
    rb"(?P<value><(?:\w+:)?(?:v|is)>(?P<filled>(?!</))?)?"
)
_MERGE = re.compile(rb"<(?:\w+:)?mergeCell ref=\"([A-Z]+\d+:[A-Z]+\d+)\"")


def is_workbook(data: bytes) -> bool:
    return data.startswith((OLE_MARK, ZIP_MARK))


def is_encrypted_package(data: bytes) -> bool:
    """Whether it is an .xlsx or .docx with a password, which Office wraps in an OLE file."""
    return data.startswith(OLE_MARK) and "EncryptedPackage".encode("utf-16-le") in data


def read_workbook(data: bytes, file: str) -> list[Sheet]:
    """The sheets of an .xls or .xlsx file. `file` names it in their places."""
    if is_encrypted_package(data):
        raise UnreadableError(PASSWORD)
    try:
        if data.startswith(OLE_MARK):
            return list(_xls_sheets(data, file))
        return list(_xlsx_sheets(data, file))
    except UnreadableError:
        raise
    except Exception as error:  # A damaged file makes the readers raise almost anything.
        if "encrypted" in str(error).lower():
            raise UnreadableError(PASSWORD) from None
        raise UnreadableError(
            f"is not a whole Excel workbook: it is cut off, damaged or of another format ({error})"
        ) from None


def _xls_sheets(data: bytes, file: str) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )

    def raw(kind: int, value: Any) -> Raw:
        if kind == xlrd.XL_CELL_DATE:
            return _raw(xlrd.xldate_as_datetime(value, book.datemode))
        if kind == xlrd.XL_CELL_ERROR:
            return _error_cell(xlrd.error_text_from_code.get(value, "#N/A"))
        return bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value

    for sheet in book.sheets():
        rows = [list(map(raw, sheet.row_types(i), sheet.row_values(i))) for i in range(sheet.nrows)]
        merges = [
            Merge(top=top, bottom=below - 1, left=left, right=beyond - 1)
            for top, below, left, beyond in sheet.merged_cells
        ]
        yield Sheet(place=Place(file, sheet.name), rows=rows, merges=merges)


def _xlsx_sheets(data: bytes, file: str) -> Iterator[Sheet]:
    import openpyxl
    from openpyxl.utils.cell import range_boundaries

    with zipfile.ZipFile(io.BytesIO(data)) as package, warnings.catch_warnings():
        check_archive(package)
        refuse_entities(package)
        warnings.simplefilter("ignore")  # About features that we do not read.
        book: Any = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Other programs declare them wrongly.
            rows = list(_xlsx_rows(sheet.iter_rows()))
            xml = package.read(sheet._worksheet_path)
            _mark_uncalculated_formulas(rows, xml)
            ranges: list[Any] = [range_boundaries(ref.decode()) for ref in _MERGE.findall(xml)]
            merges = [
                Merge(top=top - 1, bottom=bottom - 1, left=left - 1, right=right - 1)
                for left, top, right, bottom in ranges
            ]
            yield Sheet(place=Place(file, sheet.title), rows=rows, merges=merges)


def refuse_entities(package: zipfile.ZipFile) -> None:
    """Refuses an Office file with a DOCTYPE, which could declare entities. Office writes none."""
    for name in package.namelist():
        if name.endswith((".xml", ".rels")):
            with package.open(name) as part:
                if b"<!DOCTYPE" in part.read(65_536).replace(b"\0", b""):
                    raise UnreadableError(f"has a DOCTYPE in {name}, which is not read")


def _xlsx_rows(rows: Iterable[Any]) -> Iterator[list[Raw]]:
    from openpyxl.utils.escape import unescape

    cells = 0
    for count, row in enumerate(rows, start=1):
        cells += len(row)
        check_rows(count)
        check_cells(cells)
        values: list[Raw] = []
        for cell in row:
            if cell.data_type == "e":
                values.append(_error_cell(cell.value))
            elif cell.data_type == "s" and cell.value and "_x00" in cell.value:
                values.append(unescape(cell.value))  # Excel writes control characters as _x000D_.
            else:
                values.append(_raw(cell.value))
        yield values


def _mark_uncalculated_formulas(rows: list[list[Raw]], xml: bytes) -> None:
    """Puts a BrokenCell where a formula has no stored value, lest it pass for an empty cell."""
    from openpyxl.utils.cell import coordinate_to_tuple

    if b"<f" not in xml and b":f" not in xml:
        return
    for cell in _CELL_WITH_FORMULA.finditer(xml):
        is_empty_text = cell["value"] and b't="str"' in cell["attributes"]
        address = re.search(rb'\br="([A-Z]+\d+)"', cell["attributes"])
        if address and cell["filled"] is None and not is_empty_text:
            row, column = coordinate_to_tuple(address[1].decode())
            rows[row - 1][column - 1] = _NO_STORED_VALUE


def _error_cell(text: str) -> BrokenCell:
    return BrokenCell(f"the Excel error {text}; mend the formula")


def _raw(value: str | float | date | time | timedelta | None) -> Raw:
    """A library's cell value as ours: midnight as a date, a time as text, None as empty text."""
    if isinstance(value, datetime) and value.time() == time():
        return value.date()
    if isinstance(value, time | timedelta):
        return str(value)
    return "" if value is None else value
