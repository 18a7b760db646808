import hashlib
import subprocess
import sys
from decimal import localcontext

import pytest

from orem.app import InputError, render, run, sample
from orem.app.runs import swap as swapping
from orem.app.runs.output import Output
from support import CAPACITY_MONTH, document, documents, orem, snapshot
from support.tables import Folder, read_csv

ADVANCE_FORMS = {"57", "59", "59.1", "92", "92.1"}


def test_the_summary_has_sums_forms_and_deadlines(month, out):
    status, text, err = orem("run", month, "--out", out)
    assert (status, err) == (0, "")
    assert "2 579 737.33" in text
    assert "2018-08-18  78.1" in text


def test_the_manifest_lists_every_file_with_its_hash(issued):
    listed = {f["path"]: f["sha256"] for e in documents(issued) for f in (e, *e["copies"])}
    assert listed == {
        path: hashlib.sha256(content).hexdigest()
        for path, content in snapshot(issued).items()
        if "/2018" in path
    }


def test_the_same_input_gives_the_same_bytes_in_any_process_or_decimal_context(month, issued, out):
    with localcontext(prec=6):
        run(month, out, also=["xlsx"], jobs=2)
    assert snapshot(out) == snapshot(issued)


def test_before_the_tenth_only_advances_are_issued(month, issued, out):
    month.drop("generation", "delivered")
    month.drop("consumption", "peak")
    run(month, out)
    assert {entry["form"] for entry in documents(out)} == ADVANCE_FORMS
    assert all(
        (out / e["path"]).read_bytes() == (issued / e["path"]).read_bytes() for e in documents(out)
    )
    status, _, err = orem("run", month, "--out", out, "--stage", "final")
    assert (status, "column delivered: is empty" in err) == (2, True)


def test_finals_join_the_advances_but_new_advances_outdate_the_finals(month, issued, out):
    run(month, out, stage="final")
    assert not {entry["form"] for entry in documents(out)} & ADVANCE_FORMS
    run(month, out, stage="advance")
    assert {entry["form"] for entry in documents(out)} == ADVANCE_FORMS
    assert len(list(out.glob("*/2018*"))) == len(documents(out))
    run(month, out, stage="final")
    assert [e["sha256"] for e in documents(out)] == [e["sha256"] for e in documents(issued)]


def test_a_run_keeps_what_is_not_its_own(month, out):
    run(month, out)
    edited = document(out, form="76")
    edited.write_bytes(b"my remarks")
    (out / "CFR" / "notes.txt").write_text("mine")
    (out / "empty").mkdir()
    run(month, out, stage="advance")
    assert (edited.read_bytes(), (out / "CFR" / "notes.txt").read_text()) == (b"my remarks", "mine")
    assert (out / "empty").is_dir()


@pytest.mark.parametrize("path", ["manifest.json", "results/sales.csv"])
def test_a_strangers_file_in_the_way_stops_the_run(month, out, path):
    (out / "results").mkdir(parents=True)
    (out / path).write_text("mine")
    assert orem("run", month, "--out", out).status == 2
    assert snapshot(out) == {path: b"mine"}


def test_a_signed_document_stays_and_its_correction_is_a_new_version(month, out):
    run(month, out)
    signed = document(out, form="76")
    before = signed.read_bytes()
    signed.with_suffix(".xls.sig").write_bytes(b"signature")
    run(month, out)
    assert document(out, form="76") == signed

    month.set("zones", 2, price="120000")
    for _ in range(2):
        manifest = run(month, out).manifest
        assert document(out, form="76").stem == signed.stem + "_v2"
        assert [out / entry.path for entry in manifest.superseded] == [signed]
    assert (signed.read_bytes(), signed.with_suffix(".xls.sig").exists()) == (before, True)


@pytest.mark.parametrize("one_step", [True, False])
def test_a_failed_run_leaves_the_previous_output_whole(month, out, monkeypatch, one_step):
    if not one_step:
        monkeypatch.setattr(swapping, "_exchange", lambda *_: False)
    run(month, out, stage="advance")
    run(month, out)
    before = snapshot(out)
    month.set("zones", 2, price="120000")

    def full_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Output, "add_file", full_disk)
    status, _, err = orem("run", month, "--out", out)
    assert (status, "No space left" in err) == (2, True)
    assert snapshot(out) == before
    assert sorted(path.name for path in out.parent.iterdir()) == ["input", "out"]


def test_a_killed_run_leaves_the_previous_output_whole(month, out):
    run(month, out, stage="advance")
    before = snapshot(out)
    script = (
        "import os, sys; from orem.app import run; from orem.app.runs.output import Output;"
        "Output.add_file = lambda *_: os._exit(9); run(*sys.argv[1:])"
    )
    assert subprocess.run([sys.executable, "-c", script, month, out], check=False).returncode == 9
    assert snapshot(out) == before
    run(month, out)
    assert sorted(path.name for path in out.parent.iterdir()) == ["input", "out"]


def test_two_runs_cannot_share_a_folder(month, out):
    with swapping.replacing(out):
        assert "another run" in orem("run", month, "--out", out).err


def test_render_gives_the_same_files_from_results_alone(month, tmp_path):
    month.set("participants", 2, name="=1+1")
    run(month, tmp_path / "first")
    assert read_csv(tmp_path / "first/results/participants.csv")[0]["name"] == "'=1+1"
    render(tmp_path / "first" / "results", tmp_path / "second")
    assert snapshot(tmp_path / "second") == snapshot(tmp_path / "first")


def test_render_checks_figures_calculated_elsewhere(month, out, tmp_path):
    run(month, out)
    results = Folder(out / "results")
    results.drop("advances", "instalment")
    assert len(render(results, tmp_path / "fine").manifest.documents) == len(documents(out))
    results.set("finals", 3, total="1.00")
    results.set("finals", 4, contract="KOM-1-00004")
    results.set("advances", 5, payment_date="2018-07-28")
    with pytest.raises(InputError) as stop:
        render(results, tmp_path / "wrong")
    assert [(f.place.row, f.place.column) for f in stop.value.faults] == [
        (5, "payment_date"), (3, "total"), (4, "buyer"),
    ]  # fmt: skip


def test_the_default_sample_is_a_whole_market(tmp_path):
    sample(tmp_path)
    folder = Folder(tmp_path)
    assert len(folder.read("participants")) == 400
    assert len({row["participant"] for row in folder.read("generation")}) == 100
    assert 25_000 <= len(folder.read("contracts")) <= 30_000
    prices = [float(row["price"]) for row in folder.read("zones")]
    assert prices == pytest.approx([110_000, 185_000], rel=0.02)


def test_a_sample_overwrites_no_input(month):
    assert orem("sample", month, "--participants", 8).status == 2
    assert snapshot(month.path) == snapshot(CAPACITY_MONTH / "input")


@pytest.mark.parametrize("extra", [["--also", "odt"], ["--jobs", "0"], ["--stage", "middle"]])
def test_bad_usage_is_exit_2(month, out, extra):
    assert orem("run", month, "--out", out, *extra).status == 2
