"""One table in a file of the user's choosing."""

import codecs
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...calc.errors import OremError
from ...language import tr
from ..files import write_whole
from .csv_files import csv_bytes


def check_table_name(file: Path) -> None:
    if file.suffix.lower() not in (".csv", ".xlsx"):
        raise OremError(tr("{file}: name a .csv or an .xlsx file", file=file))


def write_table(file: Path, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    check_table_name(file)
    if file.suffix.lower() == ".csv":
        write_whole(file, codecs.BOM_UTF8 + csv_bytes(header, rows))  # Excel needs the mark.
    else:
        from .workbook_files import workbook_bytes

        write_whole(file, workbook_bytes(header, rows))
