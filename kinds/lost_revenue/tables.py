"""A participant's forms of the lost-revenue method, as printed, and КО's data beside them."""

from collections import defaultdict
from datetime import date
from typing import Any

from ...calc.capacity.records import CapacityMonth
from ...calc.errors import Place
from ...calc.lost_revenue.month import ClaimedMonth
from ...calc.lost_revenue.records import (
    NO_KWH,
    CapacityClaim,
    Claims,
    ContractKind,
    FreeContract,
    HourClaim,
    Imbalances,
    MarketHour,
    OtherCapacity,
)
from ...calc.market import Stage
from ...calc.money import NO_MONEY, NO_MW
from ...calc.period import Period
from ...calc.sums import sums_by_key
from ...inputs.market import BUYER, GTP, PARTICIPANT, PRICE_ZONE, MarketTables
from ...inputs.report import Report
from ...inputs.source import Source
from ...inputs.tables import cells
from ...inputs.tables.cells import KWH, MEGAWATTS, SIGNED_MONEY, Choice, Number
from ...inputs.tables.dates import read_period
from ...inputs.tables.hours import DATE, HOUR, read_day_first
from ...inputs.tables.rows import Rows
from ...inputs.tables.table import Column, Table
from ...language import tr
from ..capacity.tables import CapacityTables
from ..capacity.terms import capacity_month
from ..kind import InputTables

_NAME = Column("name", "Наименование участника оптового рынка", cells.text, default="")
_CLAIMANT = Column(
    "participant", "Код участника оптового рынка|Код субъекта оптового рынка", PARTICIPANT.read
)
MONTH = Column("month", "Месяц", read_period)
STATION = Column("station", "Код станции", cells.identifier)
_KIND = Choice(
    {
        ContractKind.DPM: "dpm|ДПМ",
        ContractKind.NUCLEAR_HYDRO: "nuclear_hydro|АЭС/ГЭС|АЭС ГЭС",
        ContractKind.MUST_RUN: "must_run|вынужденный режим|ВР",
    }
)

LOST_CAPACITY = Table(
    "lost_capacity",
    "Приложение 2",
    (
        _NAME,
        _CLAIMANT,
        GTP,
        MONTH,
        Column("delivered", "Объем мощности, МВт", MEGAWATTS),
        Column("limit", "Предельный объем поставки, МВт", MEGAWATTS),
    ),
    key=("gtp",),
)
LOST_HOURS = Table(
    "lost_hours",
    "Приложение 3",
    (
        _NAME,
        _CLAIMANT,
        STATION,
        GTP,
        Column("date", "Дата", read_day_first),
        HOUR,
        Column("assumed", "Предполагаемая величина планового почасового производства, кВтч", KWH),
    ),
    key=("gtp", "date", "hour"),
)
OTHER_CAPACITY = Table(
    "other_capacity",
    "Мощность вне КОМ",
    (
        GTP,
        PARTICIPANT,
        Column("kind", "Вид договора", _KIND),
        Column("obligation", "Обязательство по поставке, МВт", MEGAWATTS),
        Column("limit", "Предельный объем, МВт", MEGAWATTS),
        Column("delivered", "Поставлено, МВт", MEGAWATTS),
        Column("price", "Цена, руб./МВт", cells.PRICE),
        Column("fine_rate", "Ставка штрафа", cells.RATE),
        Column("regulated", "Регулируемые договоры, МВт", MEGAWATTS, default=NO_MW),
        PRICE_ZONE.optional(""),
    ),
    key=("gtp",),
)
FREE_CONTRACTS = Table(
    "free_contracts",
    "Свободные договоры",
    (GTP, BUYER, Column("volume", "Объем, МВт", MEGAWATTS)),
    key=("gtp", "buyer"),
)
MARKET_HOURS = Table(
    "market_hours",
    "Часы РСВ и БР",
    (
        GTP,
        DATE,
        HOUR,
        Column("installed", "Установленная мощность, кВт·ч", KWH),
        Column("regulated", "Объем РД, кВт·ч", KWH),
        Column("planned", "Объем ППП, кВт·ч", KWH),
        Column("price", "Цена РСВ, руб./МВт·ч", Number(11, digits=6)),
        Column("decrease", "Отклонение вниз по собственной инициативе, кВт·ч", KWH, NO_KWH),
        Column("decrease_cost", "Стоимость отклонения, руб.", cells.MONEY, NO_MONEY),
        Column("state_regulation", "Второй этап госрегулирования", cells.yes_no, default=False),
    ),
    key=("gtp", "date", "hour"),
)
IMBALANCES = Table(
    "imbalances",
    "Небалансы",
    (
        GTP,
        MONTH,
        Column("day_ahead", "Небаланс РСВ к получению, руб.", SIGNED_MONEY),
        Column("day_ahead_base", "База небаланса РСВ, кВт·ч", KWH),
        Column("balancing", "Небаланс БР к оплате, руб.", SIGNED_MONEY),
        Column("balancing_base", "База небаланса БР, кВт·ч", KWH),
    ),
    key=("gtp", "month"),
)
_OF_CAPACITY = (LOST_CAPACITY, OTHER_CAPACITY, FREE_CONTRACTS)
_OF_ENERGY = (LOST_HOURS, MARKET_HOURS, IMBALANCES)
LOST_REVENUE_TABLES = (*_OF_CAPACITY, *_OF_ENERGY)


