"""A form is data: a user's folder adds one, with no change to the code."""

import json
import shutil

import openpyxl
import pytest

from orem.app import check, run
from support import ROOT, document, documents, orem
from support.reading import grid, head_and_body, texts, word_rows
from support.tables import read_csv, write_csv

OWN_FORMS = ROOT / "samples" / "own-forms"


@pytest.fixture
def own(tmp_path):
    return shutil.copytree(OWN_FORMS, tmp_path / "own")


def edit(file, old, new):
    assert old in file.read_text("utf-8")
    file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")


def rules(report):
    return {finding.rule.value.id for file in report.files for finding in file.findings.items}


def test_a_new_form_renders_and_is_checked(month, out, tmp_path):
    run(month, out, own_forms=OWN_FORMS, also=["xlsx", "docx"], jobs=2)
    file = document(out, form="top-ups", recipient="LESSBYT0")
    rows = read_csv(out / "results" / "settlements.csv")
    assert {row[1]: row[3] for row in head_and_body(file)[1][:-1]} == {
        row["contract"]: float(row["total"]) for row in rows if row["buyer"] == "LESSBYT0"
    }
    assert word_rows(file.with_suffix(".docx"))[0] == ["Уведомление о доплатах и возвратах"]
    assert "Уведомление о доплатах" in (out / "index.html").read_text("utf-8")
    assert orem("check", out, "--forms", OWN_FORMS).status == 0
    assert rules(check(file)) == {"form.unknown"}

    book = openpyxl.load_workbook(file.with_suffix(".xlsx"))
    book.active.cell(book.active.max_row, 4).value = 1
    book.save(tmp_path / "edited.xlsx")
    assert orem("check", tmp_path / "edited.xlsx", "--forms", OWN_FORMS).status == 1


def test_a_new_edition_takes_over_from_its_day(month, issued, out):
    run(month, out, own_forms=OWN_FORMS)
    (entry,) = documents(out, form="78.1", recipient="LESSBYT0")
    assert entry["edition"] == "2018-07-01"
    assert "Штраф, руб." in texts(grid(out / entry["path"]))
    assert orem("check", issued / entry["path"], "--forms", OWN_FORMS).status == 1

    for period, edition in (("2018-06", "2017-12-01"), ("2018-07", "2018-07-01")):
        listed = json.loads(orem("forms", "--period", period, "--forms", OWN_FORMS, "--json").out)
        assert [each["edition"] for each in listed if each["form"] == "78.1"] == [edition]


def test_an_own_catalogue_row_makes_it_xml_with_a_schema(month, own, out):
    row = next(r for r in read_csv(ROOT / "forms" / "catalogue.csv") if r["code"] == "frsrm010")
    write_csv(own / "catalogue.csv", [row | {"code": "top_ups", "format": "xml", "until": ""}])
    edit(own / "top-ups.toml", 'sender = "CFR"\nformat = "xls"', "codes = { top_ups = {} }")
    edit(
        own / "top-ups.toml",
        'source = "settlements"',
        'source = "settlements"\nwhere.buyer_role = ""',
    )
    run(month, out, own_forms=own)
    file = document(out, code="top_ups", recipient="LESSBYT0")
    assert check(out, own_forms=own).conforms
    edit(file, 'row-number="1"', 'row-number="one"')
    assert not check(file, own_forms=own).conforms


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('form = "top-ups"', "form = top-ups", "line 2"),
        ('form = "top-ups"', 'form = "../up"', "small Latin letters"),
        ("numbered = true", "numberd = true", "numberd"),
        ('field = "total"', 'field = "sum"', "sum"),
        ('field = "total"', 'field = "volume"', "volume"),
        ('source = "settlements"', 'source = "top_ups"', "no source top_ups"),
        ('to = "buyer"', 'to = "payer"', "payer"),
        ('sender = "CFR"', 'sender = "ЦФР"', "ЦФР"),
        ('format = "xls"', 'format = "odt"', "odt"),
        ("day = 17", "day = 47", "47"),
        ("day = 17", 'day = "17"', "day"),
        ("{period}", "{period.__class__}", "period"),
        ("{period}", "{period", "top-ups"),
        ('clause = "Внутренний регламент"', "", "clause"),
        ('unique = ["contract"]', 'unique = ["number"]', "number"),
    ],
)
def test_a_faulty_declaration_is_named(month, own, out, old, new, said):
    edit(own / "top-ups.toml", old, new)
    status, _, err = orem("run", month, "--out", out, "--forms", own)
    assert (status, said in err, "top-ups" in err, out.exists()) == (2, True, True, False), err
