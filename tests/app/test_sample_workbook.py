import re

import openpyxl
import pytest

from orem.app import repay, run, sample
from orem.kinds.month.notes import note_on
from orem.kinds.month.tables import INPUT_TABLES
from orem.kinds.repayment import REPAYMENT_TABLES
from support import resaved, snapshot


def choices(sheet, letter):
    rules = [r for r in sheet.data_validations.dataValidation if f"{letter}2" in r.sqref]
    return [rule.formula1 for rule in rules]


def test_captions_notes_and_lists(tmp_path):
    book = openpyxl.load_workbook(*sample(tmp_path, participants=8, format="xlsx"))
    for sheet in book:
        for cell in sheet[1]:
            assert re.search("[А-Я]", cell.value)
            assert re.search("[а-я]", cell.comment.text)
    generation = book["generation"]
    assert choices(generation, "B") == ["participants!$A$2:$A$10000"]
    assert choices(generation, "D") == ['"действующая,новая,НГО"']
    assert {cell.value for cell in generation["D"][1:]} <= {"действующая", "новая", "НГО"}
    assert "выйдут только авансы" in generation["K1"].comment.text


def test_every_column_has_a_note_of_its_own():
    for table in (*INPUT_TABLES, *REPAYMENT_TABLES):
        assert note_on(table, table.columns[0]).startswith(f"Лист «{table.caption}»")
        for column in table.columns:
            first = note_on(table, column).split("\n\n")[-1]
            assert not first.startswith(
                ("Заполните об", "Выберите", "Знаков", "Целое", column.name)
            )


@pytest.mark.parametrize("kind", ["capacity-full", "ncz", "lost-revenue", "applications"])
def test_the_workbook_gives_what_the_csv_files_give(tmp_path, kind):
    for file_format in ("csv", "xlsx"):
        sample(tmp_path / file_format, kind=kind, participants=16, format=file_format)
        run(tmp_path / file_format, tmp_path / f"from_{file_format}")
    assert snapshot(tmp_path / "from_csv") == snapshot(tmp_path / "from_xlsx")


def test_so_does_a_debtors(tmp_path):
    for file_format in ("csv", "xlsx"):
        sample(tmp_path / file_format, kind="debtor", format=file_format)
    from_csv, from_xlsx = (repay(tmp_path / f, "3000000", "2018-08-01") for f in ("csv", "xlsx"))
    assert from_csv == from_xlsx


def test_and_so_does_the_workbook_once_libreoffice_has_saved_it(tmp_path):
    files = sample(tmp_path / "first", participants=8, format="xlsx")
    (saved,) = resaved(files, "xlsx", tmp_path / "saved")
    assert choices(openpyxl.load_workbook(saved)["generation"], "D")
    for name, source in (("a", files[0]), ("b", saved)):
        run(source, tmp_path / name)
    assert snapshot(tmp_path / "a") == snapshot(tmp_path / "b")
