"""The tables of the non-price zones: positions and agreed schedules."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from ...calc.market import NON_PRICE_ZONES, Product, Role, Side, Stage
from ...calc.money import NO_MONEY, rounded
from ...calc.ncz.records import FAR_EAST, NonPriceMonth, Position, Schedule
from ...inputs.market import CONTRACT, NON_PRICE_ZONE, PARTICIPANT, PRODUCT, SIDE, MarketTables
from ...inputs.report import Report
from ...inputs.tables import cells
from ...inputs.tables.rows import Row, Rows
from ...inputs.tables.table import Column, Table
from ...language import tr
from ..kind import InputTables
from ..naming import value_name, zone_name
from .energy import read_energy_contracts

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


def _schedule(row: dict[str, Any]) -> Schedule:
    """An empty second share is all that the first leaves."""
    second = 1 - row["first"] if row["second"] is None else row["second"]
    return Schedule(first=row["first"], second=second)


def read_non_price(tables: InputTables) -> NonPriceMonth:
    market, report = tables.market, tables.report
    positions, schedules = tables.rows(POSITIONS), tables.rows(SCHEDULES)
    market.check_parties(positions, ["participant"], report)
    market.check_contracts(schedules, report, NON_PRICE_ZONES)
    _check_positions(positions, market, report)
    check_balance(positions, tables.stages, report, with_advances=not tables.has_issued_advances)
    for place, row in schedules.whole():
        if row["first"] + (row["second"] or 0) > 1:
            report.fault(place.at("first"), tr("the shares come to more than 1, or 100%"))
    month = non_price_month(positions, schedules)
    return replace(month, energy_contracts=read_energy_contracts(tables))


def non_price_month(positions: Rows, schedules: Rows) -> NonPriceMonth:
    """The records of the sound rows."""
    return NonPriceMonth(
        positions=[_in_its_unit(position) for position in positions.records(Position)],
        schedules={row["contract"]: _schedule(row) for _, row in schedules.whole()},
    )


def _in_its_unit(position: Position) -> Position:
    """The position, with a volume of energy in whole kWh; its column has the places of MW."""
    if position.product is Product.ENERGY and position.volume is not None:
        return position._replace(volume=rounded(position.volume, 0))
    return position


def _check_positions(positions: Rows, market: MarketTables, report: Report) -> None:
    parties = {row.get("code"): row for _, row in market.participants}
    single_buyers = [code for code, row in parties.items() if row.get("role") is Role.SINGLE_BUYER]
    in_far_east = [place for place, row in positions if row.get("zone") == FAR_EAST]
    if in_far_east and market.participants.found and not single_buyers:
        report.fault(
            in_far_east[0], tr("the Far East needs a participant with the role single_buyer")
        )
    for place, row in positions.whole():
        is_energy = row["product"] is Product.ENERGY
        if row["product"] is Product.FLOW or (is_energy and row["zone"] != FAR_EAST):
            report.fault(
                place.at("product"),
                tr(
                    "zone {zone} has no scheme for {product}",
                    zone=zone_name(row["zone"]),
                    product=value_name(PRODUCT, row["product"]),
                ),
            )
        elif (
            is_energy
            and row["side"] is Side.BUY
            and single_buyers not in ([], [row["participant"]])
        ):
            report.fault(
                place.at("participant"), tr("only the single buyer buys energy in the scheme")
            )
        if is_energy and (row["volume"] or 0) % 1:
            report.fault(
                place.at("volume"),
                tr("{volume} is not a whole number of kWh", volume=row["volume"]),
            )
        if None not in (row["volume"], row["cost"]) and bool(row["volume"]) != bool(row["cost"]):
            report.fault(
                place.at("cost"),
                tr("{name} needs a volume and a cost, or neither", name=row["participant"]),
            )
        is_barred = row["side"] is Side.SELL and parties.get(row["participant"], {}).get(
            "no_advance"
        )
        if is_barred and row["advance_cost"]:
            report.warn(place.at("advance_cost"), tr("is paid as given, though marked no_advance"))


def check_balance(
    positions: Rows, stages: tuple[Stage, ...], report: Report, with_advances: bool = True
) -> None:
    """Fault each zone and product whose sales do not equal its purchases.

    Only then is a scheme built (прил. 56, пп. 3.1, 4.1). `with_advances` is false where the
    advances are issued, so that the input's do not count.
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
                    tr(
                        "zone {zone}, {product}: sales of {sold} and purchases of {bought} differ"
                        " by {difference}; they must be equal",
                        zone=zone_name(zone),
                        product=value_name(PRODUCT, product),
                        sold=sold,
                        bought=bought,
                        difference=difference,
                    ),
                )
