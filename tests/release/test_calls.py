"""Calls as a program of the release makes them. This file passes on the release's code too."""

import pickle
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from orem.app import calendar, demo_keys, dispatch, explain, run, sign
from orem.app.exchange.addresses import AddressBook
from orem.app.exchange.enclosing import enclose_file
from orem.app.exchange.packing import Packer
from orem.app.exchange.receiving import receive_message
from orem.app.pages.balances import balances
from orem.app.pages.month import Facts, month_page
from orem.app.runs.issuing import Contents, contents_of, fill_folder, issue, settled
from orem.app.runs.options import Options
from orem.app.runs.output import Output
from orem.app.runs.press import Batch, press
from orem.app.runs.workers import Workers
from orem.app.terminal import count
from orem.calc.assumptions import ASSUMPTIONS, EARLY_LETTER
from orem.calc.capacity.records import CapacityMonth
from orem.calc.capacity.rows import ContractRows
from orem.calc.capacity.settlement import settle_capacity
from orem.calc.contracts import ContractBook
from orem.calc.lost_revenue.capacity import capacity_losses
from orem.calc.market import Lot, Stage
from orem.calc.money import exactly
from orem.calc.month import Month, settle
from orem.calc.ncz.records import NonPriceMonth
from orem.calc.ncz.settlement import settle_non_price_zones
from orem.calc.period import Period
from orem.calc.results import Payment, Results
from orem.edo.keys import KeyFolder
from orem.edo.messages import Incoming
from orem.edo.routes import Channel
from orem.edo.verification import Verifier
from orem.forms import keys
from orem.forms.library import load_library
from orem.forms.manifest import read_manifest
from orem.forms.orders import blaming, orders_for
from orem.forms.relations import parse_relation, with_own
from orem.forms.sources import SOURCES, hourly, invoices
from orem.inputs.accounts import read_accounts
from orem.inputs.capacity import read_capacity
from orem.inputs.capacity_terms import TERM_TABLES, capacity_month, read_terms
from orem.inputs.creditors import read_creditors
from orem.inputs.foresight import foresee_missing_contracts
from orem.inputs.lost_revenue import read_claims
from orem.inputs.market import read_market
from orem.inputs.metering import read_meters, read_net_flows
from orem.inputs.month import INPUT_TABLES, read_month
from orem.inputs.ncz import NON_PRICE_TABLES, NonPriceTables, read_non_price
from orem.inputs.report import Report
from orem.inputs.result_tables import RESULT_TABLES
from orem.inputs.source import Source
from support import CAPACITY_MONTH
from support.pki import need_gost
from support.released import Released

CAPACITY = CAPACITY_MONTH / "input"
TABLES = """sales purchases advances finals fines flow flow_points flow_finals ngo_prices refusal_sums
surcharges must_run ncz_matrix ncz_advances ncz_finals settlements bilateral payments balances
capacity_claims capacity_losses free_contract_losses hour_losses meter_hours section_hours
district_hours inquiries creditor_claims"""


def tables_of(results, names=TABLES):
    return {name: list(getattr(results, name)) for name in names.split()}


def opened(path):
    source = Source(path, INPUT_TABLES, Report(), attached=(".xml", ".zip"))
    return source, read_market(source, False, False)


@pytest.mark.parametrize("name", ["capacity-full", "ncz", "lost-revenue", "metering"])
def test_a_month_is_read_table_by_table_and_settled(released):
    source, market = opened(released.input)
    capacity = read_capacity(source, market)
    make_capacity = read_terms(source, capacity, market)
    non_price = read_non_price(source, market)
    payments, opening = read_accounts(source, market)
    claims = read_claims(source, capacity, market)
    meters, net_flows = read_meters(source, market), read_net_flows(source)
    assert source.report.faults == []
    assert [name for _, name in (*capacity.final_columns, *non_price.final_columns)] == [
        "delivered", "peak", "volume", "cost", "volume",
    ]  # fmt: skip
    assert NonPriceTables(*(source.read(t, False) for t in NON_PRICE_TABLES)) == non_price
    assert capacity_month(capacity, [source.read(t, False) for t in TERM_TABLES]) == make_capacity()
    month = Month(
        market.market(), tuple(Stage), make_capacity(), non_price.month(), payments, opening,
        claims, meters, net_flows,
    )  # fmt: skip
    tables = tables_of(settle(month))
    assert any(tables.values())
    assert tables == tables_of(settled(released.input))


def test_creditors_are_read_and_settled(tmp_path):
    path = Released("applications", tmp_path).input
    source, market = opened(path)
    inquiries, debts = read_creditors(source, market)
    results = settle(Month(market.market(), tuple(Stage), inquiries=inquiries, debts=debts))
    assert {len(tuple(row)) for row in (*inquiries, *results.inquiries)} == {4}
    assert list(results.creditor_claims) == list(settled(path).creditor_claims) != []


