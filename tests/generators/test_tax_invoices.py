"""April 2026 under one contract: 1,200,000.00 + 22%, with two advances of 610,000.00."""

from datetime import date

import pytest
from lxml import etree

from orem.app import print_documents, render, run
from orem.calc.reconciliation import Payment
from orem.kinds.tax_invoices.prepayments import payment_order
from support import document, documents, orem, snapshot, source_file
from support.cases import written
from support.transcripts import docx_lines
from support.upd_schema import SCHEMA, broken_rules

BOTH = ["upd", "advance-invoice"]
APRIL = {
    "settings": "key,value\nperiod,2026-04",
    "participants": """code,name,inn,kpp,address,signer,bankrupt
        SEVERTEC,ПАО «Северная ТЭЦ»,9900000017,990001001,д. 1,Фамилия Имя,
        RECHKOMB,АО «Речной комбинат»,9900100011,990001001,д. 2,,""",
    "contracts": "number,date,zone,seller,buyer\nNCZ-1,2025-12-20,komi,SEVERTEC,RECHKOMB",
    "positions": """zone,product,participant,side,advance_cost,volume,cost
        komi,capacity,SEVERTEC,sell,1000000.00,4.000,1200000.00
        komi,capacity,RECHKOMB,buy,1000000.00,4.000,1200000.00""",
    "payments": """contract,date,amount,document,invoice,invoice_date
        NCZ-1,2026-04-14,610000.00,п/п № 401,А-17,2026-04-14
        NCZ-1,2026-04-28,610000.00,п/п № 455,А-21,2026-04-28""",
}


@pytest.fixture
def april(tmp_path):
    return written(tmp_path / "april", APRIL)


def issued(out, form="upd"):
    """The form's files by number, each held to the official schema if that is at hand."""
    files = [out / entry["path"] for entry in documents(out, form=form)]
    if files and (schema := official_schema()):
        for file in files:
            etree.XMLSchema(schema).assertValid(etree.parse(file))
            assert broken_rules(schema, file) == []
    roots = [etree.parse(file).getroot() for file in files]
    return {root.find(".//СвСчФакт").get("НомерДок"): root for root in roots}


def official_schema():
    try:
        return etree.parse(source_file(SCHEMA))
    except pytest.skip.Exception:
        return None


def upd(out):
    return issued(out)["NCZ-1/202604"]


def values(root, tag):
    return [tuple(element.attrib.values()) for element in root.iter(tag)]


def sign(out):
    for entry in documents(out):
        if entry["form"] in BOTH:
            (out / f"{entry['path']}.sig").write_bytes(b"signature")


def pay(month, day, amount, number):
    month.add("payments", contract="NCZ-1", date=day, amount=amount, document=f"п/п № {number}")


def test_a_upd_names_itself_its_payments_and_their_invoices(april, out):
    pay(april, "2026-05-21", "244000.00", 500)
    run(april, out, also=BOTH)
    root = upd(out)
    name = root[0].get("НаимДокОпр")
    assert values(root, "ДокПодтвОтгрНом") == [(name, "NCZ-1/202604", "30.04.2026")]
    assert values(root, "СвПРД") == [("401", "14.04.2026"), ("455", "28.04.2026")]
    assert values(root, "СопрДокФХЖ") == [
        ("АСЧФ", "А-17", "14.04.2026"),
        ("АСЧФ", "А-21", "28.04.2026"),
    ]
    assert (root[0].get("ДатаИнфПр"), root.get("ИдФайл").split("_")[4]) == (
        "18.05.2026",
        "20260518",
    )
    assert documents(out, form="upd")[0]["due"] == "2026-05-18"
    advances = issued(out, "advance-invoice")
    assert sorted(advances) == ["А-17", "А-21"]
    assert values(advances["А-17"], "СведТов") == [("1", "Мощность", "22/122", "610000.00")]
    assert advances["А-17"].findtext(".//СумНалВсего/СумНал") == "110000.00"


