"""A file that is open in another program is named, and nothing is lost."""

import shutil
import stat

import pytest

from orem.app import run
from orem.app.runs.swap import replacing
from orem.system.open_files import InUseError
from support import document, orem, snapshot
from support.post import SMALL_MONTH
from support.tables import Folder
from windows.real_windows import open_in_excel, prompt_in, refuse_renaming

pytestmark = pytest.mark.usefixtures("impatient")
IS_OPEN = "it is open in another program, such as Excel; close it"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small") / "out"
    run(SMALL_MONTH, folder)
    return folder


@pytest.fixture
def july(original, tmp_path):
    return shutil.copytree(original, tmp_path / "2018-07")


@pytest.mark.parametrize("command", ["run", "render"])
def test_a_run_names_every_open_document(command, original, july, tmp_path):
    first, second = (document(july, form="75", recipient=each) for each in ("ELOVM001", "HOLMM001"))
    source, before = SMALL_MONTH if command == "run" else original / "results", snapshot(tmp_path)
    with open_in_excel(first), open_in_excel(second):
        done = orem(command, source, "--out", july)
    assert done.status == 2
    assert f"error: {first}: {IS_OPEN}" in done.err
    assert f"  {second}\n" in done.err
    assert snapshot(tmp_path) == before
    assert orem(command, source, "--out", july).status == 0


def test_no_month_changes_if_one_has_an_open_document(july, tmp_path):
    june = Folder(shutil.copytree(SMALL_MONTH, tmp_path / "june"))
    june.write("settings", [{"key": "period", "value": "2018-06"}])
    before = snapshot(tmp_path)
    with open_in_excel(july / "results/finals.csv"):
        done = orem("run", tmp_path / "june", SMALL_MONTH, "--out", tmp_path, "--jobs", 1)
    assert (done.status, f"finals.csv: {IS_OPEN}" in done.err) == (2, True)
    assert snapshot(tmp_path) == before


def test_a_document_that_is_opened_during_a_run(july, tmp_path, monkeypatch):
    before, file = snapshot(tmp_path), july / "results/finals.csv"
    refuse_renaming(monkeypatch, july)
    swap = replacing(july)
    (swap.__enter__() / "new").touch()
    with open_in_excel(file), pytest.raises(InUseError, match=IS_OPEN) as raised:
        swap.__exit__(None, None, None)
    assert raised.value.filename == str(file)
    assert snapshot(tmp_path) == before


def test_a_prompt_that_stands_in_the_folder(july):
    with prompt_in(july / "CFR"):
        done = orem("run", SMALL_MONTH, "--out", july)
    assert (done.status, f"{july / 'CFR'}: a program, such as a command" in done.err) == (2, True)


@pytest.mark.parametrize("held", ["2018-07", ".2018-07.orem-work/new"])
def test_a_virus_scanner_is_waited_for_but_not_for_ever(held, july, tmp_path, monkeypatch):
    before = snapshot(tmp_path)
    with monkeypatch.context() as patch:
        refuse_renaming(patch, tmp_path / held)
        with pytest.raises(InUseError, match="Close its documents"), replacing(july) as fresh:
            (fresh / "new").touch()
    assert snapshot(tmp_path) == before
    refuse_renaming(monkeypatch, tmp_path / held, times=2)
    with replacing(july) as fresh:
        (fresh / "new").touch()
    assert snapshot(tmp_path) == {"2018-07/new": b""}


@pytest.mark.parametrize(
    "words",
    [
        "extract 2018-07/HOLMM001 --form 75 --out open.xlsx",
        "check 2018-07/HOLMM001 --html open.html",
        "calendar --period 2018-07 --ics open.ics",
        "repay debtor --money 1 --on 2018-08-01 --out open.csv",
    ],
)
def test_a_single_file_that_is_open(words, july, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    orem("sample", "debtor", "--kind", "debtor")
    file = tmp_path / words.split()[-1]
    file.write_bytes(b"unsaved work")
    before = snapshot(tmp_path)
    with open_in_excel(file):
        done = orem(*words.split())
    assert (done.status, f"error: {file.name}: {IS_OPEN}" in done.err) == (2, True)
    assert snapshot(tmp_path) == before


def test_an_open_copy_that_is_right_already_is_left_alone(july, out):
    words = ("print", july, "--form", "76", "--format", "xlsx", "--out", out, "--jobs", 1)
    assert orem(*words).status == 0
    with open_in_excel(next(out.rglob("*.xlsx"))):
        assert orem(*words).status == 0


def test_open_files_are_still_read(july, tmp_path, out):
    orem("sample", tmp_path / "month", "--participants", 4, "--format", "xlsx")
    (workbook,) = (tmp_path / "month").iterdir()
    closed = orem("run", workbook, "--out", tmp_path / "closed"), orem("check", july)
    with open_in_excel(workbook), open_in_excel(document(july, form="75", recipient="HOLMM001")):
        assert orem("run", workbook.parent, "--out", out)[::2] == (0, closed[0].err)
        assert orem("check", july) == closed[1]
    assert snapshot(out / "CFR") == snapshot(tmp_path / "closed/CFR")


def test_read_only_files_stay_so_and_leave_nothing_behind(july, tmp_path):
    (july / "заметки.txt").write_bytes(b"mine")
    for file in (july / "заметки.txt", july / "index.html"):
        file.chmod(stat.S_IREAD)
    run(SMALL_MONTH, july)
    assert not (july / "заметки.txt").stat().st_mode & stat.S_IWRITE
    assert list(tmp_path.iterdir()) == [july]


def test_a_users_file_that_differs_only_in_capitals_is_not_mistaken_for_ours(out):
    (out / "CFR").mkdir(parents=True)
    run(SMALL_MONTH, out, stage="advance")
    (out / "CFR/20180701_CFR_EUR_XML_FACT_LIAB.XML").write_bytes(b"mine")
    before = snapshot(out)
    done = orem("run", SMALL_MONTH, "--out", out)
    assert (done.status, "FACT_LIAB.XML is in the way" in done.err) == (2, True)
    assert snapshot(out) == before
