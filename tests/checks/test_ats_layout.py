"""АТС's names and cells: writing them, and reading files that differ where nothing is known."""

import csv
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
import xlrd

from orem.app import api
from orem.app.exchange.ownership import require_sound_entry
from orem.calc.errors import OremError
from orem.edo.errors import DocumentFault
from orem.kinds.month.library import load_library
from support.copies import SheetCopy

TITLE_75 = {
    "A3": "Отчет о потреблении мощности за расчетный период",
    "A4": "сверх купленного по регулируемым договорам, свободным договорам и договорам ДПМ",
}
NOTICE_75 = TITLE_75 | {
    "A9": "За период:",
    "B9": "февраль 2021",
    "A10": "Ценовая зона:",
    "B10": 1,
    "A12": "Потребление мощности сверх объемов РД",
    "B12": "МВт",
    "C12": "руб.",
    "D12": "Объем невыполненных обязательств по обеспечению готовности",
    "E12": "Объем потребляемой мощности за вычетом объема невыполненных обязательств",
    "A13": "Точка PLESNK11",
    "B13": 10,
    "C13": 1600000,
    "D13": 1.5,
    "E13": 8.5,
    "A14": "Точка PLESNK12",
    "B14": 5,
    "C14": 800000,
    "D14": "-",
    "E14": "-",
}


def saved(cells, folder):
    book = openpyxl.Workbook()
    for cell, value in cells.items():
        book.active[cell] = value
    file = folder / "LESNK001_ZONE1_FRSRMN_FACT_UVED2_20210201_20210316.xlsx"
    book.save(file)
    return file


def errors(file):
    findings = [each for each in file.findings.items if each.rule.value.severity == "error"]
    return [(each.rule.value.id, each.spot.cell) for each in findings]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        ({"A1": "Кому угодно", "B12": None, "A17": "Исполнитель", "B17": "тел. 1"}, []),
        ({"A15": "Итого", "B15": 15, "C15": 2400000}, []),
        ({"E14": 5}, []),
        ({"A15": "Итого", "C15": 2400001}, [("figures.total", "C15")]),
        ({"E13": 9}, [("figures.sum", "E13")]),
        ({"E14": 4}, [("figures.sum", "E14")]),
        ({"C14": "-"}, [("cell.type", "C14")]),
        ({"A14": "Точка PLESNK11"}, [("rows.duplicate", "A14")]),
        ({"B9": None}, [("layout.period", "B9")]),
        ({"B10": None}, [("layout.text", "B10")]),
        ({"D12": "Объем"}, [("caption.reworded", "D12")]),
        ({"F12": "Еще"}, [("caption.extra", "F12")]),
    ],
)
def test_a_received_75_is_held_only_to_what_is_known(changes, expected, tmp_path):
    (file,) = api.check(saved(NOTICE_75 | changes, tmp_path)).files
    assert (file.form, errors(file)) == ("75", expected)


def test_a_hidden_row_is_an_error(tmp_path):
    path = saved(NOTICE_75, tmp_path)
    book = openpyxl.load_workbook(path)
    book.active.row_dimensions[14].hidden = True
    book.save(path)
    (file,) = api.check(path).files
    assert [cell for _, cell in errors(file)] == ["A14"]


def test_rows_are_extracted_with_the_recipient_of_the_name(tmp_path):
    api.extract(saved(NOTICE_75, tmp_path), out=tmp_path / "rows.xlsx")
    header, *rows = openpyxl.load_workbook(tmp_path / "rows.xlsx").active.values
    names = ("recipient", "period", "gtp", "volume", "unmet_volume", "net_volume")
    assert [tuple(row[header.index(name)] for name in names) for row in rows] == [
        ("LESNK001", "2021-02", "PLESNK11", 10, 1.5, 8.5),
        ("LESNK001", "2021-02", "PLESNK12", 5, None, None),
    ]


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ats")
    api.sample(folder / "in", kind="capacity-full", period="2019-01", participants=16)
    return api.run(folder / "in", folder / "out", layout="ats", jobs=1)


def cell(sheet, name):
    return sheet.cell_value(int(name[1:]) - 1, ord(name[0]) - ord("A"))


@pytest.mark.parametrize(
    ("form", "name", "cells"),
    [
        ("59", "ZONE{}_FRSRMN_AVANS1_BUY", {"F8": "январь 2019", "I12": 9, "A13": 1}),
        ("59.2", "ZONE{}_FRSRMN_FACT_BUY", {"A7": "(покупка)", "F9": "январь 2019", "L13": 12}),
        ("59.3.1", "FRSRMN_FACT_BUY_TRANS", {"D9": "за расчетный период", "L12": 12, "A13": 1}),
        ("59.6", "FRSRMN_FACT_UVED2_TRANS", {"B7": "январь 2019", "A9": "Код ГТП"}),
        ("75", "ZONE{}_FRSRMN_FACT_UVED2", {"B9": "январь 2019", "A10": "ценовая зона"}),
    ],
)
def test_a_run_writes_the_names_and_cells(issued, form, name, cells):
    entry = next(e for e in issued.manifest.documents if e.form == form and e.variant != "seller")
    made = "20190110" if form == "59" else "20190216"
    code = entry.recipient
    assert entry.path == f"{code}/{code}_{name.format(entry.zone)}_20190101_{made}.xls"
    sheet = xlrd.open_workbook(issued.folder / entry.path).sheet_by_index(0)
    assert {each: cell(sheet, each) for each in cells} == cells


