"""The tables that every settlement needs: participants, contracts and days off."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path

from ..calc.market import (
    ATS,
    CFR,
    PRICE_ZONES,
    Contract,
    Market,
    Participant,
    Product,
    Role,
    Settings,
    Side,
)
from ..calc.quick_records import maker_of
from ..calc.workdays import Calendar
from ..language import joined, tr
from .report import Report, did_you_mean
from .settings import SETTINGS, read_settings, settings_from
from .source import Source, read_lone_table
from .tables import cells
from .tables.cells import Choice
from .tables.dates import read_date
from .tables.rows import Rows, caseless_columns, refuse_duplicates
from .tables.table import Column, Table

_PRICE_ZONES = {"1": "1|eur|Европа|первая", "2": "2|sib|Сибирь|вторая"}
_NON_PRICE_ZONES = {
    "arkhangelsk": "arkhangelsk|Архангельск|Архангельская область",
    "kaliningrad": "kaliningrad|Калининград|Калининградская область",
    "komi": "komi|Коми|Республика Коми",
    "far_east": "far_east|Дальний Восток|ДВ",
}
_ANY_ZONE = Choice(_PRICE_ZONES | _NON_PRICE_ZONES)
PRICE_ZONE = Column("zone", "Ценовая зона|Зона", Choice(_PRICE_ZONES))
NON_PRICE_ZONE = Column("zone", "Неценовая зона|Зона", Choice(_NON_PRICE_ZONES))
ANY_ZONE = Column("zone", "Зона|Ценовая зона|Неценовая зона", _ANY_ZONE)
PARTICIPANT = Column("participant", "Участник|Код участника", cells.participant_code)
SELLER = Column("seller", "Продавец|Код продавца", cells.participant_code)
BUYER = Column("buyer", "Покупатель|Код покупателя", cells.participant_code)
CONTRACT = Column("contract", "Номер договора|Договор", cells.identifier)
GTP = Column("gtp", "Код ГТП|ГТП", cells.point_code)
SIDE = Column("side", "Сторона", Choice({Side.SELL: "sell|продажа", Side.BUY: "buy|покупка"}))
CONTRACT_DATE = Column("contract_date", "Дата договора", read_date)
YEAR = Column("year", "Год поставки|Год", cells.year)
LOT_GTP = Column("gtp", "Код ГТП|ГТП", cells.point_code, default="")
_PRODUCT = Choice(
    {
        Product.CAPACITY: "capacity|мощность",
        Product.ENERGY: "energy|электроэнергия|энергия",
        Product.FLOW: "flow|переток",
    }
)
PRODUCT = Column("product", "Товар|Продукт", _PRODUCT, default=Product.CAPACITY)
_ROLE = Choice({Role.FSK: "fsk|ФСК", Role.SINGLE_BUYER: "single_buyer|единый закупщик|ЕЗ"})

PARTICIPANTS = Table(
    "participants",
    "Участники",
    (
        Column("code", "Код участника|Код", cells.participant_code),
        Column("name", "Наименование|Краткое наименование|Наименование участника", cells.text),
        Column("role", "Роль", _ROLE, default=Role.ORDINARY),
        Column("bankrupt", "Банкрот", cells.yes_no, default=False),
        Column("no_advance", "Без аванса", cells.yes_no, default=False),
        Column("email", "Электронная почта|Почта|e-mail", cells.email, default=""),
        Column("full_name", "Полное наименование", cells.text, default=""),
        Column("inn", "ИНН", cells.inn, default=""),
        Column("kpp", "КПП", cells.kpp, default=""),
        Column("address", "Адрес", cells.text, default=""),
        Column("addressee", "Наименование в родительном падеже", cells.text, default=""),
        Column("signer", "Подписант", cells.person, default=""),
        Column("edo_id", "Идентификатор ЭДО", cells.edo_id, default=""),
        Column("ogrn", "ОГРН", cells.ogrn, default=""),
    ),
    key=("code",),
)

CONTRACTS = Table(
    "contracts",
    "Договоры",
    (
        Column("number", "Номер договора|Номер", cells.identifier),
        Column("date", "Дата договора|Дата", read_date),
        ANY_ZONE,
        SELLER,
        BUYER,
        LOT_GTP,
        PRODUCT,
        YEAR.optional(),
        Column("until", "Действует по|Дата прекращения", read_date, default=None),
    ),
    key=("number",),
)

DAYS_OFF = Table(
    "days_off",
    "Нерабочие дни",
    (
        Column("date", "Дата", read_date),
        Column("working", "Рабочий день", cells.yes_no, default=False),
    ),
    key=("date",),
)

MARKET_TABLES = (SETTINGS, PARTICIPANTS, CONTRACTS, DAYS_OFF)


@dataclass(frozen=True)
class MarketTables:
    """The common tables as read, faulty rows included."""

    settings: Settings | None
    participants: Rows
    contracts: Rows
    days_off: Rows

    def market(self) -> Market:
        """The records of these tables. Call it only when no fault was found."""
        assert self.settings is not None
        return Market(
            settings=self.settings,
            participants={p.code: p for p in sorted(self.participants.records(Participant))},
            contracts={c.number: c for c in self.contracts.records(maker_of(Contract))},
            calendar=_calendar(self.days_off),
            contracts_place=self.contracts.place,
        )

    def check_parties(self, rows: Rows, names: Iterable[str], report: Report) -> None:
        """Fault each code in the named columns that is no participant's.

        One that differs from a participant's only in case is given that spelling.
        """
        codes = self.participants.known("code")
        if codes is None:
            return
        codes |= {ATS, CFR}  # Only a column of results that may hold an operator lets one through.
        spellings = {code.upper(): code for code in codes}

        @cache
        def hint(code: str) -> str:
            return did_you_mean(code, codes)

        for name in names:
            for place, row in rows:
                code = row.get(name)
                if not code or code in codes:
                    continue
                if code.upper() in spellings:
                    row[name] = spellings[code.upper()]
                else:
                    report.fault(
                        place.at(name),
                        tr(
                            "unknown participant {code}{hint}; add it to the participants table",
                            code=code,
                            hint=hint(code),
                        ),
                    )

    def check_contracts(self, rows: Rows, report: Report, zones: Collection[str] = ()) -> None:
        """Fault each `contract` that is unknown or, if `zones` is given, of another zone."""
        if not rows.rows or self.contracts.known("number") is None:
            return
        zone_of = {row.get("number"): row.get("zone") for _, row in self.contracts}
        for place, row in rows:
            number = row.get("contract")
            if number and number not in zone_of:
                report.fault(
                    place.at("contract"),
                    tr("{number} is not in the contracts table", number=number),
                )
            elif number and zones and zone_of[number] not in (None, *zones):
                report.fault(
                    place.at("contract"),
                    tr(
                        "{number} is not of zone {zones}",
                        number=number,
                        zones=joined(", ", map(_ANY_ZONE.shown, zones)),
                    ),
                )


def read_market(
    source: Source,
    needs_contracts: bool = True,
    needs_parties: bool = True,
    *,
    stored_as: Callable[[Table], Table] = lambda table: table,
    gone: Collection[str] = (),
) -> MarketTables:
    """The common tables, read and checked.

    `gone` are contracts kept only for a refund, so another may have taken the place of one.
    """
    report = source.report
    tables = MarketTables(
        settings=settings_from(read_settings(source.read(stored_as(SETTINGS)), report)),
        participants=source.read(stored_as(PARTICIPANTS), required=needs_parties),
        contracts=source.read(stored_as(CONTRACTS), required=needs_contracts),
        days_off=source.read(stored_as(DAYS_OFF), required=False),
    )
    _check_participants(tables.participants, report)
    tables.check_parties(tables.contracts, ("seller", "buyer"), report)
    _check_contracts(tables.contracts, tables.settings, gone, report)
    return tables


def _check_participants(participants: Rows, report: Report) -> None:
    holders: dict[Role, int] = {}
    for place, row in participants:
        role = row.get("role")
        if role and (first := holders.setdefault(role, place.row)) != place.row:
            report.fault(
                place.at("role"),
                tr(
                    "the market has one {role}, and row {first} is it",
                    role=_ROLE.shown(role),
                    first=first,
                ),
            )


def _check_contracts(
    contracts: Rows, settings: Settings | None, gone: Collection[str], report: Report
) -> None:
    start = settings.period.first_day if settings else date.min
    live = [
        row
        for row in contracts
        if (row.values.get("until") or start) >= start and row.values.get("number") not in gone
    ]
    lot_and_parties = ("zone", "product", "year", "gtp", "seller", "buyer")
    refuse_duplicates(
        live, lot_and_parties, report, caseless_columns(contracts.table), contracts.table
    )
    energy, flow = Product.ENERGY, Product.FLOW  # An enum is slow to look a member up in.
    for place, row in contracts.whole():
        if row["until"] and row["until"] < row["date"]:
            report.fault(place.at("until"), tr("is before the date of the contract"))
        if row["seller"] == row["buyer"]:
            report.fault(
                place.at("buyer"), tr("is the seller too; own consumption needs no contract")
            )
        in_price_zone = row["zone"] in PRICE_ZONES
        if row["product"] is (energy if in_price_zone else flow):
            report.fault(
                place.at("product"),
                tr(
                    "zone {zone} has no {product} contracts",
                    zone=_ANY_ZONE.shown(row["zone"]),
                    product=_PRODUCT.shown(row["product"]),
                ),
            )
        if row["gtp"] and (not in_price_zone or row["product"] is flow):
            report.fault(
                place.at("gtp"), tr("a contract of a non-price zone or a flow names no point")
            )


def read_calendar(file: Path) -> Calendar:
    """A days_off table by itself."""
    report = Report()
    rows = read_lone_table(file, DAYS_OFF, report)
    report.raise_faults()
    return _calendar(rows)


def _calendar(days_off: Rows) -> Calendar:
    return Calendar({day["date"]: day["working"] for _, day in days_off})
