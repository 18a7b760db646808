"""Faults of an input in Russian, and with columns as the user's file spells them."""

import errno
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
import xlwt

from orem.calc.errors import InputError
from orem.inputs.files.limits import cannot_be_read
from orem.inputs.files.xml_2003 import NAMESPACE
from orem.inputs.market import CONTRACTS, read_market
from orem.inputs.plausibility.bounds import POINT_MW, TWIN_MW
from orem.inputs.plausibility.figures import Review, times
from orem.inputs.report import Report
from orem.inputs.settings import SETTINGS, read_settings
from orem.inputs.source import Source, read_lone_table
from orem.inputs.tables import cells
from orem.inputs.tables.dates import read_date
from orem.inputs.tables.hours import gaps, slot
from orem.inputs.tables.table import Column, Table
from orem.language import speaking

PEAKS = Table(
    "peaks",
    "Пики",
    (
        Column("gtp", "Код ГТП|ГТП", cells.point_code),
        Column("advance_peak", "Авансовый пик, МВт", cells.MEGAWATTS),
        Column("peak", "Фактический пик, МВт", cells.MEGAWATTS),
    ),
    key=("gtp",),
)
HEAD = ["гтп", "АВАНСОВЫЙ ПИК", "Фактический\nпик"]


def write_csv(file, rows):
    file.write_text("\n".join(";".join(f'"{c}"' for c in row) for row in rows), "cp1251")


def write_xlsx(file, rows):
    book = openpyxl.Workbook()
    book.active.title = "ПИКИ"
    for row in rows:
        book.active.append(row)
    book.save(file)


