from decimal import Decimal

from orem.app import run
from support import orem
from support.reading import grid
from support.tables import read_csv


def test_the_buyers_notices_give_back_the_months_finals(issued, tmp_path):
    assert orem("extract", issued, "--form", "59.2", "--out", tmp_path / "rows.csv").status == 0
    names = ("contract", "seller", "buyer", "volume", "cost", "vat", "total")
    rows = [row for row in read_csv(tmp_path / "rows.csv") if row["variant"] == "buyer"]
    finals = read_csv(issued / "results" / "finals.csv")
    assert sorted([row[n] for n in names] for row in rows) == sorted(
        [row[n] for n in names] for row in finals if row["contract"] and row["buyer"] != "FSKEES00"
    )


def test_text_cannot_become_a_formula(month, out, tmp_path):
    month.set("participants", 2, name="=1+1")
    run(month, out)
    for name in ("rows.csv", "rows.xlsx"):
        orem("extract", out / "CFR", "--form", "41", "--out", tmp_path / name)
    assert "'=1+1" in {row["seller_name"] for row in read_csv(tmp_path / "rows.csv")}
    header, *rows = grid(tmp_path / "rows.xlsx")
    assert "=1+1" in {row[header.index("seller_name")] for row in rows}


def test_a_registry_and_its_xml_twin_are_not_counted_twice(issued, tmp_path):
    orem("extract", issued / "CFR", "--form", "41", "--out", tmp_path / "rows.csv")
    expected = read_csv(issued / "results" / "finals.csv")
    assert sum(Decimal(row["cost"]) for row in read_csv(tmp_path / "rows.csv")) == sum(
        Decimal(row["cost"]) for row in expected if row["contract"]
    )


def test_an_unreadable_file_is_named_and_left_out(issued, tmp_path):
    (tmp_path / "cut.xls").write_bytes(b"")
    status, out, err = orem(
        "extract", issued / "FSKEES00", tmp_path / "cut.xls", "--out", tmp_path / "r.csv"
    )
    assert (status, "cut.xls is left out" in err, "rows of" in out) == (1, True, True)


def test_no_rows_is_never_a_silent_success(issued, tmp_path):
    out = tmp_path / "rows.csv"
    status, _, err = orem("extract", issued / "FSKEES00", "--form", "41", "--out", out)
    assert (status, "no document is of form 41; the forms found are 59" in err) == (1, True)
    (tmp_path / "letter.txt").write_text("hello")
    status, _, err = orem("extract", tmp_path / "letter.txt", "--out", out)
    assert (status, "no rows were extracted: no file is a document" in err) == (1, True)
    assert orem("extract", issued / "FSKEES00", "--form", "999", "--out", out).status == 2
