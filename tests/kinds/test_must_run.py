"""The smallest kind, through every command that is derived from the list of kinds."""

from decimal import Decimal

from orem.app import diff, explain, render, run, sample
from support import orem, snapshot
from support.tables import Folder


def test_a_kind_alone_is_run_charged_rendered_explained_and_compared(tmp_path, out):
    month = Folder(tmp_path / "month")
    sample(month, kind="must-run", participants=2)
    month.set("must_run", 2, volume="10", cost="2000000")
    month.set("must_run", 3, volume="5", cost="1000000.03")
    issued = run(month, out, strict=True)
    charges = list(issued.results.charges())
    assert [charge.total for charge in charges] == [2_360_000, Decimal("1180000.04")]
    assert {(charge.payer, charge.payee) for charge in charges} == {
        (row["buyer"], row["seller"]) for row in month.read("must_run")
    }
    assert issued.overview.sums == {"Must-run": {"1": Decimal("3000000.03")}}
    assert orem("check", out).status == 0
    assert 200_000 in [step.value for step in explain(out, contract="VR-0001").steps]
    render(out, tmp_path / "again")
    assert snapshot(tmp_path / "again") == snapshot(out)
    month.set("must_run", 2, cost="2000100")
    run(month, tmp_path / "later")
    assert diff(out, tmp_path / "later").contracts == ["VR-0001"]