def read_claimed_month(tables: InputTables) -> ClaimedMonth:
    claims = read_claims(tables.source, CapacityTables.of(tables), tables.market)
    is_early = Stage.FINAL not in tables.stages and tables.asked_stage is None
    if is_early and (claims.capacity or claims.hours):
        tables.report.fault(
            tables.source.place, tr("has no final data yet, which lost revenue needs")
        )
    return ClaimedMonth(claims, capacity_month(tables) if claims.capacity else CapacityMonth())


def read_claims(source: Source, capacity: CapacityTables, market: MarketTables) -> Claims:
    report = source.report
    claimed, others, free = (source.read(table, required=False) for table in _OF_CAPACITY)
    hours, actual, imbalances = (source.read(table, source.has(LOST_HOURS)) for table in _OF_ENERGY)
    for rows in (claimed, others, hours, free):
        market.check_parties(rows, ["participant", "buyer"], report)
    _check_capacity(claimed, others, capacity, market, report)
    _check_shortfalls(claimed, others, capacity.zones, report)
    _check_free_contracts(free, claimed, capacity.generation, report)
    for place, row in imbalances.whole():
        if row["balancing"] < 0:
            report.note(
                place.at("balancing"), tr("is a sum received, which the method does not count")
            )
    _note_excluded_hours(actual, report)
    # A faulty row would be named again, as a missing hour.
    is_sound = all(r.found and len(r.whole()) == len(r.rows) for r in (hours, actual, imbalances))
    return Claims(
        capacity=[_capacity_claim(row) for _, row in claimed.whole()],
        other_capacity=[OtherCapacity(**row) for _, row in others.whole()],
        free_contracts=[FreeContract(**row) for _, row in free.whole()],
        hours=_joined(hours, actual, imbalances, report) if is_sound else [],
    )


def _note_excluded_hours(actual: Rows, report: Report) -> None:
    excluded: defaultdict[str, list[Place]] = defaultdict(list)
    for place, row in actual.whole():
        if row["state_regulation"]:
            excluded[row["gtp"]].append(place)
    for gtp, places in excluded.items():
        remark = tr(
            "the method does not count the marked hours of {gtp} ({hours} in all)",
            gtp=gtp,
            hours=len(places),
        )
        report.note(places[0].at("state_regulation"), remark)


def _capacity_claim(row: dict[str, Any]) -> CapacityClaim:
    return CapacityClaim(
        participant=row["participant"],
        gtp=row["gtp"],
        month=row["month"],
        delivered=row["delivered"],
        limit=row["limit"],
    )


def _hour_claim(row: dict[str, Any]) -> HourClaim:
    return HourClaim(
        participant=row["participant"],
        station=row["station"],
        gtp=row["gtp"],
        date=row["date"],
        hour=row["hour"],
        assumed=row["assumed"],
    )


def _market_hour(row: dict[str, Any]) -> MarketHour:
    return MarketHour(
        installed=row["installed"],
        regulated=row["regulated"],
        planned=row["planned"],
        price=row["price"],
        decrease=row["decrease"],
        decrease_cost=row["decrease_cost"],
        state_regulation=row["state_regulation"],
    )


def _imbalances(row: dict[str, Any]) -> Imbalances:
    return Imbalances(
        day_ahead=row["day_ahead"],
        day_ahead_base=row["day_ahead_base"],
        balancing=row["balancing"],
        balancing_base=row["balancing_base"],
    )


def _check_capacity(
    claimed: Rows, others: Rows, capacity: CapacityTables, market: MarketTables, report: Report
) -> None:
    plants = {row.get("gtp"): row for _, row in capacity.generation}
    for place, row in others.whole():
        if row["gtp"] in plants:
            report.fault(
                place.at("gtp"), tr("{gtp} is in generation too; keep one", gtp=row["gtp"])
            )
    points = {row.get("gtp"): row for _, row in others} | plants
    for place, row in claimed.whole():
        point = points.get(row["gtp"])
        if point is None:
            report.fault(
                place.at("gtp"), tr("{gtp} is not in generation or other_capacity", gtp=row["gtp"])
            )
        elif (owner := point.get("participant", row["participant"])) != row["participant"]:
            report.fault(
                place.at("participant"), tr("{gtp} belongs to {owner}", gtp=row["gtp"], owner=owner)
            )
        _check_volumes(place, row, point or {}, report)
        if market.settings and row["month"] != market.settings.period:
            report.fault(
                place.at("month"),
                tr("is not the input's period, {period}", period=market.settings.period),
            )


