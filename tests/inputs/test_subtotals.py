"""Rows that repeat other rows' figures under a name that is no known word for a total."""

import pytest

from orem.inputs.report import Report
from orem.inputs.source import read_lone_table
from orem.kinds.capacity.tables import CONSUMPTION
from orem.kinds.month.tables import INPUT_TABLES

PAYMENTS = next(table for table in INPUT_TABLES if table.name == "payments")
TVER, KARELIA = "Тверская область;F;1;18;19,25", "Республика Карелия;F;1;7;6,4"
BOTH = "По всем регионам;F;1;25;25,65"
# Ten points of 101 to 110 MW, which add up to 1,055.
MANY = [f"P{n};F;1;{n};" for n in range(101, 111)]


@pytest.fixture
def read(tmp_path):
    def read(*lines, table=CONSUMPTION, head="gtp;participant;zone;advance_peak;peak"):
        (tmp_path / "t.csv").write_text("\n".join([head, *lines]), "utf-8")
        report = Report()
        assert len(read_lone_table(tmp_path / "t.csv", table, report).rows) == len(lines)
        return report

    return read


@pytest.mark.parametrize(
    "name",
    ["В том числе население", "в т.ч. потери", "В Т. Ч.: Тверь", "- из них сети", "(в т/ч село)"],
)
def test_a_part_of_another_row_is_refused(read, name):
    [fault] = read(TVER, f"{name};F;1;3;3").faults
    assert (fault.place.row, fault.place.column) == (3, "gtp")
    assert "would count twice" in fault.message


def test_a_comment_may_name_a_part_and_a_contract_may_not(read):
    head = "contract;date;amount;document"
    assert read("N-1;16.02.2026;5;в т.ч. НДС", table=PAYMENTS, head=head) == Report()
    [fault] = read("в т.ч. НДС;16.02.2026;5;", table=PAYMENTS, head=head).faults
    assert fault.place.column == "contract"


@pytest.mark.parametrize(
    ("lines", "row"),
    [
        ([TVER, KARELIA, BOTH], 4),
        ([BOTH, TVER, "P1;A;1;5;5", KARELIA], 2),
        ([TVER, KARELIA, "По всем регионам;f;1;25;"], 4),
        ([TVER, "Омская область;F;2;3;4", KARELIA, "P1;F;1;1;1", BOTH], 6),
        ([TVER, KARELIA, "Тюменская область;F;1;25;25,65"], 4),
        ([*MANY, TVER, KARELIA, BOTH], 14),
        ([BOTH, TVER, KARELIA, *MANY], 2),
        ([*MANY[:5], "Сводно;F;1;1055;", *MANY[5:]], 7),
    ],
)
def test_a_named_point_that_is_a_sum_of_others_gets_a_warning(read, lines, row):
    report = read(*lines)
    [warning] = report.warnings
    assert (report.faults, warning.place.row, warning.place.column) == ([], row, "gtp")
    assert warning.message.endswith("if it is a subtotal, delete it")


@pytest.mark.parametrize(
    "lines",
    [
        [TVER, KARELIA, "PFSKEES1;F;1;25;25,65"],
        [TVER, KARELIA, "По всем регионам;A;1;25;25,65"],
        [TVER, KARELIA, "Кузбасс;F;1;25;25,651"],
        [TVER, "Кузбасс;F;1;18;19,25", "Чувашия;F;1;0;0"],
        [TVER, KARELIA, "Пермский край;F;1;25;"],
        ["Омская область;F;2;10;10", "Алтайский край;F;2;20;20", "Томская обл.;F;2;30;30"],
        ["Из Нихайловки;F;1;1;1", "В Тчеве;F;1;2;2"],
    ],
)
def test_ordinary_points_get_no_warning(read, lines):
    assert read(*lines) == Report()
