"""A top-up is taken against the advances that were issued."""

import json
import shutil

import pytest

from orem.app import InputError, OremError, diff, explain, print_documents, render, run, run_months
from support import document, documents, orem, snapshot
from support.cases import base_month, sums, written
from support.reading import grid, texts
from support.tables import Folder, read_csv

TOP_UP = 2_360_000  # (120 − 100) MW × 100,000 × 1.18, or (12 − 10) million × 1.18


def capacity(folder, free, actual):
    return base_month(
        folder,
        generation=f"""gtp,participant,zone,kind,selected,limit,free,delivered
            GA1,GENA,1,existing,200,200,{free},{actual and 200}""",
        consumption=f"""gtp,participant,zone,advance_peak,peak,free
            PA1,BUYA,1,300,{actual and 300},{free}""",
    )


def non_price(folder, advance, actual, period="2018-07"):
    return written(
        folder,
        {
            "settings": f"key,value\nperiod,{period}",
            "participants": "code,name\nGENA,АО «Генерация А»\nBUYA,ООО «Сбыт А»",
            "contracts": "number,date,zone,seller,buyer\nK-AA,2016-12-20,komi,GENA,BUYA",
            "positions": f"""zone,product,participant,side,advance_cost,volume,cost
                komi,capacity,GENA,sell,{advance},{actual and "100,12000000"}
                komi,capacity,BUYA,buy,{advance},{actual and "100,12000000"}""",
        },
    )


@pytest.fixture(params=["capacity", "non-price"])
def story(request, tmp_path, out):
    """The input of the finals, after other advances were issued into `out`."""
    make, first, then = (capacity, 100, 80)
    if request.param == "non-price":
        make, first, then = non_price, 10_000_000, 11_000_000
    run(make(tmp_path / "early", first, actual=""), out, stage="advance")
    return make(tmp_path / "late", then, actual=True)


@pytest.fixture
def base(tmp_path, out):
    """The base month, with its advances issued: 5,900,000.00 with VAT under each contract."""
    month = base_month(tmp_path / "base")
    run(month, out, stage="advance")
    return month


def advances_in(out):
    paths = [entry["path"] for entry in documents(out, stage="advance")]
    paths += [f"results/{file.name}" for file in out.glob("results/*advances.csv")]
    return {path: (out / path).read_bytes() for path in paths}


def sign_all(out):
    for entry in documents(out):
        (out / f"{entry['path']}.sig").write_bytes(b"signature")


def test_finals_into_the_same_folder_leave_its_advances_as_issued(story, out):
    before = advances_in(out)
    for _ in range(2):
        status, text, err = orem("run", story, "--out", out, "--stage", "final", "--strict")
        assert (status, err) == (0, "")
        assert f"as they were issued in {out}." in text
        assert sums(out, "settlements", "total") == {"K-AA": TOP_UP}
        assert sums(out, "settlements", "vat") == {"K-AA": 360_000}
        assert advances_in(out) == before
    assert "выпущены в этой папке" in (out / "index.html").read_text("utf-8")
    assert orem("check", out).status == 0


@pytest.mark.parametrize("jobs", [1, 2])
def test_signed_advances_stand_with_no_stage_given(story, out, jobs):
    sign_all(out)
    before = advances_in(out)
    story.set("participants", 2, name="ПАО «Новое имя»")
    manifest = run(story, out, jobs=jobs).manifest
    assert sums(out, "settlements", "total") == {"K-AA": TOP_UP}
    assert (advances_in(out), manifest.superseded) == (before, ())
    assert {file.name for file in out.iterdir() if file.is_file()} == {
        "index.html",
        "manifest.json",
    }


def test_signed_advances_still_get_their_copies(story, out):
    sign_all(out)
    run(story, out, also=["xlsx"])
    assert all(entry["copies"] for entry in documents(out, stage="advance", format="xls"))


def test_unsigned_advances_follow_the_input_and_the_run_says_by_how_much(story, out):
    is_capacity = (story.path / "zones.csv").exists()
    assert orem("run", story, "--out", out, "--strict").status == 2
    status, text, err = orem("run", story, "--out", out)
    moved = "+2,000,000.00 roubles without VAT and +2,360,000.00"
    assert status == 0
    assert (moved if is_capacity else "+1,000,000.00 roubles without VAT and +1,180,000.00") in err
    assert "Advances are calculated from the input." in text
    assert "Они изменились по 1 договору" in (out / "index.html").read_text("utf-8")
    assert orem("run", story, "--out", out).err == ""


