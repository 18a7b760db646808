"""Tables as people lay them out: totals, footers, headers of several rows, merged cells."""

from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest
import xlwt

from orem.app.runs.results_files import results_files
from orem.calc.errors import InputError
from orem.inputs.market import CONTRACTS, DAYS_OFF, PARTICIPANTS
from orem.inputs.report import Report
from orem.inputs.settings import SETTINGS
from orem.inputs.source import read_lone_table
from orem.kinds.capacity.tables import CONSUMPTION, GENERATION
from orem.kinds.month.library import load_library
from orem.kinds.month.reading import read_month
from orem.kinds.month.settling import settle
from orem.kinds.month.stored import read_results
from orem.kinds.month.tables import INPUT_TABLES

PAYMENTS = next(table for table in INPUT_TABLES if table.name == "payments")
HEAD = "gtp;participant;zone;advance_peak;peak;free"
P1, P2, P3 = "P1;A;1;10;11;", "P2;A;1;20;22;2", "P3;B;1;40;44;"


@pytest.fixture(params=["csv", "xlsx", "xls"])
def read(request, tmp_path):
    def read(table, *lines, merges=()):
        """`merges` are (top, bottom, left, right), from zero."""
        file, rows = tmp_path / f"t.{request.param}", [line.split(";") for line in lines]
        if request.param == "csv":
            file.write_text("\n".join(lines), "utf-8")
        elif request.param == "xlsx":
            book = openpyxl.Workbook()
            for row in rows:
                book.active.append([int(c) if c.isdigit() else c or None for c in row])
            for top, bottom, left, right in merges:
                book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
            book.save(file)
        else:
            book = xlwt.Workbook()
            sheet = book.add_sheet("Лист1")
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    sheet.write(r, c, int(cell) if cell.isdigit() else cell)
            sheet.merged_ranges.extend(merges)
            book.save(str(file))
        report = Report()
        values = [row for _, row in read_lone_table(file, table, report)]
        return values, [(fault.place.row, fault.message) for fault in report.faults]

    return read


workbooks = pytest.mark.parametrize("read", ["xlsx", "xls"], indirect=True)


def results(folder):
    return dict(results_files(settle(read_month(folder.path)), load_library()))


@pytest.mark.parametrize(
    "lines",
    [
        (HEAD, P1, P2, "Итого;A;1;30;33;", P3),
        (HEAD, P1, P2, "A Итог;;;30;33;2", P3, "Итого по B:;;;40;44;-", "ВСЕГО;;;70;77;2"),
        (HEAD, "Всего;;;70;77;", P1, P2, P3),
        (HEAD, P1, P2, P3, ";Итого;х;70;77;", "Total;A;1;30;;"),
        (HEAD, P1, P2, P3, "", "Исполнитель: Примеров П. П.", "тел. 8 (495) 000-00-00;;;;;"),
        (HEAD, P1, P2, P3, "Итого;;;70;;", "Главный бухгалтер;;_____;Примеров", "20.08.2018"),
        (HEAD, P1, P2, P3, "", "Данные даны по состоянию на конец месяца"),
        (HEAD, P1 + "-", P2, P3 + " — "),
        (HEAD, "-;-;-;МВт;МВт;МВт", P1, P2, P3),
        ("Код ГТП;Участник;Зона;Потребление;;СДМ", ";;;Авансовый пик;Пик, МВт;", P1, P2, P3),
        ("Код;;Зона;Пик, МВт;;СДМ", "ГТП;участника;;авансовый;фактический;", P1, P2, P3),
    ],
)
def test_a_layout_gives_the_plain_tables_rows(read, lines):
    rows, faults = read(CONSUMPTION, *lines)
    assert faults == []
    assert [
        (r["gtp"], r["participant"], r["advance_peak"], r["peak"], r["free"]) for r in rows
    ] == [
        ("P1", "A", 10, 11, 0),
        ("P2", "A", 20, 22, 2),
        ("P3", "B", 40, 44, 0),
    ]


@pytest.mark.parametrize(
    ("last", "cause"),
    [
        ("Итого;A;1;31;33;", "do not add up"),
        ("Итого;;;31;;", "do not add up"),
        ("P3;;;25;24;", "is empty"),
        ("P3;;;;;", "is empty"),
        ("Тверская область;;;;;", "is empty"),
        ("Исполнитель;;;25;24;", "is empty"),
        ("P3;B;1;-;24;", "not a number"),
        ("-;B;1;25;24;", "only a dash"),
        ("P3;B;1;(25);24;", "negative"),
    ],
)
def test_a_last_row_that_may_be_data_is_refused(read, last, cause):
    _, faults = read(CONSUMPTION, HEAD, P1, P2, last)
    assert {row for row, _ in faults} == {4}
    assert cause in faults[0][1]


