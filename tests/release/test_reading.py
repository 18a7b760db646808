"""The release's folders in the commands that only read them."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from support import orem, snapshot
from support.reading import grid, texts
from support.released import FIXTURES, SETTLED, csv_rows, cut_to, first_version, succeeds

pytestmark = pytest.mark.slow

# The table of each kind of contract, and its column of money.
CONTRACT_TABLES = {
    "advances": "total",
    "finals": "total",
    "settlements": "total",
    "fines": "fine",
    "flow_finals": "total",
    "refusal_sums": "amount",
    "must_run": "total",
    "ncz_advances": "total",
    "ncz_finals": "total",
}


def results(released, table):
    file = released.out / "results" / f"{table}.csv"
    return csv_rows(file) if file.exists() else []


def explained(released, *subject):
    """Each figure that `explain` arrives at, with its table and column."""
    explanation = json.loads(succeeds("explain", released.out, *subject, "--json"))
    assert explanation["inputs"]
    assert {each["path"] for each in explanation["documents"]} <= released.files.keys()
    amounts = (each for each in explanation["amounts"] if each["value"])
    return {(each["table"], each["column"], Decimal(each["value"])) for each in amounts}


@pytest.mark.parametrize("name", FIXTURES)
def test_check_knows_every_document_and_finds_nothing(released):
    report = json.loads(orem("check", released.out, "--json").out)
    files = {Path(file["path"]): file for file in report["files"]}
    for path, file in files.items():
        # An operator may refuse the name and line 5а of the release's УПД, which is a warning.
        allowed = {"xml.practice"} if file["form"] == "upd" else set()
        assert [each for each in file["findings"] if each["rule"] not in allowed] == [], path.name
    for entry in released.signed:
        file = files[released.out / entry["path"]]
        if entry["format"] != "pdf":
            assert (file["verdict"], file["form"]) == ("conforms", entry["form"])
    assert snapshot(released.out) == released.files


@pytest.mark.parametrize("name", FIXTURES)
def test_extract_gives_the_rows_that_the_release_gave(released, monkeypatch):
    monkeypatch.chdir(released.folder)
    succeeds("extract", "out", "--out", "rows.csv")
    rows, expected = csv_rows(Path("rows.csv")), csv_rows(Path("answers/extract.csv"))
    assert expected[0].keys() - rows[0].keys() == set()
    assert len(rows) == len(expected)
    for row, released_row in zip(rows, expected, strict=True):
        assert cut_to(released_row, row) == released_row


@pytest.mark.parametrize("name", SETTLED)
def test_explain_arrives_at_the_largest_sum_of_each_table(released):
    expected = {}
    for table, column in CONTRACT_TABLES.items():
        if rows := [row for row in results(released, table) if row["contract"]]:
            row = max(rows, key=lambda row: abs(Decimal(row[column])))
            sums = expected.setdefault(row["contract"], set())
            sums.add((table, column, Decimal(row[column])))
    assert expected
    for contract, sums in expected.items():
        assert sums <= explained(released, "--contract", contract), contract


@pytest.mark.parametrize("name", ["capacity", "advance", "two-stages", "capacity-full"])
@pytest.mark.parametrize("table", ["sales", "purchases"])
def test_explain_arrives_at_the_cost_of_a_point(released, table):
    column = "advance_cost" if released.name == "advance" else "cost"
    row = max(results(released, table), key=lambda row: Decimal(row[column] or 0))
    assert (table, column, Decimal(row[column])) in explained(released, "--gtp", row["gtp"])


@pytest.mark.parametrize("name", FIXTURES)
def test_diff_finds_a_folder_equal_to_itself(released):
    difference = json.loads(succeeds("diff", released.out, released.out, "--json"))
    assert (difference["rows"], difference["documents"]) == ([], [])


@pytest.mark.parametrize("name", ["capacity"])
def test_diff_shows_the_correction_as_the_release_did(released):
    status, out, _ = orem("diff", released.folder / "before", released.out, "--json")
    expected = released.answer("diff")
    assert (status, cut_to(expected, json.loads(out))) == (1, expected)
    reissued = {first_version(each["path"]) for each in expected["documents"]}
    assert reissued == {entry["path"] for entry in released.superseded}


@pytest.mark.parametrize(
    ("name", "forms"),
    [
        ("capacity", "59.3,76"),
        ("advance", "59.1"),
        ("two-stages", "59.1,59.3"),
        ("ncz", "29a,29b,38.18,act,upd"),
        ("capacity-full", "40.1,41.1,71,76,105,131.2"),
        ("lost-revenue", "lr-1,lr-4,lr-7.4,lr-8.4,lr-9"),
        ("applications", "5g,8.1a,108,129.1,x3"),
        ("metering", "districts,metering"),
    ],
)
def test_print_copies_each_document_of_the_forms(released, forms, out):
    succeeds("print", released.out, "--form", forms, "--format", "xlsx", "--jobs", 1, "--out", out)
    originals = {
        Path(first_version(entry["path"])).stem: released.out / entry["path"]
        for entry in released.documents
        if entry["form"] in forms.split(",")
    }
    copies = {Path(first_version(file.name)).stem: file for file in out.iterdir()}
    assert sorted(copies) == sorted(originals)
    for stem, original in originals.items():
        assert texts(grid(copies[stem]))
        if original.suffix == ".xls" and "frsrm031" not in stem:  # Form 76 has been corrected.
            assert grid(copies[stem]) == grid(original), stem
