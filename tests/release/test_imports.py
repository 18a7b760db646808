"""Programs that import the release's names keep working."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from orem.aliases import ALIASES
from orem.app import run
from support import CAPACITY_MONTH, ROOT

IMPORTS = Path(__file__).with_name("imports.txt").read_text("utf-8").splitlines()


@pytest.mark.parametrize("lines", [IMPORTS, IMPORTS[::-1]], ids=["forwards", "backwards"])
def test_every_import_of_the_releases_tests_works(lines):
    done = subprocess.run([sys.executable, "-c", "\n".join(lines)], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_an_alias_is_the_very_thing_that_it_stands_for():
    def find(path):
        module, _, name = path.partition(":")
        found = import_module(f"orem.{module}")
        return getattr(found, name) if name else found

    assert [old for old, new in ALIASES.items() if find(old) is not find(new)] == []


def test_our_own_tests_and_tools_use_the_new_names():
    modules = [old for old in ALIASES if ":" not in old]
    files = [
        f for folder in ("tests", "tools", "benchmarks") for f in (ROOT / folder).rglob("*.py")
    ]
    for file in files:
        text = file.read_text("utf-8")
        assert not [old for old in modules if f"from orem.{old} import" in text], file


def test_results_give_every_table_by_its_name(out):
    results = run(CAPACITY_MONTH / "input", out).results
    assert len(results.finals) == len(results.settlements) == len(results.all_finals) > 20
    assert (list(results.must_run), list(results.meter_hours)) == ([], [])
    assert "generation" in results.given
    with pytest.raises(AttributeError, match="no table final"):
        _ = results.final
