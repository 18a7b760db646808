import json
from decimal import Decimal

from orem.app import diff, run
from support import document, documents, orem
from support.tables import read_csv


def totals(folder):
    rows = read_csv(folder / "results" / "finals.csv")
    return {row["contract"]: Decimal(row["total"]) for row in rows if row["contract"]}


def test_equal_runs_do_not_differ_whatever_their_copies(month, issued, out):
    run(month, out)
    assert orem("diff", issued, out)[:2] == (0, "No figure and no document differs.\n")


def test_a_changed_peak_changes_the_finals_and_no_advance(month, issued, out):
    month.set("consumption", 2, peak="400.000")
    run(month, out)
    status, text, _ = orem("diff", issued, out, "--json")
    data = json.loads(text)

    before, after = totals(issued), totals(out)
    assert status == 1
    assert {
        row["contract"]: Decimal(change["change"])
        for row in data["rows"]
        for change in row["changes"]
        if (row["table"], change["column"]) == ("finals", "total") and row["contract"]
    } == {
        number: after[number] - total for number, total in before.items() if after[number] != total
    }
    assert "advances" not in {row["table"] for row in data["rows"]}
    assert {(d["path"], d["recipient"], d["action"]) for d in data["documents"]} == {
        (entry["path"], entry["recipient"], "reissue")
        for entry in documents(out)
        if (out / entry["path"]).read_bytes() != (issued / entry["path"]).read_bytes()
    }
    old, new = before["KOM-1-00002"], after["KOM-1-00002"]
    assert f"total {old} → {new} ({new - old:+})" in orem("diff", issued, out).out


def test_a_new_name_changes_documents_but_no_figure(month, issued, out):
    month.set("participants", 2, name="АО «Новое имя»")
    run(month, out)
    difference = diff(issued, out)
    assert not difference.rows
    assert {"BEREGGEN", "CFR"} <= {each.recipient for each in difference.documents}
    assert orem("diff", issued, out).status == 1


def test_rows_and_documents_that_come_and_go(month, issued, out):
    run(month, out, stage="advance")
    grown, shrunk = diff(out, issued), diff(issued, out)
    assert {row.status for row in grown.rows if row.contract} == {"added"}
    assert {row.status for row in shrunk.rows if row.contract} == {"removed"}
    assert len(grown.documents) == len(documents(issued, stage="final"))
    assert {each.action for each in grown.documents} == {"issue"}
    assert {each.action for each in shrunk.documents} == {"withdraw"}


def test_a_correction_beside_a_signed_document_is_its_reissue(month, issued, out):
    run(month, out)
    document(out, form="76").with_suffix(".xls.sig").write_bytes(b"signature")
    month.set("zones", 2, price="120000")
    run(month, out)
    (reissue,) = [each for each in diff(issued, out).documents if each.form == "76"]
    assert (reissue.action, reissue.path[-7:]) == ("reissue", "_v2.xls")


def test_another_month_is_a_warning_and_another_folder_an_error(month, issued, issued_old):
    assert "different months" in orem("diff", issued_old, issued).err
    assert orem("diff", issued, month).status == 2
