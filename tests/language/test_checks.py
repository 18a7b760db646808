"""Findings in Russian: on the terminal, in JSON, on the page, and from other processes."""

import html
import json
import re
import subprocess
import sys
from random import Random

import openpyxl
import pytest

from orem.app import check
from orem.app.checking import _VARIANTS, CheckReport
from orem.checks import findings
from orem.checks.single import Expectation, check_file
from orem.generators import generate
from orem.kinds.month.library import load_library
from orem.language import speaking
from support import ROOT, orem
from support.copies import copy_of
from support.damages import DAMAGES, Victim
from support.specimens import specimens

IN_WORKERS = """
import multiprocessing, sys
from orem.app import check, check_workers
multiprocessing.set_start_method("spawn")
check_workers._BATCH_BYTES = 1
sys.stdout.buffer.write(check(sys.argv[1], jobs=2).as_html())
"""
# АТС's 75, where 1 010 − 1,5 is not 1 008,25, and a cost is written as text.
NOTICE = {
    "A3": "Отчет о потреблении мощности за расчетный период",
    "A4": "сверх купленного по регулируемым договорам, свободным договорам и договорам ДПМ",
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
    "B13": 1010,
    "C13": "1600000",
    "D13": 1.5,
    "E13": 1008.25,
}
XSD = """<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
<xs:element name="акт"><xs:complexType>
  <xs:sequence><xs:element name="день" type="xs:date"/></xs:sequence>
  <xs:attribute name="номер" type="xs:positiveInteger" use="required"/>{}
</xs:complexType></xs:element></xs:schema>"""
DAY = "<день>2018-07-01</день>"


def notice(folder, **changes):
    book = openpyxl.Workbook()
    book.active.title = "Лист1"
    for cell, value in (NOTICE | changes).items():
        book.active[cell] = value
    book.save(folder / "75.xlsx")
    return folder / "75.xlsx"


def in_russian(report):
    """Each finding's cell and wording, though the files were checked in English."""
    with speaking("ru"):
        files = report.as_data()["files"]
    parts = ("cell", "expected", "found", "note")
    return [tuple(each[part] for part in parts) for file in files for each in file["findings"]]


def english_on(page):
    """The lower-case Latin words that a page shows, other than the ids of rules and formats."""
    body = page.decode().partition("<main>")[2]
    text = html.unescape(re.sub(r"<[^>]*>", " ", body))
    for rule in sorted(findings.Rule, key=lambda rule: -len(rule.value.id)):
        text = text.replace(rule.value.id, "")
    return set(re.findall(r"\b[A-Za-z][a-z_]+\b", text)) - {"xls", "xlsx", "xml", "docx", "Excel"}


def test_the_terminal_gives_figures_places_and_plurals_in_russian(tmp_path):
    status, out, _ = orem("--lang", "ru", "check", notice(tmp_path))
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert status == 1
    assert lines[0].endswith(", февраль 2021, не соответствует")
    at = lines.index("ошибка figures.sum (E13): Суммы в строке не сходятся")
    assert lines[at + 1 : at + 4] == [
        "ожидалось: 1 008,500",
        "найдено: 1 008,250",
        "примечание: E13 = B13 - D13",
    ]
    assert "примечание: таких ячеек в столбце: 1" in lines
    assert lines[-1] == (
        "1 файл: соответствует — 0, не соответствует — 1, не проверено — 0."
        " 1 ошибка, 2 предупреждения."
    )


def test_json_is_english_on_a_russian_system_unless_asked(tmp_path, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "ru")

    def wrong_sum(*options):
        (file,) = json.loads(orem(*options, "check", notice(tmp_path), "--json").out)["files"]
        found = next(each for each in file["findings"] if each["rule"] == "figures.sum")
        return file["verdict"], file["period"], found["severity"], found["expected"], found["note"]

    stable = ("departs", "2021-02", "error")
    assert wrong_sum() == (*stable, "1008.500", "net_volume = volume - unmet_volume; see B13, D13")
    assert wrong_sum("--lang", "ru") == (*stable, "1\xa0008,500", "E13 = B13 - D13")