def test_only_the_advance_stage_corrects_signed_advances(base, out):
    sign_all(out)
    before = advances_in(out)
    base.set("zones", 2, price=120_000)
    base.drop("generation", "delivered")
    base.drop("consumption", "peak")
    assert "to correct them, run with --stage advance" in orem("run", base, "--out", out).err
    assert advances_in(out) == before
    assert "+4,000,000.00 roubles" in orem("run", base, "--out", out, "--stage", "advance").err
    assert document(out, form="59", recipient="BUYA", code="frsrm010").stem.endswith("_v2")


def test_advances_of_another_folder_are_only_read(story, out, tmp_path):
    before, finals = snapshot(out), tmp_path / "finals"
    status, text, _ = orem("run", story, "--out", finals, "--stage", "final", "--advances", out)
    assert (status, "as they were issued in out." in text) == (0, True)
    assert sums(finals, "settlements", "total") == {"K-AA": TOP_UP}
    assert (snapshot(out), documents(finals, stage="advance")) == (before, [])
    shutil.rmtree(out)
    run(story, finals, stage="final")
    assert sums(finals, "settlements", "total") == {"K-AA": TOP_UP}


def test_advances_calculated_elsewhere_will_do(story, out, tmp_path):
    for file in out.glob("results/input_*"):
        file.unlink()
    (out / "manifest.json").unlink()
    run(story, tmp_path / "finals", advances=out / "results")
    assert sums(tmp_path / "finals", "settlements", "total") == {"K-AA": TOP_UP}
    explanation = explain(tmp_path / "finals", contract="K-AA")
    assert explanation.steps[-1].value == TOP_UP
    assert any(cell.table.startswith("issued") for cell in explanation.inputs)


def test_a_wrong_folder_of_advances_is_a_fault(story, out, tmp_path):
    finals = tmp_path / "finals"
    run(story, tmp_path / "never", stage="final")
    for folder, fault in [
        ("never", "no issued advances"),
        ("never/results", "no issued"),
        ("absent", "does not exist"),
    ]:
        with pytest.raises(InputError, match=fault):
            run(story, finals, advances=tmp_path / folder)
    with pytest.raises(OremError, match="cannot go with --stage advance"):
        run(story, finals, stage="advance", advances=out)
    story.set_period("2018-08")
    with pytest.raises(InputError, match="is for 2018-07, but the input is for 2018-08"):
        run(story, finals, advances=out)
    assert not finals.exists()


def test_an_edited_record_of_advances_is_not_trusted(base, out):
    Folder(out / "results").remove("advances", 2)
    before = snapshot(out)
    status, _, err = orem("run", base, "--out", out, "--stage", "final")
    assert (status, "advances.csv: was changed" in err, snapshot(out)) == (2, True, before)


def test_advances_that_no_document_announces_are_a_fact_too(tmp_path, out):
    run(non_price(tmp_path / "early", 10_000_000, "", "2019-02"), out)
    late = non_price(tmp_path / "late", 11_000_000, True, "2019-02")
    late.set("positions", 2, advance_cost=0)  # It no longer counts, so it need not balance.
    run(late, out, stage="final")
    assert sums(out, "settlements", "total") == {"K-AA": 2_400_000}


def test_each_of_several_months_has_its_own_advances(tmp_path, out):
    periods = ("2018-07", "2018-08")
    early = [non_price(tmp_path / f"early{p}", 10_000_000, "", p) for p in periods]
    late = [non_price(tmp_path / f"late{p}", 11_000_000, True, p) for p in periods]
    run_months(early, out, jobs=1)
    run_months(late, tmp_path / "finals", advances=out, jobs=2)
    run_months(late, out, stage="final", jobs=1)
    for folder in (out, tmp_path / "finals"):
        assert [sums(folder / p, "settlements", "total") for p in periods] == [{"K-AA": TOP_UP}] * 2


