"""The tables of a `results` folder. One declaration serves writing and reading."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..calc import results as rows
from ..calc.creditors import CreditorClaim, Inquiry
from ..calc.districts import DistrictHour
from ..calc.lost_revenue import records as lost
from ..calc.market import Stage
from ..calc.metering import MeterHour, SectionHour
from ..calc.money import NO_MW
from .accounts import BALANCES, PAYMENTS
from .capacity_terms import FROM_ZONE, MUST_RUN, SURCHARGES
from .creditors import INQUIRIES
from .lost_revenue import MONTH, STATION
from .market import (
    ANY_ZONE,
    BUYER,
    CONTRACT,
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
from .metering import POINT, SECTION
from .ncz import BILATERAL
from .repayment import CREDITOR
from .tables import cells
from .tables.cells import MEGAWATTS, MONEY, SIGNED_MONEY, Choice
from .tables.dates import read_date
from .tables.hours import DATE, HOUR
from .tables.table import Column, Table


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


def _figures(read: Callable[..., Any], names: str) -> list[Column]:
    return [_figure(name, read) for name in names.split()]


_ENERGY = _figure("energy", cells.SIGNED_KWH)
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
            "ncz_finals", "zone product seller buyer contract",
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
    ResultTable(
        _table(
            "capacity_claims", "gtp", PARTICIPANT, GTP, MONTH,
            *_figures(MEGAWATTS, "delivered limit"),
        ),
        lost.CapacityClaim, Stage.FINAL,
    ),
    ResultTable(
        _table(
            "capacity_losses", "participant kind gtp", PARTICIPANT,
            _figure("kind", Choice({kind: kind.value for kind in lost.ContractKind})), LOT_GTP,
            *_figures(MEGAWATTS, "volume assumed_volume bought assumed_bought"),
            *_figures(MONEY, "cost assumed_cost purchase assumed_purchase fine assumed_fine"),
            *_figures(SIGNED_MONEY, "lost_revenue extra_obligations"),
            _figure("shortfall", MEGAWATTS).optional(NO_MW),
        ),
        lost.CapacityLoss, Stage.FINAL,
    ),
    ResultTable(
        _table(
            "free_contract_losses", "gtp buyer", PARTICIPANT, GTP, BUYER,
            _figure("reduction", MEGAWATTS),
        ),
        lost.FreeContractLoss, Stage.FINAL,
    ),
    ResultTable(
        _table(
            "hour_losses", "gtp date hour", PARTICIPANT, STATION, GTP, DATE, HOUR,
            *_figures(cells.KWH, "claimed regulated planned assumed decrease"),
            *_figures(SIGNED_MONEY, "purchase assumed_purchase extra_purchase decrease_cost"),
            *_figures(SIGNED_MONEY, "balancing_imbalance extra_balancing sale assumed_sale"),
            *_figures(SIGNED_MONEY, "day_ahead_imbalance lost_revenue"),
        ),
        lost.HourLoss, Stage.FINAL,
    ),
    ResultTable(
        _table(
            "meter_hours", "point date hour", PARTICIPANT.optional(""), POINT, DATE, HOUR,
            *_figures(cells.EXACT_KWH, "measured losses"), _ENERGY,
            _figure("carried", cells.EXACT_KWH),
        ),
        MeterHour, None,
    ),
    ResultTable(
        _table(
            "section_hours", "participant section date hour",
            PARTICIPANT.optional(""), SECTION, DATE, HOUR, _ENERGY,
        ),
        SectionHour, None,
    ),
    ResultTable(
        _table(
            "district_hours", "date hour", DATE, HOUR, _figure("net_flow", cells.SIGNED_KWH),
            _figure("siberia", cells.KWH), _figure("yakutia", cells.KWH, optional=True),
            _figure("amur", cells.KWH),
        ),
        DistrictHour, None,
    ),
    ResultTable(INQUIRIES, Inquiry, None),
    ResultTable(
        _table(
            "creditor_claims", "participant date creditor new_due contract",
            PARTICIPANT, DATE, CREDITOR, CONTRACT,
            _figure("new_due", read_date, optional=True), _figure("amount", MONEY),
        ),
        CreditorClaim, None, beside="inquiries",
    ),
    ResultTable(_table("assumptions", "rule", _figure("rule", cells.text)), rows.Assumed, None),
    ResultTable(PAYMENTS, rows.Payment, None),
    ResultTable(BALANCES, rows.Balance, None),
)
# fmt: on

STAGES = _table("stages", "stage", _figure("stage", Choice({s: s.value for s in Stage})))