def write_xls(file, rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("ПИКИ")
    for number, row in enumerate(rows):
        for index, cell in enumerate(row):
            sheet.write(number, index, cell)
    book.save(str(file))


def write_xml_2003(file, rows):
    lines = ("".join(f"<Cell><Data>{cell}</Data></Cell>" for cell in row) for row in rows)
    table = "".join(f"<Row>{line}</Row>" for line in lines)
    sheet = f'<Worksheet Name="ПИКИ"><Table>{table}</Table></Worksheet>'
    file.write_text(f'<Workbook xmlns="{NAMESPACE}">{sheet}</Workbook>', "utf-8")


def write_html(file, rows):
    lines = ("".join(f"<td>{cell}</td>" for cell in row) for row in rows)
    file.write_text("<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>", "utf-8")


def said(faults, language="ru"):
    """The faults, which were made in English, without their file."""
    with speaking(language):
        return [
            str(f._replace(place=f.place._replace(file=""))).replace("\xa0", " ") for f in faults
        ]


@pytest.fixture
def read(tmp_path):
    def read(*rows, table=PEAKS, write=write_csv):
        write(tmp_path / "t", rows)
        report = Report()
        return read_lone_table(tmp_path / "t", table, report), report

    return read


@pytest.mark.parametrize(
    ("write", "sheet"),
    [
        (write_csv, ""),
        (write_html, ""),
        (write_xlsx, "лист «ПИКИ», "),
        (write_xls, "лист «ПИКИ», "),
        (write_xml_2003, "лист «ПИКИ», "),
    ],
)
def test_every_format_names_the_sheet_and_the_columns_as_it_spells_them(read, write, sheet):
    _, report = read(HEAD, ["P1", 1, -1234.5], ["P1", 1, 2], write=write)
    assert said(report.faults) == [
        f"{sheet}строка 2, столбец «Фактический пик»: значение -1 234,5 отрицательное; укажите ноль или больше",
        f"{sheet}строка 3, столбец «гтп»: повтор строки 2 («гтп» P1); оставьте одну из строк",
    ]
    assert said(report.faults, "en")[1].endswith(
        "column гтп: duplicate of row 2 (гтп P1); keep one"
    )
    assert [fault.place.heading.letter for fault in report.faults] == ["C", "A"]


@pytest.mark.parametrize("write", [write_csv, write_xlsx, write_xls])
def test_a_header_of_two_rows_is_named_as_it_reads_downwards(read, write):
    head = [["ГТП", "Пик", ""], ["", "авансовый", "фактический"]]
    _, report = read(*head, ["P1", 1, 2], ["Итого", 1, 3], write=write)
    assert "(«Пик авансовый» 1,000, «Пик фактический» 3,000)" in said(report.faults)[0]
    _, report = read(*head, ["P1", 1, "много"], write=write)
    assert "строка 3, столбец «Пик фактический»: «много» — не число" in said(report.faults)[0]


def test_a_column_that_the_file_lacks_goes_by_its_caption_in_russian_only(read):
    _, report = read(["ГТП", "peak"], ["P1", 1])
    assert said(report.faults) == [
        "строка 1, столбец «Авансовый пик, МВт»: отсутствует; добавьте столбец «Авансовый пик, МВт»"
    ]
    assert said(report.faults, "en")[0].startswith("row 1, column advance_peak: is missing")


def test_a_slip_and_its_folded_places_name_the_files_columns(read):
    rows, report = read(HEAD, ["P1", 5, 6000], ["P2", 7000, 2], ["P3", 1, 21000.5])
    figures = Review({"peaks": rows}, report)["peaks"]
    figures.within(POINT_MW, "peak")
    figures.twins(TWIN_MW, "peak", "advance_peak")
    assert said(report.warnings) == [
        "строка 4, столбец «Фактический пик»: значение 21 000,5 больше правдоподобного предела"
        " (20 000 МВт); кВт вместо МВт?",
        "строка 2, столбец «Фактический пик»: значение 6 000 в 1 200 раз больше, чем «АВАНСОВЫЙ ПИК» (5);"
        " здесь кВт вместо МВт или в другом столбце ГВт вместо МВт?"
        " (и еще 1: строка 3, столбец «АВАНСОВЫЙ ПИК»)",
    ]


def test_a_setting_is_named_as_its_row_spells_it(read):
    lines = [["период", "лето"], ["Период", "2018-07"], ["Ставка штрафов", 1]]
    rows, report = read(["Ключ", "Значение"], *lines, table=SETTINGS)
    read_settings(rows, report)
    assert said(report.faults) == [
        "строка 2, столбец «Значение»: период: «лето» — не расчетный период; запишите его в виде"
        " 2018-07, 07.2018 или «июль 2018»",
        "строка 3, столбец «Ключ»: повтор строки 2 (Период)",
        "строка 4, столбец «Ключ»: настройки «Ставка штрафов» нет; возможно, имелась в виду «Ставка штрафа»?",
    ]


def test_keywords_and_tables_go_by_their_russian_words(tmp_path):
    head = ["Номер", "Дата", "Зона", "Продавец", "Покупатель", "Товар"]
    lines = [[number, "01.01.2018", "komi", "A", "B", "flow"] for number in ("D-1", "D-2")]
    write_csv(tmp_path / "Договоры.csv", [head, *lines])
    report = Report()
    read_market(Source(tmp_path, [CONTRACTS], report))
    assert {
        "нет таблицы «Участники»; добавьте файл «Участники.csv» или лист с таким именем",
        "строка 2, столбец «Товар»: в зоне «Коми» не бывает договоров с товаром «переток»",
        "строка 3, столбец «Покупатель»: повтор строки 2 («Зона» Коми, «Товар» переток, «Продавец» A,"
        " «Покупатель» B); оставьте одну из строк",
    } <= set(said(report.faults))


def test_an_ods_file_is_refused_with_the_formats_that_are_read(tmp_path):
    (tmp_path / "Пики.ods").write_bytes(b"PK\x03\x04")
    report = Report()
    Source(tmp_path, [PEAKS], report)
    with pytest.raises(InputError) as caught:
        report.raise_faults()
    assert said(caught.value.faults)[0].endswith("формат .csv, .xlsx или .xls")


@pytest.mark.parametrize(
    ("ratio", "words"),
    [("101", "101 раз"), ("102", "102 раза"), ("112", "112 раз"), ("10.5", "10,5 раза")],
)
def test_a_ratio_agrees_with_its_number(ratio, words):
    assert times(Decimal(ratio), Decimal(1)).russian == f"в {words} больше, чем"
    assert times(Decimal(1), Decimal(ratio)).russian == f"в {words} меньше, чем"


@pytest.mark.parametrize(
    ("reader", "raw", "message"),
    [
        (cells.MONEY, "1.2345", "в значении 1,2345 больше 2 знаков после запятой; округлите его"),
        (cells.KWH, 1.5, "значение 1,5 должно быть целым; округлите его"),
        (cells.yes_no, "ага", "значение «ага» недопустимо; укажите одно из следующих: да, нет"),
        (cells.text, True, "Excel превратил этот текст в ИСТИНА;"),
        (cells.text, date(2018, 7, 31), "Excel превратил этот текст в 31.07.2018;"),
        (cells.identifier, "a\nb", "в позиции 2 стоит перенос строки (U+000A); удалите его"),
        (read_date, "31.02.2018", "даты «31.02.2018» нет в календаре"),
    ],
)
def test_a_faulty_cell(reader, raw, message):
    with pytest.raises(ValueError) as caught:
        reader(raw)
    assert str(caught.value).russian.startswith(message)


def test_a_gap_in_hours():
    [gap] = gaps([slot(date(2018, 7, 1), half_hour) for half_hour in range(44)])
    assert gap.russian == "с 01.07.2018 22:00 (час 22-23) по 01.07.2018 23:30 (час 23-00)"


def test_the_systems_refusal_is_told_in_russian():
    message = cannot_be_read(PermissionError(errno.EACCES, "Permission denied"))
    assert message.english == "cannot be read: Permission denied"
    assert message.russian.startswith("не удается прочитать: нет доступа; проверьте права")
