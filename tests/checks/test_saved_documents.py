"""One of our notices, saved as other programs save it, gives the same rows."""

import html
import io
import re
import struct
import zipfile
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest
import xlrd
import xlwt
from xlwt.CompoundDoc import XlsDoc

from orem.app.extracting import rows_of
from orem.checks.single import Expectation, check_file
from orem.kinds.month.library import load_library
from support import documents, orem
from support.tables import read_csv

STRICT = {
    b"schemas.openxmlformats.org/spreadsheetml/2006/main": b"purl.oclc.org/ooxml/spreadsheetml/main",
    b"schemas.openxmlformats.org/officeDocument/2006/relationships": (
        b"purl.oclc.org/ooxml/officeDocument/relationships"
    ),
}


@pytest.fixture(scope="module")
def notice(issued):
    return issued / documents(issued, form="59.2", format="xls")[0]["path"]


@pytest.fixture
def rows(notice):
    def value(cell):
        is_date = cell.ctype == xlrd.XL_CELL_DATE
        return xlrd.xldate_as_datetime(cell.value, 0).date() if is_date else cell.value

    return [list(map(value, row)) for row in xlrd.open_workbook(notice).sheet_by_index(0)]


def replaced(data, changes):
    file, used = io.BytesIO(), set()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file, "w") as copy:
        for name in source.namelist():
            path, part = name.encode(), source.read(name)
            for old, new in changes.items():
                used |= {old} if old in part else set()
                path, part = path.replace(old, new), part.replace(old, new)
            copy.writestr(path.decode(), part)
    assert used == set(changes)
    return file.getvalue()


def xlsx(rows, iso_dates=False):
    book, file = openpyxl.Workbook(iso_dates=iso_dates), io.BytesIO()
    for row in rows:
        book.active.append([None if cell == "" else cell for cell in row])
    book.save(file)
    return file.getvalue()


def strict(rows):
    return replaced(xlsx(rows, iso_dates=True), STRICT)


def strict_with_times(rows):
    """With wider columns, or a date with its time would show as ###."""
    data = strict(
        [[datetime(c.year, c.month, c.day) if type(c) is date else c for c in r] for r in rows]
    )
    return replaced(data, {b'baseColWidth="8"': b'defaultColWidth="20"'})


def shared_strings(rows):
    data = xlsx(rows)
    sheet = zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
    texts = list(dict.fromkeys(re.findall(rb't="inlineStr"><is>(.*?)</is>', sheet, re.DOTALL)))
    assert texts
    changes = {
        b't="inlineStr"><is>%s</is>' % text: b't="s"><v>%d</v>' % index
        for index, text in enumerate(texts)
    }
    file = io.BytesIO(replaced(data, changes))
    with zipfile.ZipFile(file, "a") as package:
        items = b"".join(b"<si>%s</si>" % text for text in texts)
        package.writestr("xl/SharedStrings.xml", b"<sst>%s</sst>" % items)
    return file.getvalue()


def empty_fill(rows):
    return replaced(xlsx(rows), {b"</fills>": b"<fill/></fills>"})


def web_page(rows):
    def text(cell):
        if isinstance(cell, float):
            return f"{cell:.15g}".replace(".", ",")
        return f"{cell:%d.%m.%Y}" if isinstance(cell, date) else html.escape(cell)

    body = "".join(f"<tr>{''.join(f'<td>{text(c)}</td>' for c in row)}</tr>" for row in rows)
    return f"<html><body><table>{body}</table></body></html>".encode("cp1251", "xmlcharrefreplace")


def xml_2003(rows):
    def cell(index, value):
        if str(value).startswith("="):
            return f'<Cell ss:Index="{index}" ss:Formula="{value}"/>'
        kind = {float: "Number", date: "DateTime", str: "String"}[type(value)]
        data = f'<Data ss:Type="{kind}">{html.escape(str(value))}</Data>'
        return f'<Cell ss:Index="{index}">{data}</Cell>'

    body = "".join(
        f"<Row>{''.join(cell(i, c) for i, c in enumerate(row, 1) if c != '')}</Row>" for row in rows
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<Workbook xmlns="{space}" xmlns:ss="{space}"><Worksheet ss:Name="A">'
        f"<Table>{body}</Table></Worksheet></Workbook>"
    ).encode()


