"""The files of `results/` that capacity writes."""

from ...calc.capacity.results import (
    Fine,
    FlowPoint,
    NgoPrice,
    PointTotal,
    RefusalKind,
    RefusalSum,
    Surcharge,
    UnmetResponse,
    ZoneFlow,
)
from ...calc.contract_rows import Advance, Final
from ...calc.market import Stage
from ...inputs.market import GTP, LOT_GTP, PARTICIPANT, PRICE_ZONE, PRODUCT, SIDE, YEAR
from ...inputs.tables import cells
from ...inputs.tables.cells import MEGAWATTS, MONEY
from ..columns import (
    COST,
    INSTALMENT,
    PARTIES,
    PAYMENT_DATE,
    PRICE,
    SUMS,
    column,
    columns,
    result_table,
)
from ..kind import Output
from .refusals import shown_refusal_sums
from .registries import shown_fines
from .terms import FROM_ZONE, SURCHARGES

_VOLUME = column("volume", MEGAWATTS)
_BUYER_GTP = column("buyer_gtp", cells.point_code)
_POINT = (
    PRICE_ZONE,
    GTP,
    PARTICIPANT,
    column("advance_volume", MEGAWATTS),
    column("advance_cost", MONEY),
    _VOLUME.optional(),
    column("preliminary_cost", MONEY).optional(),
    COST.optional(),
)
_DELIVERY = (PAYMENT_DATE, *SUMS, column("agreed_volume", MEGAWATTS), _VOLUME, PRICE)

_NGO_PRICES = result_table(
    "ngo_prices",
    PRICE_ZONE,
    GTP,
    PARTICIPANT,
    column("auction_price", cells.CALCULATED_PRICE).optional(),
    column("connection_price", MONEY),
    PRICE.optional(),
    key=("gtp",),
)
_SALES = result_table("sales", *_POINT, key=("zone", "gtp"))
_PURCHASES = result_table("purchases", *_POINT, key=("zone", "gtp"))
_ADVANCES = result_table(
    "advances",
    PRICE_ZONE,
    *PARTIES,
    LOT_GTP,
    PAYMENT_DATE,
    *SUMS,
    INSTALMENT,
    key=("zone", "seller", "buyer", "gtp", "instalment", "payment_date"),
)
_FINALS = result_table(
    "finals",
    PRICE_ZONE,
    *PARTIES,
    LOT_GTP,
    *_DELIVERY,
    key=("zone", "seller", "buyer", "gtp", "contract"),
)
_FINES = result_table(
    "fines",
    PRICE_ZONE,
    *PARTIES,
    GTP,
    _BUYER_GTP,
    *columns(MEGAWATTS, "unfined_volume", "fined_volume"),
    PRICE,
    column("fine", MONEY),
    key=("zone", "gtp", "buyer_gtp"),
)
_UNMET_RESPONSES = result_table("unmet_responses", PRICE_ZONE, GTP, _VOLUME, key=("zone", "gtp"))
_FLOW = result_table("flow", FROM_ZONE, _VOLUME, key=("from_zone",))
_FLOW_POINTS = result_table(
    "flow_points", PRICE_ZONE, SIDE, GTP, PARTICIPANT, _VOLUME, COST, key=("zone", "gtp")
)
_FLOW_FINALS = result_table(
    "flow_finals", PRICE_ZONE, *PARTIES, PRODUCT, *_DELIVERY, key=("seller", "buyer")
)
_REFUSAL_SUMS = result_table(
    "refusal_sums",
    PRICE_ZONE,
    *PARTIES,
    column(
        "kind",
        cells.Choice(
            {
                RefusalKind.KOM: "kom|КОМ",
                RefusalKind.NGO: "ngo|КОМ НГО",
                RefusalKind.DEMAND_RESPONSE: "demand_response|ценозависимое снижение",
            }
        ),
    ),
    YEAR,
    GTP,
    _BUYER_GTP,
    PAYMENT_DATE,
    column("amount", MONEY),
    key=("kind", "year", "gtp", "buyer_gtp"),
)


def _unchanged(row: object) -> object:
    return row


def _advance_figures(point: PointTotal) -> PointTotal:
    """The point without its final figures."""
    return point._replace(volume=None, preliminary_cost=None, cost=None)


OUTPUTS = (
    Output(_NGO_PRICES, NgoPrice, before_finals=_unchanged),
    Output(_SALES, PointTotal, before_finals=_advance_figures),
    Output(_PURCHASES, PointTotal, before_finals=_advance_figures),
    Output(_ADVANCES, Advance, Stage.ADVANCE, beside="sales"),
    Output(_FINALS, Final, Stage.FINAL),
    Output(_FINES, Fine, Stage.FINAL, beside="finals", shown_sums=shown_fines),
    Output(_FLOW, ZoneFlow, before_finals=_unchanged),
    Output(_FLOW_POINTS, FlowPoint, Stage.FINAL),
    Output(_FLOW_FINALS, Final, Stage.FINAL),
    Output(_REFUSAL_SUMS, RefusalSum, Stage.FINAL, shown_sums=shown_refusal_sums),
    Output(SURCHARGES, Surcharge, Stage.FINAL),
    Output(_UNMET_RESPONSES, UnmetResponse, Stage.FINAL),
)
