import json
import re
import shutil
from decimal import Decimal
from fractions import Fraction

import pytest

from orem.app import explain, render, run, sample
from orem.app.inquiry.explaining import LoadedMonth
from orem.app.runs.results_files import finished_run
from orem.calc.capacity import fines
from orem.kinds.month.library import load_library
from orem.kinds.month.tables import ASSUMPTIONS
from support import CAPACITY_MONTH, NCZ_MONTH, document, documents, orem
from support.reading import head_and_body
from support.tables import Folder, read_csv

TABLES = [
    "advances", "finals", "fines", "settlements", "flow_finals", "refusal_sums", "must_run",
    "ncz_matrix", "ncz_advances", "ncz_finals", "bilateral",
]  # fmt: skip


def worked(formula):
    """The printed formula, worked as a reader with a calculator would."""
    python = formula.translate(str.maketrans({"×": "*", "−": "-", "^": "**"}))
    return eval(re.sub(r"[0-9.]+", r"Fraction('\g<0>')", python), {"Fraction": Fraction})


def assert_sound(explanation):
    for step in explanation.steps:
        last_place = Fraction(10) ** step.residue.as_tuple().exponent
        assert abs(Fraction(step.value - step.residue) - worked(step.formula)) <= last_place, step
        assert abs(step.residue - step.moved) <= Decimal("0.01"), step
        assert all(earlier < step.number for earlier in step.uses)
        assert step.clause
    for amount in explanation.amounts:
        assert amount.step is None or explanation.steps[amount.step - 1].value == amount.value


def one_of_each_shape(out):
    """Contracts that between them stand in every table, with every party."""
    chosen = {}
    for table in TABLES:
        file = out / "results" / f"{table}.csv"
        for row in read_csv(file) if file.exists() else ():
            zero = Decimal(row.get("cost", 1)) == 0
            shape = table, row["zone"], row.get("kind"), row.get("vat") == "", zero
            chosen |= {(*shape, row.get("product"), bool(row.get("gtp"))): row["contract"]}
            chosen |= {(table, row["seller"]): row["contract"]} if table == "finals" else {}
    return sorted(set(filter(None, chosen.values())))


def test_the_chain_of_the_example_ends_in_its_expected_figures(issued):
    status, text, _ = orem("explain", issued, "--contract", "KOM-1-00002")
    assert status == 0
    assert "generation, gtp GBEREG01: delivered 571.250, free 20.000, limit 612.000" in text
    assert (
        "Volume sold (GBEREG01): 451.250\n"
        "    = max(0.000, delivered − regulated − free)\n"
        "    = max(0.000, 571.250 − 100.000 − 20.000)\n"
        "    Регламент 16, п. 13.1.4, inferred"
    ) in text
    assert "Fine rate: 0.25\n    Регламент 16, п. 13.2.3 а, assumed" in text

    notice = document(issued, form="78", recipient="LESSBYT0")
    assert f"Fine under the contract: {head_and_body(notice)[1][0][-1]}\n" in text

    data = json.loads(orem("explain", issued, "--contract", "KOM-1-00002", "--json").out)
    costs = {
        step["subject"]: step["value"] for step in data["steps"] if step["name"] == "obligation"
    }
    expected = read_csv(CAPACITY_MONTH / "expected" / "purchases.csv")
    assert costs == {r["gtp"]: r["cost"] for r in expected if r["participant"] == "LESSBYT0"}
    assert {(d["form"], d["recipient"]) for d in data["documents"]} == {
        *((form, party) for form in ("59", "59.2", "78") for party in ("BEREGGEN", "LESSBYT0")),
        *((form, "CFR") for form in ("41", "57", "73", "92")),
    }


def test_it_names_no_third_party(issued):
    text = orem("explain", issued, "--contract", "KOM-1-00002").out
    tables = (
        read_csv(CAPACITY_MONTH / "input" / f"{n}.csv") for n in ("generation", "consumption")
    )
    others = [
        r for rows in tables for r in rows if r["participant"] not in ("BEREGGEN", "LESSBYT0")
    ]
    assert others
    assert not [row for row in others if row["gtp"] in text or row["participant"] in text]


@pytest.mark.parametrize(
    "recipe",
    [
        {"kind": "capacity-full", "participants": 16},
        {"kind": "capacity-full", "participants": 16, "period": "2018-12", "seed": 2},
        {"participants": 16, "period": "2019-01", "seed": 3},
        {"kind": "ncz", "participants": 16},
    ],
    ids=str,
)
def test_every_printed_formula_gives_its_figure(tmp_path, out, recipe):
    sample(tmp_path / "input", **recipe)
    run(tmp_path / "input", out)
    for contract in one_of_each_shape(out):
        assert_sound(explain(out, contract=contract))
    for table in ("ngo_prices", "flow_points", "purchases"):
        file = out / "results" / f"{table}.csv"
        for row in read_csv(file)[::7] if file.exists() else ():
            assert_sound(explain(out, gtp=row["gtp"]))


