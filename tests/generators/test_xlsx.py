import io
import re
import sys
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
import xlrd
from lxml import etree

from orem.forms.document import DocumentError
from orem.forms.figures import compacted
from orem.forms.layout import Kind
from orem.generators import generate
from orem.generators.excel import xlsx
from orem.generators.excel.plan import Look, SheetPlan, Slot
from orem.generators.packages import unpack
from support import resaved
from support.filled import example_document, lengthened, with_columns
from support.reading import grid
from support.specimens import specimens

# Each is a part of its sequence in sml.xsd of ECMA-376.
SCHEMA_ORDER = {
    "worksheet": "sheetPr dimension sheetViews sheetFormatPr cols sheetData mergeCells printOptions pageMargins pageSetup headerFooter",
    "workbook": "workbookPr bookViews sheets definedNames",
    "styleSheet": "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles",
    "sheetView": "pane selection",
    "border": "left right top bottom diagonal",
}
AWKWARD_TEXTS = ["=1+1", "  a  b ", "_x000D_", "_x0041_x0042_", "_x41_", "<&>]]>", "007", "😀"]


def one_column(values):
    plan = SheetPlan(name="Лист", widths=[30.0])
    plan.add([Slot(column=0, look=Look(), kind=Kind.MONEY)], [values])  # Heights are not fitted.
    return xlsx.workbook_file([plan])


def test_every_form_has_the_cells_and_merges_of_its_xls_twin(tmp_path):
    for key, specimen in specimens().items():
        for file_format in ("xls", "xlsx"):
            (tmp_path / f"a.{file_format}").write_bytes(generate(specimen, file_format))
        assert grid(tmp_path / "a.xlsx") == grid(tmp_path / "a.xls"), key
        twin = xlrd.open_workbook(tmp_path / "a.xls", formatting_info=True).sheet_by_index(0)
        sheet = unpack((tmp_path / "a.xlsx").read_bytes())["xl/worksheets/sheet1.xml"].decode()
        assert set(re.findall(r'<mergeCell ref="(.*?)"', sheet)) == {
            f"{xlrd.cellname(top, left)}:{xlrd.cellname(bottom - 1, right - 1)}"
            for top, bottom, left, right in twin.merged_cells
        }, key


def test_each_cell_looks_like_its_xls_twin():
    registry = lengthened(example_document("frsrm038"), 6)
    book = xlrd.open_workbook(file_contents=generate(registry, "xls"), formatting_info=True)
    twin = book.sheet_by_index(0)
    sheet = openpyxl.load_workbook(io.BytesIO(generate(registry, "xlsx"))).active
    for cell in (cell for row in sheet.rows for cell in row if cell.value is not None):
        style = book.xf_list[twin.cell_xf_index(cell.row - 1, cell.column - 1)]
        font = book.font_list[style.font_index]
        assert cell.number_format == book.format_map[style.format_key].format_str
        assert (cell.font.name, cell.font.sz * 20, cell.font.b) == (
            font.name,
            font.height,
            font.bold,
        )
        assert (
            cell.alignment.horizontal == ["", "left", "center", "right"][style.alignment.hor_align]
        )
        assert bool(cell.alignment.wrap_text) == bool(style.alignment.text_wrapped)
        assert bool(cell.border.top.style) == bool(style.border.top_line_style)
        assert bool(cell.fill.fill_type) == bool(style.background.fill_pattern)
        width = twin.colinfo_map[cell.column - 1].width / 256
        assert sheet.column_dimensions[cell.column_letter].width == pytest.approx(width, abs=0.01)
    for index, row in twin.rowinfo_map.items():
        height = pytest.approx(row.height / 20, abs=0.05) if row.height_mismatch else None
        assert sheet.row_dimensions[index + 1].height == height


def test_elements_stand_in_the_schemas_order_and_counts_are_true():
    seen = set()
    for part in unpack(generate(example_document("frsrm038"), "xlsx")).values():
        for element in etree.fromstring(part).iter():
            if order := SCHEMA_ORDER.get(etree.QName(element).localname):
                assert [etree.QName(child).localname for child in element] == order.split()
                seen.add(order)
            assert int(element.get("count", len(element))) == len(element)
    assert len(seen) == len(SCHEMA_ORDER)


@pytest.mark.parametrize("repeats", [1, 3], ids=["row by row", "by column"])
@pytest.mark.parametrize("stored", [list, compacted])
def test_money_is_the_exact_text_of_its_decimal(stored, repeats):
    amounts = ["12345678901234567.89", "-0.05", None, "0.00"] * repeats
    data = one_column(stored([amount and Decimal(amount) for amount in amounts]))
    sheet = etree.fromstring(unpack(data)["xl/worksheets/sheet1.xml"])
    assert [cell.findtext("{*}v") for cell in sheet.iter("{*}c")] == amounts


def test_a_column_may_mix_types(tmp_path):
    values = [Decimal("1E+3"), "—", 0, None, "", date(1900, 3, 1)]
    (tmp_path / "a.xlsx").write_bytes(one_column(values))
    assert grid(tmp_path / "a.xlsx") == [[1000], ["—"], [0], [""], [""], [61]]


def test_awkward_text_is_read_back_by_calamine_openpyxl_and_libreoffice(tmp_path):
    file = tmp_path / "a.xlsx"
    file.write_bytes(one_column(AWKWARD_TEXTS))
    (by_libreoffice,) = resaved([file], "xls", tmp_path / "saved")
    assert grid(file) == grid(by_libreoffice) == [[text] for text in AWKWARD_TEXTS]
    cells = openpyxl.load_workbook(file).active["A"]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        (text, "s") for text in AWKWARD_TEXTS
    ]


def test_characters_that_xml_would_lose_are_escaped():
    table = etree.fromstring(
        unpack(one_column(["a\x01\r\n", "_x0041\x02"]))["xl/sharedStrings.xml"]
    )
    assert list(table.itertext()) == ["a_x0001_\r\n", "_x005F_x0041_x0002_"]


def test_text_too_long_for_a_cell_is_refused_and_not_cut():
    assert one_column(["я" * 32_767])
    with pytest.raises(DocumentError, match="has 32,768 characters"):
        one_column(["я" * 32_768])


def test_a_long_table_goes_on_in_a_further_sheet_with_its_own_print_titles(tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_ROWS", 2100)  # More than are written at once.
    contracts = [f"KOM-{number}" for number in range(2200)]
    registry = with_columns(lengthened(example_document("frsrm038"), 2200), contract=contracts)
    file = tmp_path / "a.xlsx"
    file.write_bytes(generate(registry, "xlsx"))
    rows = [*grid(file, 0), *grid(file, 1)]
    assert [row[2] for row in rows if str(row[2]).startswith("KOM-")] == contracts
    workbook = unpack(file.read_bytes())["xl/workbook.xml"].decode()
    assert re.findall(r'localSheetId="(\d)">(.*?)!', workbook) == [
        ("0", "'Форма 41'"),
        ("1", "'Форма 41 (2)'"),
    ]


def test_bytes_do_not_tell_the_system(monkeypatch):
    registry, files = example_document("frsrm038"), set()
    generate(registry, "xlsx")  # Modules are imported for the true system.
    for platform in ("linux", "win32"):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", platform)
            files.add(generate(registry, "xlsx"))
    assert len(files) == 1
