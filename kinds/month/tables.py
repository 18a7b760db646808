"""Every list of tables, samples and assumptions, derived from the kinds."""

from dataclasses import replace
from functools import cache

from ...calc.assumptions import SHARED_ASSUMPTIONS
from ...calc.market import Stage
from ...inputs.market import CONTRACT, MARKET_TABLES
from ...inputs.tables import cells
from ...inputs.tables.table import Table
from .. import KINDS
from ..columns import choice_of, column, result_table
from ..repayment import DEBTOR_SAMPLE

INPUT_TABLES = (*MARKET_TABLES, *(table for kind in KINDS for table in kind.inputs))
OUTPUTS = tuple(output for kind in KINDS for output in kind.outputs)
SAMPLES = {name: each for kind in KINDS for name, each in kind.samples.items()}
SAMPLES["debtor"] = DEBTOR_SAMPLE
ASSUMPTIONS = {
    each.key: each
    for each in (*SHARED_ASSUMPTIONS, *(own for kind in KINDS for own in kind.assumptions))
}

STAGES = result_table("stages", column("stage", choice_of(Stage)), key=("stage",))
ASSUMED = result_table("assumptions", column("rule", cells.text), key=("rule",))
ORIGIN = result_table("advances_from", column("folder", cells.text).optional(""))
GONE_CONTRACTS = result_table("gone_contracts", CONTRACT)

# In any table of results, these hold a participant's code.
PARTY_COLUMNS = ("participant", "seller", "buyer")
ADVANCE_PREFIX = "advance_"
INPUT_PREFIX = "input_"
# Marks, in an explanation, a figure that is taken from the advances as they were issued.
ISSUED_PREFIX = "issued "


def _renamed(table: Table, prefix: str) -> Table:
    return replace(table, name=prefix + table.name, caption=prefix + table.name, is_stored=True)


@cache
def as_issued(table: Table) -> Table:
    """Where `results/` keeps a table of the run that issued its advances."""
    return _renamed(table, ADVANCE_PREFIX)


# The input that a run keeps for `orem explain`, by the names that the input has.
KEPT_TABLES = {
    table.name: _renamed(table, INPUT_PREFIX)
    for kind in KINDS
    if kind.is_traced
    for table in kind.inputs
}

# Every file that a `results` folder may hold, but those of questionnaires. The advances
# themselves stand only once, under their usual names.
STORED_TABLES = (
    *MARKET_TABLES,
    *KEPT_TABLES.values(),
    *(output.table for output in OUTPUTS),
    STAGES,
    ASSUMED,
    ORIGIN,
    GONE_CONTRACTS,
    *map(as_issued, (*MARKET_TABLES, *KEPT_TABLES.values(), ASSUMED)),
    *(as_issued(output.table) for output in OUTPUTS if output.before_finals),
)
