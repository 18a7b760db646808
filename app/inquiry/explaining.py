"""Where a contract's or a point's figures come from: the month is settled again, and traced."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from ...calc.errors import OremError
from ...calc.market import Stage
from ...calc.period import Period
from ...calc.results import Results
from ...calc.rule import INFERRED, financial, recording
from ...calc.steps import Chain, Step
from ...forms.library import Library
from ...forms.manifest import Entry, Manifest
from ...forms.sources import SOURCES
from ...inputs.report import did_you_mean
from ..runs.issued_orders import issued_orders
from ..runs.results_files import finished_run
from .tracing import traced_results

_TABLES = {
    "contract": (
        "advances", "ncz_matrix", "ncz_advances", "finals", "flow_finals", "ncz_finals",
        "settlements", "fines", "refusal_sums", "must_run", "bilateral",
    ),
    "gtp": ("ngo_prices", "sales", "purchases", "flow_points"),
}  # fmt: skip
_SUMMED = (
    ("fines", "plant_fines", "fine", "fine under the contract"),
    ("fines", "contract_fines", "fine", "fine under the contract"),
    ("refusal_sums", "contract_refusals", "amount", "refusal sum under the contract"),
)
_ADDING = financial("п. 13.2.3", INFERRED)
_TELLING = ("payment_date", "kind", "year", "buyer_gtp", "buyer_gtp_name", "station")


class Cell(NamedTuple):
    table: str
    key: str
    column: str
    value: Decimal


class Amount(NamedTuple):
    """A figure of the results, as the documents show it."""

    table: str
    row: str
    column: str
    value: Decimal
    step: int | None
    """None for one that the input gives."""


class Explanation(NamedTuple):
    period: Period
    subject: str
    parties: Sequence[str]
    inputs: Sequence[Cell]
    steps: Sequence[Step]
    amounts: Sequence[Amount]
    documents: Sequence[Entry]


def explain(folder: Path, field: str, wanted: str, library: Library) -> Explanation:
    """`field` is `contract` or `gtp`."""
    manifest, stored = finished_run(folder, library)
    rows = list(_rows(stored, field, wanted))
    if not rows:
        known = {getattr(row, field) for table in _TABLES[field] for row in getattr(stored, table)}
        hint = did_you_mean(wanted, known - {""})
        raise OremError(f"{folder} has no figures for {field} {wanted}{hint}")
    if not stored.given:
        raise OremError(f"{folder} holds no input, since its results were calculated elsewhere")
    traced = traced_results(stored)
    again = list(_rows(traced, field, wanted))
    if again != rows:
        raise OremError(
            f"the input kept in {folder} does not give the figures of {wanted}; they were edited,"
            " or calculated by another release"
        )

    first = rows[0][1]
    parties = [first.participant] if field == "gtp" else [first.seller, first.buyer]
    chain = Chain({wanted} if field == "gtp" else _subjects(stored, [row for _, row in rows]))
    amounts = [
        Amount(table, _told_by(row), column, Decimal(value), chain.add(value))
        for table, row in again
        for column, value in row._asdict().items()
        if isinstance(value, Decimal)
    ]
    amounts += _sums(traced, again, chain)
    cells = sorted(Cell(*given, value) for given, value in chain.cells.items())
    documents = _documents(manifest, stored, field, wanted, library)
    return Explanation(manifest.period, wanted, parties, cells, chain.steps, amounts, documents)


def _rows(results: Results, field: str, wanted: str) -> Iterator[tuple[str, Any]]:
    for table in _TABLES[field] if wanted else ():
        yield from ((table, r) for r in getattr(results, table) if getattr(r, field) == wanted)


def _sums(traced: Results, rows: Sequence[tuple[str, Any]], chain: Chain) -> Iterator[Amount]:
    """Fines and refusal sums arise between points, and the documents add them up."""
    kept = {
        name: [row for table, row in rows if table == name] for name in ("fines", "refusal_sums")
    }
    own = replace(traced, fines=kept["fines"], refusal_sums=kept["refusal_sums"])
    for table, source, column, name in _SUMMED:
        for row in SOURCES[source](own):
            point = f"gtp {row.gtp}" if source == "plant_fines" else "all points"
            with recording(is_traced=True):
                figure = _ADDING.figure(name, getattr(row, column))
            yield Amount(table, point, column, Decimal(figure), chain.add(figure))


def _subjects(results: Results, rows: Sequence[Any]) -> set[str]:
    """The parties and their points. Everyone else's figures are shown only in sums."""
    seller, buyer = rows[0].seller, rows[0].buyer
    lot = getattr(rows[0], "gtp", "")
    inputs = (results.given, results.of_stage(Stage.ADVANCE).given)
    points = [
        p for given in inputs for name in ("generation", "consumption") for p in given.get(name, ())
    ]
    return {seller, buyer, lot} | {p["gtp"] for p in points if p["participant"] in (seller, buyer)}


def _told_by(row: Any) -> str:
    """What tells a row from the contract's others in its table."""
    names = ("zone",) if "participant" in row._fields else _TELLING
    names = ("gtp", *names) if "buyer_gtp" in row._fields else names
    return ", ".join(f"{name} {getattr(row, name)}" for name in names if name in row._fields)


def _documents(
    manifest: Manifest, results: Results, field: str, wanted: str, library: Library
) -> list[Entry]:
    names = [field] if field == "contract" else ["gtp", "buyer_gtp", "region"]
    showing = {
        order.path
        for order in issued_orders(manifest, results, library)
        for name in names
        if order.rows.has(name) and order.layout.shows(name) and wanted in order.rows.column(name)
    }
    return [entry for entry in manifest.documents if entry.identity in showing]
