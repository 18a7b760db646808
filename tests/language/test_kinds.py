import csv
import re
from datetime import date

import pytest

from orem.app import calendar, run, sample
from orem.app.captions import column_caption, table_caption
from orem.calc.errors import InputError, OremError
from orem.kinds.bookkeeping.tables import PAYMENTS
from orem.kinds.month.library import load_library
from orem.kinds.month.questionnaires import answer_tables
from orem.kinds.month.reading import read_month
from orem.kinds.month.tables import STORED_TABLES
from orem.kinds.naming import first_few, place_in
from orem.language import speaking, text_of


def edit(file, **cells):
    """Change cells of a table's first row."""
    with file.open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    rows[0] |= cells
    with file.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def faults_of(folder):
    with pytest.raises(InputError) as raised:
        read_month(folder, forms=answer_tables(load_library()))
    return [text_of(fault.message).russian for fault in raised.value.faults]


def test_every_table_and_column_of_results_has_a_russian_caption():
    for table in (*STORED_TABLES, *(each.table for each in answer_tables(load_library()))):
        names = {table.name: table_caption(table.name)}
        names |= {column.name: column_caption(table.name, column.name) for column in table.columns}
        for name, caption in names.items():
            assert caption.english == name
            assert re.fullmatch("[А-Я№][^A-Za-z]*", caption.russian), (table.name, name)


def test_no_two_columns_of_a_table_share_a_caption():
    for table in STORED_TABLES:
        captions = {column_caption(table.name, column.name).russian for column in table.columns}
        assert len(captions) == len(table.columns), table.name


def test_captions():
    assert table_caption("settlements").russian == "Доплаты и возвраты"
    assert table_caption("input_zones").russian == "Зоны, исходные данные"
    assert column_caption("issued advances", "vat").russian == "НДС, руб."
    assert column_caption("finals", "total").russian == "Сумма с НДС, руб."
    assert column_caption("settlements", "total").russian == "Доплата или возврат с НДС, руб."
    assert column_caption("settings", "fine_rate").russian == "Ставка штрафа"
    assert column_caption("other", "thing").russian == "thing"


def test_results_are_stored_under_english_names_in_either_language(tmp_path):
    sample(tmp_path / "input", kind="must-run")
    with speaking("ru"):
        run(tmp_path / "input", tmp_path / "out")
    stored = (tmp_path / "out" / "results" / "must_run.csv").read_text("utf-8")
    assert stored.splitlines()[0].endswith(",volume,cost,price,vat,total,payment_date")


def test_a_zone_and_a_product_are_named_as_the_workbook_names_them(tmp_path):
    sample(tmp_path, kind="ncz")
    edit(tmp_path / "positions.csv", zone="komi", product="flow")
    assert "в зоне «Коми» нет схемы платежей для товара «переток»" in faults_of(tmp_path)


def test_a_date_and_another_column(tmp_path):
    sample(tmp_path, kind="applications")
    edit(tmp_path / "form_deferral.csv", date="2019-08-05", received_on="2019-08-06")
    assert faults_of(tmp_path) == [
        "дата 05.08.2019 не может быть раньше даты в столбце"
        " «Дата получения уведомления о намерении» (06.08.2019)"
    ]


def test_figures_and_a_period(tmp_path):
    sample(tmp_path, kind="lost-revenue")
    edit(tmp_path / "lost_capacity.csv", delivered="2500.5", limit="2400", month="2018-06")
    assert faults_of(tmp_path) == [
        "2\xa0500,500 МВт больше предельного объема поставки в этой строке (2\xa0400,000 МВт)",
        "не совпадает с расчетным периодом исходных данных (июль 2018)",
    ]


def test_a_warning_holds_its_russian_whatever_is_spoken(tmp_path):
    sample(tmp_path, participants=8)
    edit(tmp_path / "zones.csv", index="0.04")
    (warning,) = read_month(tmp_path).warnings
    assert warning.message.endswith("the rise alone, such as 0.04 for 1.04?")
    assert warning.message.russian.endswith("только прирост, например 0,04 вместо 1,04?")


def test_a_place_with_no_file_and_a_long_list():
    place = text_of(place_in(PAYMENTS, "document"))
    assert place.english == "payments, column document"
    assert re.fullmatch("таблица «Платежи», столбец «?Документ»?", place.russian)
    assert first_few(list("ABCDEF")).russian == "A, B, C, D, E и др."


def test_the_calendar_has_no_english():
    events = {text_of(each.what).russian: each.date for each in calendar("2019-01").events}
    assert events["Первый авансовый платеж"] == date(2019, 1, 14)
    assert [what for what in events if re.search("[a-z]{2}", what)] == []


def test_a_sample_of_a_wrong_size(tmp_path):
    with speaking("ru"), pytest.raises(OremError, match="может быть от 4 до 4000"):
        sample(tmp_path, participants=1)
