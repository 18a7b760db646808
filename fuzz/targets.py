"""What is fuzzed. Each target takes any bytes, and raises only if a parser misbehaves."""

import struct
from collections.abc import Callable
from contextlib import suppress

from orem.calc.errors import Place
from orem.inputs.files.delimited import read_delimited
from orem.inputs.files.encodings import decode
from orem.inputs.files.limits import UnreadableError
from orem.inputs.files.sheet import Raw, Sheet
from orem.inputs.files.xml import parse_xml
from orem.inputs.market import CONTRACTS
from orem.inputs.messages.parsing import read_message
from orem.inputs.report import Report
from orem.inputs.tables import cells
from orem.inputs.tables.dates import read_date, read_period
from orem.inputs.tables.hours import read_half_hour
from orem.inputs.tables.rows import read_rows
from orem.inputs.tables.table import Column, Table

PLACE = Place("input")
_NUMBERS = (cells.MEGAWATTS, cells.SIGNED_MONEY, cells.CALCULATED_PRICE, cells.RATE, cells.KWH)
_MESSAGE = (
    '<message class="80020" number="{}"><datetime><day>{}</day></datetime><area timezone="{}">'
    '<measuringpoint code="{}"><measuringchannel code="{}"><period start="{}" end="{}">'
    "<value>{}</value></period></measuringchannel></measuringpoint></area></message>"
)
_FIELDS = ("1", "20180701", "1", "77", "01", "0000", "0030", "12.5")


def numbers(data: bytes) -> None:
    _read_cells(data, *_NUMBERS)


def dates(data: bytes) -> None:
    _read_cells(data, read_date, read_period, read_half_hour, cells.year)


def encodings(data: bytes) -> None:
    with suppress(UnreadableError):  # Its caller adds the file's name.
        decode(data).encode("utf-8")


def headers(data: bytes) -> None:
    with suppress(UnreadableError):
        sheet = read_delimited(data, PLACE, lambda text: bool(CONTRACTS.column_for(text)))
        report = Report()
        rows = read_rows(sheet, CONTRACTS, report)
        assert rows.found or report.faults
        assert all(fault.place.file and fault.message for fault in report.faults)


def maket(data: bytes) -> None:
    """Reads the bytes as a message, and as a message's fields: few mutants are well-formed."""
    fields = data.decode(errors="ignore").split("|")
    for content in (data, _MESSAGE.format(*fields, *_FIELDS[len(fields) :]).encode()):
        with suppress(UnreadableError):
            for series in read_message(parse_xml(content), PLACE, Report()).series:
                assert series.readings or series.faults
                assert all(fault.place.row and fault.message for fault in series.faults)


def _read_cells(data: bytes, *readers: Callable[..., object]) -> None:
    """Reads the bytes as a cell of text, and as a spreadsheet's number, with each reader."""
    raws: list[Raw] = [data.decode(errors="ignore"), *struct.unpack("d", data[:8].ljust(8))]
    for read in readers:
        table = Table(name="table", caption="Таблица", columns=(Column("cell", "Ячейка", read),))
        report = Report()
        sheet = Sheet(place=PLACE, rows=[["cell"], *([raw] for raw in raws)])
        faulty = {row.place.row for row in read_rows(sheet, table, report) if not row.values}
        assert faulty <= {fault.place.row for fault in report.faults if fault.message}


TARGETS = {each.__name__: each for each in (numbers, dates, encodings, headers, maket)}
SEEDS = {
    "numbers": [text.encode() for text in ("1 234,56", "1,234.5", "-1e99", "20%", "9" * 70)],
    "dates": [text.encode() for text in ("31.12.2018", "2018-07", "1 июля 2018 г.", "00:30")],
    "encodings": ["Цена;Объём\n".encode(name) for name in ("utf-8", "utf-16", "cp1251", "cp866")],
    "headers": [
        ";".join(column.name for column in CONTRACTS.columns).encode() + b"\n1;2;3;4;5;6\n",
        "\t".join(column.caption for column in CONTRACTS.columns).encode("cp1251") + b'\n"a"\t1\n',
    ],
    "maket": [_MESSAGE.format(*_FIELDS).encode(), "|".join(_FIELDS).encode()],
}