def test_our_own_numbers_are_named_only_once_they_are_issued(april, out):
    april.drop("payments", "invoice")
    april.drop("payments", "invoice_date")
    run(april, out, also=["upd"])
    assert values(upd(out), "СопрДокФХЖ") == []
    run(april, out, also=["advance-invoice"], stage="advance")
    numbers = ["NCZ-1/20260414-А1", "NCZ-1/20260428-А1"]
    assert sorted(issued(out, "advance-invoice")) == numbers
    sign(out)
    run(april, out, also=["upd"], stage="final")
    assert [number for _, number, _ in values(upd(out), "СопрДокФХЖ")] == numbers
    assert sorted(issued(out, "advance-invoice")) == numbers


def test_the_final_stage_keeps_unsigned_advance_invoices(april, out):
    run(april, out, also=["advance-invoice"], stage="advance")
    before = {e["path"]: e["sha256"] for e in documents(out, form="advance-invoice")}
    run(april, out, stage="final")
    assert len(before) == 2
    assert {e["path"]: e["sha256"] for e in documents(out, form="advance-invoice")} == before


@pytest.mark.parametrize(
    ("opening", "day", "amount", "named", "invoiced"),
    [
        ("244000", "2026-04-21", "244000.00", ["401", "455"], []),
        ("244000", "2026-04-21", "366000.00", ["401", "7", "455"], ["122000.00"]),
        ("0", "2026-04-20", "-610000.00", ["455"], []),
        ("0", "2026-04-20", "-1000.00", ["401", "455"], []),
        ("-610000", "2026-04-21", "-610000.00", ["401", "455"], []),
        ("0", "2026-04-02", "1464000.00", ["7"], ["1464000.00"]),
    ],
    ids=["debt", "over debt", "refund", "part refund", "old overpayment", "covered already"],
)
def test_debts_and_refunds_are_no_advances(april, out, opening, day, amount, named, invoiced):
    april.write("balances", [{"contract": "NCZ-1", "amount": opening}])
    pay(april, day, amount, 7)
    run(april, out, also=BOTH)
    assert [number for number, _ in values(upd(out), "СвПРД")] == named
    totals = [values(root, "ВсегоОпл")[0][0] for root in issued(out, "advance-invoice").values()]
    assert sorted(totals) == sorted(["610000.00", "610000.00", *invoiced])


@pytest.mark.parametrize(
    ("text", "number", "day"),
    [
        ("401", "401", 14),
        ("ПП №401 от 13.04.2026", "401", 13),
        ("по договору № 5, платежное поручение N 17-а", "17-а", 14),
        ("аванс за апрель 2026", "", 14),
        ("п/п от 13.04.2026", "", 14),
        ("14.04.2026", "", 14),
    ],
)
def test_a_payment_orders_number_is_read_and_never_guessed(text, number, day):
    paid = Payment("K", date(2026, 4, 14), 1, text)
    assert payment_order(paid) == (number, date(2026, 4, day))


def test_a_payment_with_no_number_keeps_its_date_and_warns(april, out):
    april.set("payments", 2, document="")
    err = orem("run", april, "--out", out, "--also", "upd,advance-invoice").err
    assert "has no number for the payment of 2026-04-14 under NCZ-1" in err
    assert values(upd(out), "СвПРД")[0] == ("14.04.2026",)


def test_a_bankrupt_seller_issues_only_a_transfer_act(april, out):
    april.set("participants", 2, bankrupt="yes")
    status, _, err = orem("run", april, "--out", out, "--also", "upd,advance-invoice")
    assert (status, "calls for no advance invoice" in err) == (0, True)
    root = upd(out)
    assert (root[0].get("Функция"), values(root, "СопрДокФХЖ")) == ("ДОП", [])
    assert values(root, "ВсегоОпл") == [("1200000.00", "1200000.00")]


