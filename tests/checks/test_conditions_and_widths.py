"""Conditional formats, and columns that show ###."""

import io
import struct
from datetime import date

import openpyxl
import pytest
import xlwt
from openpyxl.formatting.rule import ColorScaleRule, DataBarRule, Rule
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

from orem.checks.findings import Findings
from orem.checks.readers.grids import spreadsheet_grid
from orem.checks.rules.looks import check_looks

SUM, MONEY = 2778900.32, "#,##0.00"


def looks(book):
    file, findings = io.BytesIO(), Findings()
    book.save(file)
    check_looks(spreadsheet_grid(file.getvalue()).sheets, findings)
    return {each.spot.cell: each.rule.value.id[6:] for each in findings.items}


def rule(formula="100", operator="greaterThan", ink=None, paper=None, code=None, stops=None):
    change = DifferentialStyle(
        font=ink and Font(color=ink),
        fill=paper and PatternFill(bgColor=paper),
        numFmt=code and NumberFormat(numFmtId=200, formatCode=code),
    )
    kind = "cellIs" if operator else "expression"
    return Rule(kind, operator=operator, formula=formula.split(), dxf=change, stopIfTrue=stops)


WHITE = "FFFFFF"
XLSX_RULES = [
    ([rule(ink=WHITE)], "invisible"),
    ([rule(paper="FF000000")], "invisible"),
    ([rule("1 1E+9", "between", code="#,##0,")], "format"),
    ([rule("TRUE", None, code=";;;")], "format"),
    ([rule(ink="FFFF00"), rule(paper="FFFF00")], "invisible"),
    ([rule("$Z$1>0", None, paper="FFFFF0"), rule(ink=WHITE)], "invisible"),
    ([DataBarRule("min", None, "max", None, "638EC6", showValue=False)], "format"),
    ([rule("$Z$1", ink=WHITE)], "conditional"),
    ([rule("MOD(ROW(),2)=0", None, code='"0,00"')], "conditional"),
    ([ColorScaleRule("min", None, "000000", end_type="max", end_color=WHITE)], "conditional"),
    ([rule(operator="lessThan", ink=WHITE)], None),
    ([rule("$Z$1>0", None, ink="FF0000", paper="FFFF00")], None),
    ([rule(ink=WHITE, paper="000080")], None),
    ([rule(code="0.000")], None),
    ([rule(ink="FF0000"), rule(ink=WHITE)], None),
    ([rule(paper="FFFFF0", stops=True), rule(ink=WHITE)], None),
    ([DataBarRule("min", None, "max", None, "638EC6")], None),
]


@pytest.mark.parametrize("is_sparse", [False, True])
def test_conditional_formats_of_an_xlsx(is_sparse):
    book, expected = openpyxl.Workbook(), {}
    for row, (rules, finding) in enumerate(XLSX_RULES, start=1):
        cell = f"AZ{row * 1000}" if is_sparse else f"B{row}"
        book.active[cell] = SUM
        for each in rules:
            book.active.conditional_formatting.add(cell, each)
        expected |= {cell: finding} if finding else {}
    book.active["A1"] = 0
    book.active.conditional_formatting.add("A1:A1048576", rule("0", "equal", ink=WHITE))
    assert looks(book) == expected


def test_too_many_rules_give_one_warning():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["CV400"] = 1
    for _ in range(5):
        book.active.conditional_formatting.add("A1:XFD1048576", rule(ink="FF0000"))
    assert looks(book) == {"A1": "conditional"}


def xls_rule(row, formula, ink=None, paper=None, code=None):
    """The CONDFMT and CF records of "greater than" for a cell in column A."""
    flags, blocks = 0, b""
    if isinstance(code, str):
        flags, blocks = 1 << 25, struct.pack("<2HB", len(code) + 5, len(code), 0) + code.encode()
    elif code:
        flags, blocks = 1 << 25, bytes([0, code])
    if ink:
        flags, blocks = flags | 1 << 26, blocks + struct.pack("<64xi12xi34x", -1, ink)
    if paper:
        flags, blocks = flags | 1 << 29, blocks + struct.pack("<2H", 1 << 10, paper << 7)
    group = struct.pack("<2H4HH4H", 1, 0, row, row, 0, 0, 1, row, row, 0, 0)
    body = struct.pack("<2B2HIH", 1, 5, len(formula), 0, flags, isinstance(code, str))
    records = [(0x01B0, group), (0x01B1, body + blocks + formula)]
    return b"".join(struct.pack("<2H", kind, len(data)) + data for kind, data in records)