def test_a_missing_contract_is_foreseen(month):
    file = month.path / "contracts.csv"
    header, _, *others = file.read_bytes().splitlines(keepends=True)
    file.write_bytes(b"".join([header, *others]))
    source, market = opened(month.path)
    foresee_missing_contracts(read_capacity(source, market), market, source.report)
    assert len(source.report.faults) == 1


@pytest.mark.parametrize("name", ["capacity-full"])
def test_a_month_is_changed_by_its_fields(released):
    month = read_month(released.input)
    first, *others = month.capacity.must_run
    doubled = replace(month.capacity, must_run=[first._replace(cost=2 * first.cost)])
    results = settle(replace(month, capacity=replace(doubled, surcharges=())))
    assert others
    assert ([row.cost for row in results.must_run], list(results.surcharges)) == (
        [2 * first.cost],
        [],
    )
    assert "generation" in month.given
    for capacity in (
        CapacityMonth(must_run=[first]),
        CapacityMonth((), None, (), (), {}, {}, (), [first]),
        pickle.loads(pickle.dumps(replace(CapacityMonth(must_run=[first]), flow=None))),
    ):
        (row,) = settle(Month(month.market, month.stages, capacity=capacity)).must_run
        assert row == ContractRows(month.market, ContractBook(month.market)).must_run(first)
        assert (row.contract, row.cost) == (first.contract, first.cost)
    assert (CapacityMonth().must_run, NonPriceMonth().bilateral) == ((), ())


@pytest.mark.parametrize("name", ["capacity-full", "ncz"])
def test_each_step_of_settling_adds_to_the_results(released):
    month = read_month(released.input)
    book, held = ContractBook(month.market), month.non_price
    non_price = NonPriceMonth(held.positions, held.schedules, held.bilateral)
    results = exactly(settle_capacity)(Results(month.market, month.stages), month.capacity, book)
    results = exactly(settle_non_price_zones)(results, non_price, book)
    names = "sales advances finals fines flow_finals must_run ncz_advances ncz_finals bilateral"
    assert results.all_finals
    assert tables_of(results, names) == tables_of(settle(month), names)


@pytest.mark.parametrize("name", ["lost-revenue"])
def test_capacity_losses_take_the_results(released):
    month = read_month(released.input)
    results = settle(month)
    losses = exactly(lambda: list(capacity_losses(month.claims, month.capacity, results)))()
    assert losses == list(results.capacity_losses) != []


def test_a_contract_with_only_an_advance_gets_a_final_of_zeros():
    month = read_month(CAPACITY)
    advance = next(row for row in settle(month).advances if row.contract)
    zone = next(each for each in month.capacity.zones if each.zone.zone == advance.zone)
    rows = ContractRows(month.market, ContractBook(month.market))
    cell = Lot(advance.seller, advance.gtp), advance.buyer
    for (final,) in (rows.finals(zone, {}, [cell]), rows.finals(zone, {}, advanced=[cell])):
        assert (final.contract, final.volume, final.total) == (advance.contract, 0, 0)


def test_results_take_their_tables_by_position():
    market = read_month(CAPACITY).market
    names = TABLES.split()
    results = Results(market, (), *([name[:2]] for name in names), {"a": []}, {"g": []}, [1], [2])
    assert tables_of(results) == {name: [name[:2]] for name in names}
    assert (results.answers, results.given) == ({"a": []}, {"g": []})
    assert (results.assumptions, results.warnings) == ([1], [2])
    assert Results(market, (), ["sale"], finals=["final"]).sales == ["sale"]


def test_rows_unpack_into_the_releases_fields(out):
    paid = Payment("KOM-1-00002", date(2018, 7, 16), Decimal("10.00"), "№ 1")
    results = settle(replace(read_month(CAPACITY), payments=[paid]))
    for row in (
        *results.plus(payments=[paid]).payments,
        *pickle.loads(pickle.dumps(results.payments)),
    ):
        contract, day, amount, document = row._replace(document="№ 2")
        assert (contract, day, amount, document) == (*paid[:3], "№ 2")
        assert (row, len(row), len(row._fields), isinstance(row, Payment)) == (paid, 4, 4, True)
    events = pickle.loads(pickle.dumps(calendar("2018-07").events))
    payments = [day for day, kind, _form, _what, _clause in events if kind == "payment"]
    assert payments == [date(2018, 7, 16), date(2018, 7, 30), date(2018, 8, 21)]
    run(CAPACITY, out, jobs=1)
    assert len([*explain(out, contract="KOM-1-00002")]) == 7
    assert {table.name for table, _record, _stage, _beside in RESULT_TABLES} >= {*TABLES.split()}


