from pathlib import Path

import pytest

from orem.app import run_months, sample
from orem.app.runs import months
from orem.calc.errors import Fault, InputError, Place
from support import orem, snapshot

PERIODS = ("2018-06", "2018-07")


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    root = tmp_path_factory.mktemp("sources")
    for period in PERIODS:
        sample(root / period, period=period, participants=40)
    return [root / period for period in PERIODS]


def test_a_fault_found_in_settling_the_last_month_leaves_nothing(sources, out, monkeypatch):
    plan_month = months.plan_month

    def refuse_july(month, *others):
        if str(month.market.period) == "2018-07":
            raise InputError([Fault(Place("july"), "is refused")])
        return plan_month(month, *others)

    monkeypatch.setattr(months, "plan_month", refuse_july)
    status, _, errors = orem("run", *sources, "--out", out, "--jobs", 1)
    assert (status, "Nothing was written" in errors, out.exists()) == (2, True, False)


def test_a_file_in_the_way_of_the_last_month_leaves_the_first_as_it_was(sources, out):
    run_months(sources[:1], out, stage="advance", jobs=1)
    (out / "2018-07").mkdir()
    (out / "2018-07" / "index.html").write_text("the user's own")
    before = snapshot(out)
    status, _, errors = orem("run", *sources, "--out", out, "--jobs", 1)
    assert (status, "is in the way" in errors) == (2, True)
    assert snapshot(out) == before
    assert sorted(path.name for path in out.iterdir()) == list(PERIODS)


@pytest.mark.parametrize(
    ("error", "expected"),
    [(PermissionError(13, "in use"), 2), (MemoryError(), 2), (KeyboardInterrupt(), 130)],
)
def test_a_failed_swap_names_the_months_written(sources, out, monkeypatch, error, expected):
    rename = Path.rename

    def refuse_july(path, target):
        if Path(target).name == "2018-07":
            raise error
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", refuse_july)
    status, _, errors = orem("run", *sources, "--out", out, "--stage", "advance", "--jobs", 1)
    assert status == expected
    assert "These months were written: 2018-06." in errors
    assert "the output is as it was" not in errors
    assert [path.name for path in out.iterdir()] == ["2018-06"]