def test_conditional_formats_of_an_xls():
    hundred, billion = struct.pack("<BH", 0x1E, 100), struct.pack("<Bd", 0x1F, 1e9)
    other_cell = struct.pack("<B2H", 0x44, 0, 25)
    black, white, red, yellow, whole = 8, 9, 10, 13, 1
    records = [
        xls_rule(0, hundred, ink=white),
        xls_rule(1, hundred, paper=black),
        xls_rule(2, hundred, code="0.00,", ink=red),
        xls_rule(3, hundred, code=whole),
        xls_rule(4, other_cell, ink=white),
        xls_rule(5, billion, ink=white),
        xls_rule(6, other_cell, code="0.000", ink=red, paper=yellow),
    ]
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for row in range(len(records)):
        sheet.write(row, 0, SUM)
    plain = sheet.get_biff_data()
    sheet.get_biff_data = lambda: plain[:-4] + b"".join(records) + plain[-4:]  # Before the EOF.
    found = looks(book)
    assert [found.get(f"A{row}") for row in range(1, 8)] == [
        *("invisible", "invisible", "format", "format", "conditional", None, None)
    ]


# The value, its format, the column's width, what else the cell has, and whether it is too narrow.
WIDTHS = [
    (SUM, MONEY, 8, "", True),
    (-SUM, MONEY, 8, "", True),
    (SUM, MONEY, 12, "", False),
    (5.25, MONEY, 5, "", False),
    (SUM, MONEY, 12, "large", True),
    (SUM, MONEY, 8, "shrunk", False),
    (SUM, MONEY, 1, "shrunk", True),
    (SUM, MONEY, 4, "merged", False),
    (SUM, MONEY, 4, "turned", False),
    (SUM, "General", 4, "", True),
    (1.23456789, "General", 4, "", False),
    (date(2019, 1, 21), "dd.mm.yyyy", 6, "", True),
    (date(2019, 1, 21), "dd.mm.yyyy", 10, "", False),
    ("a long text", "General", 2, "", False),
]


def narrow_xlsx():
    book = openpyxl.Workbook()
    sheet = book.active
    for index, (value, code, width, extra, _) in enumerate(WIDTHS):
        cell = sheet.cell(1, 2 * index + 1, value)
        cell.number_format, sheet.column_dimensions[cell.column_letter].width = code, width
        angle = 90 if extra == "turned" else 0
        cell.alignment = Alignment(shrink_to_fit=extra == "shrunk", text_rotation=angle)
        if extra == "large":
            cell.font = Font(name="Calibri", size=20)
        if extra == "merged":
            sheet.merge_cells(None, 1, cell.column, 1, cell.column + 1)
    return book


def narrow_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    extras = {"large": "font: height 400", "shrunk": "align: shri on", "turned": "align: rota 90"}
    for index, (value, code, width, extra, _) in enumerate(WIDTHS):
        style = xlwt.easyxf(extras.get(extra, ""), num_format_str=code)
        sheet.write_merge(0, 0, 2 * index, 2 * index + (extra == "merged"), value, style)
        sheet.col(2 * index).width = 256 * width
    return book


@pytest.mark.parametrize("book", [narrow_xls, narrow_xlsx])
def test_a_column_too_narrow_for_its_figure(book):
    letters = (openpyxl.utils.get_column_letter(2 * i + 1) for i, c in enumerate(WIDTHS) if c[-1])
    assert looks(book()) == {f"{letter}1": "narrow" for letter in letters}


# The sum has 10 digits and 3 signs. A digit of Arial 9 is 0.90 of one of Calibri 11.
@pytest.mark.parametrize(
    ("typeface", "width", "is_narrow"),
    [
        ("Arial", 9, True),
        ("Arial Cyr", 9, True),
        ("Arial", 11, False),
        ("Arial Narrow", 9, False),
        ("Courier New", 10, True),
        ("Unknown", 8, False),
    ],
)
def test_a_typeface_has_its_own_width(typeface, width, is_narrow):
    book = openpyxl.Workbook()
    cell = book.active.cell(1, 1, 51627319.64)
    cell.number_format, cell.font = MONEY, Font(name=typeface, size=9)
    book.active.column_dimensions["A"].width = width
    assert looks(book) == ({"A1": "narrow"} if is_narrow else {})
