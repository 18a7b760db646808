from decimal import Decimal

import pytest

from orem.app import render, run
from orem.kinds.bookkeeping.wording import in_words, payment_number
from support import document, documents, orem, snapshot, source_file
from support.accounts import PAIR, one_contract, sums_of, xml_acts
from support.reading import pdf_pages

SCHEMA = "reference/fns/ON_AKTSVEROTP_1_972_01_05_01_01.xsd"
BILATERAL = {"zone": "komi", "contract": "DD-1", "contract_date": "2025-11-15"} | PAIR
MUST_RUN = {"zone": "1", "contract": "VR-1", "contract_date": "2025-10-01"} | PAIR


@pytest.fixture
def april(tmp_path):
    month = one_contract(tmp_path / "april")
    month.write("balances", [{"contract": "NCZ-1", "amount": "50000"}])
    paid = {"contract": "NCZ-1", "amount": "610000"}
    days = {"2026-04-14": "п/п № 401", "2026-04-28": "п/п № 455"}
    month.write("payments", [paid | {"date": d, "document": n} for d, n in days.items()])
    return month


@pytest.fixture
def varied(april):
    """April with a refund, a bilateral and a must-run contract, and one that stood still."""
    april.add("payments", contract="NCZ-1", date="2026-04-29", amount="-20")
    station = BILATERAL | {"station_name": "Станция", "volume": "100000", "price": "1.10"}
    april.write("bilateral", [station | {"station": "S1"}, station | {"station": "S2"}])
    april.add("payments", contract="DD-1", date="2026-04-20", amount="300000")
    point = {"gtp_name": "Г", "buyer_gtp_name": "П", "volume": "1", "cost": "100000"}
    april.write("must_run", [MUST_RUN | point])
    april.add("balances", contract="VR-1", amount="-2000")
    april.add("contracts", number="OLD-1", date="2020-01-01", zone="arkhangelsk", **PAIR)
    april.add("balances", contract="OLD-1", amount="7")
    return april


def test_the_paper_and_the_xml_close_alike(april, out):
    run(april, out, also=["act"])
    act = xml_acts(out)["NCZ-1"]
    assert sums_of(act) == [50_000, 0, 1_464_000, 1_220_000, 294_000, 0]
    assert [each.get("НомДок") for each in act.iter("ДокСв")] == ["401", "455", "NCZ-1/202604"]
    assert act.find(".//СвОтпр//СвЮЛУч").get("ОГРН") == "1029900000019"
    file = document(out, form="act", format="xml", sender="SEVERTEC")
    assert file.name.startswith("ON_AKTSVEROTP_9900100011990001001_9900000017990001001_20260518_")
    assert act.get("ДатаИнфОтпр") == "18.05.2026"
    (page,) = pdf_pages(document(out, form="act", format="pdf"))
    assert "№ NCZ-1/202604 от 18.05.2026" in page
    assert "(SEVERTEC), ИНН 9900000017" in page
    assert "(RECHKOMB), ИНН 9900100011" in page
    assert "Сальдо на начало периода 50 000,00 50 000,00" in page
    assert "Обороты за период 1 464 000,00 1 220 000,00 1 220 000,00 1 464 000,00" in page
    assert "Сальдо на конец периода 294 000,00 294 000,00" in page
    assert "Двести девяносто четыре тысячи рублей 00 копеек" in page


def test_every_kind_of_contract_has_its_act(varied, out, tmp_path):
    run(varied, out, also=["act"])
    acts = xml_acts(out)
    assert {number: sums_of(act) for number, act in acts.items()} == {
        "NCZ-1": [50_000, 0, 1_464_020, 1_220_000, 294_020, 0],
        "DD-1": [0, 0, 268_400, 300_000, 0, 31_600],
        "VR-1": [0, 2_000, 122_000, 0, 120_000, 0],
        "OLD-1": [7, 0, 0, 0, 7, 0],
    }
    assert acts["DD-1"].find(".//ДогСв").get("ДатаДог") == "15.11.2025"
    assert len(acts["DD-1"].findall(".//СвОпер")) == 2  # Both stations are one delivery.
    render(out, tmp_path / "again", also=["act"])
    assert snapshot(tmp_path / "again") == snapshot(out)


def test_a_debt_is_paid_in_a_month_with_no_delivery(april, out):
    point = {"gtp_name": "Г", "buyer_gtp_name": "П", "volume": "0", "cost": "0"}
    april.write("must_run", [MUST_RUN | point])
    april.add("balances", contract="VR-1", amount="500")
    april.add("payments", contract="VR-1", date="2026-04-21", amount="500")
    run(april, out, also=["act"])
    assert sums_of(xml_acts(out)["VR-1"]) == [500, 0, 0, 500, 0, 0]


def test_the_xml_passes_the_tax_services_schema(varied, out):
    schema = source_file(SCHEMA)
    run(varied, out, also=["act"])
    files = [out / entry["path"] for entry in documents(out, form="act", format="xml")]
    outcome = orem("check", *files, "--schema", schema)
    assert "4 conforming" in outcome.out
    assert "0 errors, 0 warnings" in outcome.out


def test_copies_conform(varied, out):
    run(varied, out, also=["act", "docx", "xlsx"])
    entries = documents(out, form="act", format="pdf")
    files = [(out / e["path"]).with_suffix(s) for e in entries for s in (".pdf", ".docx", ".xlsx")]
    assert "8 conforming, 0 departing" in orem("check", *files).out


@pytest.mark.parametrize("column", ["ogrn", "inn", "kpp"])
def test_without_a_detail_there_is_the_paper_and_a_warning(april, out, column):
    april.set("participants", 3, **{column: ""})
    warnings = map(str, run(april, out, also=["act"]).results.warnings)
    assert any(f"column {column}: is empty for RECHKOMB" in text for text in warnings)
    assert [entry["format"] for entry in documents(out, form="act")] == ["pdf"]


@pytest.mark.parametrize(
    ("table", "cells", "message"),
    [
        ("participants", {"ogrn": "1029900000018"}, "check digit is wrong"),
        ("participants", {"ogrn": "1,0299E+12"}, "lost its digits"),
        ("payments", {"invoice": "А-17"}, "column invoice_date: is empty"),
        ("payments", {"invoice_date": "2026-04-14"}, "column invoice: is empty"),
        ("payments", {"contract": "DD-9"}, "DD-9 is not in the contracts table"),
        ("payments", {"date": "2026-03-31"}, "count it in the balances"),
    ],
)
def test_bad_input_is_refused(april, out, table, cells, message):
    april.set(table, 2, **cells)
    outcome = orem("run", april, "--out", out)
    assert outcome.status != 0
    assert message in outcome.err


@pytest.mark.parametrize(
    ("amount", "words"),
    [
        ("0.00", "Ноль рублей 00 копеек"),
        ("-0.01", "Ноль рублей 01 копейка"),
        ("21002.05", "Двадцать одна тысяча два рубля 05 копеек"),
        ("1000000011.22", "Один миллиард одиннадцать рублей 22 копейки"),
    ],
)
def test_a_sum_in_words(amount, words):
    assert in_words(Decimal(amount)) == words


@pytest.mark.parametrize(
    ("text", "number"),
    [("п/п 7", "7"), ("п/п №401 от 14.04.2026", "401"), ("от 14.04.2026", "б/н"), ("", "б/н")],
)
def test_a_payments_number(text, number):
    assert payment_number(text) == number
