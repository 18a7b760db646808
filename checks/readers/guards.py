"""Refusing a damaged xls before calamine reads it.

Calamine trusts a file: it reads half of a cut-off one without complaint, and allocates whatever
memory a cell's address asks for. So these checks scan the bytes themselves and build no cells.
"""

import io
import struct

from ...inputs.files.limits import UnreadableError
from ...inputs.files.workbooks import PASSWORD
from ...language import tr
from .xls_records import CELLS_WITHIN_SHEET, run_of_other_kinds

# The types of the records of an xls stream (BIFF8).
_BOF, _EOF, _FILEPASS, _DIMENSIONS = 0x0809, 0x000A, 0x002F, 0x0200
_CELL_RECORDS = frozenset({0x0006, 0x00BD, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E})
_ROW = 0x0208
_BIFF5 = b"\0\x05"  # The version in the first BOF of Excel 5 and 95.
_XLS_ROWS, _XLS_COLUMNS = 65_536, 256
# A record's type and size, and then, if it is a cell, its row and column.
_RECORD_START = struct.Struct("<4H")
_HARMLESS = run_of_other_kinds({_BOF, _EOF, _FILEPASS, _DIMENSIONS, _ROW, *_CELL_RECORDS})


def check_xls(data: bytes) -> bytes | None:
    """The Workbook stream, or None for Excel 5 or 95, which calamine is not given.

    Raises if the xls is encrypted, cut off, or has cells off a sheet.
    """
    from xlrd.compdoc import CompDoc

    container = CompDoc(data, logfile=io.StringIO())
    stream = container.get_named_stream("Workbook")
    if stream is None:
        if container.get_named_stream("Book") is not None:
            return None
        raise UnreadableError(tr("is an old Office file, but not an Excel 97–2003 workbook"))
    if stream[4:6] == _BIFF5:
        return None
    end = len(stream)
    padded = bytes(stream) + bytes(_RECORD_START.size)  # The last record may be shorter.
    position = 0
    open_sheets = 0  # Those whose BOF has been read, and their EOF not yet.
    while position < end:
        if open_sheets and (
            run := CELLS_WITHIN_SHEET.match(padded, position, end)
            or _HARMLESS.match(padded, position, end)
        ):
            position = run.end()
            continue
        record, size, _, column = _RECORD_START.unpack_from(padded, position)
        if record in _CELL_RECORDS:
            if column >= _XLS_COLUMNS:
                raise ValueError(tr("a cell lies outside the sheet"))
        elif record == _FILEPASS:
            raise UnreadableError(PASSWORD)
        elif record == _DIMENSIONS and size == 14:
            top, bottom, left, right = struct.unpack_from("<2I2H", padded, position + 4)
            if not (top <= bottom <= _XLS_ROWS and left <= right <= _XLS_COLUMNS):
                raise ValueError(tr("a sheet has an impossible size"))
        elif record == _BOF:
            open_sheets += 1
        elif record == _EOF:
            open_sheets -= 1
        elif not open_sheets:
            break
        position += 4 + size
    if open_sheets:
        raise ValueError(tr("a sheet has no end"))
    return padded[:end]