def _check_volumes(
    place: Place, claim: dict[str, Any], actual: dict[str, Any], report: Report
) -> None:
    """Fault a claim that passes its own limit, or is below the actual figures.

    The method covers only a fall in supply or in its limit (пп. 1.1.6, 2).
    """
    if claim["delivered"] > claim["limit"]:
        report.fault(
            place.at("delivered"),
            tr(
                "{volume} MW is above this row's limit of supply, {limit} MW",
                volume=claim["delivered"],
                limit=claim["limit"],
            ),
        )
    for name in ("delivered", "limit"):
        if actual.get(name) is not None and claim[name] < actual[name]:
            report.fault(
                place.at(name),
                tr(
                    "{volume} MW is below the actual {actual} MW of {gtp}; give the whole volume"
                    " that there would have been, not the part that was lost",
                    volume=claim[name],
                    actual=actual[name],
                    gtp=claim["gtp"],
                ),
            )


def _check_shortfalls(claimed: Rows, others: Rows, zones: Rows, report: Report) -> None:
    """Fault a claimed point that falls short of its regulated contracts and has no zone's price."""
    points, priced = claimed.known("gtp") or (), zones.known("zone") or ()
    for place, row in others.whole():
        if row["gtp"] not in points or row["delivered"] >= row["regulated"]:
            continue
        reason = tr(
            "{gtp} buys its shortfall under regulated contracts at the zone's price", gtp=row["gtp"]
        )
        if not row["zone"]:
            report.fault(place.at("zone"), tr("is needed: {reason}", reason=reason))
        elif row["zone"] not in priced:
            message = tr(
                "zone {zone} is not in the zones table, but {reason}; add the month's zones,"
                " generation and consumption",
                zone=row["zone"],
                reason=reason,
            )
            report.fault(place.at("zone"), message)


def _check_free_contracts(free: Rows, claimed: Rows, generation: Rows, report: Report) -> None:
    points = claimed.known("gtp") or ()
    for place, row in free.whole():
        if row["gtp"] not in points:
            message = tr("{gtp} is not in lost_capacity and is ignored", gtp=row["gtp"])
            report.warn(place.at("gtp"), message, kind="free-contract-of-no-claim")
    listed = sums_by_key((row["gtp"], row["volume"]) for _, row in free.whole())
    for place, row in generation.whole():
        if row["gtp"] in points and row["gtp"] in listed and row["delivered"] is not None:
            volume, room = listed[row["gtp"]], max(NO_MW, row["delivered"] - row["regulated"])
            if not min(volume, room) <= row["free"] <= volume:
                message = tr(
                    "is {free} MW, but free_contracts has {volume} for {gtp}",
                    free=row["free"],
                    volume=volume,
                    gtp=row["gtp"],
                )
                report.warn(place.at("free"), message, kind="free-contracts-disagree")


def _joined(
    hours: Rows, actual: Rows, imbalances: Rows, report: Report
) -> list[tuple[HourClaim, MarketHour, Imbalances]]:
    """Each claimed hour, with the market's data for it and its month's imbalances.

    On a day that is claimed, the two tables of hours must have the same hours.
    """
    days: defaultdict[tuple[str, date], dict[str, MarketHour]] = defaultdict(dict)
    for place, row in actual:
        days[row["gtp"], row["date"]][row["hour"]] = _market_hour(row)
        if row["decrease"] > row["planned"] or (row["decrease_cost"] and not row["decrease"]):
            report.fault(
                place.at("decrease"), tr("must be within planned, and above 0 to have a cost")
            )
    months = {
        (row["gtp"], row["month"].year, row["month"].month): _imbalances(row)
        for _, row in imbalances
    }
    joined: list[tuple[HourClaim, MarketHour, Imbalances]] = []
    claimed: defaultdict[tuple[str, date], set[str]] = defaultdict(set)
    lacking: set[tuple[str, int, int]] = set()
    for place, row in hours:
        gtp, day, hour = row["gtp"], row["date"], row["hour"]
        claimed[gtp, day].add(hour)
        if hour not in days[gtp, day]:
            report.fault(
                place.at("hour"),
                tr(
                    "{place} has no hour {hour} of {day} for {gtp}",
                    place=actual.place,
                    hour=hour,
                    day=day,
                    gtp=gtp,
                ),
            )
        elif month := months.get((gtp, day.year, day.month)):
            joined.append((_hour_claim(row), days[gtp, day][hour], month))
        else:
            lacking.add((gtp, day.year, day.month))
    for (gtp, day), own in claimed.items():
        if left := days[gtp, day].keys() - own:
            missing = tr(
                "has no hour {hours} of {day} for {gtp}; add it, or take it out of market_hours"
                " too",
                hours=", ".join(sorted(left)),
                day=day,
                gtp=gtp,
            )
            report.fault(hours.place, missing)
    for gtp, year, number in sorted(lacking):
        report.fault(
            imbalances.place,
            tr("has no row for {gtp} in {period}", gtp=gtp, period=Period(year, number)),
        )
    return joined
