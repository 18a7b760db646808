import struct

import pytest
import xlrd

from orem.calc.errors import OremError
from orem.generators.excel.sheets import plan_sheets
from orem.generators.excel.xls import workbook_stream
from orem.generators.excel.xls_frame import MAX_ROWS, records_of
from support.biff import MERGES
from support.declarations import declaration, loaded
from support.filled import example_document


@pytest.mark.parametrize(
    ("ranges", "counts"), [(1026, [1026]), (1027, [1026, 1]), (2053, [1026, 1026, 1])]
)
def test_a_record_holds_at_most_1026_merged_ranges(monkeypatch, ranges, counts):
    plans = plan_sheets(example_document("FRSRMN_PART_KOM_FINE_REPORT_GTP"), MAX_ROWS)[:1]
    merges = [(row, row, 0, 1) for row in range(ranges)]
    monkeypatch.setattr(type(plans[0]), "merges", lambda _: merges)
    stream = workbook_stream(plans)
    records = [record for kind, record in records_of(stream) if kind == MERGES]
    assert [struct.unpack_from("<H", record, 4)[0] for record in records] == counts
    book = xlrd.open_workbook(file_contents=stream, formatting_info=True)
    assert len(book.sheet_by_index(0).merged_cells) == ranges


def test_a_declaration_of_over_256_columns_is_refused_on_loading():
    declared = declaration("74")
    table = declared["editions"][0]["tables"]["rows"]
    table["offset"] = 250  # It has six columns.
    assert loaded(declared).editions
    table["offset"] = 251
    with pytest.raises(OremError, match="exceed 256 columns"):
        loaded(declared)
    table["offset"], table["columns"] = 0, table["columns"][:1] * 257
    with pytest.raises(OremError, match="exceed 256 columns"):
        loaded(declared)
