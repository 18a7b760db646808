"""Programs make and change `Results` by the names of its tables."""

from dataclasses import replace

import pytest

from orem.app import run
from orem.calc.results import Results
from support import CAPACITY_MONTH

TABLES = """sales purchases advances finals fines flow flow_points flow_finals ngo_prices refusal_sums
surcharges must_run ncz_matrix ncz_advances ncz_finals settlements bilateral payments balances
capacity_claims capacity_losses free_contract_losses hour_losses meter_hours section_hours
district_hours inquiries creditor_claims"""


def test_tables_are_given_added_to_and_replaced_by_name(out):
    month = run(CAPACITY_MONTH / "input", out, jobs=1).results
    first, *others = month.finals
    made = Results(month.market, month.stages, finals=[first], given={"zones": []})
    assert (made.finals, made.advances, made.must_run, made.given) == (
        [first],
        (),
        (),
        {"zones": []},
    )
    assert made.plus(finals=others).finals == list(month.finals)
    changed = replace(month, fines=())
    assert (changed.fines, changed.finals, bool(month.fines)) == ((), month.finals, True)
    for table in TABLES.split():
        assert getattr(Results(month.market, month.stages, **{table: [first]}), table) == [first]
    with pytest.raises(TypeError, match="finalz"):
        Results(month.market, month.stages, finalz=[])