@pytest.mark.parametrize("title", ["Потребление, кВт", "Аванс"])
def test_a_groups_title_that_changes_the_meaning_is_not_dropped(read, title):
    _, faults = read(CONSUMPTION, f"ГТП;Участник;Зона;{title};;", ";;;Авансовый пик;Пик;СДМ", P1)
    assert any("did you mean free" in message for _, message in faults)


def test_names_and_comments_make_no_total_or_footer(read):
    rows, faults = read(PARTICIPANTS, "code;name", "A;ООО Итог", "TOTAL;Директор", "Исполнитель:")
    assert ([row["code"] for row in rows], faults) == (["A", "TOTAL"], [])
    rows, faults = read(PAYMENTS, "contract;date;amount;document", "N-1;16.02.2026;5;Итого по акту")
    assert ([row["amount"] for row in rows], faults) == ([5], [])
    rows, _ = read(SETTINGS, "key;value", "Исполнитель;", "period;2018-07", "Подпись;")
    assert [row["key"] for row in rows] == ["Исполнитель", "period"]


@workbooks
@pytest.mark.parametrize(
    ("first", "merge", "cause"),
    [("P1;A;1;10;11;30", (1, 2, 5, 5), "F2:F3"), ("P1;A;1;10;;", (1, 1, 3, 4), "D2:E2")],
)
def test_a_merged_amount_is_refused(read, first, merge, cause):
    _, [(row, message)] = read(CONSUMPTION, HEAD, first, "P2;A;1;20;22;", merges=[merge])
    assert (row, cause in message) == (2, True)


@workbooks
def test_a_merged_code_or_price_is_each_rows(read):
    lines = "gtp;participant;zone;kind;price;selected;limit", "G1;A;1;new;9;1;1", "G2;;1;new;;2;2"
    rows, faults = read(GENERATION, *lines, merges=[(1, 2, 1, 1), (1, 2, 4, 4)])
    assert ([(row["participant"], row["price"]) for row in rows], faults) == ([("A", 9)] * 2, [])


def test_an_accountants_negatives(read):
    lines = [f"N-1;20.02.2026;{text}" for text in ("(1 200,50)", "1200,5-", "–1200,50")]
    rows, _ = read(PAYMENTS, "contract;date;amount", *lines)
    assert [row["amount"] for row in rows] == [Decimal("-1200.50")] * 3
    assert read(PAYMENTS, "contract;date;amount", "N-1;20.02.2026;(-5)")[1]


@pytest.mark.parametrize(
    "cell", [datetime(2016, 12, 20, 14, 35), "20.12.2016 23:59:59", "2016-12-20T14:35", 42724.6]
)
def test_a_time_of_day_is_dropped_and_a_line_break_is_a_space(tmp_path, cell):
    def first(table, *rows):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(tmp_path / "t.xlsx")
        return read_lone_table(tmp_path / "t.xlsx", table, Report()).rows[0].values

    assert first(DAYS_OFF, ["date"], [cell])["date"] == date(2016, 12, 20)
    assert first(PARTICIPANTS, ["code", "name"], ["A", "ПАО \n«Б»"])["name"] == "ПАО «Б»"
    assert "number" not in first(CONTRACTS, ["number"], ["N-\n1"])


def test_codes_in_another_case_give_the_same_results(month):
    clean = results(month)
    month.set("consumption", 2, participant="lessbyt0")
    contracts = month.read("contracts")
    assert any(row["gtp"] for row in contracts)
    lowered = [row | {n: row[n].lower() for n in ("gtp", "seller")} for row in contracts]
    month.write("contracts", lowered)
    assert results(month) == clean


@pytest.mark.parametrize(
    ("table", "code"), [("consumption", "gtp"), ("generation", "gtp"), ("participants", "code")]
)
def test_a_code_repeated_in_another_case_is_a_duplicate(month, table, code):
    first = month.read(table)[0]
    month.add(table, **first | {code: first[code].lower()})
    with pytest.raises(InputError, match="duplicate"):
        read_month(month.path)


@pytest.mark.parametrize("code", ["plessb01", "Итого", "-"])
def test_stored_results_keep_points_that_an_input_may_not_have(month, tmp_path, code):
    def stored(folder, name):
        for path, data in results(month).items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(data.replace(b"PLESSB02", name.encode()))
        kept = read_results(folder / "results").kept_input
        return [row["gtp"] for rows in kept.values() for row in rows if "advance_peak" in row]

    points = stored(tmp_path / "out", code)
    assert (len(points), {code, "PLESSB01"} <= set(points)) == (7, True)
