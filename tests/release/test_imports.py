"""Programs that import the release's names keep working."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from orem.app import run
from orem.former_names import ALIASES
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

    def is_same(old, new):
        """A module in which a name has changed its meaning has a stand-in, with all the others."""
        if ":" in old or find(old) is find(new):
            return find(old) is find(new)
        names = [n for n in vars(find(new)) if n[0] != "_" and f"{old}:{n}" not in ALIASES]
        return all(getattr(find(old), name) is getattr(find(new), name) for name in names)

    assert [old for old, new in ALIASES.items() if not is_same(old, new)] == []


def test_every_public_name_of_the_release_is_there():
    missing = []
    for line in Path(__file__).with_name("names.txt").read_text("utf-8").splitlines():
        module, *names = line.split()
        found = import_module(f"orem.{module}")
        missing += [f"{module}:{name}" for name in names if not hasattr(found, name)]
    assert missing == []


def test_a_name_set_in_a_former_module_is_set_in_its_successor(monkeypatch):
    former, successor = import_module("orem.inputs.ncz"), import_module("orem.kinds.ncz.tables")
    reader = successor.read_non_price
    monkeypatch.setattr(former, "check_balance", print)
    monkeypatch.setattr(former, "read_non_price", print)
    assert (successor.check_balance, former.read_non_price) == (print, print)
    assert successor.read_non_price is reader


@pytest.mark.parametrize(
    ("module", "names"),
    [("calc.results", {"Results", "Advance"}), ("inputs.ncz", {"POSITIONS", "NonPriceTables"})],
)
def test_a_star_gives_the_former_names_too(module, names):
    found = {}
    exec(f"from orem.{module} import *", found)
    assert names <= found.keys()


def test_a_call_that_never_fitted_is_refused_in_todays_terms():
    with pytest.raises(TypeError, match="'options' and 'workers'"):
        import_module("orem.app.runs.issuing").issue(None)


def test_our_own_tests_and_tools_use_the_new_names():
    modules = [old for old in ALIASES if ":" not in old]
    files = [
        file
        for folder in ("tests", "tools", "benchmarks")
        for file in (ROOT / folder).rglob("*.py")
        if file.parent.name != "release"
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
