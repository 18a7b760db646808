"""Two months of one contract, with every figure read back from the documents' files."""

from decimal import Decimal

from lxml import etree

from orem.app import run
from support import document, documents, orem
from support.accounts import one_contract, sums_of, xml_acts
from support.reading import figure, grid, pdf_pages

ALSO = ["upd", "act", "advance-invoice"]


def payment(day, amount, number, invoice=""):
    row = {"contract": "NCZ-1", "date": day, "amount": amount, "document": f"п/п № {number}"}
    return row | {"invoice": invoice, "invoice_date": day if invoice else ""}


def invoices(out, form):
    files = [out / entry["path"] for entry in documents(out, form=form, format="xml")]
    return [etree.parse(file).find("Документ") for file in files]


def total_of(invoice):
    return Decimal(invoice.find(".//ВсегоОпл").get("СтТовУчНалВсего"))


def closing_balance(out, opening, other_payments=0):
    """What the month's documents add up to, once the act is seen to agree for both parties."""
    (upd,) = invoices(out, "upd")
    advances = invoices(out, "advance-invoice")
    numbers = {each.find("СвСчФакт").get("НомерДок") for each in advances}
    assert {each.get("РеквНомерДок") for each in upd.iter("СопрДокФХЖ")} == numbers
    for form in ("29a", "29b"):  # ЦФР's final invoices to the seller and to the buyer.
        (row,) = [row for row in grid(document(out, form=form)) if row[0] == "ИТОГО:"]
        assert Decimal(str(row[5])) * Decimal("1.22") == total_of(upd)

    paid = sum(map(total_of, advances)) + other_payments
    balance = opening + total_of(upd) - paid
    act = xml_acts(out)["NCZ-1"]
    assert sums_of(act) == [opening, 0, total_of(upd), paid, max(balance, 0), max(-balance, 0)]
    assert sum(Decimal(each.get("СумКредит", 0)) for each in act.iter("СвОпер")) == paid
    assert upd.find("СвСчФакт").get("НомерДок") in [e.get("НомДок") for e in act.iter("ДокСв")]

    (page,) = pdf_pages(document(out, form="act", format="pdf"))
    stated = page.split("Сальдо на конец периода ")[1].split(" По данным")[0]
    sellers, buyers = (figure(part.replace(" ", "")) for part in stated.split(",00")[:2])
    assert sellers == buyers == abs(balance)
    assert f"в пользу {'Продавца' if balance > 0 else 'Покупателя'}" in page
    return balance


def test_each_act_closes_at_what_the_documents_add_up_to(tmp_path):
    april, april_out = one_contract(tmp_path / "april"), tmp_path / "april-out"
    april.write("balances", [{"contract": "NCZ-1", "amount": "50000"}])
    run(april, april_out, stage="advance")
    advances = [
        payment("2026-04-14", 610_000, 401, "А-17"),
        payment("2026-04-28", 610_000, 455, "А-21"),
    ]
    april.write("payments", advances)
    run(april, april_out, stage="final", also=ALSO)
    assert closing_balance(april_out, opening=50_000) == 294_000
    (original,) = invoices(april_out, "upd")
    signed = document(april_out, form="upd")
    for entry in documents(april_out):
        (april_out / f"{entry['path']}.sig").write_bytes(b"signature")

    # April's cost is corrected after signing: 1,250,000.00 + 22% = 1,525,000.00.
    for row in (2, 3):
        april.set("positions", row, cost="1250000.00")
    april.add("settings", key="issued_on", value="2026-05-20")
    run(april, april_out, stage="final", also=ALSO)
    (corrected,) = invoices(april_out, "upd")
    assert corrected.find("СвСчФакт").attrib == original.find("СвСчФакт").attrib
    assert dict(corrected.find(".//ИспрДок").attrib) == {"НомИспр": "1", "ДатаИспр": "20.05.2026"}
    assert signed.exists()
    carried = closing_balance(april_out, opening=50_000)
    assert carried == 355_000

    # In May the buyer pays April's debt, and advances 1,342,000.00 for 1,098,000.00 delivered.
    may = one_contract(tmp_path / "may", "2026-05", advance="1100000.00", cost="900000.00")
    may_out = tmp_path / "may-out"
    may.write("balances", [{"contract": "NCZ-1", "amount": carried}])
    run(may, may_out, stage="advance")
    advances = [
        payment("2026-05-14", 671_000, 502, "А-30"),
        payment("2026-05-28", 671_000, 561, "А-34"),
    ]
    may.write("payments", [*advances, payment("2026-05-21", carried, 530)])
    run(may, may_out, stage="final", also=ALSO)
    assert closing_balance(may_out, opening=carried, other_payments=carried) == -244_000
    assert invoices(may_out, "upd")[0].find(".//ИспрДок") is None
    for out in (april_out, may_out):
        assert orem("check", out).status == 0


def test_a_top_up_listed_in_both_months_is_counted_once(tmp_path):
    top_up = payment("2026-05-21", 244_000, 530)
    april = one_contract(tmp_path / "april")
    april.write("payments", [payment("2026-04-14", 1_220_000, 401), top_up])
    warnings = run(april, tmp_path / "april-out", also=["act"]).results.warnings
    assert any("count payments made after 2026-04-30" in str(each) for each in warnings)
    act = xml_acts(tmp_path / "april-out")["NCZ-1"]
    assert (act.get("ДатаОкПер"), sums_of(act)[4:]) == ("21.05.2026", [0, 0])
    (page,) = pdf_pages(document(tmp_path / "april-out", form="act", format="pdf"))
    carried = figure(
        page.split("30.04.2026, ")[1].split("составляет ")[1].split(" руб")[0].replace(" ", "")
    )

    may = one_contract(tmp_path / "may", "2026-05")
    may.write("balances", [{"contract": "NCZ-1", "amount": carried}])
    may.write("payments", [top_up])
    run(may, tmp_path / "may-out", also=["act"])
    act = xml_acts(tmp_path / "may-out")["NCZ-1"]
    assert sums_of(act) == [244_000, 0, 1_464_000, 244_000, 1_464_000, 0]
