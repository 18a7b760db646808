"""The span of an xlsx's sheets. The checker reads by content, so only released callers use this."""

import io
import re
import zipfile

from ...inputs.files.limits import check_cells, check_rows

_CELL_WITH_VALUE = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')


def check_xlsx(data: bytes) -> None:
    """Raises if a sheet of an xlsx spans more rows or cells than the limits allow."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        for name in package.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                cells: list[tuple[bytes, bytes]] = _CELL_WITH_VALUE.findall(package.read(name))
                height = max((int(row) for _, row in cells), default=0)
                columns = {letters for letters, _ in cells}
                last = max(columns, key=lambda letters: (len(letters), letters), default=b"")
                check_rows(height)
                check_cells(height * _column_number(last))


def _column_number(letters: bytes) -> int:
    """1 for column A, 27 for column AA."""
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number