def test_a_bilateral_contract_gets_one_upd_with_a_line_for_each_station(april, out):
    terms = {"zone": "komi", "zone_number": 4, "contract": "DD-1", "contract_date": "2025-11-15"}
    terms |= {"seller": "SEVERTEC", "buyer": "RECHKOMB", "station_name": "Станция"}
    stations = [("SSEVER01", 100000, "1.10"), ("SSEVER02", 120000, "1.25")]
    april.write(
        "bilateral", [terms | {"station": s, "volume": v, "price": p} for s, v, p in stations]
    )
    april.add("payments", contract="DD-1", date="2026-04-10", amount="122.00", document="9")
    run(april, out, also=BOTH)
    root = issued(out)["DD-1/202604"]
    assert [line.get("СтТовБезНДС") for line in root.iter("СведТов")] == ["110000.00", "150000.00"]
    assert values(root, "ВсегоОпл") == [("260000.00", "317200.00")]
    assert values(root, "ОснПер") == [("Договор", "DD-1", "15.11.2025")]
    advance = issued(out, "advance-invoice")["DD-1/20260410-А1"]
    assert advance.find(".//СведТов").get("НаимТов") == "Электрическая энергия"


def test_only_a_change_to_a_signed_invoice_is_a_correction(april, out, tmp_path):
    def reissue(day, address):
        april.write(
            "settings", [{"key": "period", "value": "2026-04"}, {"key": "issued_on", "value": day}]
        )
        april.set("participants", 3, address=address)
        run(april, out, also=BOTH)
        return values(upd(out), "ИспрДок")

    assert reissue("2026-05-18", "д. 2") == reissue("2026-05-19", "д. 3") == []
    sign(out)
    original, signed = document(out, form="upd"), snapshot(out / "RECHKOMB")
    assert reissue("2026-05-20", "д. 3") == []
    assert document(out, form="upd") == original
    assert reissue("2026-05-22", "д. 4") == [("1", "22.05.2026")]
    assert reissue("2026-05-25", "д. 20") == [("1", "25.05.2026")]
    assert values(issued(out, "advance-invoice")["А-17"], "ИспрДок") == [("1", "25.05.2026")]
    sign(out)
    assert reissue("2026-05-26", "д. 20") == [("1", "25.05.2026")]
    assert reissue("2026-05-27", "д. 3") == [("2", "27.05.2026")]
    assert original.read_bytes() == signed[original.name]

    render(out, tmp_path / "again", also=BOTH)
    for form in BOTH:
        assert documents(tmp_path / "again", form=form) == documents(out, form=form)
    (paper,) = print_documents(out, tmp_path / "paper", forms="upd", formats="docx", jobs=1)
    assert paper.stem == document(out, form="upd").stem
    assert "Исправление: № 2 от 27.05.2026 (1а)" in "\n".join(docx_lines(paper.read_bytes()))


def test_a_signed_invoice_that_nothing_replaces_is_a_warning(april, out):
    run(april, out, also=BOTH)
    sign(out)
    april.remove("payments", 3)
    err = orem("run", april, "--out", out, "--also", "upd,advance-invoice").err
    assert "nothing in this run replaces the signed invoices А-21" in err
    assert "the corrections of NCZ-1/202604 are dated 2026-05-18; set issued_on" in err


def test_an_invoice_dated_before_its_payment_is_refused(april, out):
    april.set("payments", 2, invoice_date="2026-04-13")
    status, _, err = orem("run", april, "--out", out, "--also", "advance-invoice")
    assert (status, "2026-04-13 is before the payment of 2026-04-14" in err) == (2, True)


@pytest.mark.parametrize(("day", "is_early"), [("2026-04-29", True), ("2026-04-30", False)])
def test_a_day_of_issue_before_the_delivery_is_warned_of(april, out, day, is_early):
    april.add("settings", key="issued_on", value=day)
    err = orem("run", april, "--out", out, "--also", "upd,act").err
    assert ("each УПД is made before its own date, 2026-04-30" in err) is is_early
    assert ("the acts of NCZ-1 are made before the day of their closing" in err) is is_early


@pytest.mark.parametrize(("bankrupt", "count"), [("yes", 3), ("", 0)])
def test_the_paper_says_where_there_is_no_vat(april, out, tmp_path, bankrupt, count):
    april.set("participants", 2, bankrupt=bankrupt)
    run(april, out, also=["upd"])
    (paper,) = print_documents(out, tmp_path / "paper", forms="upd", formats="docx", jobs=1)
    text = "\n".join(docx_lines(paper.read_bytes()))
    assert text.count("без НДС") == count  # Columns 7 and 8, and the total.
    assert "К универсальному передаточному документу № NCZ-1/202604 от 30.04.2026." in text
