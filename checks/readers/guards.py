"""Looking a workbook over before the fast reader gets it."""

import io
import re
import struct
import zipfile

from ...inputs.files.limits import UnreadableError, check_cells, check_rows
from ...inputs.files.workbooks import PASSWORD

_CELL_WITH_VALUE = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_BOF, _EOF, _FILEPASS, _DIMENSIONS = 0x0809, 0x000A, 0x002F, 0x0200
_CELL_RECORDS = frozenset({0x0006, 0x00BD, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E})
# A run of rows, blanks, and text and number cells within the 256 columns.
_SOUND_RUN = re.compile(
    rb"(?:\xfd\0\x0a\0...\0.{6}|\x03\x02\x0e\0...\0.{10}|\x7e\x02\x0a\0...\0.{6}"
    rb"|\x08\x02\x10\0.{16}|\x01\x02\x06\0.{6}"
    + b"".join(rb"|\xbd\0\x%02x\0...\0.{%d}\0" % (6 * n + 6, 6 * n + 1) for n in range(2, 9))
    + rb")++",
    re.DOTALL,
)


def check_xls(data: bytes) -> None:
    """The fast reader trusts a file: it reads half of one, and allots whatever a cell asks."""
    from xlrd.compdoc import CompDoc

    stream = CompDoc(data, logfile=io.StringIO()).get_named_stream("Workbook")
    if stream is None:
        raise UnreadableError("is an old Office file, but not an Excel 97–2003 workbook")
    at, depth, unpack = 0, 0, struct.Struct("<4H").unpack_from
    stream = bytes(stream) + bytes(8)
    while at < len(stream) - 8:
        if depth and (run := _SOUND_RUN.match(stream, at, len(stream) - 8)):
            at = run.end()
            continue
        kind, size, _, column = unpack(stream, at)
        if kind in _CELL_RECORDS:
            if column > 255:
                raise ValueError("a cell lies outside the sheet")
        elif kind == _FILEPASS:
            raise UnreadableError(PASSWORD)
        elif kind == _DIMENSIONS and size == 14:
            top, bottom, left, right = struct.unpack_from("<2I2H", stream, at + 4)
            if not (top <= bottom <= 65_536 and left <= right <= 256):
                raise ValueError("a sheet has an impossible size")
        elif kind in (_BOF, _EOF):
            depth += 1 if kind == _BOF else -1
        elif not depth:
            break
        at += 4 + size
    if depth:
        raise ValueError("a sheet has no end")


def check_xlsx(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        for name in package.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                cells = _CELL_WITH_VALUE.findall(package.read(name))
                height = max((int(row) for _, row in cells), default=0)
                letters = max(
                    {column for column, _ in cells}, key=lambda c: (len(c), c), default=b""
                )
                width = sum((char - 64) * 26**i for i, char in enumerate(reversed(letters)))
                check_rows(height)
                check_cells(height * width)