def test_sources_are_functions_of_the_results():
    results = settled(CAPACITY)
    assert sorted(SOURCES["finals"](results)) == sorted(r for r in results.finals if r.contract)
    assert list(invoices.SOURCES["bilateral"](results)) == []
    assert set(hourly.SOURCES) == {"meter_hours", "section_hours", "district_hours"}
    found = balances(results)
    assert {(row.stage, row.difference) for row in found} == {(stage, 0) for stage in Stage}


def test_a_folder_is_issued_whole_or_step_by_step(tmp_path):
    results, options = settled(CAPACITY), Options(load_library())
    expected = run(CAPACITY, tmp_path / "run", jobs=1).manifest
    assert issue(results, tmp_path / "issued", options, Workers()).manifest == expected

    documents, extras = contents_of(results, options, Workers())
    *files, overview, facts = extras
    (tmp_path / "fresh").mkdir()
    contents = Contents(documents, [*files, overview, facts])
    assert fill_folder(contents, tmp_path / "filled", tmp_path / "fresh").manifest == expected
    remade = Facts(
        facts.balances, facts.chart, facts.assumed, facts.parties, facts.forms, facts.search
    )
    assert expected.documents[0].path.encode() in month_page(overview, remade, expected.documents)

    order = next(iter(orders_for(results, options.library)))
    ((pressed, files),) = press(results.market, [order], options, Workers(), spool=None)
    assert files[pressed.envelope.format] == (tmp_path / "run" / order.path).read_bytes()
    assert Batch([], {}, spool=tmp_path).spool == tmp_path

    (tmp_path / "next").mkdir()
    output = Output(tmp_path / "run", tmp_path / "next")
    kept = output.finish(expected.period, (Stage.FINAL,), lambda _: ("list.txt", b"")).documents
    assert list(kept) == [entry for entry in expected.documents if entry.stage == "advance"] != []


def test_documents_are_packed_received_and_enclosed(out, tmp_path):
    need_gost()
    library, folder = load_library(), tmp_path / "keys"
    run(CAPACITY, out, jobs=1)
    demo_keys(folder, out)
    sign(out, folder)
    manifest, key_folder = read_manifest(out), KeyFolder(folder)
    verifier, rows = (
        Verifier(key_folder.authority),
        {row.code: row for row in library.catalogue.rows},
    )
    entry = next(entry for entry in manifest.documents if entry.code in rows)
    row = rows[entry.code]
    book = AddressBook(out, manifest, given={entry.recipient: "other@example.org"})
    places = dict.fromkeys(Channel, tmp_path)
    packer = Packer(out, library, key_folder, verifier, book, places)
    assert packer.route(entry, row) == (Channel.OUTBOX, "other@example.org")
    assert packer.pack(entry, row).content == (out / entry.path).read_bytes()

    dispatch(out, folder, tmp_path / "sent" / "archive.db")
    message = min((tmp_path / "sent").rglob("*.eml"))
    (arrival,) = receive_message(message, key_folder, verifier, library, None)
    assert arrival.verdict.valid
    assert Incoming("s", "id", "to", "", {"a.xml": b"1"}).attachments == {"a.xml": b"1"}

    (scan := tmp_path / "scan.pdf").write_bytes(b"%PDF-1.4\n%%EOF\n")
    code, period = "GTP_RESHENIE_SOGLASHENIE_MED", Period(2019, 7)
    enclosed = enclose_file(scan, tmp_path / "own", code, "RUDAPROM", period, library.catalogue)
    assert enclosed.path == f"ATS/20190701_ATS_{code}_scan.pdf"


def test_keys_of_a_declaration_are_checked():
    keys.check_keys({"day": 5, "working": True}, keys.DEADLINE, "due")
    for data, words in (
        ({"day": "5"}, "`day` of due must be a whole number"),
        ({"dy": 5}, "due has no key dy; use day, months_later, since, working"),
        (5, "due must be a table of keys, not 5"),
    ):
        with pytest.raises(keys.DeclarationError, match=words):
            keys.check_keys(data, keys.DEADLINE, "due")
    layout = load_library().layouts()[0]
    with pytest.raises(keys.DeclarationError, match=f"^form {layout.form}: "), blaming(layout):
        keys.check_keys({"form": 1}, keys.FORM, "the file")
    assert with_own(["a = b + c"], ["a = b - c"]) == (parse_relation("a = b - c"),)


def test_words_of_the_release():
    assert (count(1, "file"), count(1200, "file")) == ("1 file", "1,200 files")
    assert ASSUMPTIONS["early_letter"] is EARLY_LETTER
    assert ASSUMPTIONS["surcharge"].forms == ("71", "105")
