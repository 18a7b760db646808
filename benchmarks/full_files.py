"""What a filled cell costs to read in each format. The limits on files are set by this.

Run as `python full_files.py [ROWS]`. It needs `wait4`, which Windows lacks.
"""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import openpyxl
import xlwt
from harness import hardware
from sparse_files import MEASURE

from orem.inputs.files.xml_2003 import NAMESPACE

Cells: TypeAlias = list[list[str | float]]
HEADER = ("gtp", "participant", "zone", "advance_peak", "peak", "free")
READ = """
import pathlib, sys
from orem.inputs.report import Report
from orem.inputs.source import read_lone_table
from orem.kinds.capacity.tables import CONSUMPTION
report = Report()
read_lone_table(pathlib.Path(sys.argv[1]), CONSUMPTION, report)
report.raise_faults()
"""


def consumption(count: int) -> Cells:
    """A table in which no point or figure repeats, since a repeated cell is read only once."""
    rows: Cells = [list(HEADER)]
    for index in range(count):
        figures = [(3 * index + step) / 1000 for step in (1, 2, 3)]
        rows.append([f"P{index:07}", f"BUYER{index % 400:03}", 1, *figures])
    return rows


def write_csv(rows: Cells, file: Path) -> None:
    file.write_text("".join(",".join(map(str, row)) + "\n" for row in rows), "utf-8")


def write_xlsx(rows: Cells, file: Path) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(file)


def write_xls(rows: Cells, file: Path) -> None:
    book = xlwt.Workbook()
    sheet = book.add_sheet("One")
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(index, column, cell)
    book.save(str(file))


def write_html(rows: Cells, file: Path) -> None:
    lines = ("".join(f'<td class="xl65">{cell}</td>\n' for cell in row) for row in rows)
    file.write_text("<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>", "utf-8")


def write_xml_2003(rows: Cells, file: Path) -> None:
    def element(cell: str | float) -> str:
        kind = "String" if isinstance(cell, str) else "Number"
        return f'<Cell ss:StyleID="s21"><Data ss:Type="{kind}">{cell}</Data></Cell>\n'

    body = "".join(f"<Row>{''.join(map(element, row))}</Row>" for row in rows)
    file.write_text(
        f'<Workbook xmlns="{NAMESPACE}" xmlns:ss="{NAMESPACE}"><Worksheet ss:Name="One">'
        f"<Table>{body}</Table></Worksheet></Workbook>",
        "utf-8",
    )


WRITERS: dict[str, Callable[[Cells, Path], None]] = {
    "CSV": write_csv,
    "`.xlsx`": write_xlsx,
    "`.xls`": write_xls,
    "HTML": write_html,
    "XML 2003": write_xml_2003,
}


def cost_of_reading(file: Path) -> tuple[float, int]:
    """The seconds of processor time, and the peak of memory in bytes."""
    command = [sys.executable, "-c", MEASURE, sys.executable, "-c", READ, str(file)]
    code, seconds, peak = subprocess.check_output(command).split()
    assert int(code) == 0
    return float(seconds), int(peak) * (1 if sys.platform == "darwin" else 2**10)


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 50_000
    cells = count * len(HEADER)
    print(hardware(), "| Format | File, bytes | Time, µs | Memory, bytes |", sep="\n")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "table")
        for name, write in WRITERS.items():
            write(consumption(1), file)
            start_seconds, start_peak = cost_of_reading(file)
            write(consumption(count), file)
            seconds, peak = cost_of_reading(file)
            print(
                f"| {name} | {file.stat().st_size / cells:.0f}"
                f" | {(seconds - start_seconds) / cells * 1e6:.0f}"
                f" | {(peak - start_peak) / cells:,.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