def test_so_does_each_of_a_month_whose_buyers_cannot_carry_the_imbalance(month, out):
    for row in range(2, len(month.read("generation")) + 2):
        month.set("generation", row, price="0.001")
    run(month, out)
    explanation = explain(out, gtp="GBEREG01")
    assert_sound(explanation)
    assert "surplus left to sellers" in [step.name for step in explanation.steps]
    assert_sound(explain(out, gtp="PLESSB01"))


def test_it_follows_the_code_that_calculates(month, out, monkeypatch):
    monkeypatch.setattr(fines, "ASSUMED_FINE_RATE", Decimal("0.4"))
    run(month, out)
    steps = explain(out, contract="KOM-1-00002").steps
    assert all(step.formula.startswith("0.4 × ") for step in steps if step.name == "fine")
    monkeypatch.undo()
    assert "another release" in orem("explain", out, "--contract", "KOM-1-00002").err


def test_a_given_rate_is_an_input_and_no_assumption(month, out):
    month.add("settings", key="fine_rate", value="0.25")
    assert "fine_rate" not in [row.rule for row in run(month, out).results.assumptions]
    assert ("settings", "", "fine_rate", Decimal("0.25")) in explain(
        out, contract="KOM-1-00002"
    ).inputs


def test_it_works_before_the_tenth_and_after_a_correction(out):
    run(NCZ_MONTH / "input", out, stage="advance")
    contract = read_csv(out / "results" / "ncz_advances.csv")[0]["contract"]
    assert {a.table for a in explain(out, contract=contract).amounts} == {
        "ncz_matrix",
        "ncz_advances",
    }
    run(NCZ_MONTH / "input", out, stage="final")
    assert {entry.path for entry in explain(out, contract=contract).documents} <= {
        entry["path"] for entry in documents(out)
    }


def test_what_cannot_be_explained_is_said(month, out, tmp_path):
    run(month, out)
    status, _, err = orem("explain", out, "--contract", "КОМ-1-00002")  # In Cyrillic.
    assert (status, "did you mean KOM-1-00002" in err) == (2, True)
    assert orem("explain", out, "--contract", "").status == 2
    assert "has no manifest.json" in orem("explain", month, "--gtp", "GBEREG01").err

    Folder(out / "results").set("input_zones", 2, price="1")
    assert "has changed" in orem("explain", out, "--gtp", "GBEREG01").err
    for file in (out / "results").glob("input_*"):
        file.unlink()
    render(out / "results", tmp_path / "foreign")
    assert "calculated elsewhere" in orem("explain", tmp_path / "foreign", "--gtp", "GBEREG01").err


def test_each_assumption_is_told_in_russian_with_its_clause():
    for each in ASSUMPTIONS.values():
        assert re.fullmatch(r"[А-Я].*\.", each.russian)
        assert re.match("Регламент|Методика|Договоры|НК РФ", each.clause)


@pytest.mark.parametrize("kind", ["capacity-full", "ncz"])
def test_a_loaded_month_gives_each_contract_the_figures_of_the_whole_run(tmp_path, out, kind):
    sample(tmp_path / "input", kind=kind, participants=16)
    whole = run(tmp_path / "input", out).results
    month = LoadedMonth(out, load_library())
    shutil.rmtree(out / "results")  # It is not read again.
    rows = [*whole.flow_finals[::9], *whole.finals[::9], *whole.ncz_finals[::5]]
    assert rows
    for row in (row for row in rows if row.contract):
        explanation = month.explain("contract", row.contract)
        assert not explanation.warnings
        assert row.total in [each.value for each in explanation.amounts if each.step]


@pytest.mark.parametrize("kind", ["capacity-full", "ncz"])
def test_unchanged_results_are_read_alike_with_and_without_checks(tmp_path, out, kind):
    sample(tmp_path / "input", kind=kind, participants=16)
    run(tmp_path / "input", out, stage="advance")
    run(tmp_path / "input", out, stage="final")
    quick, careful = (finished_run(out, load_library(), rechecks=each)[1] for each in (False, True))
    assert quick == careful
    assert repr(quick.parts) == repr(careful.parts)  # 1.0 equals 1.00, but is printed otherwise.


@pytest.mark.parametrize("number", ["=1+1", "КОМ 1, «а»", 'A"1', "-"])
def test_a_contract_whose_number_needs_guarding_is_explained(month, out, number):
    month.set("contracts", 3, number=number)
    run(month, out)
    explanation = explain(out, contract=number)
    assert (explanation.parties, explanation.warnings) == (["BEREGGEN", "LESSBYT0"], [])
    assert explanation.documents
