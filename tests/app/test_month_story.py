"""Seeded months through their whole life: advances, other data, finals, signing, a correction."""

from collections import Counter
from decimal import Decimal
from random import Random

import pytest
from lxml import etree

from orem.app import run, sample
from support import documents, orem
from support.tables import Folder, read_csv

MONTHS = [
    ("capacity", "2017-11"), ("capacity", "2019-01"), ("capacity-full", "2018-07"),
    ("capacity-full", "2018-12"), ("ncz", "2018-10"), ("ncz", "2018-12"), ("ncz", "2026-02"),
]  # fmt: skip


def scaled(text, random, places):
    return f"{Decimal(text) * random.randint(90, 110) / 100:.{places}f}"


def change(month, random):
    """Other figures, a seller that goes bankrupt or recovers, and a renumbered contract."""
    if (month.path / "zones.csv").exists():
        rows = month.read("zones")
        month.write("zones", [row | {"price": scaled(row["price"], random, 2)} for row in rows])
        rows = month.read("consumption")
        for row in rows:
            for name in ("advance_peak", "peak"):
                row[name] = scaled(row[name], random, 3)
        month.write("consumption", rows)
    else:
        factor = random.randint(2, 3)
        rows = month.read("positions")
        for row in rows:
            for name in ("advance_cost", "cost"):
                row[name] = Decimal(row[name]) * factor
        month.write("positions", rows)
    contracts = month.read("contracts")
    others = "".join(f.read_text("utf-8") for f in month.path.glob("*") if f.stem != "contracts")
    contract = random.choice([row for row in contracts if row["number"] not in others])
    contract["number"] += "-N"
    month.write("contracts", contracts)
    parties = month.read("participants")
    seller = next(row for row in parties if row["code"] == contract["seller"])
    seller["bankrupt"] = "no" if seller["bankrupt"] == "yes" else "yes"
    month.write("participants", parties)


def by_contract(out, *tables):
    found = Counter()
    for table in tables:
        file = out / "results" / f"{table}.csv"
        for row in read_csv(file) if file.exists() else ():
            for column in ("total", "vat"):
                found[row["contract"], column] += Decimal(row[column] or 0)
    return {key: amount for key, amount in found.items() if amount and key[0]}


def in_registries(out):
    """The advances by the registries that ЦФР got, which no code of ours reads here."""
    found = Counter()
    for entry in documents(out, form="57", format="xml"):
        for row in etree.parse(out / entry["path"]).iter("row"):
            found[row.get("contract-number"), "total"] += Decimal(row.get("payment-amount"))
    return dict(found)


def assert_adds_up(out, issued):
    top_ups, finals = by_contract(out, "settlements"), by_contract(out, "finals", "ncz_finals")
    assert top_ups
    for key in issued.keys() | top_ups.keys() | finals.keys():
        assert issued.get(key, 0) + top_ups.get(key, 0) == finals.get(key, 0), key
    assert by_contract(out, "advances", "ncz_advances") == issued


@pytest.mark.parametrize(("seed", "month"), list(enumerate(MONTHS)), ids=str)
def test_advances_issued_and_the_top_up_make_the_final(tmp_path, out, seed, month):
    random, (kind, period), source = Random(seed), month, Folder(tmp_path / "input")
    sample(source, kind=kind, period=period, participants=16, seed=seed)
    run(source, out, stage="advance")
    issued = by_contract(out, "advances", "ncz_advances")
    advance_documents = documents(out, stage="advance")
    if kind != "ncz":
        assert in_registries(out) == {key: x for key, x in issued.items() if key[1] == "total"}

    change(source, random)
    run(source, out, stage="final")
    assert_adds_up(out, issued)

    for entry in documents(out):
        (out / f"{entry['path']}.sig").write_bytes(b"signature")
    change(source, random)
    corrected = run(source, out, stage=None if advance_documents else "final")
    assert_adds_up(out, issued)
    assert {entry.stage for entry in corrected.manifest.superseded} == {"final"}
    assert documents(out, stage="advance") == advance_documents
    assert orem("check", out).status == 0
