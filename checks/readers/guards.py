"""Refusing a damaged xls before calamine reads it.

Calamine trusts a file: it reads half of a cut-off one without complaint, and allocates whatever
memory a cell's address asks for. So these checks scan the bytes themselves and read no values.
"""

import io
import struct
from array import array
from functools import lru_cache

from ...inputs.files.limits import UnreadableError
from ...inputs.files.workbooks import PASSWORD
from ...language import tr
from .xls_records import PlainRows, Stream, read_plain_rows, run_of_other_kinds

# The types of the records of an xls stream (BIFF8).
_BOF, _EOF, _FILEPASS, _DIMENSIONS = 0x0809, 0x000A, 0x002F, 0x0200
_CELL_RECORDS = frozenset({0x0006, 0x00BD, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E})
_ROW = 0x0208
_BIFF5 = b"\0\x05"  # The version in the first BOF of Excel 5 and 95.
_SECTOR = 512  # In bytes. The container's header takes as many.
_USUAL_SECTOR_SIZES = struct.pack("<2H", 9, 6)  # As powers of two.
_LONGEST_REMEMBERED = 2**18
_XLS_ROWS, _XLS_COLUMNS = 65_536, 256
# A record's type and size, and then, if it is a cell, its row and column.
_RECORD_START = struct.Struct("<4H")
_HARMLESS = run_of_other_kinds({_BOF, _EOF, _FILEPASS, _DIMENSIONS, _ROW, *_CELL_RECORDS})


def check_xls(data: bytes) -> Stream | None:
    """The Workbook stream, or None for Excel 5 or 95, which calamine is not given.

    Raises if the xls is encrypted, cut off, or has cells off a sheet.
    """
    stream = _workbook_stream(data)
    if stream is None or stream[4:6] == _BIFF5:
        return None
    end = len(stream)
    padded = bytes(stream) + bytes(_RECORD_START.size)  # The last record may be shorter.
    plain_rows: dict[int, PlainRows] = {}
    position = 0
    open_sheets = 0  # Those whose BOF has been read, and their EOF not yet.
    while position < end:
        if open_sheets:
            if run := _HARMLESS.match(padded, position, end):
                position = run.end()
                continue
            blocks, after = read_plain_rows(padded, position, end)
            if after > position:
                plain_rows[position] = blocks, after
                position = after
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
    return Stream(padded[:end], plain_rows)


def _workbook_stream(data: bytes) -> bytes | None:
    """Hot path: the stream often fills all between the container's header and its tables."""
    tables = _SECTOR * (1 + int.from_bytes(data[76:80], "little"))
    if tables < len(data) <= _LONGEST_REMEMBERED and _encloses_stream(
        header=data[:_SECTOR], sectors=tables // _SECTOR - 1, tables=data[tables:]
    ):
        return data[_SECTOR:tables]
    return _read_container(data)


@lru_cache(maxsize=2**7)
def _encloses_stream(header: bytes, sectors: int, tables: bytes) -> bool:
    """Whether the container is sound, and its stream is just the sectors between, in order.

    That does not depend on what they hold, so it is tried once, on numbered sectors, for all the
    files of one size that one program wrote.
    """
    if header[30:34] != _USUAL_SECTOR_SIZES:
        return False
    numbered = array("I", range(sectors * _SECTOR // 4)).tobytes()
    try:
        return _read_container(header + numbered + tables) == numbered
    except Exception:  # Reading the file itself will tell what is wrong.
        return False


def _read_container(data: bytes) -> bytes | None:
    from xlrd.compdoc import CompDoc

    container = CompDoc(data, logfile=io.StringIO())
    stream = container.get_named_stream("Workbook")
    if stream is None and container.get_named_stream("Book") is None:
        raise UnreadableError(tr("is an old Office file, but not an Excel 97–2003 workbook"))
    return stream
