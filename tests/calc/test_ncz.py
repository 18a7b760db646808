from decimal import Decimal

import pytest

from orem.calc.ncz.instalments import instalment_costs, instalment_vat
from orem.calc.ncz.records import Schedule
from orem.kinds.month.reading import read_month
from orem.kinds.month.settling import settle
from support import orem


def amounts(*values):
    return tuple(map(Decimal, values))


def settled(folder):
    return settle(read_month(folder.path))


def test_the_second_instalment_takes_the_rest_of_cost_and_vat():
    costs = instalment_costs(Decimal("100.05"))
    assert costs == amounts("50.03", "50.02")
    # The month's VAT on 0.06 is 0.01, and the 14th has taken it.
    assert instalment_vat(amounts("0.03", "0.03"), Decimal("0.2"), False) == amounts("0.01", "0.00")
    assert instalment_vat(amounts("0.03", "0.03"), Decimal("0.2"), True) == amounts("0.01", "0.01")


def test_agreed_shares_may_leave_part_of_the_advance_to_the_final_payment(ncz):
    assert instalment_costs(Decimal("0.05"), Schedule(*amounts("0.3", "0.7"))) == amounts(
        "0.02", "0.03"
    )
    ncz.write("schedules", [{"contract": "NCZ-007", "first": "10%", "second": "0,3"}])
    results = settled(ncz)
    advances = [(a.cost, a.vat) for a in results.ncz_advances if a.contract == "NCZ-007"]
    assert advances == [(30_000_000, 6_600_000), (90_000_000, 19_800_000)]
    (top_up,) = (row for row in results.settlements if row.contract == "NCZ-007")
    assert (top_up.total, top_up.vat) == (231_800_000, 41_800_000)  # 190 million and 22% of it


def test_the_advance_matrix_is_proportional(ncz):
    cells = {row.contract: str(row.cost) for row in settled(ncz).ncz_matrix if row.zone == "komi"}
    assert cells == {
        "NCZ-001": "133332933.33", "NCZ-002": "66666666.67", "NCZ-003": "400.00",
        "NCZ-004": "66666466.67", "NCZ-005": "33333333.33", "NCZ-006": "200.00",
    }  # fmt: skip


def test_in_the_far_east_everything_passes_through_the_single_buyer(ncz):
    finals = {row.contract: (str(row.volume), str(row.cost)) for row in settled(ncz).ncz_finals}
    assert finals["NCZ-008"] == ("600.500", "240000000.50")
    assert finals["NCZ-010"] == ("300000001", "451234567.89")
    assert finals["NCZ-011"] == ("200.250", "53000000.25")


def test_an_advance_with_no_delivery_is_refunded(ncz):
    results = settled(ncz)
    assert [(r.volume, r.cost) for r in results.ncz_finals if r.contract == "NCZ-003"] == [
        amounts("0.001", 309)
    ]
    assert [r[-3:] for r in results.settlements if r.contract == "NCZ-006"] == [
        (results.ncz_finals[0].payment_date, -44, -244)
    ]


def test_a_participants_own_advances_are_netted(ncz):
    own = {"zone": "komi", "product": "capacity", "participant": "TAIGATEC", "side": "buy"}
    ncz.add("positions", **own, advance_cost="40000000.00", volume="0", cost="0")
    ncz.set("positions", 5, advance_cost="60000000.00")
    matrix = [row for row in settled(ncz).ncz_matrix if row.zone == "komi"]
    assert sum(row.cost for row in matrix if row.seller == "TAIGATEC") == 60_000_000
    assert "TAIGATEC" not in {row.buyer for row in matrix}


@pytest.mark.parametrize(
    ("row", "cells", "message"),
    [
        (2, {"cost": "210000000.00"}, "zone komi, capacity: sales of 309000000.00 and purchases of 309000000.01 differ by 0.01"),
        (7, {"advance_cost": "1"}, "zone far_east, capacity"),
        (11, {"volume": "900000000.5"}, "not a whole number of kWh"),
        (13, {"participant": "PORTSBYT"}, "only the single buyer buys energy"),
        (2, {"product": "energy"}, "zone komi has no scheme for energy"),
        (6, {"volume": "0"}, "SELOSBYT needs a volume and a cost"),
    ],
)  # fmt: skip
def test_positions_that_cannot_be_settled(ncz, out, row, cells, message):
    ncz.set("positions", row, **cells)
    status, _, err = orem("run", ncz, "--out", out)
    assert (status, message in err, out.exists()) == (2, True, False)
