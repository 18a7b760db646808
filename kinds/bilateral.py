"""Energy under bilateral contracts in the non-price zones: registry 38.18."""

from ..calc.bilateral import (
    ZONE_NUMBERS,
    Bilateral,
    BilateralResults,
    BilateralSale,
    settle_bilateral,
)
from ..calc.market import Stage
from ..calc.results import Results
from ..forms.row_source import RowSource, under_contract
from ..inputs.market import BUYER, CONTRACT, CONTRACT_DATE, NON_PRICE_ZONE, SELLER
from ..inputs.plausibility.bounds import ENERGY_PRICE, POINT_MONTH_KWH
from ..inputs.plausibility.figures import Review
from ..inputs.report import Report
from ..inputs.tables import cells
from ..inputs.tables.cells import Choice
from ..inputs.tables.rows import Rows
from ..inputs.tables.table import Column, Table
from ..language import tr
from .columns import SUMS, result_table
from .kind import InputTables, Kind, Output
from .naming import zone_name

_ZONE_NUMBER = Column(
    "zone_number", "№ НЦЗ", Choice({number: str(number) for number in range(1, 10)})
)

BILATERAL = Table(
    "bilateral",
    "Двусторонние договоры",
    (
        NON_PRICE_ZONE,
        _ZONE_NUMBER.optional(),
        CONTRACT,
        CONTRACT_DATE,
        SELLER,
        BUYER,
        Column("station", "Код станции", cells.point_code),
        Column("station_name", "Наименование станции", cells.text),
        Column("volume", "Объем, кВт•ч", cells.KWH),
        Column("price", "Цена, руб./кВт•ч", cells.PRICE),
    ),
    key=("contract", "station"),
)


# Results always hold the zone's number, though an input may leave it out.
_RESULTS = result_table(
    "bilateral",
    NON_PRICE_ZONE,
    _ZONE_NUMBER,
    *BILATERAL.columns[2:],
    *SUMS,
    key=("contract", "station"),
)


def read_bilateral(tables: InputTables) -> list[BilateralSale]:
    rows = tables.rows(BILATERAL)
    tables.market.check_parties(rows, ["seller", "buyer"], tables.report)
    _number_zones(rows, tables.report)
    return rows.records(BilateralSale)


def _number_zones(bilateral: Rows, report: Report) -> None:
    """Fills in the numbers that are left out, and refuses those that are wrong."""
    owners = {number: zone for zone, number in ZONE_NUMBERS.items()}
    firsts: dict[str, int] = {}
    for place, row in bilateral.whole():
        zone, cell = row["zone"], place.at("zone_number")
        known = ZONE_NUMBERS.get(zone)
        number = row["zone_number"] = row["zone_number"] or known
        if number is None:
            report.fault(
                cell,
                tr(
                    "is empty; fill it in, since we know no number for zone {zone}",
                    zone=zone_name(zone),
                ),
            )
        elif owners.get(number, zone) != zone:
            remedy = (
                tr("zone {zone} is number {number}", zone=zone_name(zone), number=known)
                if known
                else tr("give that of zone {zone}", zone=zone_name(zone))
            )
            report.fault(
                cell,
                tr(
                    "{number} is the number of zone {zone}; {remedy}",
                    number=number,
                    zone=zone_name(owners[number]),
                    remedy=remedy,
                ),
            )
        elif known and number != known:
            report.fault(
                cell,
                tr(
                    "zone {zone} is number {known}, not {number}",
                    zone=zone_name(zone),
                    known=known,
                    number=number,
                ),
            )
        elif (first := firsts.setdefault(zone, number)) != number:
            report.fault(
                cell, tr("zone {zone} is number {number} above", zone=zone_name(zone), number=first)
            )


def _check_slips(review: Review) -> None:
    sales = review["bilateral"]
    sales.within(POINT_MONTH_KWH, "volume")
    sales.within(ENERGY_PRICE, "price")


def _rows(results: Results) -> list[Bilateral]:
    return under_contract(sorted(results.of(BilateralResults).bilateral))


KIND = Kind(
    name="Bilateral contracts",  # Not a message.
    caption="Двусторонние договоры",
    inputs=[BILATERAL],
    subjects=[BILATERAL],
    final_columns=[(BILATERAL, "volume")],
    read=read_bilateral,
    slips=[_check_slips],
    settle=settle_bilateral,
    is_traced=True,
    results=BilateralResults,
    outputs=[Output(_RESULTS, Bilateral, Stage.FINAL)],
    sources={"bilateral": RowSource(Bilateral, _rows)},
)
