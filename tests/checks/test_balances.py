"""Fines at one rate, a participant's totals in different forms, and ФСК's contracts."""

import json
import shutil
from decimal import Decimal
from pathlib import Path

import pytest

from orem.app import check, run
from support import document, documents, orem
from support.copies import SheetCopy

MONTH = Path(__file__).parent / "balanced_month"
BUYER, PLANT = "HOLMK001", "ZARET001"


def errors(*paths):
    files = json.loads(orem("check", *paths, "--json")[1])["files"]
    return {
        (file["form"], finding["rule"])
        for file in files
        for finding in file["findings"]
        if finding["severity"] == "error"
    }


def findings(*paths):
    return [each for file in check(*paths).files for each in file.findings.items]


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """A month with own generation, shortfalls and fines, in which ФСК is called «Россети»."""
    folder = tmp_path_factory.mktemp("balances") / "out"
    run(MONTH, folder)
    return folder


@pytest.fixture
def taken(whole, tmp_path):
    """Copies a document of the month into `tmp_path`."""
    return lambda **wanted: Path(shutil.copy(document(whole, **wanted), tmp_path))


def add(file, amount, columns, rows=(-1,)):
    copy = SheetCopy(file.read_bytes(), "xls")
    for row in rows:
        for column in columns:
            copy.put(row, column, copy.number(row, column) + Decimal(amount))
    file.write_bytes(copy.saved())


def drop_last_row(file):
    copy = SheetCopy(file.read_bytes(), "xls")
    copy.rows.pop()
    file.write_bytes(copy.saved())


@pytest.fixture
def of_buyer(taken):
    return {form: taken(form=form, recipient=BUYER) for form in ("75", "59.4", "59.2")}


def test_a_generators_documents_pass_in_any_pair(whole):
    files = [
        document(whole, form=form, recipient=PLANT, variant=side)
        for form in ("59.2", "59.4")
        for side in ("buyer", "seller")
    ]
    files += [document(whole, form=form, recipient=PLANT) for form in ("74", "75", "59.3")]
    for index, first in enumerate(files):
        for second in files[:index]:
            assert errors(first, second) == set()


@pytest.mark.parametrize("amount", ["1000", "-0.01"])
@pytest.mark.parametrize(
    ("changed", "blamed"), [(["75"], "75"), (["59.4"], "59.4"), (["75", "59.4"], "59.2")]
)
def test_the_form_that_differs_from_two_others_is_reported(of_buyer, amount, changed, blamed):
    if "75" in changed:
        add(of_buyer["75"], amount, columns=(3, 4))
    if "59.4" in changed:
        add(of_buyer["59.4"], amount, columns=(3, 5), rows=(-2, -1))
    assert errors(*of_buyer.values()) == {(blamed, "set.balance")}


def test_volumes_are_compared_too(of_buyer):
    add(of_buyer["59.4"], "-1", columns=(2,), rows=(-2, -1))
    assert errors(*of_buyer.values()) == {("59.4", "set.balance")}


def test_a_summary_by_point_is_held_to_the_registry_by_point(out):
    assert orem("run", MONTH, "--out", out, "--layout", "ats")[0] == 0
    assert errors(out) == set()
    summary, *others = (document(out, form=f, recipient=BUYER) for f in ("75", "59.4", "59.2"))
    add(summary, "1000", columns=(2,))
    assert errors(summary, *others) == {("75", "set.balance")}


@pytest.mark.parametrize(("extra", "wrong"), [("0", False), ("1000", True)])
def test_a_shortfall_is_bought_at_the_zones_price(taken, extra, wrong):
    points, summary = taken(form="59.4", recipient=BUYER), taken(form="75", recipient=BUYER)
    others = [taken(form="59.4", recipient=party) for party in ("HOLMM001", "IVOLS001")]
    copy = SheetCopy(points.read_bytes(), "xls")
    add(summary, copy.number(-1, 2), columns=(0, 1))
    add(summary, copy.number(-1, 3) + Decimal(extra), columns=(3, 4))
    expected = {("75", "set.balance"), ("59.4", "set.balance")} if wrong else set()
    assert errors(points, summary, *others) == expected


def test_a_sellers_summary_is_its_two_notices_and_its_points(taken):
    summary = taken(form="74", recipient=PLANT)
    others = [taken(form=f, recipient=PLANT, variant="seller") for f in ("59.2", "59.3", "59.4")]
    add(summary, "1000", columns=(3, 4))
    assert errors(summary, *others) == {("74", "set.balance")}


