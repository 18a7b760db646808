"""The tables of the creditors' registry: Совет рынка's inquiries, and the debts."""

from ...calc.creditors import AGREEMENTS, CreditorRecords, Debt, Ground, Inquiry
from ...inputs.market import CONTRACT, PARTICIPANT
from ...inputs.tables import cells
from ...inputs.tables.cells import Choice
from ...inputs.tables.dates import read_date, read_period
from ...inputs.tables.table import Column, Table
from ...language import tr
from ..kind import InputTables
from ..repayment import CREDITOR, DUE, LATE_FEE, OWED, PERIOD, check_spellings

_GROUND = Choice(
    {
        Ground.AGREEMENT: "agreement|соглашение",
        Ground.GRID_COMPANY: "grid_company|ТСО",
        Ground.UPDATE: "update|актуализация",
    }
)

INQUIRIES = Table(
    "inquiries",
    "Запросы о задолженности",
    (
        PARTICIPANT,
        Column("date", "Дата ответа|Дата", read_date),
        Column("ground", "Основание", _GROUND),
        Column("last_period", "Последний закрытый период", read_period),
        Column("counted_from", "Дата начала срока", read_date, default=None),
    ),
    key=("participant", "date"),
)
DEBTS = Table(
    "debts",
    "Задолженность",
    (
        PARTICIPANT,
        CREDITOR,
        CONTRACT,
        PERIOD,
        DUE,
        OWED,
        LATE_FEE,
        Column("rescheduled", "Срок изменен", cells.yes_no, default=False),
        Column("paid_on", "Дата оплаты", read_date, default=None),
    ),
    key=("participant", "creditor", "contract", "late_fee", "paid_on", "period", "due"),
)
CREDITOR_TABLES = (INQUIRIES, DEBTS)


def read_creditors(tables: InputTables) -> CreditorRecords:
    """The inquiries and the debts.

    Either table requires the other, so that a forgotten table does not pass for no debts.
    """
    source, market = tables.source, tables.market
    needed = any(map(source.has, CREDITOR_TABLES))
    inquiries, debts = (source.read(table, needed) for table in CREDITOR_TABLES)
    for rows in (inquiries, debts):
        market.check_parties(rows, ["participant"], source.report)
    check_spellings(debts, source.report)
    since, until = AGREEMENTS
    for place, row in inquiries.whole():
        if row["ground"] is Ground.AGREEMENT and not since <= row["date"] <= until:
            source.report.fault(
                place.at("ground"),
                tr("agreement holds only from {since} to {until}", since=since, until=until),
            )
        if row["last_period"].last_day >= row["date"]:
            source.report.fault(
                place.at("last_period"), tr("is not over by the date of the answer")
            )
        if row["counted_from"] and row["counted_from"] > row["date"]:
            source.report.fault(place.at("counted_from"), tr("is after the date of the answer"))
    return CreditorRecords(
        inquiries=[Inquiry(**row) for _, row in inquiries.whole()],
        debts=[Debt(**row) for _, row in debts.whole()],
    )
