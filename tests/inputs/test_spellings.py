import csv
import io
import re
from datetime import date

import openpyxl
import pytest
import xlwt

from orem.app.runs.results_files import results_files
from orem.calc.errors import InputError
from orem.kinds.month.library import load_library
from orem.kinds.month.reading import read_month
from orem.kinds.month.settling import settle
from orem.kinds.month.tables import INPUT_TABLES
from support import resaved

TABLES = {table.name: table for table in INPUT_TABLES}
FIGURE, DAY = re.compile(r"\d+\.\d+"), re.compile(r"(\d{4})-(\d\d)-(\d\d)")


def results(folder):
    return dict(results_files(settle(read_month(folder.path)), load_library()))


def rewrite(
    folder, cell=str, rows=lambda name, rows: rows, save=None, encoding="utf-8", delimiter=","
):
    for file in list(folder.path.glob("*.csv")):
        header, *body = csv.reader(io.StringIO(file.read_text("utf-8")))
        table = rows(file.stem, [header, *([cell(text) for text in row] for row in body)])
        file.unlink()
        if save:
            save(file, table)
            continue
        with file.open("w", encoding=encoding, newline="") as stream:
            csv.writer(stream, delimiter=delimiter).writerows(table)


def russian(space):
    def spelt(text):
        if FIGURE.fullmatch(text):
            whole, fraction = text.split(".")
            return f"{int(whole):,}".replace(",", space) + "," + fraction
        text = DAY.sub(r"\3.\2.\1", text)
        return {"yes": "Да", "no": "НЕТ"}.get(text, re.sub(r"^(\d{4})-(\d\d)$", r"\2.\1", text))

    return spelt


def as_excel_holds_it(text):
    if DAY.fullmatch(text):
        return date.fromisoformat(text)
    return (
        float(text) * 0.1 * 10 if FIGURE.fullmatch(text) else int(text) if text.isdigit() else text
    )


def captioned(name, rows):
    captions = {column.name: column.caption.upper() for column in TABLES[name].columns}
    return [[captions[text] for text in rows[0]], *rows[1:]]


def padded(name, rows):
    return [[f"Таблица {name} за месяц"], [], *(x for row in rows for x in (["", *row, ""], []))]


def as_xlsx(file, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file.with_suffix(".xlsx"))


def as_xls(file, rows):
    book, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD.MM.YYYY")
    sheet = book.add_sheet("Лист1")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell, *([day] if isinstance(cell, date) else []))
    book.save(str(file.with_suffix(".xls")))


WAYS = {
    "bom": {"encoding": "utf-8-sig"},
    "utf-16 with tabs": {"encoding": "utf-16", "delimiter": "\t"},
    "utf-16 with no mark": {"encoding": "utf-16-be"},
    "windows": {"encoding": "cp1251", "delimiter": ";", "cell": russian("\xa0")},
    "dos": {"encoding": "cp866", "delimiter": ";", "cell": russian(" "), "rows": captioned},
    "narrow spaces": {"delimiter": ";", "cell": russian("\u202f")},
    "short years": {"cell": lambda text: DAY.sub(lambda m: f"{m[3]}.{m[2]}.{m[1][2:]}", text)},
    "month in words": {"cell": lambda text: {"2018-07": "июль 2018", "2019-01": "Январь 2019 г."}.get(text, text)},
    "noise": {"cell": lambda text: repr(float(text) * 0.1 * 10) if FIGURE.fullmatch(text) else text},
    "title and gaps": {"rows": padded},
    "xlsx": {"cell": as_excel_holds_it, "save": as_xlsx, "rows": padded},
    "xls": {"cell": as_excel_holds_it, "save": as_xls, "rows": captioned},
}  # fmt: skip


@pytest.mark.parametrize("way", WAYS)
def test_however_it_was_saved_it_gives_the_clean_files_result(month, ncz, way):
    for folder in (month, ncz):
        if way == "dos":  # It has no such characters.
            rewrite(folder, cell=lambda text: re.sub("[«»]", '"', text))
            (folder.path / "bilateral.csv").unlink(missing_ok=True)
        clean = results(folder)
        rewrite(folder, **WAYS[way])
        assert results(folder) == clean


def test_so_does_a_workbook_that_libreoffice_saved(month, tmp_path):
    clean = results(month)
    rewrite(month, cell=as_excel_holds_it, save=as_xlsx)
    month.path = resaved(list(month.path.iterdir()), "xls", tmp_path / "again")[0].parent
    assert results(month) == clean


def test_a_code_and_an_inn_that_lost_their_zeros(month):
    for table in ("participants", "contracts", "consumption"):
        month.replace(table, "MALYSBYT", "00123456")
    row = 2 + [party["code"] for party in month.read("participants")].index("00123456")
    month.set("participants", row, inn="0274062111")
    clean = results(month)
    rewrite(month, cell=as_excel_holds_it, save=as_xlsx)
    assert results(month) == clean
    assert b"0274062111" in clean["results/participants.csv"]


@pytest.mark.parametrize(
    ("table", "cells", "cause"),
    [
        ("generation", {"limit": "1,234"}, "is ambiguous"),
        ("generation", {"gtp": "GBЕREG01"}, "Cyrillic letter Е at position 3"),
        ("participants", {"name": "АО\x07"}, "U+0007"),
        ("participants", {"inn": "9,9E+09"}, "lost its digits"),
        ("contracts", {"date": "01/02/2016"}, "day or month first"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cause(month, table, cells, cause):
    month.set(table, 2, **cells)
    with pytest.raises(InputError, match=re.escape(cause)):
        read_month(month.path)


def test_a_formula_with_no_stored_value_is_not_an_empty_cell(month):
    month.set("generation", 2, regulated="=1+1")
    rewrite(month, save=as_xlsx)
    with pytest.raises(
        InputError, match="row 2, column regulated: holds a formula that was never calculated"
    ):
        read_month(month.path)