def test_a_buyers_fines_by_point_are_those_by_contract(taken):
    report, notice = taken(form="78.1", recipient=BUYER), taken(form="78", recipient=BUYER)
    add(report, "0.01", columns=(2,))
    assert errors(report, notice) == {("78", "set.balance"), ("78.1", "set.balance")}


@pytest.mark.parametrize(("amount", "wrong"), [("1000", True), ("-10", True), ("0.03", False)])
def test_a_fine_is_at_the_rate_of_the_other_rows(taken, amount, wrong):
    notice = taken(form="78", recipient=PLANT, variant="seller")
    add(notice, amount, columns=(11,), rows=(-2, -1))
    assert errors(notice) == ({("78", "figures.fine")} if wrong else set())


@pytest.mark.parametrize("rate", ["0.3", "0.333333333333"])
def test_another_rate_of_fines_is_only_a_warning(tmp_path, rate):
    month = Path(shutil.copytree(MONTH, tmp_path / "month"))
    (month / "settings.csv").write_text(f"key,value\nperiod,2019-01\nfine_rate,{rate}\n")
    run(month, tmp_path / "out")
    found = findings(tmp_path / "out")
    assert {each.rule.value.id for each in found} == {"figures.fine-rate"}
    notice = document(tmp_path / "out", form="78", recipient=PLANT, variant="seller")
    ((expected, shown),) = [(each.expected, each.found) for each in findings(notice)]
    assert (expected, float(shown)) == ("0.25", pytest.approx(float(rate), abs=1e-6))


def test_fines_that_are_all_zero_get_a_warning(taken):
    notice = taken(form="78", recipient=PLANT, variant="seller")
    copy = SheetCopy(notice.read_bytes(), "xls")
    for row, cells in enumerate(copy.rows):
        if isinstance(cells[11], float) and cells[11] != 12:  # Not the column's number.
            copy.put(row, 11, Decimal(0))
    notice.write_bytes(copy.saved())
    assert [(each.rule.value.id, each.found) for each in findings(notice)] == [
        ("figures.fine-rate", "0")
    ]


def test_a_sound_month_has_no_warning(whole):
    assert findings(whole) == []


def test_a_lost_contract_is_named_by_the_advance_notice_or_else_by_the_registry(whole, taken):
    notice = taken(form="59.2", recipient=BUYER)
    advance = whole / documents(whole, form="59", recipient=BUYER)[0]["path"]
    last_row = SheetCopy(notice.read_bytes(), "xls").rows[-1]
    (contract,) = (cell for cell in last_row if str(cell).startswith("KOM"))
    drop_last_row(notice)
    for others, rule in [([], "set.advanced"), ([taken(code="frsrm038")], "set.omission")]:
        found = findings(notice, advance, *others)
        named = [(each.rule.value.id, each.expected) for each in found]
        assert [each for each in named if each[0] != "set.balance"] == [(rule, contract)]


def test_a_lost_contract_is_named_by_the_notice_of_fines(whole, taken):
    notice, fines = taken(form="59.2", recipient=BUYER), taken(form="78", recipient=BUYER)
    assert findings(notice, fines) == []
    fined = {cell for row in SheetCopy(fines.read_bytes(), "xls").rows for cell in row}
    lost = set()
    while not lost & fined:
        last_row = SheetCopy(notice.read_bytes(), "xls").rows[-1]
        lost |= {cell for cell in last_row if str(cell).startswith("KOM")}
        drop_last_row(notice)
    (found,) = findings(notice, fines)
    assert (found.rule.value.id, {found.expected}) == ("set.fined", lost & fined)
    with_registry = findings(notice, fines, taken(code="frsrm038"))
    assert {each.rule.value.id for each in with_registry} == {"set.omission"}


def test_fsk_is_known_by_its_form_and_not_by_its_name(taken):
    registry, notice = taken(code="frsrm038"), taken(code="frsrm026", recipient=PLANT)
    assert errors(registry, notice) == set()
    drop_last_row(notice)
    assert errors(registry, notice) == {("59.2", "set.omission")}
    losses = taken(code="frsrm028", recipient=PLANT)
    assert errors(registry, notice, losses) == {("59.2", "set.omission")}
