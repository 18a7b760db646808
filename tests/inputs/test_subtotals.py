"""Rows that repeat other rows' figures under a name that is no known word for a total."""

import shutil
from pathlib import Path

import pytest

from orem.inputs.report import Report
from orem.inputs.source import read_lone_table
from orem.kinds.capacity.tables import CONSUMPTION
from orem.kinds.month.tables import INPUT_TABLES
from orem.kinds.repayment import OBLIGATIONS
from support import orem

PAYMENTS = next(table for table in INPUT_TABLES if table.name == "payments")
MONTH = Path(__file__).parents[1] / "checks" / "balanced_month"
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
    [
        *("В том числе население", "в т.ч. потери", "В Т. Ч.: Тверь", "- из них сети"),
        *("(в т/ч село)", "включая население", "Справочно: население"),
    ],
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
        (["P1;A;1;5;6", "P2;A;1;1;2", "a;A;1;6;8"], 4),
        ([TVER, "P1;A;1;5;6", "P2;B;2;1;1", "Европа;F;1;23;25,25"], 5),
        (["A;A;1;5;6", "P1;A;1;5;6"], 2),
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
        [TVER, KARELIA, "Кузбасс;A;1;25;25,65", "P1;A;1;1;1"],
        [*MANY, TVER, KARELIA, "Кузбасс;F;1;25;"],
        ["F;F;1;25;25,65"],
        ["F;F;1;25;25,65", "P1;F;1;25;25"],
        ["Чувашия;F;1;10;", "Кузбасс;F;1;20;", "Югра;F;1;30;"],
        [TVER, "Тюменская область, включая ХМАО;F;1;1;2", "ALLOY1;A;1;1;1", "SUMY;A;1;2;2"],
        ["Всеволожск;F;1;1;1", "Общий Сырт;F;1;2;3", "Поволжье;F;1;5;7"],
        [TVER, KARELIA, "Кузбасс;F;1;25;25,651"],
        [TVER, "Кузбасс;F;1;18;19,25", "Чувашия;F;1;0;0"],
        [TVER, KARELIA, "Пермский край;F;1;25;"],
        ["Омская область;F;2;10;10", "Алтайский край;F;2;20;20", "Томская обл.;F;2;30;30"],
        ["Из Нихайловки;F;1;1;1", "В Тчеве;F;1;2;2"],
    ],
)
def test_ordinary_points_get_no_warning(read, lines):
    assert read(*lines) == Report()


@pytest.mark.parametrize(
    "name",
    [
        *("ALL", "SUM", "Суммарно", "Итоговое значение", "По участнику", "Общая сумма"),
        *("Сети, в том числе:", "Тверская область, в т.ч. население"),
    ],
)
def test_a_name_like_a_total_gets_a_warning_whatever_its_figures(read, name):
    [warning] = read(TVER, KARELIA, f"{name};F;1;25;25,7").warnings
    assert (warning.place.row, warning.place.column) == (4, "gtp")


def test_a_total_of_one_point_gets_a_warning(read):
    [warning] = read("P1;A;1;5;6", "По участнику;A;1;5;6").warnings
    assert (warning.place.row, warning.place.column) == (3, "gtp")


@pytest.mark.parametrize("name", ["По всем договорам", "Общая сумма", "По кредитору"])
def test_repay_doubts_a_rounded_total_of_debts(tmp_path, name):
    debts = ["A;D-1;100,40", "A;D-2;200,30", f"A;{name};301"]
    lines = ["creditor;contract;amount;kind;due", *(f"{debt};kom;21.08.2018" for debt in debts)]
    (tmp_path / "t.csv").write_text("\n".join(lines), "utf-8")
    options = ("--money", "100", "--on", "2018-09-03", "--strict")
    status, _, errors = orem("repay", tmp_path / "t.csv", *options)
    assert status == 2
    assert f"row 4, column contract: '{name}' is named like a total" in errors


@pytest.mark.parametrize("table", ["consumption", "generation"])
def test_only_fsk_names_its_points_in_words(tmp_path, table):
    month = Path(shutil.copytree(MONTH, tmp_path / "in"))
    file = month / f"{table}.csv"
    head, first, *rest = file.read_text("utf-8-sig").splitlines()
    code = first.replace(";", ",").split(",")[0]
    file.write_text("\n".join([head, first.replace(code, "Население"), *rest]), "utf-8")
    status, _, errors = orem("run", month, "--out", tmp_path / "out", "--strict")
    assert status == 2
    assert "row 2, column gtp: 'Население' is not a point's code" in errors
    assert " more" not in errors.replace("one more row", "")


@pytest.mark.parametrize(
    ("debts", "doubted"),
    [
        (["A;D-1;100", "A;D-2;200", "B;D-3;7", "A;Задолженность;300"], ["contract"]),
        (["A;D-1;100", "B;D-2;7", "C;D-1;200", "Долги;D-1;300"], ["creditor"]),
        (["A;D-1;100", "A;D-2;200", "A;A;300"], ["contract"]),
        (["A;D-1;100", "A;По всем договорам;100"], ["contract"]),
        (["A;D-1;120", "A;D-1 в т.ч. НДС;20"], ["contract"]),
        (["Заря;D-1;229712,13", "Луч;D-2;709191,70", "Долги;D-3;938903,83"], ["creditor"]),
        (["Заря;D-1;100000", "Луч;D-2;200000", "Восход;D-3;300000"], []),
        (["A;D-1;100", "B;D-2;200", "ООО «Восход»;D-3;300"], []),
        (["A;D-1;100", "A;D-2;200", "A;Договор 3;300", "A;ДПМ;300"], []),
        (["Заря;D-1;51234,56", "Заря;D-2;51234,56", "Заря;D-3;102469,12"], []),
    ],
)
def test_a_subtotal_among_debts(read, debts, doubted):
    lines = [f"{debt};kom;21.08.2018" for debt in debts]
    report = read(*lines, table=OBLIGATIONS, head="creditor;contract;amount;kind;due")
    assert report.faults == []
    assert [each.place[2:4] for each in report.warnings] == [(len(debts) + 1, c) for c in doubted]
