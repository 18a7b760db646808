"""Must-run capacity (вынужденный режим): registry 40.1 from ready volumes and costs."""

from ..calc.market import Stage
from ..calc.must_run import PRICED_BY_ROW, MustRun, MustRunResults, MustRunSale, settle_must_run
from ..calc.period import Period
from ..calc.results import Results
from ..forms.row_source import RowSource, under_contract
from ..inputs.market import BUYER, CONTRACT, CONTRACT_DATE, PRICE_ZONE, SELLER
from ..inputs.plausibility.bounds import CAPACITY_COST, POINT_MW
from ..inputs.plausibility.figures import Review
from ..inputs.report import Report
from ..inputs.tables import cells
from ..inputs.tables.cells import MEGAWATTS, MONEY
from ..inputs.tables.rows import Row, Rows
from ..inputs.tables.table import Column, Table
from ..language import tr
from ..samples.must_run import invent_must_run
from .columns import PAYMENT_DATE, PRICE, TOTAL, VAT, result_table
from .kind import InputTables, Kind, Output, Sample

MUST_RUN = Table(
    "must_run",
    "Вынужденный режим",
    (
        PRICE_ZONE,
        CONTRACT,
        CONTRACT_DATE,
        SELLER,
        BUYER,
        Column("gtp_name", "ГТП генерации", cells.text),
        Column("buyer_gtp_name", "ГТП потребления", cells.text),
        Column("volume", "Объем, МВт", MEGAWATTS),
        Column("cost", "Стоимость без НДС, руб.|Стоимость, руб.", MONEY),
    ),
    key=("contract", "gtp_name", "buyer_gtp_name"),
)


def read_must_run(tables: InputTables) -> list[MustRunSale]:
    rows = tables.rows(MUST_RUN)
    tables.market.check_parties(rows, ["seller", "buyer"], tables.report)
    _check_must_run(rows, tables.report)
    return rows.records(MustRunSale)


def _check_must_run(must_run: Rows, report: Report) -> None:
    firsts: dict[str, Row] = {}
    for place, row in must_run.whole():
        first_place, first = firsts.setdefault(row["contract"], Row(place, row))
        for name in ("zone", "contract_date", "seller", "buyer"):
            if row[name] != first[name]:
                report.fault(
                    place.at(name),
                    tr("differs from row {row}, of one contract", row=first_place.row),
                )
        if row["cost"] and not row["volume"]:
            report.fault(place.at("volume"), tr("is zero, but there is a cost"))


def _check_slips(review: Review) -> None:
    sales = review[MUST_RUN.name]
    sales.within(POINT_MW, "volume")
    sales.per(sales.largest_of("volume"), "volume", CAPACITY_COST, "cost")


def _rows(results: Results) -> list[MustRun]:
    return under_contract(results.of(MustRunResults).must_run)


_RESULTS = result_table(
    "must_run", *MUST_RUN.columns, PRICE, VAT, TOTAL, PAYMENT_DATE, key=MUST_RUN.key
)

KIND = Kind(
    name="Must-run capacity",  # Not a message.
    caption="Вынужденный режим",
    inputs=[MUST_RUN],
    subjects=[MUST_RUN],
    read=read_must_run,
    slips=[_check_slips],
    settle=settle_must_run,
    is_traced=True,
    assumptions=[PRICED_BY_ROW],
    results=MustRunResults,
    outputs=[Output(_RESULTS, MustRun, Stage.FINAL)],
    sources={"must_run": RowSource(MustRun, _rows)},
    samples={"must-run": Sample(invent_must_run, Period(2018, 7), participants=6, fewest=2)},
)
