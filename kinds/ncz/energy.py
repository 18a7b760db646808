"""Purchase and commission contracts for energy: their table, its checks and their results."""

from ...calc.market import Side, Stage
from ...calc.money import NO_MONEY
from ...calc.ncz.records import EnergyContract
from ...calc.ncz.results import EnergyAdvance, EnergyFinal
from ...inputs.market import NON_PRICE_ZONE, PARTICIPANT, SIDE
from ...inputs.tables import cells
from ...inputs.tables.dates import read_date
from ...inputs.tables.table import Column, Table
from ...language import tr
from ..columns import COST, column, columns, result_table
from ..kind import InputTables, Output

ENERGY_CONTRACTS = Table(
    "energy_contracts",
    "Договоры на электроэнергию НЦЗ",
    (
        NON_PRICE_ZONE,
        Column("number", "Номер договора", cells.identifier),
        Column("date", "Дата договора", read_date),
        PARTICIPANT,
        SIDE,
        Column("first_advance", "Аванс на 14-е число, руб.", cells.MONEY, default=NO_MONEY),
        Column("second_advance", "Аванс на 28-е число, руб.", cells.MONEY, default=NO_MONEY),
        Column("volume", "Объем, кВт·ч", cells.KWH, default=None),
        Column("cost", "Стоимость, руб.", cells.MONEY, default=None),
    ),
    key=("zone", "number"),
)

# A column named `contract` would have to hold a number of the contracts table.
_CONTRACT = (
    NON_PRICE_ZONE,
    SIDE,
    PARTICIPANT,
    column("energy_contract", cells.identifier),
    column("concluded_on", read_date),
)
_KEY = ("zone", "energy_contract")
_ADVANCES = result_table(
    "ncz_energy_advances", *_CONTRACT, *columns(cells.MONEY, "first_cost", "second_cost"), key=_KEY
)
_FINALS = result_table("ncz_energy_finals", *_CONTRACT, column("volume", cells.KWH), COST, key=_KEY)
OUTPUTS = (
    Output(_ADVANCES, EnergyAdvance, Stage.ADVANCE),
    Output(_FINALS, EnergyFinal, Stage.FINAL),
)


def read_energy_contracts(tables: InputTables) -> list[EnergyContract]:
    market, report = tables.market, tables.report
    contracts = tables.rows(ENERGY_CONTRACTS)
    market.check_parties(contracts, ["participant"], report)
    barred = {row.get("code") for _, row in market.participants if row.get("no_advance")}
    for place, row in contracts.whole():
        if market.settings and row["date"] > market.settings.period.last_day:
            report.fault(
                place.at("date"), tr("is after the period, {period}", period=market.settings.period)
            )
        if bool(row["volume"]) != bool(row["cost"]):
            report.fault(
                place.at("cost"),
                tr("{name} needs a volume and a cost, or neither", name=row["number"]),
            )
        elif Stage.FINAL in tables.stages and row["volume"] is None and row["cost"] is None:
            report.warn(
                place.at("cost"),
                tr("is empty, so registry 38.13а omits {contract}", contract=row["number"]),
            )
        if row["side"] is Side.SELL and row["participant"] in barred:
            for name in ("first_advance", "second_advance"):
                if row[name]:
                    report.warn(place.at(name), tr("is listed as given, though marked no_advance"))
    return list(contracts.records(EnergyContract))
