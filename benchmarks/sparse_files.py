"""What files that are mostly empty cost `run` and `check`, beside the plain ones.

Run as `python sparse_files.py`. It needs `wait4`, which Windows lacks.
"""

import csv
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TypeAlias

import openpyxl
from harness import hardware

Edit: TypeAlias = Callable[[str], Iterable[str]]  # A sheet's XML to the pieces of the new one.
SHEET = "xl/worksheets/sheet1.xml"
LAST_ROW = 1_048_576
# A child starts with its parent's peak of memory, so a small process stands between the two.
MEASURE = """
import os, subprocess, sys
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, used = os.wait4(child.pid, 0)
print(os.waitstatus_to_exitcode(status), used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


class Cost(NamedTuple):
    exit_code: int
    seconds: float
    megabytes: float


def cost_of(*arguments: object) -> Cost:
    """The processor time and the peak memory of a command."""
    command = [sys.executable, "-c", MEASURE, sys.executable, "-m", "orem.app"]
    code, seconds, peak = subprocess.check_output([*command, *map(str, arguments)]).split()
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(exit_code=int(code), seconds=float(seconds), megabytes=int(peak) / unit)


def with_rows(xml: str, rows: Iterable[str]) -> Iterator[str]:
    head, end, tail = xml.partition("</sheetData>")
    return chain([head], rows, [end, tail])


def with_dimension(xml: str) -> str:
    bare = re.sub("<dimension [^>]*>", "", xml)
    return bare.replace("<sheetViews", f'<dimension ref="A1:XFD{LAST_ROW}"/><sheetViews', 1)


def far_cell(column: str, row: int, text: str) -> Edit:
    cell = f'<c r="{column}{row}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    return lambda xml: with_rows(with_dimension(xml), [f'<row r="{row}">{cell}</row>'])


def styled(columns: Iterable[str], last_row: int) -> Edit:
    cells = "".join(f'<c r="{column}{{0}}" s="0"/>' for column in columns)
    row = f'<row r="{{0}}">{cells}</row>'
    return lambda xml: with_rows(xml, map(row.format, range(200, last_row + 1)))


def write_edited(workbook: bytes, edit: Edit, target: Path) -> None:
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            content = old.read(name)
            new.writestr(name, "".join(edit(content.decode())) if name == SHEET else content)


def as_workbook(table: str) -> bytes:
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(table.splitlines(), delimiter=delimiter_of(table)):
        book.worksheets[0].append(row)
    book.save(stream)
    return stream.getvalue()


def delimiter_of(table: str) -> str:
    return ";" if ";" in table.partition("\n")[0] else ","


def show(case: str, cost: Cost, plain: Cost) -> None:
    print(
        f"| {case} | {cost.exit_code} | {cost.seconds:.1f} s, ×{cost.seconds / plain.seconds:.1f}"
        f" | {cost.megabytes:.0f} MB, ×{cost.megabytes / plain.megabytes:.1f} |",
        flush=True,
    )


def measure_run(source: Path) -> None:
    def run() -> Cost:
        output = source.with_name("output")
        shutil.rmtree(output, ignore_errors=True)
        return cost_of("run", source, "--out", output, "--jobs", 1)

    file = source / "consumption.csv"
    table = file.read_text(encoding="utf-8-sig")
    plain = run()
    show("`run`, plain", plain, plain)
    padding = delimiter_of(table).join([" " * 30] * 6) + "\n"
    file.write_text(table + padding * 270_000, encoding="utf-8")
    show("`run`, 50 MB of spaces in a CSV", run(), plain)
    file.unlink()
    for case, edit in {
        "a space in XFD1048576": far_cell("XFD", LAST_ROW, " "),
        "a styled cell in XFD of 2,400 rows": styled(["XFD"], 2599),
        "three styled cells in every row": styled("ABC", LAST_ROW),
    }.items():
        write_edited(as_workbook(table), edit, file.with_suffix(".xlsx"))
        show(f"`run`, {case}", run(), plain)


def measure_check(document: Path) -> None:
    workbook, plain = document.read_bytes(), cost_of("check", document)
    show("`check`, plain", plain, plain)
    edits: dict[str, Edit] = {
        "an `x` in AL1048576": far_cell("AL", LAST_ROW, "x"),
        "an `x` in XFD2400": far_cell("XFD", 2400, "x"),
        "a declared size of A1:XFD1048576": lambda xml: [with_dimension(xml)],
    }
    for case, edit in edits.items():
        write_edited(workbook, edit, document)
        show(f"`check`, {case}", cost_of("check", document), plain)


def main() -> None:
    print(hardware(), "| Case | Exit code | Processor time | Peak memory |", sep="\n")
    with tempfile.TemporaryDirectory() as folder:
        source, issued = Path(folder, "input"), Path(folder, "issued")
        assert cost_of("sample", source, "--participants", 8).exit_code == os.EX_OK
        assert cost_of("run", source, "--out", issued, "--also", "xlsx").exit_code == os.EX_OK
        measure_run(source)
        measure_check(min(issued.rglob("*.xls")).with_suffix(".xlsx"))


if __name__ == "__main__":
    main()
