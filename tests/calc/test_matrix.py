from decimal import Decimal
from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orem.calc.balancing import Totals
from orem.calc.errors import SettlementError
from orem.calc.market import Lot
from orem.calc.matching import MismatchError, matched
from orem.calc.matrix import Delivery, cost_matrix, delivery_matrix


def assert_promises(volumes, costs):
    volume, cost = matched(volumes, costs)
    for cells, totals in ((volume, volumes), (cost, costs)):
        assert [sum(row) for row in cells] == totals.rows
        assert [sum(column) for column in zip(*cells, strict=True)] == totals.columns
        assert min(map(min, cells)) >= 0
    whole, slack = sum(volumes.rows), len(volumes.rows) + len(volumes.columns)
    for (i, sold), (j, bought) in product(enumerate(volumes.rows), enumerate(volumes.columns)):
        share = Fraction(sold * bought, whole)
        assert abs(volume[i][j] - share) <= max(share / 100, slack)
        assert bool(volume[i][j]) == bool(cost[i][j])


def levelled(rows, columns):
    """Totals made equal by adding the difference to the largest of the lesser side."""
    lesser = min(rows, columns, key=sum)
    lesser[lesser.index(max(lesser))] += abs(sum(rows) - sum(columns))
    return Totals(rows, columns)


sizes = st.lists(st.integers(1, 9) | st.integers(1, 5_000_000), min_size=1, max_size=14)


@settings(max_examples=300)
@given(sizes, sizes, st.randoms(use_true_random=False))
def test_any_market_of_kilowatts_and_gigawatts_settles(sold, bought, random):
    volumes = levelled([*sold, 3_000_000], [*bought, 3_000_000])
    priced = ([kw * random.randint(10_000, 20_000) for kw in side] for side in volumes)
    assert_promises(volumes, levelled(*priced))


@pytest.mark.parametrize(("lots", "buyers", "kw"), [(40, 40, 20), (60, 30, 45), (30, 90, 135)])
def test_equal_parties_whose_every_share_ends_in_a_half(lots, buyers, kw):
    volumes = Totals([kw] * lots, [kw * lots // buyers] * buyers)
    assert_promises(volumes, Totals(*([11_000 * x for x in side] for side in volumes)))


def test_a_buyer_brought_down_to_one_rouble_gets_fewer_contracts_than_there_are_lots():
    volumes = levelled([1_000_000] * 150, [4000, 9000, 1_000_000, 1_000_000])
    assert_promises(volumes, levelled([10**10] * 150, [100, 100, 10**10, 10**9]))


def patterns(totals):
    """Every pattern of filled cells that some matrix with these totals has."""
    width = len(totals.columns)
    rows = [[r for r in product(range(t + 1), repeat=width) if sum(r) == t] for t in totals.rows]
    return {
        tuple(bool(cell) for row in cells for cell in row)
        for cells in product(*rows)
        if list(map(sum, zip(*cells, strict=True))) == totals.columns
    }


def test_it_gives_up_only_where_no_matrix_exists():
    random, outcomes = Random(7), set()

    def parts(total):
        cuts = random.choice(list(combinations(range(1, total), 2)))
        return [b - a for a, b in zip((0, *cuts), (*cuts, total), strict=True)]

    for _ in range(300):
        volumes, costs = (Totals(parts(t), parts(t)) for t in random.choices(range(3, 8), k=2))
        exists = bool(patterns(volumes) & patterns(costs))
        outcomes.add(exists)
        if exists:
            assert_promises(volumes, costs)
        else:
            with pytest.raises(MismatchError) as stop:
                matched(volumes, costs)
            assert stop.value.proven
            assert stop.value.rows or stop.value.columns
    assert outcomes == {True, False}


def test_costs_are_proportional_and_balanced_in_the_largest_row():
    sales = {Lot("A"): Decimal("1.00"), Lot("B"): Decimal("2.00")}
    cells = cost_matrix(sales, dict.fromkeys("XYZ", Decimal("1.00")))
    assert [str(cells[Lot("A"), buyer]) for buyer in "XYZ"] == ["0.34", "0.33", "0.33"]
    assert [str(cells[Lot("B"), buyer]) for buyer in "XYZ"] == ["0.66", "0.67", "0.67"]


def test_an_impossible_matrix_names_the_participant():
    sales = {Lot("SELLER"): Delivery(Decimal(10), Decimal(100))}
    purchases = {
        "PAYS": Delivery(Decimal(9), Decimal(100)),
        "FREE": Delivery(Decimal(1), Decimal(0)),
    }
    with pytest.raises(SettlementError, match=r"no matrix exists.*buyer FREE") as stop:
        delivery_matrix(sales, purchases)
    assert "PAYS" not in str(stop.value)