def test_a_seller_that_is_gone_with_its_contracts_refunds_its_advances(base, out, tmp_path):
    base.remove("generation", 3)
    base.remove("participants", 3)
    base.write("contracts", base.read("contracts")[:2])
    status, _, err = orem("run", base, "--out", out, "--stage", "final", "--strict")
    assert (status, "no longer has K-BA, K-BB" in err) == (0, True)
    refund = -5_900_000
    assert sums(out, "settlements", "total") == {
        "K-AA": 0,
        "K-AB": 0,
        "K-BA": refund,
        "K-BB": refund,
    }
    assert {"K-BA", "K-BB"} <= set(texts(grid(document(out, form="59.2", recipient="GENB"))))
    assert sums(out, "sales", "advance_cost", by="gtp") == {"GA1": 10_000_000, "GB1": 10_000_000}
    assert explain(out, contract="K-BA").steps[-1].value == refund
    assert orem("check", out).status == 0
    render(out, tmp_path / "again")
    assert snapshot(tmp_path / "again" / "results") == snapshot(out / "results")


def test_a_renumbered_contract_is_refunded_and_the_new_one_owed_in_full(story, out, tmp_path):
    story.set("contracts", 2, number="K-NEW")
    run(story, out, stage="final")
    assert sums(out, "settlements", "total") == {"K-AA": -11_800_000, "K-NEW": 14_160_000}
    assert explain(out, contract="K-NEW").steps[-1].value == 14_160_000
    assert render(out, tmp_path / "again").manifest.documents


def test_a_contract_cannot_change_its_parties_after_its_advance(base, out):
    base.set("contracts", 2, buyer="BUYB")
    base.set("contracts", 3, buyer="BUYA")
    status, _, err = orem("run", base, "--out", out, "--stage", "final")
    assert status == 2
    assert "row 2, column buyer: is BUYB, but the advance under K-AA was issued with BUYA" in err


def test_a_zone_on_one_side_only_is_warned_of(base, out, tmp_path):
    komi = non_price(tmp_path / "komi", 11_000_000, True)
    komi.set("contracts", 2, number="N-AA")
    status, _, err = orem("run", komi, "--out", out, "--stage", "final", "--strict")
    assert status == 2
    assert "zone 1 is not in the input, so all its advances are refunded" in err
    assert "zone komi had no advances issued" in err


@pytest.mark.parametrize(("early", "vat"), [("no", "-1800000.00"), ("yes", "2160000.00")])
def test_vat_follows_a_seller_into_and_out_of_bankruptcy(story, out, tmp_path, early, vat):
    first = Folder(tmp_path / "early")
    first.set("participants", 2, bankrupt=early)
    run(first, out, stage="advance")
    story.set("participants", 2, bankrupt="yes" if early == "no" else "no")
    run(story, out, stage="final")
    assert [row["vat"] for row in read_csv(out / "results" / "settlements.csv")] == [vat]
    assert orem("check", out).status == 0
    assert orem("explain", out, "--contract", "K-AA").status == 0


def test_explain_traces_each_stage_to_its_own_input(base, out):
    base.set("zones", 2, price=120_000)
    run(base, out, stage="final")
    explanation = explain(out, contract="K-AA")
    prices = {cell.table: cell.value for cell in explanation.inputs if cell.column == "price"}
    assert prices == {"advance_zones": 100_000, "zones": 120_000}
    assert explanation.steps[-1].formula == "7080000.00 − 2950000.00 − 2950000.00"
    amounts = {a.column: a.value for a in explain(out, gtp="GA1").amounts}
    assert (amounts["advance_cost"], amounts["cost"]) == (10_000_000, 12_000_000)


def test_diff_shows_no_advance_moved(story, out, tmp_path):
    shutil.copytree(out, tmp_path / "before")
    run(story, out, stage="final")
    difference = diff(tmp_path / "before", out)
    assert not [row for row in difference.rows if "advances" in row.table]
    assert {each.action for each in difference.documents} == {"issue"}


