"""УПД, advance invoices and acts as other programs write them."""

import re
from pathlib import Path

import pytest

from orem.checks.batch import check_paths
from orem.checks.single import Expectation, check_file
from orem.kinds.month.library import load_library
from support import orem, source_file

FILES = Path(__file__).with_name("tax_files")
PLAIN = (FILES / "plain.xml").read_text("cp1251")
ADVANCE = (FILES / "advance.xml").read_text("cp1251").replace('"advance"', '"plain"')
SUMS = (
    'СальдоНачДеб="50.00" СальдоНачКр="0" ОборотДеб="1464.00" ОборотКр="1220.00"'
    ' СальдоКонДеб="294.00" СальдоКонКр="0"'
)
PARTY = (
    '<ИдСв><СвЮЛУч НаимОрг="АО" ИННЮЛ="9900000017" КПП="990001001" ОГРН="1100000000000"/></ИдСв>'
    "<Контакт/>"
)
ACT = f"""<?xml version="1.0" encoding="windows-1251"?>
<Файл ИдФайл="plain" ВерсФорм="5.01" ВерсПрог="1"><Документ КНД="1110332" НомерАкт="1"
ДатаИнфОтпр="18.05.2026" ВрИнфОтпр="10:00:00" ДатаНачПер="01.04.2026" ДатаОкПер="30.04.2026">
<СвДокКрАкт КодОКВ="643"><СвОтпр>{PARTY}</СвОтпр><СвПол>{PARTY}</СвПол></СвДокКрАкт>
<ТаблАкт {SUMS}><ДогСв {SUMS}><ДокСв НаимДок="УПД" НомДок="1" ДатаДок="30.04.2026">
<СвОпер НомСтр="1" ДатаОпер="30.04.2026" НаимОпер="Продажа" СумДебет="1464.00"/>
<СвОпер НомСтр="2" ДатаОпер="30.04.2026" НаимОпер="Оплата" СумКредит="1220.00"/>
</ДокСв></ДогСв></ТаблАкт><Подписант><ФИО Фамилия="Образцов" Имя="Образец"/></Подписант>
</Документ></Файл>"""


@pytest.fixture(scope="module")
def expectation():
    return Expectation(library=load_library())


def edited(text, changes):
    for pattern, replacement in changes.items():
        text, count = re.subn(pattern, replacement, text)
        assert count, pattern
    return text


def with_lines(*lines, totals):
    """The plain УПД with these lines, each a rate, a cost, VAT and a sum."""

    def vat(amount):
        return f"<СумНал>{amount}</СумНал>" if amount else "<БезНДС>без НДС</БезНДС>"

    table = "".join(
        f'<СведТов НомСтр="{number}" НаимТов="Мощность" НалСт="{rate}" СтТовБезНДС="{cost}"'
        f' СтТовУчНал="{total}"><СумНал>{vat(tax)}</СумНал></СведТов>'
        for number, (rate, cost, tax, total) in enumerate(lines, 1)
    )
    table += (
        f'<ВсегоОпл СтТовБезНДСВсего="{totals[0]}" СтТовУчНалВсего="{totals[2]}">'
        f"<СумНалВсего>{vat(totals[1])}</СумНалВсего></ВсегоОпл>"
    )
    return edited(PLAIN, {"(?s)<СведТов.*</ВсегоОпл>": table})


def one_line(rate, *figures):
    return with_lines((rate, *figures), totals=figures)


def corrected(number, day):
    return edited(PLAIN, {"<СвПрод>": f'<ИспрДок НомИспр="{number}" ДатаИспр="{day}"/><СвПрод>'})


