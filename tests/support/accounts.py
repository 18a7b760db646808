"""One contract of a non-price zone, for tests of its account."""

from decimal import Decimal

from lxml import etree

from . import documents
from .tables import Folder

PARTIES = [
    {"code": "SEVERTEC", "name": "ПАО «Северная ТЭЦ»", "inn": "9900000017", "ogrn": "1029900000019"},
    {"code": "RECHKOMB", "name": "АО «Речной комбинат»", "inn": "9900100011", "ogrn": "1029900000020"},
]  # fmt: skip
PAIR = {"seller": "SEVERTEC", "buyer": "RECHKOMB"}
SUMS = ("СальдоНачДеб", "СальдоНачКр", "ОборотДеб", "ОборотКр", "СальдоКонДеб", "СальдоКонКр")


def one_contract(path, period="2026-04", advance="1000000.00", cost="1200000.00"):
    path.mkdir()
    month = Folder(path)
    month.write("settings", [{"key": "period", "value": period}])
    details = {"kpp": "990001001", "address": "г. Примерный", "signer": "Образцов Образец"}
    month.write("participants", [party | details for party in PARTIES])
    month.write("contracts", [{"number": "NCZ-1", "date": "2025-12-20", "zone": "komi"} | PAIR])
    figures = {"zone": "komi", "advance_cost": advance, "volume": "4.000", "cost": cost}
    sides = {"SEVERTEC": "sell", "RECHKOMB": "buy"}
    month.write(
        "positions",
        [figures | {"product": "capacity", "participant": p, "side": s} for p, s in sides.items()],
    )
    return month


def xml_acts(out):
    """Each act's `Документ`, by contract."""
    files = [out / entry["path"] for entry in documents(out, form="act", format="xml")]
    acts = [etree.parse(file).find("Документ") for file in files]
    return {act.find("ТаблАкт/ДогСв").get("НомДог"): act for act in acts}


def sums_of(act):
    """Opening, turnover and closing, each as debit and credit."""
    table, contract = act.find("ТаблАкт"), act.find("ТаблАкт/ДогСв")
    assert [table.get(name) for name in SUMS] == [contract.get(name) for name in SUMS]
    return [Decimal(table.get(name)) for name in SUMS]
