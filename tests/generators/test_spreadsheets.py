import openpyxl
import pytest
import xlrd

from orem.app import run
from support import document, documents
from support.reading import grid, head_and_body, texts


def test_xls_is_biff8_with_real_cells_and_a_clerks_page_set_up(issued):
    book = xlrd.open_workbook(document(issued, code="frsrm038"), formatting_info=True)
    sheet = book.sheet_by_index(0)
    first = sheet.horz_split_pos

    def number_format(column):
        return book.format_map[
            book.xf_list[sheet.cell_xf_index(first, column)].format_key
        ].format_str

    assert book.biff_version == 80
    assert sheet.panes_are_frozen
    assert sheet.row_values(first - 1) == list(range(1, 12))
    assert list(sheet.row_types(first)) == [2, 2, 1, 3, 1, 1, 2, 2, 2, 2, 2]
    assert [number_format(column) for column in (6, 7, 8)] == [
        "#,##0.000",
        "#,##0.00000000000",
        "#,##0.00",
    ]
    assert (first - 3, first - 2, 6, 11) in sheet.merged_cells
    assert (first - 3, first - 1, 0, 1) in sheet.merged_cells
    assert book.name_map["print_titles"][0].area2d()[1:3] == (first - 3, first)
    assert all(book.xf_list[sheet.cell_xf_index(first, c)].border.top_line_style for c in range(11))
    assert sheet.colinfo_map[7].width / 256 > len("1 535 242,95246800731") * 0.9


def test_an_xlsx_copy_has_the_same_cells_and_set_up(issued):
    for entry in documents(issued, format="xls"):
        assert grid(issued / entry["path"]) == grid(issued / entry["copies"][0]["path"])
    sheet = openpyxl.load_workbook(document(issued, code="frsrm038").with_suffix(".xlsx")).active
    assert (sheet.page_setup.paperSize, sheet.page_setup.fitToHeight) == (9, 0)
    assert sheet.print_title_rows.endswith(f"${int(sheet.freeze_panes[1:]) - 1}")


@pytest.mark.parametrize(
    "name", ["=1+1", 'ООО "А&Б" <нет> {{ x }} {y} $z', "#N/A", "_x0041_", "'=2", "😀 " * 99 + "x"]
)
def test_text_stays_text(month, out, name):
    month.set("participants", 2, name=name)
    run(month, out, also=["xlsx"])
    file = document(out, code="frsrm038")
    assert head_and_body(file)[1][0][4] == name
    assert head_and_body(file.with_suffix(".xlsx"))[1][0][4] == name
    assert f"Получатель: {name} (BEREGGEN)" in texts(
        grid(document(out, code="frsrm026", recipient="BEREGGEN"))
    )
