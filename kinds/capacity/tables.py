"""The tables of a month of capacity: zones, generation and consumption."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ...calc.capacity.records import ConsumptionPoint, GenerationPoint, PlantKind, Zone, ZoneMonth
from ...calc.capacity.volumes import is_excused
from ...calc.errors import Place
from ...calc.market import Product, Role
from ...calc.money import NO_MW, ONE
from ...calc.period import Period
from ...calc.rates import NGO_TRADES_FROM
from ...inputs.market import GTP, PARTICIPANT, PRICE_ZONE, MarketTables
from ...inputs.report import Report
from ...inputs.tables import cells
from ...inputs.tables.cells import MEGAWATTS, Choice
from ...inputs.tables.dates import read_date
from ...inputs.tables.rows import Rows
from ...inputs.tables.subtotals import warn_of_worded_points
from ...inputs.tables.table import Column, Table
from ...language import tr
from ..kind import InputTables

_KIND = Choice(
    {
        PlantKind.EXISTING: "existing|действующая|существующая",
        PlantKind.NEW: "new|новая",
        PlantKind.NGO: "ngo|НГО|КОМ НГО",
    }
)
_PEAK_CAPTIONS = "Фактический пик, МВт|Пик, МВт|Нерегулируемая часть фактического пика, МВт"
_FREE = Column("free", "Свободные договоры, МВт|СДМ, МВт", MEGAWATTS, default=NO_MW)
_ADVANCE_FREE = Column(
    "advance_free", "Свободные договоры для аванса, МВт|СДМ для аванса, МВт", MEGAWATTS, None
)

ZONES = Table(
    "zones",
    "Зоны",
    (
        PRICE_ZONE,
        Column("price", "Цена, руб./МВт|Цена КОМ, руб./МВт", cells.PRICE),
        Column("index", "Индекс|Коэффициент индексации", cells.FACTOR, default=ONE),
        Column("seasonal", "Сезонный коэффициент", cells.FACTOR),
    ),
    key=("zone",),
)

GENERATION = Table(
    "generation",
    "Генерация",
    (
        GTP,
        PARTICIPANT,
        PRICE_ZONE,
        Column("kind", "Вид|Тип", _KIND),
        Column("price", "Цена, руб./МВт", cells.PRICE, default=None),
        Column("selected", "Отобранный объем, МВт|Отобрано, МВт", MEGAWATTS),
        Column("limit", "Предельный объем, МВт|Предельный объем поставки, МВт", MEGAWATTS),
        Column("own_needs", "Собственные нужды, МВт", MEGAWATTS, default=NO_MW),
        Column("regulated", "Регулируемые договоры, МВт|РД, МВт", MEGAWATTS, default=NO_MW),
        _FREE,
        Column("delivered", "Поставлено, МВт|Фактическая поставка, МВт", MEGAWATTS, default=None),
        Column("unfined", "Нештрафуемый объем, МВт", MEGAWATTS, default=NO_MW),
        Column("hydro", "ГЭС", cells.yes_no, default=False),
        Column("advance_volume", "Авансовый объем, МВт", MEGAWATTS, default=None),
        _ADVANCE_FREE,
        Column("advance_price", "Цена для аванса, руб./МВт", cells.PRICE, default=None),
        Column("withdrawn_on", "Дата вывода для перемещения", read_date, default=None),
        Column("station", "Электростанция", cells.text, default=""),
        Column("dpm_obligation", "Обязательства по ДПМ, МВт", MEGAWATTS, default=NO_MW),
        Column("nuclear_hydro_obligation", "Новые АЭС и ГЭС, МВт", MEGAWATTS, default=NO_MW),
        Column("must_run_obligation", "Вынужденный режим, МВт", MEGAWATTS, default=NO_MW),
    ),
    key=("gtp",),
)

CONSUMPTION = Table(
    "consumption",
    "Потребление",
    (
        GTP,
        PARTICIPANT,
        PRICE_ZONE,
        Column("advance_peak", "Авансовый пик, МВт|Пик для аванса, МВт", MEGAWATTS),
        Column("peak", _PEAK_CAPTIONS, MEGAWATTS, default=None),
        _FREE,
        Column("demand_response", "Ценозависимое снижение, МВт", MEGAWATTS, default=NO_MW),
        Column("unmet_response", "Невыполненное снижение, МВт", MEGAWATTS, default=NO_MW),
        Column("unmet_price", "Цена невыполненного снижения, руб./МВт", cells.PRICE, default=None),
        Column("interstate", "Межгосударственная передача, МВт", MEGAWATTS, default=NO_MW),
        _ADVANCE_FREE,
    ),
)

CAPACITY_TABLES = (ZONES, GENERATION, CONSUMPTION)


@dataclass(frozen=True)
class CapacityTables:
    zones: Rows
    generation: Rows
    consumption: Rows

    @classmethod
    def of(cls, tables: InputTables) -> "CapacityTables":
        """The three tables of an input. If it has one of them, it must have them all."""
        needed = any(map(tables.source.has, CAPACITY_TABLES))
        return cls(
            zones=tables.rows(ZONES, needed),
            generation=tables.rows(GENERATION, needed),
            consumption=tables.rows(CONSUMPTION, needed),
        )

    def months(self) -> list[ZoneMonth]:
        generation = self.generation.records(GenerationPoint)
        consumption = self.consumption.records(ConsumptionPoint)
        return [
            ZoneMonth(
                zone=zone,
                generation=[point for point in generation if point.zone == zone.zone],
                consumption=[point for point in consumption if point.zone == zone.zone],
            )
            for zone in self.zones.records(_zone)
        ]


def _zone(index: Decimal, **values: Any) -> Zone:
    return Zone(price_index=index, **values)  # A tuple's field cannot be called `index`.


def read_capacity(whole_input: InputTables) -> CapacityTables:
    tables, market, report = CapacityTables.of(whole_input), whole_input.market, whole_input.report
    zones = tables.zones.known("zone")
    for points in (tables.generation, tables.consumption):
        market.check_parties(points, ["participant"], report)
        if points.found and not points.rows:
            report.fault(points.place, tr("has no rows"))
        for place, row in points:
            if zones is not None and "zone" in row and row["zone"] not in zones:
                report.fault(
                    place.at("zone"), tr("zone {zone} is not in the zones table", zone=row["zone"])
                )
    for place, row in tables.consumption.whole():
        if row["unmet_response"] and row["unmet_price"] is None:
            report.fault(place.at("unmet_price"), tr("is empty, but unmet_response needs it"))
    _check_point_codes(tables, market, report)
    _check_fsk_regions(tables.consumption, market, report)
    warn_of_worded_points(tables.consumption, _fsk_codes(market), report)
    _check_ngo_points(tables.generation, market, report)
    _check_withdrawals(tables.generation, market, report)
    _check_contract_lots(tables.generation, market.contracts, report)
    return tables


def _fsk_codes(market: MarketTables) -> set[str | None]:
    return {row.get("code") for _, row in market.participants if row.get("role") is Role.FSK}


def _check_fsk_regions(consumption: Rows, market: MarketTables, report: Report) -> None:
    """Warn of deductions given for ФСК, whose formula has none (Регламент 13.2, п. 3.6)."""
    fsk = _fsk_codes(market)
    for place, row in consumption:
        for name in ("free", "advance_free", "demand_response", "unmet_response", "interstate"):
            if row.get(name) and row.get("participant") in fsk:
                message = tr("is taken as given, but the regulation has no such volume for ФСК")
                report.warn(place.at(name), message)


def _check_point_codes(tables: CapacityTables, market: MarketTables, report: Report) -> None:
    """Fault a code that names two points. Only a region of ФСК may stand in both zones."""
    fsk = _fsk_codes(market)
    taken = {row["gtp"]: place for place, row in tables.generation if "gtp" in row}
    regions: dict[tuple[str, str | None], Place] = {}
    for place, row in tables.consumption:
        if "gtp" not in row:
            continue
        first = taken.setdefault(row["gtp"], place)
        if row.get("participant") in fsk and (first == place or first in regions.values()):
            first = regions.setdefault((row["gtp"], row.get("zone")), place)
        if first != place:
            report.fault(
                place.at("gtp"),
                tr("duplicate: {gtp} is also at {place}; keep one", gtp=row["gtp"], place=first),
            )


def _check_ngo_points(generation: Rows, market: MarketTables, report: Report) -> None:
    volumes = ("selected", "delivered", "regulated", "unfined", "advance_volume")
    for place, row in generation:
        if row.get("kind") is not PlantKind.NGO or not any(map(row.get, volumes)):
            continue
        if market.settings and market.settings.period.first_day < NGO_TRADES_FROM:
            report.fault(
                place.at("kind"),
                tr(
                    "ngo points trade only from {since}, but {gtp} has a volume in {period}",
                    since=Period.of(NGO_TRADES_FROM),
                    gtp=row.get("gtp") or tr("this", sense="point"),
                    period=market.settings.period,
                ),
            )
        elif "price" in row and row["price"] is None:
            report.fault(
                place.at("price"),
                tr(
                    "is empty, but an ngo point sells at the price of its own auction, never at the"
                    " zone's; fill it in"
                ),
            )


def _check_withdrawals(generation: Rows, market: MarketTables, report: Report) -> None:
    """Warn of an unfined volume that does not count in this month."""
    if market.settings is None:
        return
    period = market.settings.period
    for place, row in generation.whole():
        day = row["withdrawn_on"]
        if row["unfined"] and day and not is_excused(day, period):
            report.warn(
                place.at("unfined"),
                tr(
                    "does not count in {period}: it holds for the three months after {month}, when"
                    " the plant was withdrawn",
                    period=period,
                    month=Period.of(day),
                ),
                kind="unfined",
            )


def _check_contract_lots(generation: Rows, contracts: Rows, report: Report) -> None:
    """Fault a contract that contradicts its point. One whose point is absent is allowed."""
    points = {row["gtp"]: row for _, row in generation.whole()}
    for place, row in contracts.whole():
        point = points.get(row["gtp"])
        if point is None or row["product"] is not Product.CAPACITY:
            continue
        if point["kind"] is PlantKind.EXISTING:
            problem = tr(
                "{gtp} is an existing point, and their contracts leave gtp empty", gtp=row["gtp"]
            )
        elif (point["participant"], point["zone"]) != (row["seller"], row["zone"]):
            problem = tr(
                "{gtp} belongs to {owner} in zone {zone}",
                gtp=row["gtp"],
                owner=point["participant"],
                zone=point["zone"],
            )
        else:
            continue
        report.fault(place.at("gtp"), problem)
