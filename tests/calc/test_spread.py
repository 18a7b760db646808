from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orem.calc.money import money, rounded, unit_price
from orem.calc.spread import spread, spread_units
from support import oracle


@pytest.mark.parametrize(
    ("total", "weights", "shares"),
    [
        (100, [1, 1, 1], [34, 33, 33]),  # Among equals the first by code.
        (10, [31, 32, 32], [3, 4, 3]),  # Among equal shares the largest weight.
        (5, [1, 1], [2, 3]),  # 3 + 3, and the first gives one back.
        (9, [1] * 6, [1, 1, 1, 2, 2, 2]),  # 3 too many, and the largest share is only 2.
        (2, [1, 1, 1, 1], [0, 0, 1, 1]),  # Only single units: zeroed in code order.
        (1, [0, 1, 1, 1], [0, 1, 0, 0]),
        (0, [0, 0], [0, 0]),
    ],
)
def test_the_residue_goes_where_appendix_56_sends_it(total, weights, shares):
    assert spread_units(total, weights) == shares


weights = st.dictionaries(
    st.text("ABCDЯ", min_size=1, max_size=3),
    st.integers(0, 4) | st.integers(0, 10**10),
    min_size=1,
    max_size=30,
).filter(lambda found: any(found.values()))


@settings(max_examples=400)
@given(st.integers(0, 40) | st.integers(0, 10**14), weights)
def test_spread_keeps_its_promises(kopecks, kw):
    total = Decimal(kopecks) / 100
    shares = spread(total, {key: Decimal(w) / 1000 for key, w in kw.items()}, 2)

    assert sum(shares.values()) == total
    assert all(share >= 0 and (kw[key] or not share) for key, share in shares.items())
    assert shares == spread(total, {key: Decimal(kw[key]) for key in reversed(kw)}, 2)
    assert shares == oracle.spread(Fraction(total), kw, oracle.KOPECK)


def test_a_total_needs_a_weight():
    with pytest.raises(ValueError, match="no weight"):
        spread(Decimal(1), {"A": Decimal(0)}, 2)


def test_rounding_is_half_up_and_done_once():
    assert money(Decimal("0.125"), Decimal(1)) == Decimal("0.13")
    assert money(Decimal("0.004" + "9" * 30), Decimal(1)) == 0
    assert str(rounded(Decimal("-0.001"), 2)) == "0.00"
    assert unit_price(Decimal("2.00"), Decimal("3.000")) == Decimal("0.66666666667")