NO_ADDRESS = {"<Адрес>.*?</Адрес>": ""}
MIXED = [("22%", "100", "22", "122"), ("10%", "50", "5", "55"), ("без НДС", "7", "", "7")]
# 22% of 0.02 is 0.0044, and of 0.04 it is 0.0088.
SHARED_OUT = [("22%", "0.02", "0.00", "0.02"), ("22%", "0.02", "0.01", "0.03")]
CASES = {
    "plain": (PLAIN, ""),
    "advance": (ADVANCE, ""),
    "correction": (corrected(1, "25.05.2026"), ""),
    "transfer alone": (edited(PLAIN, {'"СЧФДОП"': '"ДОП"', **NO_ADDRESS}), ""),
    "mixed rates": (with_lines(*MIXED, totals=("157", "27", "184")), ""),
    "VAT shared out": (with_lines(*SHARED_OUT, totals=("0.04", "0.01", "0.05")), ""),
    "priced with VAT": (one_line("22%", "0.02", "0.01", "0.03"), ""),
    "16,67%": (one_line("16,67%", "833.30", "166.70", "1000.00"), ""),
    "no VAT": (one_line("без НДС", "7", "", "7"), ""),
    "fine quantity": (edited(PLAIN, {'"10.000"': '"0.0003"', '"100000.00"': '"3333333333.3"'}), ""),
    "act": (ACT, ""),
    "a kopeck of VAT": (one_line("22%", "100.00", "22.01", "122.01"), "figures.vat"),
    "VAT at no rate": (one_line("без НДС", "100", "22", "122"), "figures.vat"),
    "advance at 22%": (edited(ADVANCE, {">110000": ">134200"}), "figures.vat"),
    "unknown rate": (one_line("21%", "100", "21", "121"), "cell.type"),
    "old rate": (one_line("20%", "100", "20", "120"), "xml.practice"),
    "sum": (one_line("22%", "100", "22", "123"), "figures.sum"),
    "total says no VAT": (with_lines(*MIXED, totals=("157", "", "184")), "figures.total"),
    "price": (edited(PLAIN, {'"100000.00"': '"100000.01"'}), "figures.price"),
    "comma": (edited(PLAIN, {'"100000.00"': '"100000,00"'}), "cell.type"),
    "no address": (edited(PLAIN, NO_ADDRESS), "xml.required"),
    "no seller": (edited(PLAIN, {"<СвПрод>.*</СвПрод>": ""}), "xml.required"),
    "no transfer": (edited(PLAIN, {"<СвПродПер>.*</СвПродПер>": ""}), "xml.required"),
    "no heading": (edited(PLAIN, {"(?s)<СвСчФакт.*</СвСчФакт>": ""}), "xml.required"),
    "ИНН": (edited(PLAIN, {"9900100011": "990000000115"}), "layout.party"),
    "name": (edited(PLAIN, {'"plain"': '"other"'}), "xml.assertion"),
    "line 5а": (edited(PLAIN, {'РеквНомерДок="77"': 'РеквНомерДок="78"'}), "xml.practice"),
    "correction 0": (corrected(0, "25.05.2026"), "cell.type"),
    "early correction": (corrected(1, "29.04.2026"), "dates.order"),
    "no such day": (corrected(1, "31.06.2026"), "cell.type"),
    "act's balance": (edited(ACT, {"294.00": "294.01"}), "figures.sum"),
    "act's operation": (edited(ACT, {'СумКредит="1220': 'СумКредит="1221'}), "figures.total"),
    "act's contracts": (edited(ACT, {"(?s)(<ДогСв.*</ДогСв>)": r"\1\1"}), "figures.total"),
    "act's ОГРН": (edited(ACT, {"1100000000000": "1100000000001"}), "layout.party"),
}


@pytest.mark.parametrize("case", CASES)
def test_a_file_breaks_just_the_rule_that_it_should(case, expectation):
    text, rule = CASES[case]
    file = check_file("plain.xml", text.encode("cp1251"), expectation)
    assert {finding.rule.value.id for finding in file.findings.items} == {rule} - {""}


def test_the_forms_are_told_apart(expectation):
    files = [
        check_file("plain.xml", x.encode("cp1251"), expectation) for x in (PLAIN, ADVANCE, ACT)
    ]
    assert [file.form for file in files] == ["upd", "advance-invoice", "act"]


def test_a_correction_supersedes_what_it_corrects(tmp_path, expectation):
    versions = {"a": corrected(2, "26.05.2026"), "b": PLAIN, "c": corrected(1, "25.05.2026")}
    for name, text in versions.items():
        (tmp_path / f"{name}.xml").write_text(text.replace('"plain"', f'"{name}"'), "cp1251")
    files = check_paths([tmp_path], expectation)
    assert [file.is_superseded for file in files] == [False, True, True]


def test_a_schematron_rule_is_an_error(tmp_path):
    schema = source_file("reference/fns/ON_NSCHFDOPPR_1_997_01_05_03_05.xsd")
    for text, status in ((PLAIN, 0), (edited(PLAIN, NO_ADDRESS), 1)):
        (tmp_path / "plain.xml").write_text(text, "cp1251")
        assert orem("check", tmp_path / "plain.xml", "--schema", schema).status == status
