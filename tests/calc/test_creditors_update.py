"""The updated registry of creditors (Регламент 16, п. 23.2.2)."""

import pytest

from orem.app import run, sample
from support import documents, orem
from support.tables import Folder


def answered(tmp_path, out, day, counted_from, debts):
    sample(tmp_path / "in", kind="applications")
    folder = Folder(tmp_path / "in")
    for file in folder.path.glob("form_*.csv"):
        file.unlink()
    debt = folder.read("debts")[0] | {"period": "2019-04"}
    inquiry = {"participant": debt["participant"], "ground": "update", "last_period": "2019-04"}
    folder.write("inquiries", [inquiry | {"date": day, "counted_from": counted_from}])
    folder.write("debts", [debt | {"contract": f"D-{n}"} | own for n, own in enumerate(debts)])
    results = run(folder, out).results
    [entry] = documents(out, form="108")
    assert orem("check", out).status == 0
    return results, entry


def test_it_lists_what_is_owed_on_its_own_day(tmp_path, out):
    debts = [
        {"amount": 100, "due": "2019-05-21", "paid_on": "2019-09-06"},
        {"amount": 20, "due": "2019-05-21"},
        {"amount": 3, "due": "2019-12-21"},
    ]
    results, entry = answered(tmp_path, out, "2019-09-09", "2019-09-06", debts)
    assert [claim.amount for claim in results.creditor_claims] == [20, 3]
    assert (entry["variant"], entry["due"]) == ("registry", "2019-09-10")  # Friday to Tuesday.
    assert "updated_debts" in str(results.assumptions)


@pytest.mark.parametrize(
    ("day", "variant", "due"),
    [("2019-07-23", "no_debt", "2019-07-25"), ("2019-07-24", "letter", "2019-07-26")],
)
def test_with_no_debt_it_is_a_letter_from_24_july_2019(tmp_path, out, day, variant, due):
    _, entry = answered(tmp_path, out, day, day, [{"paid_on": "2019-06-01"}])
    assert (entry["variant"], entry["due"]) == (variant, due)
