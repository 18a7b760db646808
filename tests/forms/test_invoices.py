import re
from collections import Counter
from decimal import Decimal

import pytest
from lxml import etree

from orem.app import render, run, sample
from support import document, documents, snapshot, source_file
from support.reading import figure, grid, pdf_pages, squeezed, texts, word_rows
from support.tables import Folder

WORD_FINALS = {("29b", "FACT_NCZCFR", "docx"), ("29b", "FACT_NCZCFR_MAIL", "docx")}
WORD_ADVANCES = {("29a", "PLAN_NCZCFR", "docx"), ("29a", "PLAN_NCZCFR_MAIL", "docx")}
EXCEL = {("29a", "CFR_PART_FACT_NCZ_NOTICE", "xls"), ("29b", "CFR_PART_FACT_NCZ_CLAIM", "xls")}


def invoices(out):
    return [entry for entry in documents(out) if entry["form"] in ("29a", "29b")]


@pytest.mark.parametrize(
    ("period", "expected", "due"),
    [
        ("2018-10", WORD_ADVANCES | WORD_FINALS, {"2018-10-12", "2018-11-19"}),
        ("2018-11", WORD_FINALS, {"2018-12-17"}),
        ("2018-12", WORD_FINALS, {"2019-01-17"}),
        ("2019-01", EXCEL, {"2019-02-18"}),
        ("2026-02", EXCEL, {"2026-03-17"}),
    ],
)
def test_the_period_picks_the_invoices(ncz, out, period, expected, due):
    ncz.set_period(period)
    run(ncz, out)
    entries = invoices(out)
    assert {(e["form"], e["code"], e["format"]) for e in entries} == expected
    assert {e["due"] for e in entries} == due
    assert {e["sender"] for e in entries} == {"CFR"}


def invoice_totals(file):
    """Volume and cost in each line of totals."""
    if file.suffix == ".xls":
        return [(Decimal(str(r[4])), Decimal(str(r[5]))) for r in grid(file) if r[0] == "ИТОГО:"]
    rows = word_rows(file)
    return [(figure(r[1]), figure(r[2])) for r in rows if r[0].startswith("ИТОГО фактические")]


@pytest.mark.parametrize("period", ["2018-10", "2018-11", "2019-01", "2026-02"])
def test_each_invoice_adds_up_to_its_participants_position(tmp_path, out, period):
    sample(tmp_path, kind="ncz", period=period, participants=14)
    run(tmp_path, out)
    volumes, costs, advances = Counter(), Counter(), Counter()
    for entry in invoices(out):
        if entry["code"].endswith("MAIL"):
            continue
        file, sign = out / entry["path"], 1 if entry["variant"] == "seller" else -1
        if entry["stage"] == "advance":
            rows = [r for r in word_rows(file) if re.match(r"СОВОКУПНОЕ(?!.*НДС)", r[0])]
            advances[entry["recipient"]] += sign * sum(figure(row[1]) for row in rows)
        for volume, cost in invoice_totals(file):
            volumes[entry["recipient"]] += sign * volume
            costs[entry["recipient"]] += sign * cost
    for found, column in ((volumes, "volume"), (costs, "cost"), (advances, "advance_cost")):
        expected = Counter()
        for row in Folder(tmp_path).read("positions"):
            expected[row["participant"]] += Decimal(row[column]) * (
                1 if row["side"] == "sell" else -1
            )
        assert found == (expected if column != "advance_cost" or period == "2018-10" else Counter())


@pytest.mark.parametrize(
    ("period", "form", "start", "end"),
    [("2018-10", "29a", 400, 1042), ("2018-10", "29b", 1818, 2620), ("2019-01", "29b", 2621, 2972), ("2019-01", "29a", 2973, 3342)],
)  # fmt: skip
def test_the_wording_is_the_regulations(ncz, out, period, form, start, end):
    lines = source_file("regulations/non-price-zones-2018.txt").read_text("utf-8").split("\n")
    printed = squeezed(" ".join(lines[start - 1 : end]))
    ncz.set_period(period)
    run(ncz, out)
    for entry in documents(out, form=form):
        file = out / entry["path"]
        for text in texts(grid(file) if file.suffix == ".xls" else word_rows(file)):
            wording = re.split(
                r"(?<=ЦФР») +_|: |[А-Я]{2,3} «(?!Ц)| (?:с )?\d\d[ .]\w+[ .]20", text
            )[0]
            # The Word forms break a caption from its unit with a ruled line.
            for part in re.split(r" (?=\((?:МВт|кВт.ч|руб.)\)$)", squeezed(wording)):
                assert part in printed or re.fullmatch(r"[-\d ,.A-Z]*", part)


