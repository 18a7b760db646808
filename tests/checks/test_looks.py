import io
import re
import zipfile
from datetime import date

import openpyxl
import pytest
import xlwt
from openpyxl.styles import Color, Font, PatternFill

from orem.app import check
from orem.checks.findings import Findings
from orem.checks.readers.grids import spreadsheet_grid
from orem.checks.rules.looks import check_looks
from orem.checks.rules.looks_formats import shows_truly
from orem.checks.single import Expectation, check_file
from orem.kinds.month.library import load_library
from support import documents


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def looks(data):
    findings = Findings()
    check_looks(spreadsheet_grid(data).sheets, findings)
    return sorted((each.spot.cell, each.rule.value.id[6:]) for each in findings.items)


@pytest.mark.parametrize(
    ("value", "true", "false"),
    [
        (
            1200.32,
            ["General", "@", "0.000", r"#\ ##0.00", '0.00" руб."', "0.00 [$₽-419]", "0.##"],
            ["0", "0.0", "0.00,", "0,.00", "0.00%", '"1 000,00"', ";;;", "-0.00", '0.00"0"'],
        ),
        (1200.32, ["[>5000]0;0.00", "0.00000E+00"], ['[>1000]"5";0.00', "0.00E+00", "# ?/?"]),
        (1200.0, ["0", "#,##0"], ["#,##0,", '0" тыс."', '0"."00']),
        (-5.5, ["0.0", "0.0;(0.0)", r"0.0_ ;[Red]\-0.0\ "], ["0.0;0.0", "0.0;", "0.0;-0"]),
        (0.0, ['0.00;-0.00;"-"', "0;-0;"], ['0;-0;"100"']),
        ("text", ["General", "0.00", "@", "0;0;0;_-@_-"], [";;;", '0;0;0;"other"']),
        (date(2019, 1, 2), ["m/d/yy", '[$-419]d mmmm yyyy" г."'], ["mm.yyyy", 'dd.mm."2020"']),
    ],
)
def test_a_format_is_true_if_it_shows_the_value(value, true, false):
    assert [each for each in true + false if shows_truly(each, value)] == true


SEEN = [
    *[(cell, "hidden") for cell in ("A2", "A3")],
    *[(cell, "invisible") for cell in ("A5", "A6", "A7")],
    ("A8", "format"),
    *[(cell, "hidden") for cell in ("C1", "D1")],
]


@pytest.mark.parametrize("is_sparse", [False, True])
def test_the_looks_of_an_xls(is_sparse):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    styles = {
        4: xlwt.easyxf("font: colour white"),
        5: xlwt.easyxf("pattern: pattern solid, fore_colour black"),
        6: xlwt.easyxf(num_format_str="[White]0.00"),
        7: xlwt.easyxf(num_format_str="0"),
        8: xlwt.easyxf("font: colour white; pattern: pattern solid, fore_colour dark_blue"),
    }
    for row in (0, 1, 2, *styles):
        sheet.write(row, 0, 1.25, styles.get(row, xlwt.Style.default_style))
    for column in (2, 3):
        sheet.write(0, column, 7)
    sheet.row(1).hidden = sheet.row(3).hidden = sheet.col(1).hidden = sheet.col(2).hidden = True
    sheet.row(2).height, sheet.row(2).height_mismatch, sheet.col(3).width = 0, True, 0
    if is_sparse:
        sheet.write(65_535, 255, "x", styles[4])
    secret = book.add_sheet("b")
    secret.write(0, 0, 5)
    secret.visibility = 2
    book.add_sheet("empty").visibility = 1
    far = [("IV65536", "invisible")] if is_sparse else []
    assert looks(saved(book)) == [("A1", "hidden"), *SEEN, *far]
    assert len(spreadsheet_grid(saved(book)).rows) < 40


@pytest.mark.parametrize("far", ["", "AL1048576", "XFD2400"])
def test_the_looks_of_an_xlsx(far):
    book = openpyxl.Workbook()
    sheet = book.active
    for cell in ("A1", "A2", "A3", "A5", "A6", "A7", "A8", "A9", "C1", "D1"):
        sheet[cell] = 1.25
    sheet["A5"].font = sheet["A9"].font = Font(color=Color(theme=0, tint=-0.05))
    sheet["A6"].fill = PatternFill("solid", fgColor="000000")
    sheet["A7"].font = Font(size=1)
    sheet["A8"].number_format = "0"
    sheet["A9"].fill = PatternFill("solid", fgColor="000080")
    rows, columns = sheet.row_dimensions, sheet.column_dimensions
    rows[2].hidden = rows[4].hidden = columns["B"].hidden = columns["C"].hidden = True
    rows[3].height, columns["D"].width = 0.5, 0.1
    if far:
        sheet[far] = "x"
        sheet[far].font = Font(color="FFFFFF")
    secret = book.create_sheet("b")
    secret["A1"], secret.sheet_state = 5, "veryHidden"
    data = saved(book)
    assert looks(data) == sorted([("A1", "hidden"), *SEEN, *([(far, "invisible")] if far else [])])
    rows = spreadsheet_grid(data).rows
    assert len(rows) < 40 and len(rows[0]) < 40


def test_cells_without_addresses_have_looks_too():
    book = openpyxl.Workbook()
    book.active.append([1.5, 2.5])
    book.active["B1"].number_format = "0"
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(saved(book))) as source, zipfile.ZipFile(file, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, re.sub(rb' r="\w+"', b"", source.read(name)))
    assert looks(file.getvalue()) == [("B1", "format")]


@pytest.mark.parametrize("form", ["59.2", "73", "76"])
def test_a_document_may_have_empty_rows_anywhere_but_no_hidden_ones(issued, form):
    def errors(book):
        file = check_file("a.xlsx", saved(book), Expectation(load_library()))
        return {each.rule.value.id for each in file.findings.items if each.severity == "error"}

    book = openpyxl.Workbook()
    entry = documents(issued, form=form, format="xls")[0]
    for row in spreadsheet_grid((issued / entry["path"]).read_bytes()).rows:
        book.active.append([None if cell == "" else cell for cell in row])
        book.active.append([])
    assert errors(book) == set()
    book.active.column_dimensions["C"].hidden = True
    assert errors(book) == {"looks.hidden"}


def test_an_archive_crowded_with_tiny_files_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for number in range(5_001):
            archive.writestr(f"{number}.txt", "x")
    ((finding,),) = [file.findings.items for file in check(tmp_path / "a.zip").files]
    assert "the limit of 5,000" in finding.found
