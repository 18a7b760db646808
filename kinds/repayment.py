"""The tables of `orem repay`: a debtor's obligations, and the rates of late fees.

Repayment is no part of a month, so it is no `Kind`.
"""

from decimal import Decimal
from pathlib import Path

from ..calc.errors import Fault
from ..calc.money import ONE
from ..calc.period import Period
from ..calc.repayment import LateFeeRate, Obligation
from ..inputs.market import CONTRACT
from ..inputs.plausibility.bounds import CONTRACT_SUM, NEEDLESS_PER_CENT, Bounds, Limit
from ..inputs.plausibility.figures import Review
from ..inputs.report import Report
from ..inputs.source import WORKBOOK_SUFFIXES, Source, read_lone_table
from ..inputs.tables import cells
from ..inputs.tables.cells import Number
from ..inputs.tables.dates import read_date, read_period
from ..inputs.tables.rows import Rows
from ..inputs.tables.table import Column, Table
from ..language import tr, tr_constant
from ..samples.debtor import invent_debtor
from .debt_kinds import DEBT_KIND, DEBT_KINDS
from .kind import Sample

CREDITOR = Column("creditor", "Кредитор", cells.text)
DUE = Column("due", "Дата платежа|Срок", read_date)
OWED = Column("amount", "Сумма, руб.|Задолженность, руб.", cells.MONEY)
LATE_FEE = Column("late_fee", "Пени", cells.yes_no, default=False)
PERIOD = Column("period", "Расчетный период|Период", read_period)

OBLIGATIONS = Table(
    "obligations",
    "Обязательства",
    (
        CREDITOR,
        CONTRACT,
        DEBT_KIND,
        DUE,
        OWED,
        LATE_FEE,
        PERIOD.optional(),
    ),
    key=("creditor", "contract", "kind", "late_fee", "period", "due"),
)
LATE_FEE_RATES = Table(
    "late_fee_rates",
    "Ставки пени",
    (
        Column("since", "С даты", read_date),
        Column("rate", "Ставка", cells.Share(cells.CELL_DIGITS, digits=0)),
        Column("divisor", "Делитель", Number(0, digits=4, positive=True), default=ONE),
    ),
    key=("since",),
)
REPAYMENT_TABLES = (OBLIGATIONS, LATE_FEE_RATES)


DEBTOR_SAMPLE = Sample(invent_debtor, Period(2018, 7), participants=9, fewest=1)

# From 1/360 of a yearly 2% to 1/130 of a yearly 130%.
DAILY_RATE = Bounds(
    least=Limit(Decimal("0.00005"), NEEDLESS_PER_CENT),
    most=Limit(
        Decimal("0.01"), tr_constant("a year's rate without its divisor, or per cent for a factor?")
    ),
    unit=tr_constant("a day"),
)


def check_slips(review: Review) -> None:
    review[OBLIGATIONS.name].within(CONTRACT_SUM, "amount")
    rates = review[LATE_FEE_RATES.name]
    rates.per(rates.largest_of("divisor"), "divisor", DAILY_RATE, "rate")


def check_spellings(debts: Rows, report: Report) -> None:
    """Warn of a creditor that is spelled in two ways, which would split its debts in two."""
    firsts: dict[str, tuple[int, str]] = {}
    for place, row in debts.whole():
        letters = "".join(filter(str.isalnum, cells.folded(row["creditor"])))
        number, first = firsts.setdefault(letters, (place.row, row["creditor"]))
        if first != row["creditor"]:
            advice = tr(
                "counts as another creditor than {first} of row {row}; spell them alike",
                first=first,
                row=number,
            )
            report.warn(place.at("creditor"), advice, kind="creditor-spelling")


def read_debtor(
    path: Path, rates_file: Path | None
) -> tuple[list[Obligation], list[LateFeeRate], list[Fault]]:
    """The obligations, the rates of late fees and the warnings.

    `path` is a folder or a workbook of the tables, or a file of the obligations alone.
    """
    report = Report()
    source = None
    if not path.is_file() or path.suffix.lower() in WORKBOOK_SUFFIXES:
        source = Source(path, (*REPAYMENT_TABLES, DEBT_KINDS), report)
    if source and (path.is_dir() or source.has(OBLIGATIONS)):
        obligations, rates = source.read(OBLIGATIONS), source.read(LATE_FEE_RATES, required=False)
    else:
        report = Report()
        obligations, rates = read_lone_table(path, OBLIGATIONS, report), None
    rates = read_lone_table(rates_file, LATE_FEE_RATES, report) if rates_file else rates
    check_spellings(obligations, report)
    check_slips(Review({each.table.name: each for each in (obligations, rates) if each}, report))
    report.raise_faults()
    return (
        obligations.records(Obligation),
        rates.records(LateFeeRate) if rates else [],
        report.warnings,
    )