def test_75_shows_the_unmet_response_of_the_input(issued):
    text = (issued.folder.parent / "in" / "consumption.csv").read_text(encoding="utf-8-sig")
    points = csv.DictReader(text.splitlines(), delimiter=";" if ";" in text else ",")
    given = {p["gtp"]: Decimal(p["unmet_response"].replace(",", ".") or 0) for p in points}
    shown = {}
    for entry in issued.manifest.documents:
        if entry.form == "75":
            sheet = xlrd.open_workbook(issued.folder / entry.path).sheet_by_index(0)
            rows = map(sheet.row_values, range(12, sheet.nrows))
            shown |= {row[0].split(" ")[1]: Decimal(str(row[3])) for row in rows if row[3]}
    assert shown
    assert shown == {gtp: volume for gtp, volume in given.items() if volume}


def test_the_folder_passes_the_check(issued):
    files = api.check(issued.folder).files
    assert [(file.path, file.findings.items) for file in files if file.findings.items] == []


def test_75_is_compared_with_the_registry_by_point(issued, tmp_path):
    documents = issued.manifest.documents
    notice = next(each for each in documents if each.form == "75")
    registry = next(
        each
        for each in documents
        if (each.form, each.variant, each.recipient) == ("59.4", "buyer", notice.recipient)
    )
    sheet = xlrd.open_workbook(issued.folder / notice.path).sheet_by_index(0)
    cells = {
        f"{letter}{row + 1}": value
        for row in range(sheet.nrows)
        for letter, value in zip("ABCDE", sheet.row_values(row), strict=True)
    }
    changed = saved(cells | {"C13": round(cells["C13"] + 1000, 2)}, tmp_path)
    files = api.check(changed, issued.folder / registry.path).files
    assert {file.form: file.verdict for file in files}["75"] == "departs"


def test_dispatch_takes_the_names_but_not_a_relabelled_one(issued):
    library = load_library()
    entries = [entry for entry in issued.manifest.documents if "_FRSRMN_AVANS1_" in entry.path]
    for entry in issued.manifest.documents:
        require_sound_entry(entry, None, library)
    for change in ({"code": "frsrm011"}, {"period": "2019-02"}):
        with pytest.raises(DocumentFault, match="its name says otherwise"):
            require_sound_entry(replace(entries[0], **change), None, library)


def test_a_word_copy_has_the_same_name_and_is_known(issued, tmp_path):
    entry = next(each for each in issued.manifest.documents if each.form == "75")
    (copy,) = api.print_documents(
        issued.folder, tmp_path, recipients=entry.recipient, forms="75", formats="docx", jobs=1
    )
    assert entry.path == f"{entry.recipient}/{copy.stem}.xls"
    (file,) = api.check(copy).files
    assert (file.form, errors(file)) == ("75", [("form.format", "")])


def test_an_unknown_layout_is_refused(tmp_path):
    with pytest.raises(OremError, match="no layout cfr"):
        api.run(tmp_path, tmp_path / "out", layout="cfr")


def test_the_zone_of_59_6_is_extracted(issued, tmp_path):
    entry = next(each for each in issued.manifest.documents if each.form == "59.6")
    api.extract(issued.folder / entry.path, out=tmp_path / "rows.xlsx")
    header, *rows = openpyxl.load_workbook(tmp_path / "rows.xlsx").active.values
    assert {str(row[header.index("zone")]) for row in rows} == {entry.zone}


@pytest.mark.parametrize(("label", "zone"), [("Ценовая зона:", "вторая"), ("Лист", 2), ("", "")])
def test_59_6_need_not_give_its_zone_as_we_do(issued, tmp_path, label, zone):
    entry = next(each for each in issued.manifest.documents if each.form == "59.6")
    copy = SheetCopy((issued.folder / entry.path).read_bytes(), "xls")
    copy.rows[7][:2] = label, zone
    (tmp_path / "a.xls").write_bytes(copy.saved())
    (file,) = api.check(tmp_path / "a.xls").files
    assert (file.form, file.heading.zone, errors(file)) == ("59.6", "", [])


def test_nobody_loses_a_document_by_the_layout(tmp_path):
    month = Path(__file__).parent / "balanced_month"
    usual, placed = (
        api.run(month, tmp_path / str(layout), layout=layout, jobs=1).manifest.documents
        for layout in (None, "ats")
    )
    assert sorted((e.form, e.recipient, e.zone) for e in placed) == sorted(
        (e.form, e.recipient, e.zone) for e in usual
    )
    # A plant that buys only for its shortfall has no points to list, and gets the usual 75.
    assert {"_UVED2_" in e.path for e in placed if e.form == "75"} == {True, False}
    assert [file.path for file in api.check(tmp_path / "ats").files if file.findings.items] == []
