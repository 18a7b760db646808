import gc
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from orem.app import api, blank, cli, diff, explain, print_documents, render, run, run_months
from orem.app.collector import THRESHOLDS, making_long_lived_objects, seldom_collecting


def test_the_api_leaves_the_collector_alone(month, tmp_path, monkeypatch):
    calls = []
    for name in ("set_threshold", "enable", "disable", "freeze", "unfreeze"):
        monkeypatch.setattr(gc, name, lambda *_, name=name: calls.append(name))
    first, second = tmp_path / "first", tmp_path / "second"
    issued = run(month, first, jobs=1)
    render(first, second, jobs=1)
    run_months([month], tmp_path / "months", jobs=1)
    explain(first, contract=min(issued.results.market.contracts))
    diff(first, second)
    print_documents(first, tmp_path / "paper", forms=["78"], formats=["xlsx"], jobs=1)
    assert calls == []


def test_overlapping_blocks_restore_the_collector_when_the_last_ends():
    before = gc.get_threshold(), gc.isenabled()
    entered, may_leave = threading.Event(), threading.Event()

    def outlast():
        with seldom_collecting(), making_long_lived_objects():
            entered.set()
            may_leave.wait(60)

    with ThreadPoolExecutor(1) as thread:
        with seldom_collecting(), making_long_lived_objects():
            thread.submit(outlast)
            entered.wait(60)
        meanwhile = gc.get_threshold()[0], gc.isenabled()
        may_leave.set()
    assert meanwhile == (THRESHOLDS[0], False)
    assert (gc.get_threshold(), gc.isenabled()) == before


def test_the_command_line_tunes_the_collector_and_restores_it(monkeypatch):
    before, seen = gc.get_threshold(), []
    monkeypatch.setattr(api, "catalogue", lambda *_, **__: seen.append(gc.get_threshold()[0]) or [])
    assert cli.main(["catalogue"]) == 0
    assert (seen, gc.get_threshold()) == ([THRESHOLDS[0]], before)


def test_a_string_is_names_not_letters(month, out, tmp_path):
    entry = next(each for each in run(month, out).manifest.documents if each.form == "78")
    files = print_documents(
        out,
        tmp_path / "paper",
        recipients=entry.recipient,
        forms="78",
        formats="xlsx, docx",
        jobs=1,
    )
    assert {file.suffix for file in files} == {".xlsx", ".docx"}
    assert all(entry.recipient in file.name for file in files)
    assert {file.suffix for file in blank("78", tmp_path / "blank", formats="docx")} == {".docx"}


@pytest.mark.parametrize("as_given", [str, lambda path: path])
def test_a_lone_path_is_one_source(tmp_path, out, as_given):
    api.sample(source := tmp_path / "july, draft", period="2018-07", participants=40)
    written = run_months(as_given(source), out, stage="advance", jobs=1)
    assert [each.folder for each in written] == [out / "2018-07"]


def test_a_crash_has_a_status_of_its_own(monkeypatch, capsys):
    monkeypatch.delenv("OREM_DEBUG", raising=False)
    monkeypatch.setattr(api, "catalogue", lambda *_, **__: 1 / 0)
    assert cli.main(["catalogue"]) == 70
    assert "a fault of orem itself, not of your input" in capsys.readouterr().err
    assert "Exit 70" in cli.build_parser().epilog
