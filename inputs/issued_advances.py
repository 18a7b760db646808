"""The tables in which a `results` folder keeps what its advances were issued from.

They are the earlier run's own tables, with `advance_` before their names. The advances themselves
stand only once, under their usual names.
"""

from dataclasses import replace
from functools import cache

from .given import STORED_TABLES
from .market import CONTRACT, MARKET_TABLES
from .result_tables import RESULT_TABLES
from .tables import cells
from .tables.table import Column, Table

PREFIX = "advance_"
ADVANCE_TABLES = ("advances", "ncz_matrix", "ncz_advances")
BASIS_TABLES = ("sales", "purchases", "flow", "ngo_prices", "assumptions")

ORIGIN = Table("advances_from", "advances_from", (Column("folder", "", cells.text, default=""),))
GONE_CONTRACTS = Table("gone_contracts", "gone_contracts", (CONTRACT,))


@cache
def as_issued(table: Table) -> Table:
    return replace(table, name=PREFIX + table.name, caption=PREFIX + table.name)


ISSUED_TABLES = (
    ORIGIN,
    GONE_CONTRACTS,
    *map(as_issued, MARKET_TABLES),
    *map(as_issued, STORED_TABLES.values()),
    *(as_issued(each.table) for each in RESULT_TABLES if each.table.name in BASIS_TABLES),
)