def test_render_and_print_give_the_advance_documents_as_issued(base, out, tmp_path):
    before = {entry["path"]: entry["sha256"] for entry in documents(out)}
    base.set("participants", 2, name="ПАО «Новое имя»")
    base.add("contracts", number="K-AF", date="2018-07-20", zone=1, seller="GENA", buyer="FSK")
    base.write("days_off", [{"date": "2018-07-16"}])
    run(base, out, stage="final")
    again = render(out, tmp_path / "again", stage="advance").manifest.documents
    assert {entry.path: entry.sha256 for entry in again} == before
    (copy, _) = print_documents(
        out, tmp_path / "paper", recipients=["GENA"], forms=["59"], formats=["xlsx"], jobs=1
    )
    assert "Новое имя" not in " ".join(texts(grid(copy)))


def test_rendered_finals_must_agree_with_the_advances_of_their_folder(story, out, tmp_path):
    run(story, tmp_path / "other", stage="final")
    with pytest.raises(InputError, match="holds other advances"):
        render(tmp_path / "other", out)
    run(story, tmp_path / "right", advances=out)
    before = advances_in(out)
    render(tmp_path / "right", out)
    assert advances_in(out) == before


def test_advances_that_an_earlier_release_overwrote_are_read_from_their_documents(
    story, out, tmp_path
):
    """That release kept the advance documents, and put recalculated advances in `results`."""
    spoiled = tmp_path / "spoiled"
    run(story, spoiled, stage="final")
    manifest = json.loads((spoiled / "manifest.json").read_bytes())
    manifest["documents"] += documents(out)
    (spoiled / "manifest.json").write_text(json.dumps(manifest))
    with pytest.raises(InputError, match="cannot tell which advances were issued"):
        run(story, spoiled, stage="final")
    for entry in documents(out):
        shutil.copy(out / entry["path"], spoiled / entry["path"])
    again = render(spoiled, tmp_path / "again", stage="advance").manifest.documents
    issued = {entry["sha256"] for entry in documents(out) if not entry["form"].startswith("92")}
    assert issued <= {entry.sha256 for entry in again}
    status, _, err = orem("run", story, "--out", spoiled, "--stage", "final")
    assert (status, "read from their documents" in err) == (0, True)
    assert sums(spoiled, "settlements", "total") == {"K-AA": TOP_UP}
    assert advances_in(spoiled) == advances_in(out)
    assert explain(spoiled, contract="K-AA").steps[-1].value == TOP_UP


def test_strict_turns_a_warning_into_a_fault_and_writes_nothing(tmp_path, out):
    month = base_month(tmp_path / "base")
    month.set("generation", 2, selected=100_000, limit=100_000, delivered=100_000)
    status, _, err = orem("run", month, "--out", out, "--strict")
    assert (status, "error: " in err, out.exists()) == (2, True, False)
    status, _, err = orem("run", month, "--out", out)
    assert (status, "warning: " in err, "generation.csv, row 2" in err) == (0, True, True)


def test_older_rules_are_a_note_and_no_warning(ncz, out):
    status, text, err = orem("run", ncz, "--out", out, "--strict")
    assert (status, err, "Note: the rules here are those of 2019" in text) == (0, "", True)


def test_another_month_does_not_displace_advances_in_silence(story, out):
    sign_all(out)
    story.set_period("2018-08")
    assert (
        "held the advances of 2018-07" in orem("run", story, "--out", out, "--stage", "advance").err
    )
    story.set_period("2018-07")
    status, _, err = orem("run", story, "--out", out, "--stage", "final")
    assert (status, "a run of another month replaced its record" in err) == (2, True)


def test_signed_finals_hold_the_advances_that_they_took_from_elsewhere(story, out, tmp_path):
    finals = tmp_path / "finals"
    run(story, finals, advances=out)
    assert "They moved" in orem("run", story, "--out", finals, "--strict").err
    sign_all(finals)
    run(story, finals, strict=True)
    assert sums(finals, "settlements", "total") == {"K-AA": TOP_UP}


def test_finals_on_an_unsigned_correction_of_signed_advances_are_warned_of(story, out):
    sign_all(out)
    run(story, out, stage="advance")
    assert "is not signed itself" in orem("run", story, "--out", out).err


def test_the_summary_and_the_page_tell_the_top_ups(story, out):
    text = orem("run", story, "--out", out, "--stage", "final").out
    assert "top-ups come to 2 360 000.00 roubles and refunds to 0.00" in text
    assert "<b>2\xa0360\xa0000,00</b>" in (out / "index.html").read_text("utf-8")
