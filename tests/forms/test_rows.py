from decimal import Decimal
from typing import NamedTuple

import pytest

from orem.forms.lookup import Lookup
from orem.forms.rows import Rows
from orem.kinds.month.reading import read_month
from support import CAPACITY_MONTH


class Row(NamedTuple):
    contract: str
    vat: Decimal | None


ROWS = [Row(f"K-{n}", None if n == 2 else Decimal(f"{n - 1}.50")) for n in range(5)]


@pytest.fixture(scope="module")
def source():
    return Rows.of(ROWS, Lookup(read_month(CAPACITY_MONTH / "input").market))


@pytest.mark.parametrize(
    "indexes",
    [[], [3], [1, 2, 3], [3, 4], [0, 1, 2, 3, 4], [0, 4], [0, 2, 1, 3], [1, 1, 3], [4, 3, 2, 1, 0]],
)
def test_chosen_rows_keep_their_values_and_order(source, indexes):
    columns = source.only(indexes).columns(Row._fields)
    assert list(zip(*columns.values(), strict=True)) == [ROWS[index] for index in indexes]