def excel_95(rows):
    def record(kind, body=b""):
        return struct.pack("<2H", kind, len(body)) + body

    def head(offset):
        start = record(0x809, struct.pack("<4H", 0x500, 5, 0, 0))
        styles = b"".join(record(0xE0, struct.pack("<2H12x", 0, number)) for number in (0, 14))
        return start + styles + record(0x85, struct.pack("<I3B", offset, 0, 0, 1) + b"A") + end

    end, sheet = record(0xA), record(0x809, struct.pack("<4H", 0x500, 0x10, 0, 0))
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if isinstance(cell, date):
                sheet += record(
                    0x203, struct.pack("<3Hd", r, c, 1, (cell - date(1899, 12, 30)).days)
                )
            elif isinstance(cell, float):
                sheet += record(0x203, struct.pack("<3Hd", r, c, 0, cell))
            elif text := cell.encode("cp1251"):
                sheet += record(0x204, struct.pack("<4H", r, c, 0, len(text)) + text)
    file = io.BytesIO()
    XlsDoc().save(file, head(len(head(0))) + sheet + end)
    return file.getvalue()


def excel_95_in_book_stream(rows):
    def entry(name):
        return name.encode("utf-16-le").ljust(64, b"\0") + struct.pack("<H", 2 * len(name) + 2)

    data = excel_95(rows)
    assert entry("Workbook") in data
    return data.replace(entry("Workbook"), entry("Book"))


def xls(rows):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet, day = book.add_sheet("A"), xlwt.easyxf(num_format_str="dd.mm.yyyy")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if isinstance(cell, date):
                sheet.write(r, c, cell, day)
            elif cell != "":
                sheet.write(r, c, xlwt.Formula(cell[1:]) if str(cell)[0] == "=" else cell)
    book.save(file)
    return file.getvalue()


def dummy_zero(rows):
    data = xlsx(rows)
    is_short = b"</f><v/>" in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
    return replaced(data, {b"</f><v/>" if is_short else b"</f><v></v>": b"</f><v>0</v>"})


def checked(data):
    file = check_file("a.xls", data, Expectation(load_library()))
    return file, [(each.rule.value.id, each.spot.cell) for each in file.findings.items]


def first_row(rows):
    return next(i for i, row in enumerate(rows) if any(type(cell) is date for cell in row))


@pytest.mark.parametrize(
    ("save", "file_format", "has_looks"),
    [
        (strict, "xlsx", True),
        (strict_with_times, "xlsx", True),
        (shared_strings, "xlsx", True),
        (empty_fill, "xlsx", True),
        (web_page, "html", False),
        (xml_2003, "xml-2003", False),
        (excel_95, "xls", False),
        (excel_95_in_book_stream, "xls", False),
    ],
)
def test_the_content_is_read(notice, rows, tmp_path, save, file_format, has_looks):
    def extracted(path):
        assert orem("extract", path, "--out", tmp_path / "rows.csv").status in (0, 1)
        return [row | {"file": ""} for row in read_csv(tmp_path / "rows.csv")]

    file, findings = checked(save(rows))
    assert (file.format, findings) == (file_format, [] if has_looks else [("looks.unchecked", "")])
    (tmp_path / "a.xls").write_bytes(save(rows))
    assert extracted(tmp_path / "a.xls") == extracted(notice) != []


@pytest.mark.parametrize("save", [xlsx, dummy_zero, strict, xls, xml_2003])
@pytest.mark.parametrize(("letter", "field"), [("K", "vat"), ("D", "contract")])
def test_an_uncalculated_formula_is_a_finding_at_its_cell(rows, save, letter, field):
    row = first_row(rows)
    rows[row][ord(letter) - ord("A")] = "=12+8"
    file, findings = checked(save(rows))
    assert [each for each in findings if each[1]] == [("cell.type", f"{letter}{row + 1}")]
    assert "formula" in file.findings.items[0].found
    assert next(rows_of(file))[field] == ""


def test_a_calculated_formula_gives_its_value(rows):
    row = first_row(rows)
    vat, rows[row][10] = rows[row][10], "=12+8"
    changes = {b"</f><v>0<": f"</f><v>{vat}<".encode(), b' fullCalcOnLoad="1"': b""}
    file, findings = checked(replaced(dummy_zero(rows), changes))
    assert (findings, next(rows_of(file))["vat"]) == ([], Decimal(str(vat)))