def test_the_electricity_section_stands_only_where_it_applies(ncz, out):
    run(ncz, out)
    with_energy = {
        (e["recipient"], e["form"])
        for e in invoices(out)
        if any("ЭЛЕКТРОЭНЕРГИЯ" in text for text in texts(grid(out / e["path"])))
    }
    assert with_energy == {("AMURGIDR", "29a"), ("OKEANTEC", "29a"), ("VOSTOKEZ", "29b")}


def test_a_word_invoice_shows_the_advances_and_what_is_left(ncz, out):
    ncz.set_period("2018-10")
    ncz.add("settings", key="issued_on", value="05.11.2018")
    ncz.set("participants", 10, full_name="Общество с ограниченной ответственностью «Порт»")
    ncz.write("schedules", [{"contract": "NCZ-011", "first": "0.2", "second": "0.4"}])
    run(ncz, out)
    advance = word_rows(document(out, code="PLAN_NCZCFR", recipient="PORTSBYT"))
    assert ["Общества с ограниченной ответственностью «Порт»"] in advance
    assert [[figure(x) / 10**6 for x in row[1:]] for row in advance[-6:-1] if row[1:]] == [
        [50, 9, 59], [30, Decimal("5.4"), Decimal("35.4")],
        [10, Decimal("1.8"), Decimal("11.8")], [20, Decimal("3.6"), Decimal("23.6")],
    ]  # fmt: skip
    final = word_rows(document(out, code="FACT_NCZCFR", recipient="PORTSBYT"))
    assert ["от 05 ноября 2018 года"] in final
    assert list(map(figure, final[-2][1:])) == list(
        map(Decimal, ["23000000.25", "4140000.05", "27140000.30"])
    )


@pytest.mark.parametrize(("period", "edition"), [("2018-10", None), ("2018-11", "2018-11-01")])
def test_the_registry_of_bilateral_contracts(ncz, out, period, edition):
    for table in ("positions", "contracts"):
        (ncz.path / f"{table}.csv").unlink()
    ncz.set_period(period)
    sale = {"zone": "far_east", "zone_number": 2, "contract": "DD-1", "contract_date": "2017-01-09"}
    sale |= {"seller": "AMURGIDR", "buyer": "PORTSBYT", "station": "S1", "station_name": "ГЭС-1"}
    ncz.write("bilateral", [sale | {"volume": "1001", "price": "1.23456"}])
    run(ncz, out)
    (entry,) = documents(out, form="38.18", code=None, sender="ATS", edition=edition)
    root = etree.parse(out / entry["path"]).getroot()
    assert root.get("package-comment").endswith("2018 г. № неценовой зоны: 2")
    tags = {
        "contract-number": "DD-1", "contract-date": "2017-01-09", "price-zone": "2",
        "start-date": f"{period}-01", "finish-date": root.get("finish-date"),
        "trader-supplier-code": "AMURGIDR", "trader-consumer-code": "PORTSBYT",
        "object-supply": "S1", "qnt": "1001", "unit-price": "1.23456000000",
        "act-amount": "1235.79", "vat-amount": "222.44", "payment-amount": "1458.23",
    }  # fmt: skip
    names = {"trader-supplier-name", "trader-consumer-name", "object-supply-name"}
    assert {key: value for key, value in root[0].items() if key not in names} == tags
    assert (names <= set(root[0].keys())) is (edition is None)


def test_a_reconciliation_act_runs_from_the_opening_balance(ncz, out):
    ncz.write("balances", [{"contract": "NCZ-003", "amount": "100"}])
    payments = [("16.02.2026", "500", "п/п 7"), ("10.03.2026", "-20", "")]
    ncz.write(
        "payments",
        [{"contract": "NCZ-003", "date": d, "amount": a, "document": n} for d, a, n in payments],
    )
    run(ncz, out, also=["act"])
    assert len(documents(out, form="act")) == 11
    (page,) = pdf_pages(document(out, form="act", sender="PECHORGE", recipient="SELOSBYT"))
    assert "Оплата, п/п 7 500,00 -400,00" in page
    assert "Обороты за период 376,98 480,00" in page
    assert "на 10.03.2026 задолженность в пользу Покупателя составляет 3,02 руб." in page
    assert "Обороты за период 396,98 500,00 500,00 396,98" in page  # The refund is a debit.
    assert "28.02.2026, задолженность в пользу Покупателя составляет 23,02 руб." in page


@pytest.mark.parametrize("period", ["2018-10", "2026-02"])
def test_render_gives_the_same_invoices(tmp_path, period):
    sample(tmp_path / "input", kind="ncz", period=period, participants=8)
    run(tmp_path / "input", tmp_path / "first", also=["upd"])
    render(tmp_path / "first", tmp_path / "second", also=["upd"])
    assert snapshot(tmp_path / "first") == snapshot(tmp_path / "second")
