"""The tables of a `results` folder. One declaration serves writing and reading."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..calc import results as rows
from ..calc.market import Stage
from . import cells
from .accounts import BALANCES, PAYMENTS
from .capacity_terms import FROM_ZONE, MUST_RUN, SURCHARGES
from .cells import MEGAWATTS, MONEY, SIGNED_MONEY, Choice
from .dates import read_date
from .market import (
    ANY_ZONE,
    BUYER,
    GTP,
    LOT_GTP,
    NON_PRICE_ZONE,
    PARTICIPANT,
    PRICE_ZONE,
    PRODUCT,
    SELLER,
    SIDE,
    YEAR,
)
from .ncz import BILATERAL
from .table import Column, Table


class ResultTable(NamedTuple):
    """A table whose name is also its field in `Results`."""

    table: Table
    record: Callable[..., Any]
    stage: Stage | None
    """The stage that its rows show to be calculated."""
    beside: str = ""
    """Even with no rows it is written, if the table of this name has some."""


def _table(name: str, key: str, *columns: Column) -> Table:
    return Table(name, name, columns, tuple(key.split()))


def _figure(name: str, read: Callable[..., Any], optional: bool = False) -> Column:
    return Column(name, "", read, default=None) if optional else Column(name, "", read)


_PARTIES = (Column("contract", "", cells.identifier, default=""), SELLER, BUYER)
_DATE = _figure("payment_date", read_date)
_SUMS = (_figure("cost", MONEY), _figure("vat", MONEY, optional=True), _figure("total", MONEY))
_PRICE = _figure("price", cells.CALCULATED_PRICE)
_VOLUME = _figure("volume", MEGAWATTS)
_INSTALMENT = _figure("instalment", Choice({1: "1", 2: "2"}), optional=True)
_POINT = (
    PRICE_ZONE,
    GTP,
    PARTICIPANT,
    _figure("advance_volume", MEGAWATTS),
    _figure("advance_cost", MONEY),
    _figure("volume", MEGAWATTS, optional=True),
    _figure("preliminary_cost", MONEY, optional=True),
    _figure("cost", MONEY, optional=True),
)

# fmt: off
RESULT_TABLES = (
    ResultTable(_table("sales", "zone gtp", *_POINT), rows.PointTotal, None),
    ResultTable(_table("purchases", "zone gtp", *_POINT), rows.PointTotal, None),
    ResultTable(
        _table(
            "advances", "zone seller buyer gtp instalment payment_date",
            PRICE_ZONE, *_PARTIES, LOT_GTP, _DATE, *_SUMS, _INSTALMENT,
        ),
        rows.Advance, Stage.ADVANCE, beside="sales",
    ),
    ResultTable(
        _table(
            "finals", "zone seller buyer gtp contract",
            PRICE_ZONE, *_PARTIES, LOT_GTP, _DATE, *_SUMS,
            _figure("agreed_volume", MEGAWATTS), _VOLUME, _PRICE,
        ),
        rows.Final, Stage.FINAL,
    ),
    ResultTable(
        _table(
            "fines", "zone gtp buyer_gtp",
            PRICE_ZONE, *_PARTIES, GTP, _figure("buyer_gtp", cells.point_code),
            _figure("unfined_volume", MEGAWATTS), _figure("fined_volume", MEGAWATTS), _PRICE,
            _figure("fine", MONEY),
        ),
        rows.Fine, Stage.FINAL, beside="finals",
    ),
    ResultTable(_table("flow", "from_zone", FROM_ZONE, _VOLUME), rows.ZoneFlow, None),
    ResultTable(
        _table("flow_points", "zone gtp", PRICE_ZONE, SIDE, GTP, PARTICIPANT, _VOLUME, _SUMS[0]),
        rows.FlowPoint, Stage.FINAL,
    ),
    ResultTable(
        _table(
            "flow_finals", "seller buyer", PRICE_ZONE, *_PARTIES, PRODUCT, _DATE, *_SUMS,
            _figure("agreed_volume", MEGAWATTS), _VOLUME, _PRICE,
        ),
        rows.Final, Stage.FINAL,
    ),
    ResultTable(
        _table(
            "ngo_prices", "gtp", PRICE_ZONE, GTP, PARTICIPANT,
            _figure("auction_price", cells.CALCULATED_PRICE, optional=True),
            _figure("connection_price", MONEY), _PRICE.optional(),
        ),
        rows.NgoPrice, None,
    ),
    ResultTable(
        _table(
            "refusal_sums", "kind year gtp buyer_gtp", PRICE_ZONE, *_PARTIES,
            _figure("kind", Choice({kind: kind.value for kind in rows.RefusalKind})), YEAR,
            GTP, _figure("buyer_gtp", cells.point_code), _DATE, _figure("amount", MONEY),
        ),
        rows.RefusalSum, Stage.FINAL,
    ),
    ResultTable(SURCHARGES, rows.Surcharge, Stage.FINAL),
    ResultTable(
        _table("must_run", " ".join(MUST_RUN.key), *MUST_RUN.columns, _PRICE, *_SUMS[1:], _DATE),
        rows.MustRun, Stage.FINAL,
    ),
    ResultTable(
        _table(
            "ncz_matrix", "zone product seller buyer", NON_PRICE_ZONE, *_PARTIES, PRODUCT, *_SUMS
        ),
        rows.MonthlyAdvance, Stage.ADVANCE,
    ),
    ResultTable(
        _table(
            "ncz_advances", "zone product seller buyer instalment payment_date",
            NON_PRICE_ZONE, *_PARTIES, PRODUCT, _DATE, *_SUMS, _INSTALMENT,
        ),
        rows.Advance, Stage.ADVANCE, beside="ncz_finals",
    ),
    ResultTable(
        _table(
            "ncz_finals", "zone product seller buyer",
            NON_PRICE_ZONE, *_PARTIES, PRODUCT, _DATE, *_SUMS,
            _figure("volume", cells.VOLUME), _PRICE,
        ),
        rows.Final, Stage.FINAL,
    ),
    ResultTable(
        _table(
            "settlements", "", ANY_ZONE, *_PARTIES, _DATE,
            _figure("vat", SIGNED_MONEY, optional=True), _figure("total", SIGNED_MONEY),
        ),
        rows.Settlement, Stage.FINAL,
    ),
    ResultTable(
        _table("bilateral", "contract station", *BILATERAL.columns, *_SUMS),
        rows.Bilateral, Stage.FINAL,
    ),
    ResultTable(PAYMENTS, rows.Payment, None),
    ResultTable(BALANCES, rows.Balance, None),
)
# fmt: on

STAGES = _table("stages", "stage", _figure("stage", Choice({s: s.value for s in Stage})))
