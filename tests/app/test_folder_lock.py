"""Commands that change a folder exclude one another, and runs keep what is not theirs."""

import os
import subprocess
import sys

import pytest

from orem.app import run
from orem.app.folder_lock import FolderInUseError, changing
from orem.forms.manifest import read_manifest
from support import document, orem, snapshot


def test_a_held_folder_is_refused_under_any_name(month, out):
    run(month, out)
    before = snapshot(out)
    with changing(out / "results" / ".."):
        assert "another run" in orem("run", month, "--out", out).err
        with pytest.raises(FolderInUseError), changing(out):
            pass
    assert snapshot(out) == before
    assert sorted(path.name for path in out.parent.iterdir()) == ["input", "out"]


def test_a_mistyped_path_leaves_nothing(tmp_path):
    with pytest.raises(FileNotFoundError), changing(tmp_path / "no" / "such"):
        (tmp_path / "no" / "such" / "manifest.json").read_bytes()
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform != "linux", reason="needs POSIX modes")
def test_read_only_folders(month, out):
    (out / "notes").mkdir(parents=True)
    (out / "notes" / "mine.txt").write_text("mine")
    (out / "notes").chmod(0o555)
    script = (
        "import sys, pathlib; from orem.app import run; from orem.app.folder_lock import changing\n"
        "month, out = map(pathlib.Path, sys.argv[1:])\n"
        "for _ in range(2): run(month, out, stage='advance')\n"
        "out.parent.chmod(0o555)\n"
        "with changing(out): assert (out / '.orem-work').exists()\n"
        "out.parent.chmod(0o755)"
    )
    as_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    subprocess.run([*as_user, sys.executable, "-c", script, month, out], check=True)
    assert (out / "notes" / "mine.txt").read_text() == "mine"
    assert not list(out.parent.rglob("*.orem-work"))


def test_signed_documents_of_an_earlier_month_stand_until_it_is_run_again(month, out):
    def run_of(period):
        row = [each["key"] for each in month.read("settings")].index("period") + 2
        month.set("settings", row, value=period)
        manifest = run(month, out).manifest
        assert manifest == read_manifest(out)
        assert set(manifest.earlier_months) <= set(manifest.superseded)
        return [out / entry.path for entry in manifest.earlier_months]

    run(month, out)
    signed = document(out, form="76")
    signed.with_suffix(".xls.sig").write_bytes(b"signature")
    first = str(read_manifest(out).period)
    for later in ("2018-08", "2018-08", "2018-09"):
        assert run_of(later) == [signed]
    month.set("zones", 2, price="120000")
    assert run_of(first) == []
    assert "earlier_months" not in (out / "manifest.json").read_text("utf-8")