@pytest.mark.parametrize("file_format", ["xls", "docx"])
def test_no_damage_leaves_english_on_the_page(file_format):
    files, expectation = [], Expectation(load_library())
    chosen = {each.form: each.key for each in load_library().layouts()}
    for key in (chosen[form] for form in ("59.2", "78", "108")):
        content = generate(specimens()[key], file_format)
        for spoil in DAMAGES:
            copy = copy_of(content, file_format)
            if spoil(Victim(copy, specimens()[key], Random(key))):
                files.append(check_file("файл", copy.saved(), expectation))
    page = CheckReport(files).as_html()
    assert len({each.rule for file in files for each in file.findings.items}) > 12
    assert english_on(page) == set()
    assert ("таблица 1, строка " in page.decode()) == (file_format == "docx")


def test_damaged_files_and_cells_leave_no_english_on_the_page(tmp_path, monkeypatch):
    whole = notice(tmp_path, B13="=1+1", C13=True, D13="#DIV/0!", D12="=2+2").read_bytes()
    (tmp_path / "1.xlsx").write_bytes(whole[:900])
    (tmp_path / "2.xml").write_text("<a>\n<b></a>")
    (tmp_path / "3.xls").write_bytes(b"")
    monkeypatch.chdir(tmp_path)
    report = check(".")
    assert [found for _, _, found, _ in in_russian(report)[:3]] == [
        "файл обрезан или поврежден: он не открывается как пакет zip",
        "файл обрезан или нарушен формат XML (строка 2)",
        "файл пуст",
    ]
    assert english_on(report.as_html()) == {"zip"}


def test_findings_from_workers_reach_the_page_in_russian(tmp_path):
    key = next(each.key for each in load_library().layouts() if each.form == "59.2")
    content = generate(specimens()[key], "docx")
    for number, spoil in enumerate(DAMAGES):
        copy = copy_of(content, "docx")
        if spoil(Victim(copy, specimens()[key], Random(key))):
            (tmp_path / f"{number}.docx").write_bytes(copy.saved())
    notice(tmp_path, B13="=1+1")
    command = [sys.executable, "-c", IN_WORKERS, "."]
    page = subprocess.run(command, capture_output=True, check=True, cwd=tmp_path).stdout
    assert "иначе указано в файле" in page.decode()
    assert "таблица 1, строка " in page.decode()
    assert english_on(page) == set()


@pytest.mark.parametrize("rule", ["", '<xs:assert test="true()"/>'], ids=["1.0", "1.1"])
@pytest.mark.parametrize(
    ("text", "found", "note"),
    [
        (f"<акт>{DAY}</акт>", "нет обязательного атрибута номер", "в номер ожидается целое число, не менее 1"),
        (f'<акт номер="0">{DAY}</акт>', "атрибут номер: недопустимое значение «0»", "в номер ожидается целое число, не менее 1"),
        (f'<акт номер="1" х="1">{DAY}</акт>', "атрибут х не допускается", "у элемента акт не должно быть атрибута х; допустимые атрибуты: номер"),
        ('<акт номер="1"/>', "нет обязательного вложенного элемента", "состав элемента акт: день"),
        ('<акт номер="1"><ночь/></акт>', "здесь не допускается", "состав элемента акт: день"),
    ],
)  # fmt: skip
def test_a_validators_message_is_retold(tmp_path, rule, text, found, note):
    (tmp_path / "s.xsd").write_text(XSD.format(rule), "utf-8")
    (tmp_path / "a.xml").write_text(text, "utf-8")
    (told,) = in_russian(check(tmp_path / "a.xml", schema=tmp_path / "s.xsd"))
    assert told[2].endswith(found)
    assert told[3] == note


def test_a_tax_document_is_judged_in_russian(tmp_path):
    text = (ROOT / "tests/checks/tax_files/plain.xml").read_bytes()
    (tmp_path / "упд.xml").write_bytes(text)
    (told,) = in_russian(check(tmp_path / "упд.xml"))
    assert (told[0], told[3]) == ("ИдФайл", "идентификатор должен совпадать с именем файла")


def test_every_built_in_variant_has_a_russian_name():
    assert {each.variant for each in load_library().layouts()} - {""} == _VARIANTS.keys()


def test_a_rule_keeps_both_its_wordings():
    rule = findings.Rule.UNREADABLE.value
    with speaking("ru"):
        assert (rule.message, rule.russian) == ("The file cannot be read", "Файл не читается")
