"""Excel cannot run here, so our own packing is held to xlwt's, and to three readers."""

import io
from decimal import Decimal
from math import floor

import pytest
import xlrd
from hypothesis import given, settings
from hypothesis import strategies as st
from xlwt.CompoundDoc import XlsDoc

from orem.forms.figures import Figures, compacted
from orem.generators import generate
from orem.generators.excel.sheets import plan_sheets
from orem.generators.excel.xls import workbook_stream
from orem.generators.excel.xls_frame import MAX_ROWS, records_of
from support import resaved
from support.biff import comparable, written_by_xlwt
from support.filled import example_document, lengthened, with_columns
from support.reading import grid, head_and_body
from support.specimens import specimens

POINT_FINES = "FRSRMN_PART_KOM_FINE_REPORT_GTP"


def assert_as_xlwt(document, max_rows=MAX_ROWS):
    plans = plan_sheets(document, max_rows)
    stream = workbook_stream(plans)
    ours = comparable(stream, strings_of(stream))
    assert list(ours) == list(comparable(*written_by_xlwt(plans))), document.layout.key
    if max_rows == MAX_ROWS:
        XlsDoc().save(file := io.BytesIO(), stream)
        assert generate(document, "xls") == file.getvalue()
    assert max(len(record) for _, record in records_of(stream)) <= 4 + 8224


def strings_of(stream):
    return xlrd.open_workbook(file_contents=stream, on_demand=True)._sharedstrings


def by_xlrd(file, sheet=0):
    rows = xlrd.open_workbook(file, on_demand=True).sheet_by_index(sheet)
    return [rows.row_values(index) for index in range(rows.nrows)]


def test_every_layout_has_xlwts_own_records():
    for document in specimens().values():
        if not document.layout.xml_format:
            assert_as_xlwt(document)


def test_so_have_empty_cells_and_further_sheets():
    registry = lengthened(example_document("frsrm038"), 90)
    vat = [None if n % 7 == 0 else Decimal(n - 40).scaleb(-2) for n in range(90)]
    names = ["" if n % 5 == 0 else f"АО «{n}»" for n in range(90)]
    for column in (vat, compacted(vat)):
        assert_as_xlwt(with_columns(registry, vat=column, buyer_name=names), max_rows=50)


@settings(max_examples=25)
@given(
    st.lists(
        st.builds(str.__mul__, st.sampled_from(["a", "é", "я", "😀", "a😀"]), st.integers(1, 3000)),
        min_size=5,
        max_size=12,
    )
)
def test_long_strings_cross_the_ends_of_records(tmp_path_factory, names):
    file = tmp_path_factory.getbasetemp() / "strings.xls"
    registry = lengthened(example_document("frsrm038"), len(names))
    file.write_bytes(generate(with_columns(registry, seller_name=names), "xls"))
    assert [row[4] for row in head_and_body(file)[1]] == names
    assert [row[4] for row in by_xlrd(file)[-len(names) :]] == names


def test_libreoffice_reads_them_too(tmp_path):
    names = [("я😀" if n % 2 else "z") * (2730 + n) for n in range(12)]
    registry = with_columns(lengthened(example_document("frsrm038"), 12), seller_name=names)
    (tmp_path / "strings.xls").write_bytes(generate(registry, "xls"))
    (copy,) = resaved([tmp_path / "strings.xls"], "xlsx", tmp_path)
    assert [row[4] for row in head_and_body(copy)[1]] == names


@pytest.mark.slow
@pytest.mark.parametrize("rows", [65_536, 65_537])
def test_the_last_row_of_a_sheet_and_the_first_of_the_next(tmp_path, rows):
    """Past 7 MB the container needs a second level of its allocation table."""
    short, file = example_document(POINT_FINES), tmp_path / "long.xls"
    head = plan_sheets(lengthened(short, 1), MAX_ROWS)[0].next_row - 1
    points = [f"ТОЧКА ПОСТАВКИ {n:06}" for n in range(rows - head)]
    file.write_bytes(
        generate(with_columns(lengthened(short, len(points)), buyer_gtp=points), "xls")
    )
    assert file.stat().st_size > 7_200_000

    sheets = range(xlrd.open_workbook(file, on_demand=True).nsheets)
    assert len(sheets) == rows - 65_535
    (copy,) = resaved([file], "xlsx", tmp_path)
    for source, read in ((file, by_xlrd), (file, grid), (copy, grid)):
        parts = [read(source, sheet) for sheet in sheets]
        assert len(parts[0]) == 65_536
        assert parts[-1][:head] == parts[0][:head]
        body = [row for part in parts for row in part[head:]]
        assert [row[0] for row in body] == list(range(1, len(points) + 1))
        assert [cell for row in body for cell in row if str(cell).startswith("ТОЧ")] == points


@given(st.integers(0, 11), st.lists(st.none() | st.integers(-(2**64), 2**64), min_size=1))
def test_figures_are_the_decimals_they_were_made_of(places, units):
    amounts = [None if unit is None else Decimal(f"{unit}e-{places}") for unit in units]
    column, present = compacted(amounts), [a for a in amounts if a is not None]
    assert list(map(repr, column)) == list(map(repr, amounts))
    if isinstance(column, Figures):
        assert column.texts() == ["" if a is None else format(a, "f") for a in amounts]
        assert column.whole_extremes() == (floor(min(0, *present)), floor(max(present)))
        assert column.total() == Decimal(f"{sum(filter(None, units))}e-{places}")
        doubles = zip(column.nearest_doubles(), amounts, strict=True)
        assert [x for x, amount in doubles if amount is not None] == list(map(float, present))
