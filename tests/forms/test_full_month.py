import json
from decimal import Decimal

import pytest
from lxml import etree

from orem.app import check, render, run, sample
from orem.checks.readers.grids import spreadsheet_grid
from orem.kinds.month.library import load_library
from support import document, documents, orem, snapshot, source_file
from support.reading import squeezed
from support.tables import Folder, read_csv

OF_THE_FLOW = {"41.1", "59.3.1", "59.5", "59.6", "92.2", "92.2a"}
OTHERS = {
    "79",
    "79.1",
    "79.2",
    "79.3",
    "79.4",
    "131",
    "131.1",
    "131.2",
    "59.4",
    "74",
    "75",
    "71",
    "105",
    "92",
    "92.1",
    "40.1",
}


@pytest.fixture
def full(tmp_path):
    sample(tmp_path / "input", kind="capacity-full", participants=16)
    return Folder(tmp_path / "input")


def rows_of(file):
    return [
        [cell for cell in row if cell != ""] for row in spreadsheet_grid(file.read_bytes()).rows
    ]


def test_one_month_issues_every_form_and_passes_the_check(full, out, tmp_path):
    run(full, out)
    assert {entry["form"] for entry in documents(out)} >= OF_THE_FLOW | OTHERS
    assert [file.path for file in check(out).files if file.findings.items] == []
    render(out, tmp_path / "again")
    assert snapshot(tmp_path / "again") == snapshot(out)
    derived = {f["form"] for f in json.loads(orem("forms", "--json").out) if f["derived"]}
    assert (OF_THE_FLOW | OTHERS) - derived == {"79.4", "40.1"}

    sums = read_csv(out / "results" / "refusal_sums.csv")
    owed = sum(Decimal(row["amount"]) for row in sums if row["kind"] == "ngo" and row["contract"])
    assert rows_of(document(out, form="131.1"))[-1] == ["ВСЕГО", float(owed)]
    seller = full.read("surcharges")[0]["participant"]
    sold = [r for r in read_csv(out / "results" / "sales.csv") if r["participant"] == seller]
    volume, cost = (float(sum(Decimal(r[name]) for r in sold)) for name in ("volume", "cost"))
    assert rows_of(document(out, form="74", recipient=seller))[-1][::3] == [volume, cost]
    assert rows_of(document(out, form="105"))[-1][::3] == [volume, cost]


def test_no_flow_no_documents(full, out):
    full.set("flow", 2, volume=0)
    run(full, out)
    assert not OF_THE_FLOW & {entry["form"] for entry in documents(out)}


@pytest.mark.parametrize(("period", "is_old"), [("2017-10", True), ("2017-11", False)])
def test_the_editions_of_november_2017(period, is_old, tmp_path, out):
    sample(tmp_path / "input", kind="capacity-full", period=period, participants=16)
    run(tmp_path / "input", out)
    assert (rows_of(document(out, form="40.1"))[-1][0] == "ИТОГО") is is_old
    assert (
        ["Год поставки: 2017"] in rows_of(out / documents(out, form="79.4")[0]["path"])
    ) is is_old


@pytest.mark.parametrize("form", ["40.1", "79.4"])
def test_their_wording_is_as_printed(form):
    printed = squeezed(
        source_file("regulations/capacity-2017.txt")
        .read_text("utf-8")
        .split("Приложение 40.1", 1)[1]
    )
    for edition in load_library().form(form).editions:
        layout = edition.variants[0].layout
        for text in (layout.title, *(column.caption for column in layout.tables[0].columns)):
            assert squeezed(text) in printed


def test_this_months_contracts_are_the_last_less_the_removed_plus_the_added(full, tmp_path):
    contracts = [row for row in full.read("contracts") if row["product"] == "flow"]
    removed = [row for row in contracts if row["until"]]
    added = contracts[: len(removed)]
    full.write(
        "contracts",
        [row | {"date": "2018-07-02"} if row in added else row for row in full.read("contracts")],
    )
    run(full, tmp_path / "july", stage="advance")
    full.write("contracts", [row for row in full.read("contracts") if row["date"] != "2018-07-02"])
    full.set_period("2018-06")
    run(full, tmp_path / "june", stage="advance")
    files = [
        document(tmp_path / m, form=f)
        for m, f in (("june", "92.2"), ("july", "92.2a"), ("july", "92.2"))
    ]
    last, gone, this = (
        {row.get("contract-number") for row in etree.parse(f).getroot()} for f in files
    )
    assert gone == {row["number"] for row in removed}
    assert this == last - gone | {row["number"] for row in added}
    assert check(*files).conforms
    files[1].write_bytes(files[1].read_bytes().replace(min(gone).encode(), max(this).encode()))
    found = [f.rule.value.id for file in check(*files).files for f in file.findings.items]
    assert found == ["set.succession"] * 2


def test_january_removes_no_contracts(tmp_path, out):
    sample(tmp_path / "input", kind="capacity-full", period="2019-01", participants=16)
    run(tmp_path / "input", out, stage="advance")
    assert {"92.2", "92.2a"} & {entry["form"] for entry in documents(out)} == {"92.2"}
