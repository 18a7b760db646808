"""Timing, and the plain xlwt that the other figures are measured against."""

import compileall
import io
import os
import platform
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil
import xlwt

from orem.forms.document import Document
from orem.forms.filling import fill
from orem.forms.orders import orders_for
from orem.generators.excel.sheets import SheetPlan, plan_sheets
from orem.generators.excel.xls_frame import MAX_ROWS, style_of
from orem.kinds.month.library import load_library
from orem.kinds.month.reading import read_month
from orem.kinds.month.settling import settle

# An installed package is compiled and keeps the forms that it has read, but a checkout need not.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
compileall.compile_dir(Path(__file__).parents[1], quiet=2, rx=re.compile(r"/\.|/tests/"))


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    """The most that the process and its workers held together."""


def hardware() -> str:
    cpu = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", cpu.read_text()) if cpu.exists() else None
    return (
        f"{os.cpu_count()} cores of {named[1] if named else platform.machine()},"
        f" {psutil.virtual_memory().total / 2**30:.0f} GB, Python {platform.python_version()}"
    )


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The best wall time."""
    times: list[float] = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def orem(*arguments: object) -> float:
    """The wall time of the command, start-up included."""
    command = _command(arguments)
    return seconds(lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL))


def orem_usage(*arguments: object) -> Usage:
    """Watching the memory takes time, so `orem` is the better clock."""
    start, most = time.perf_counter(), 0
    with psutil.Popen(_command(arguments), stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                most = max(most, sum(each.memory_info().rss for each in family))
            time.sleep(0.1)
    assert process.returncode == 0
    return Usage(time.perf_counter() - start, most / 1e6)


def _command(arguments: Sequence[object]) -> list[str]:
    return [sys.executable, "-m", "orem.app", *map(str, arguments)]


def documents_of(source: Path, file_format: str) -> Iterator[Document]:
    results = settle(read_month(source))
    for order in orders_for(results, load_library()):
        if order.envelope.format == file_format:
            yield fill(order, results.market)


def plain_xlwt(plans: Sequence[SheetPlan]) -> bytes:
    """The cells alone, with ready styles: no widths, merges or page set-up."""
    book: Any = xlwt.Workbook()
    for plan in plans:
        sheet = book.add_sheet(plan.name)
        for band in plan.bands:
            slots = [(slot.column, style_of(slot.look)) for slot in band.slots]
            for index, values in enumerate(zip(*band.columns, strict=True), start=band.top):
                write = sheet.row(index).write
                for (column, style), value in zip(slots, values, strict=True):
                    write(column, value, style)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def xlwt_time_for(source: Path) -> tuple[float, int]:
    """Seconds and cells for a month's .xls files. Settling and laying out are not counted."""
    total, cells = 0.0, 0
    for document in documents_of(source, "xls"):
        plans = plan_sheets(document, MAX_ROWS)
        cells += sum(band.height * len(band.slots) for plan in plans for band in plan.bands)
        total += seconds(lambda plans=plans: plain_xlwt(plans))
    return total, cells
