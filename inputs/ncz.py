"""The tables of the non-price zones: positions, agreed schedules and bilateral contracts."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from ..calc.market import NON_PRICE_ZONES, Product, Role, Side, Stage
from ..calc.money import NO_MONEY, rounded
from ..calc.ncz.records import (
    FAR_EAST,
    ZONE_NUMBERS,
    BilateralSale,
    NonPriceMonth,
    Position,
    Schedule,
)
from .market import (
    BUYER,
    CONTRACT,
    CONTRACT_DATE,
    NON_PRICE_ZONE,
    PARTICIPANT,
    PRODUCT,
    SELLER,
    SIDE,
    MarketTables,
)
from .report import Report
from .source import Source
from .tables import cells
from .tables.cells import Choice
from .tables.rows import Row, Rows
from .tables.table import Column, Table

POSITIONS = Table(
    "positions",
    "Позиции",
    (
        NON_PRICE_ZONE,
        Column("product", PRODUCT.captions, PRODUCT.read),
        PARTICIPANT,
        SIDE,
        Column("advance_cost", "Авансовая стоимость, руб.", cells.MONEY),
        Column("volume", "Объем", cells.VOLUME, default=None),
        Column("cost", "Стоимость, руб.", cells.MONEY, default=None),
    ),
    key=("zone", "product", "side", "participant"),
)

SCHEDULES = Table(
    "schedules",
    "Графики оплаты",
    (
        CONTRACT,
        Column("first", "Доля на 14-е число", cells.RATE),
        Column("second", "Доля на 28-е число", cells.RATE, default=None),
    ),
    key=("contract",),
)

BILATERAL = Table(
    "bilateral",
    "Двусторонние договоры",
    (
        NON_PRICE_ZONE,
        Column("zone_number", "№ НЦЗ", Choice({number: str(number) for number in range(1, 10)})),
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

# Results always hold the zone's number, but an input may leave it out.
_BILATERAL_INPUT = replace(
    BILATERAL,
    columns=tuple(c.optional() if c.name == "zone_number" else c for c in BILATERAL.columns),
)

NON_PRICE_TABLES = (POSITIONS, SCHEDULES, _BILATERAL_INPUT)


@dataclass(frozen=True)
class NonPriceTables:
    positions: Rows
    schedules: Rows
    bilateral: Rows

    @property
    def final_columns(self) -> list[tuple[Rows, str]]:
        return [(self.positions, "volume"), (self.positions, "cost"), (self.bilateral, "volume")]

    def month(self) -> NonPriceMonth:
        schedules = {row["contract"]: _schedule(row) for _, row in self.schedules}
        positions = [
            position._replace(volume=rounded(position.volume, 0))
            if position.product is Product.ENERGY and position.volume is not None
            else position
            for position in self.positions.records(Position)
        ]
        return NonPriceMonth(positions, schedules, self.bilateral.records(BilateralSale))


def _schedule(row: dict[str, Any]) -> Schedule:
    return Schedule(row["first"], 1 - row["first"] if row["second"] is None else row["second"])


def read_non_price(source: Source, market: MarketTables) -> NonPriceTables:
    report = source.report
    tables = NonPriceTables(*(source.read(table, required=False) for table in NON_PRICE_TABLES))
    market.check_parties(tables.positions, ["participant"], report)
    market.check_parties(tables.bilateral, ["seller", "buyer"], report)
    market.check_contracts(tables.schedules, report, NON_PRICE_ZONES)
    _check_positions(tables.positions, market, report)
    for place, row in tables.schedules.whole():
        if row["first"] + (row["second"] or 0) > 1:
            report.fault(place.at("first"), "the shares come to more than 1, or 100%")
    _number_zones(tables.bilateral, report)
    return tables


def _number_zones(bilateral: Rows, report: Report) -> None:
    """Fills in the numbers that are left out, and refuses those that are wrong."""
    owners = {number: zone for zone, number in ZONE_NUMBERS.items()}
    firsts: dict[str, int] = {}
    for place, row in bilateral.whole():
        zone, cell = row["zone"], place.at("zone_number")
        known = ZONE_NUMBERS.get(zone)
        number = row["zone_number"] = row["zone_number"] or known
        if number is None:
            report.fault(cell, f"is empty; fill it in, since we know no number for zone {zone}")
        elif owners.get(number, zone) != zone:
            remedy = f"zone {zone} is number {known}" if known else f"give that of zone {zone}"
            report.fault(cell, f"{number} is the number of zone {owners[number]}; {remedy}")
        elif known and number != known:
            report.fault(cell, f"zone {zone} is number {known}, not {number}")
        elif (first := firsts.setdefault(zone, number)) != number:
            report.fault(cell, f"zone {zone} is number {first} above")


def _check_positions(positions: Rows, market: MarketTables, report: Report) -> None:
    parties = {row.get("code"): row for _, row in market.participants}
    single_buyers = [code for code, row in parties.items() if row.get("role") is Role.SINGLE_BUYER]
    in_far_east = [place for place, row in positions if row.get("zone") == FAR_EAST]
    if in_far_east and market.participants.found and not single_buyers:
        report.fault(in_far_east[0], "the Far East needs a participant with the role single_buyer")
    for place, row in positions.whole():
        is_energy = row["product"] is Product.ENERGY
        if row["product"] is Product.FLOW or (is_energy and row["zone"] != FAR_EAST):
            report.fault(
                place.at("product"), f"zone {row['zone']} has no scheme for {row['product']}"
            )
        elif (
            is_energy
            and row["side"] is Side.BUY
            and single_buyers not in ([], [row["participant"]])
        ):
            report.fault(place.at("participant"), "only the single buyer buys energy in the scheme")
        if is_energy and (row["volume"] or 0) % 1:
            report.fault(place.at("volume"), f"{row['volume']} is not a whole number of kWh")
        if None not in (row["volume"], row["cost"]) and bool(row["volume"]) != bool(row["cost"]):
            report.fault(
                place.at("cost"), f"{row['participant']} needs a volume and a cost, or neither"
            )
        barred = row["side"] is Side.SELL and parties.get(row["participant"], {}).get("no_advance")
        if barred and row["advance_cost"]:
            report.warn(place.at("advance_cost"), "is paid as given, though marked no_advance")


def check_balance(
    positions: Rows, stages: tuple[Stage, ...], report: Report, with_advances: bool = True
) -> None:
    """A scheme is built only if sales equal purchases (прил. 56, пп. 3.1, 4.1).

    `with_advances` is false where the advances are issued, so that the input's do not count.
    """
    names = ["advance_cost"] if with_advances else []
    if Stage.FINAL in stages:
        names += ["volume", "cost"]
    matrices: dict[tuple[Any, Any], list[Row]] = {}
    for row in positions:
        matrices.setdefault((row.values.get("zone"), row.values.get("product")), []).append(row)
    if any(None in key for key in matrices):
        return
    for (zone, product), rows in sorted(matrices.items()):
        for name in names:
            if any(row.get(name) is None or "side" not in row for _, row in rows):
                continue
            sold, bought = (
                sum((row[name] for _, row in rows if row["side"] is side), NO_MONEY)
                for side in Side
            )
            if sold != bought:
                difference: Decimal = abs(sold - bought)
                report.fault(
                    positions.place.at(name),
                    f"zone {zone}, {product}: sales of {sold} and purchases of {bought} differ by"
                    f" {difference}; they must be equal",
                )
