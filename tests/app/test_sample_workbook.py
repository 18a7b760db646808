import re

import openpyxl
import pytest

from orem.app import repay, run, sample
from orem.calc.queues import KINDS
from orem.kinds.debt_kinds import DEBT_KIND
from orem.kinds.month.library import load_library
from orem.kinds.month.notes import note_on
from orem.kinds.month.questionnaires import answer_tables
from orem.kinds.month.tables import INPUT_TABLES, SAMPLES
from orem.kinds.repayment import REPAYMENT_TABLES
from orem.language import speaking
from support import resaved, snapshot

LATIN_WORD = re.compile("[a-z]{2,}")


def russian_sample(folder, **options):
    with speaking("ru"):
        (file,) = sample(folder, format="xlsx", **options)
    return file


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


def test_sheets_and_the_notes_that_name_them_follow_the_language(tmp_path):
    english = openpyxl.load_workbook(*sample(tmp_path / "en", participants=8, format="xlsx"))
    russian = openpyxl.load_workbook(russian_sample(tmp_path / "ru", participants=8))
    assert english.sheetnames[:3] == ["settings", "participants", "contracts"]
    assert russian.sheetnames[:3] == ["Настройки", "Участники", "Договоры"]
    assert "Код с листа participants." in english["generation"]["B1"].comment.text
    assert "Код с листа «Участники»." in russian["Генерация"]["B1"].comment.text
    assert choices(russian["Генерация"], "B") == ["Участники!$A$2:$A$10000"]


def test_every_table_has_a_russian_name_that_a_sheet_can_have():
    forms = [each.table for each in answer_tables(load_library())]
    tables = (*INPUT_TABLES, *REPAYMENT_TABLES, *forms)
    assert len({table.caption.lower() for table in tables}) == len(tables)
    for table in tables:
        assert re.fullmatch("[А-Яа-я0-9. ]{1,31}", table.caption)
        with speaking("ru"):
            assert not any(LATIN_WORD.search(note_on(table, column)) for column in table.columns)


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_russian_workbook_has_no_english_and_gives_the_same_results(tmp_path, kind):
    size = min(16, SAMPLES[kind].participants)
    file = russian_sample(tmp_path / "xlsx", kind=kind, participants=size)
    book = openpyxl.load_workbook(file)
    for sheet in book:
        cells = [cell for row in sheet for cell in row]
        texts = [sheet.title, *(c.value for c in cells if isinstance(c.value, str))]
        texts += [cell.comment.text for cell in cells if cell.comment]
        for rule in sheet.data_validations.dataValidation:
            texts += [rule.formula1, rule.errorTitle, rule.error]
            source, _, cited = rule.formula1.partition("!")
            assert not cited or source.strip("'") in book.sheetnames
        assert [text for text in texts if LATIN_WORD.search(text) and "@" not in text] == []

    sample(tmp_path / "csv", kind=kind, participants=size)
    if kind == "debtor":
        assert repay(file, "3000000", "2018-08-01") == repay(
            tmp_path / "csv", "3000000", "2018-08-01"
        )
    else:
        run(tmp_path / "csv", tmp_path / "a")
        run(file, tmp_path / "b")
        assert snapshot(tmp_path / "a") == snapshot(tmp_path / "b")


def test_a_debtor_chooses_among_all_the_kinds_of_debt(tmp_path):
    book = openpyxl.load_workbook(russian_sample(tmp_path, kind="debtor"))
    assert choices(book["Обязательства"], "C") == ["'Справочник видов'!$A$2:$A$52"]
    labels = [cell.value for cell in book["Справочник видов"]["A"][1:]]
    assert list(map(DEBT_KIND.read, labels)) == list(KINDS)
    assert DEBT_KIND.read("Штраф КОМ") == DEBT_KIND.read("fine_kom") == "fine_kom"


def test_a_forms_sheet_may_go_by_its_number(tmp_path):
    file = russian_sample(tmp_path / "input", kind="applications")
    book = openpyxl.load_workbook(file)
    book["Уведомление об отсрочке"].title = "Форма deferral"
    book.save(tmp_path / "renamed.xlsx")
    run(file, tmp_path / "a")
    run(tmp_path / "renamed.xlsx", tmp_path / "b")
    assert snapshot(tmp_path / "a") == snapshot(tmp_path / "b")
