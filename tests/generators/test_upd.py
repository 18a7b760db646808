from decimal import Decimal

import pytest
from lxml import etree
from stdnum.ru.inn import calc_company_check_digit

from orem.app import run, sample
from support import documents, orem, source_file
from support.cases import sums
from support.upd_schema import SCHEMA, broken_rules


@pytest.fixture
def taxpayers(month):
    for row in range(2, 9):
        inn = f"99000000{row}" + calc_company_check_digit(f"99000000{row}")
        month.set("participants", row, inn=inn, kpp="990001001", address="г. Примерный, д. 1 ½")
    month.set("participants", 2, signer="Фамилия Имя Отчество", edo_id="2BM-0001")
    return month


@pytest.mark.parametrize("fixture", ["ncz", "taxpayers"])
def test_every_invoice_passes_the_official_schema_and_its_rules(request, out, fixture):
    schema = etree.parse(source_file(SCHEMA))
    run(request.getfixturevalue(fixture), out, also=["upd"])
    entries = documents(out, form="upd")
    assert len(entries) == (10 if fixture == "ncz" else 18)
    for entry in entries:
        etree.XMLSchema(schema).assertValid(etree.parse(out / entry["path"]))
        assert broken_rules(schema, out / entry["path"]) == []


def test_an_invoice_carries_its_contracts_figures(ncz, out):
    run(ncz, out, also=["upd"])
    files = [out / e["path"] for e in documents(out, form="upd", sender="OKEANTEC")]
    (file,) = (file for file in files if "энергия".encode("cp1251") in file.read_bytes())
    root = etree.parse(file).getroot()
    line = root.find(".//СведТов")
    assert root.get("ИдФайл") == file.stem
    assert [line.get(name) for name in ("ОКЕИ_Тов", "КолТов", "СтТовБезНДС", "НалСт", "СтТовУчНал")] == [
        "245", "300000001", "451234567.89", "22%", "550506172.83",
    ]  # fmt: skip
    assert [party.get("ИННЮЛ") for party in root.iter("СвЮЛУч")] == ["9900000070", "9900000088"]


def test_a_bankrupt_seller_charges_no_vat_and_a_missing_signer_is_a_warning(taxpayers, out):
    err = orem("run", taxpayers, "--out", out, "--also", "upd").err
    assert "column signer: is empty for NOVOSTAN, STEPNTEC" in err
    root = etree.parse(out / documents(out, form="upd", sender="STEPNTEC")[0]["path"])
    assert (root.find(".//СведТов").get("НалСт"), root.findtext(".//БезНДС")) == (
        "без НДС",
        "без НДС",
    )


def test_missing_taxpayer_details_are_named(ncz, out):
    ncz.set("participants", 3, inn="", address="")
    status, _, err = orem("run", ncz, "--out", out, "--also", "upd")
    assert (status, out.exists()) == (2, False)
    assert "row 3, column inn: a УПД needs the ИНН of TAIGATEC" in err
    assert "row 3, column address" in err


def test_each_must_run_contract_gets_a_upd_at_the_sum_of_its_rows(tmp_path, out):
    sample(tmp_path / "month", kind="capacity-full", period="2026-04", participants=16)
    run(tmp_path / "month", out, also=["upd"])
    owed, found = sums(out, "must_run", "total"), []
    for entry in documents(out, form="upd"):
        root = etree.parse(out / entry["path"])
        if (contract := root.find(".//ОснПер").get("РеквНомерДок")) in owed:
            found.append((contract, Decimal(root.find(".//ВсегоОпл").get("СтТовУчНалВсего"))))
    assert sorted(found) == sorted(owed.items()) != []
