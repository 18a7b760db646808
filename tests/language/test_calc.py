"""The rules' errors, terms and names of figures in Russian."""

import ast
import re
from datetime import date
from decimal import Decimal

import pytest

from orem.app import run, sample
from orem.app.inquiry.explaining import LoadedMonth
from orem.calc.capacity.volumes import purchase_volumes
from orem.calc.contracts import missing_contract
from orem.calc.dated import NotInForceError
from orem.calc.errors import NOWHERE, SettlementError
from orem.calc.figure_names import figure_name
from orem.calc.market import Lot, Product
from orem.calc.matrix import Delivery, delivery_matrix
from orem.calc.period import Period
from orem.calc.procedures.terms import DayOfMonth, Days, Months, WorkingDays
from orem.calc.procedures.triggers import TRIGGERS
from orem.calc.rates import NGO_REFUSAL_PRICE
from orem.calc.rule import recording
from orem.calc.workdays import Calendar
from orem.kinds.month.library import load_library
from orem.kinds.month.tables import ASSUMPTIONS
from orem.language import text_of
from support import ROOT
from support.tables import read_csv

ENGLISH_WORD = re.compile(r"\b[A-Za-z]?[a-z]{2,}\b")


def calls_of(*names):
    for file in (*ROOT.glob("calc/**/*.py"), *ROOT.glob("kinds/**/*.py")):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Call):
                called = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
                if called in names:
                    yield node


def russian_of(error_type, function, *arguments):
    with pytest.raises(error_type) as raised:
        function(*arguments)
    return text_of(raised.value).russian


def test_no_name_of_a_figure_is_glued_from_pieces_or_left_in_english():
    names = [call.args[0] for call in calls_of("figure", "figures")]
    assert not [ast.unparse(n) for n in names if isinstance(n, ast.JoinedStr | ast.BinOp)]
    literals = [name.value for name in names if isinstance(name, ast.Constant)]
    assert len(literals) > 60
    assert not [name for name in literals if ENGLISH_WORD.search(figure_name(name).russian)]


@pytest.mark.parametrize("kind", ["capacity-full", "ncz"])
def test_every_name_in_a_months_explanations_has_its_russian(tmp_path, out, kind):
    sample(tmp_path / "input", kind=kind, participants=16)
    run(tmp_path / "input", out)
    month, names = LoadedMonth(out, load_library()), set()
    tables = {"finals": "contract", "flow_finals": "contract", "ncz_finals": "contract"}
    for table, field in (tables | {"purchases": "gtp", "ngo_prices": "gtp"}).items():
        file = out / "results" / f"{table}.csv"
        keys = [row[field] for row in read_csv(file) if row[field]] if file.exists() else []
        for key in keys[:: len(keys) // 3 + 1]:
            steps = month.explain(field, key).steps
            names |= {step.name for step in steps}
            names |= {name for step in steps for name in re.findall(r"\[(.*?)]", step.symbols)}
    assert {"seller's cost", "buyer's volume"} <= names
    # A sum of others' cells of the input goes by its column, which the caller words.
    figures = {name for name in names if not re.match(r"\w+ of [0-9]+ other", name)}
    assert not [name for name in figures if ENGLISH_WORD.search(figure_name(name).russian)]


def test_the_names_of_points_that_are_covered_in_full():
    peaks = dict.fromkeys("ABC", Decimal(10))
    free = {"A": Decimal(500), "B": Decimal(500), "C": Decimal(0)}
    with recording(is_traced=True):
        volumes = purchase_volumes(Decimal(30), peaks, free, responding={"A"})
    assert [figure_name(volume.origin.name).russian for volume in volumes.values()] == [
        "объем покупки, ограниченный минимальной величиной",
        "объем покупки, когда потребление покрыто иными способами",
        "объем покупки",
    ]


@pytest.mark.parametrize(
    ("english", "russian"),
    [
        ("advance for GTAMAN01", "аванс за ГТП GTAMAN01"),
        ("volume sold of 21 others", "объем продажи, сумма по остальным (21)"),
        ("advance for G1 of 5 others", "аванс за ГТП G1, сумма по остальным (5)"),
        ("cost of the flow", "стоимость перетока"),
    ],
)
def test_a_name_with_a_value_in_it(english, russian):
    assert (figure_name(english).english, figure_name(english).russian) == (english, russian)


def test_clauses_assumptions_and_terms_have_no_english():
    rules = calls_of("financial", "of_volumes", "Rule")
    texts = [call.args[0].value for call in rules if isinstance(call.args[0], ast.Constant)]
    assert len(texts) > 40
    texts += [each.clause for each in ASSUMPTIONS.values()]
    for trigger in TRIGGERS.values():
        texts.append(trigger.about.russian)
        for term in trigger.terms:
            texts += [term.what.russian, term.clause, text_of(term.length).russian]
    assert not [text for text in texts if ENGLISH_WORD.search(text)]
    # An assumption may name the setting or the column that replaces it.
    wordings = [re.sub(r"(столбец|настройка) \w+", "", a.russian) for a in ASSUMPTIONS.values()]
    assert not [text for text in wordings if ENGLISH_WORD.search(text)]


def test_the_lengths_of_terms():
    lengths = [WorkingDays(1), WorkingDays(15), Days(24), Months(6), DayOfMonth(20, -1)]
    assert [text_of(length).russian for length in lengths] == [
        "1 рабочий день",
        "15 рабочих дней",
        "24 календарных дня",
        "6 месяцев",
        "20-е число, на 1 месяц раньше",
    ]


def test_a_missing_contract():
    fault = missing_contract(NOWHERE, "komi", Product.ENERGY, Lot("GEN", "G1"), "SBYT", 2020)
    assert fault.message.russian == (
        "нет договора на электроэнергию между продавцом GEN (ГТП G1) и покупателем SBYT в зоне"
        " «Республика Коми» на 2020 год; добавьте его в таблицу «Договоры»"
    )


def test_a_matrix_that_cannot_be():
    sales = {Lot("GEN"): Delivery(Decimal("1200.500"), Decimal("0.00"))}
    purchases = {"SBYT": sales[Lot("GEN")]}
    assert russian_of(SettlementError, delivery_matrix, sales, purchases).endswith(
        "Проверьте данные: продавец GEN (1\xa0200,500 МВт на 0,00 руб.);"
        " покупатель SBYT (1\xa0200,500 МВт на 0,00 руб.)"
    )


def test_a_rate_before_its_time():
    assert russian_of(NotInForceError, NGO_REFUSAL_PRICE.at, Period.of(date(2018, 5, 1))) == (
        "формула денежной суммы за отказ от договора КОМ НГО (Регламент 16, п. 13.2.3 г):"
        " данные есть только с 01.06.2018, а расчетный период — май 2018"
    )


def test_a_warning_made_in_english_keeps_its_russian():
    (warning,) = Calendar().warnings([2040])
    assert warning.message.startswith("the calendar of 2040 is not known")
    assert warning.message.russian.startswith("производственный календарь на 2040 год неизвестен")


def test_an_error_keeps_its_russian_under_its_zone(month, out):
    month.set("generation", 2, regulated="90000", selected="90000", limit="90000")
    assert re.fullmatch(
        r"зона 1: общий объем продажи на 8\d\xa0\d{3},\d{3} МВт меньше объемов, которые он должен покрыть:"
        r" недопоставка по РД \([A-Z0-9, ]+\)",
        russian_of(SettlementError, run, month, out),
    )
