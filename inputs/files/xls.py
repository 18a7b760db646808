"""The sheets of an .xls file, of Excel 5 to 2003."""

import io
import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...calc.errors import Place
from .cells import NOT_CALCULATED, FilledCells, error_cell, moment_cell
from .encodings import code_page_of
from .limits import UnreadableError
from .sheet import Merge, Raw, Sheet

_BOF, _EOF, _FORMULA, _ROW, _COLINFO, _MERGED = 0x0809, 0x000A, 0x0006, 0x0208, 0x007D, 0x00E5
_UNCALCED, _RECALC_ID = 0x005E, 0x01C1
_RECORD_START = struct.Struct("<2H")
_CALCULATE_ON_LOAD = 0x03  # The flags of a formula: always, and on loading.
_ROW_IS_HIDDEN, _COLUMN_IS_HIDDEN = 0x20, 0x01
_EMPTY_TEXT_TOKENS = (b"\x17\0\0", b"\x17\0\x01")
_WESTERN_CODE_PAGE = 1252


class _Formula(NamedTuple):
    row: int
    column: int
    result: bytes
    flags: int
    names_empty_text: bool

    @property
    def is_empty(self) -> bool:
        return self.result[0] == 3 and self.result.endswith(b"\xff\xff")

    @property
    def is_zero(self) -> bool:
        return not any(self.result)


@dataclass
class _Details:
    """What xlrd does not tell of a sheet, or tells only by building all its empty cells."""

    formulas: list[_Formula] = field(default_factory=list[_Formula])
    merges: list[Merge] = field(default_factory=list[Merge])
    hidden_rows: list[int] = field(default_factory=list[int])
    hidden_columns: list[int] = field(default_factory=list[int])
    awaits_calculation: bool = False


def xls_sheets(data: bytes, file: str) -> Iterator[Sheet]:
    book = _open(data)
    if code_page := _true_code_page(book):
        book = _open(data, code_page)
    # Excel leaves the id of its engine, and LibreOffice its name. Both calculate before they save.
    is_calculated = book.user_name.strip() == "Calc" or any(
        record == _RECALC_ID for record, _ in _records(book.mem, book.base)
    )
    for index, start in enumerate(book._sh_abs_posn):
        sheet, details = book.sheet_by_index(index), _details(book.mem, start)
        cells = FilledCells()
        for row in range(sheet.nrows):
            kinds = sheet.row_types(row)
            for column, value in enumerate(sheet.row_values(row)):
                if value != "":
                    cells.put(row, column, _value(kinds[column], value, book.datemode))
        for formula in _uncalculated(details, is_calculated):
            cells.put(formula.row, formula.column, NOT_CALCULATED)
        yield Sheet(
            place=Place(file, sheet.name),
            rows=cells.rows(),
            merges=details.merges,
            is_hidden=bool(sheet.visibility),
            hidden_rows=details.hidden_rows,
            hidden_columns=details.hidden_columns,
        )
        book.unload_sheet(index)


def _open(data: bytes, code_page: str | None = None) -> Any:
    import xlrd

    return xlrd.open_workbook(
        file_contents=data,
        encoding_override=code_page,
        on_demand=True,  # Keeps the stream of records.
        ragged_rows=True,
        logfile=io.StringIO(),
    )


def _true_code_page(book: Any) -> str | None:
    """The code page of a file older than Excel 97 that names none, or wrongly the Western one."""
    if book.biff_version >= 80 or book.codepage not in {None, _WESTERN_CODE_PAGE}:
        return None
    texts: list[str] = book.sheet_names()
    for sheet in book.sheets():
        for row in range(sheet.nrows):
            texts += [value for value in sheet.row_values(row) if isinstance(value, str)]
    with suppress(UnreadableError):
        return code_page_of("\n".join(texts).encode(book.encoding), line=1)
    return None if book.codepage else "cp1251"


def _value(kind: int, value: Any, date_mode: Any) -> Raw:
    import xlrd

    if kind == xlrd.XL_CELL_DATE:
        return moment_cell(xlrd.xldate_as_datetime(value, date_mode))
    if kind == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(value, "#N/A"))
    return bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The types and bodies of the records from a BOF to its EOF, without embedded charts."""
    depth = 0
    while True:
        record, size = _RECORD_START.unpack_from(stream, position)
        position += _RECORD_START.size + size
        if record == _BOF:
            depth += 1
        elif record == _EOF:
            depth -= 1
            if depth <= 0:
                return
        elif depth <= 1:
            yield record, stream[position - size : position]


def _details(stream: bytes, start: int) -> _Details:
    details = _Details()
    for record, body in _records(stream, start):
        if record == _FORMULA:
            row, column, result, flags = struct.unpack_from("<2H2x8sH", body)
            names_empty_text = any(token in body[22:] for token in _EMPTY_TEXT_TOKENS)
            details.formulas.append(_Formula(row, column, result, flags, names_empty_text))
        elif record == _ROW:
            row, flags = struct.unpack_from("<H10xH", body)
            if flags & _ROW_IS_HIDDEN:
                details.hidden_rows.append(row)
        elif record == _COLINFO:
            first, last, width, flags = struct.unpack_from("<3H2xH", body)
            if flags & _COLUMN_IS_HIDDEN or not width:
                details.hidden_columns += range(first, min(last, 255) + 1)
        elif record == _MERGED:
            details.merges += map(Merge._make, struct.iter_unpack("<4H", body[2:]))
        elif record == _UNCALCED:
            details.awaits_calculation = True
    return details


def _uncalculated(details: _Details, is_calculated: bool) -> list[_Formula]:
    """The formulas whose stored result is a dummy.

    A program that cannot calculate stores empty text, or 0 with a request to calculate.
    """
    if details.awaits_calculation:
        return details.formulas
    if is_calculated:
        return []
    has_results = any(not (each.is_empty or each.is_zero) for each in details.formulas)
    if has_results:
        return [each for each in details.formulas if each.is_empty and not each.names_empty_text]
    return [each for each in details.formulas if each.is_empty or each.flags & _CALCULATE_ON_LOAD]
