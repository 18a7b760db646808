"""Top-ups and refunds: the finals of capacity and of the non-price zones, less their advances."""

from collections.abc import Iterator

from ..calc.market import Stage
from ..calc.payments import payment_dates
from ..calc.period import Period
from ..calc.results import Results
from ..calc.top_ups import TopUp, TopUpResults, settle_top_ups
from ..calc.workdays import Calendar
from ..forms.row_source import RowSource, under_contract
from ..inputs.market import ANY_ZONE
from ..inputs.tables.cells import SIGNED_MONEY
from ..language import tr_constant
from .columns import PARTIES, PAYMENT_DATE, column, result_table
from .kind import Event, InputTables, Kind, Output

_RESULTS = result_table(
    "settlements",
    ANY_ZONE,
    *PARTIES,
    PAYMENT_DATE,
    column("vat", SIGNED_MONEY).optional(),
    column("total", SIGNED_MONEY),
)


def _read_nothing(_: InputTables) -> None:
    return None


def _rows(results: Results) -> list[TopUp]:
    return under_contract(results.of(TopUpResults).settlements)


def _events(period: Period, calendar: Calendar) -> Iterator[Event]:
    yield Event(
        date=period.day(17, months_later=1),
        kind="deadline",
        form=None,
        what=tr_constant("ЦФР determines top-ups and refunds"),
        clause="Регламент 16, п. 13.1.8",
    )
    dates = payment_dates(period, calendar)
    for day, what in (
        (dates.first_advance, tr_constant("First advance")),
        (dates.second_advance, tr_constant("Second advance")),
        (dates.final, tr_constant("Top-ups, refunds, fines and refusal sums")),
    ):
        yield Event(
            date=day, kind="payment", form=None, what=what, clause="Регламент 16, п. 13.1.2"
        )


KIND = Kind(
    name="Top-ups",
    inputs=[],
    read=_read_nothing,
    settle=settle_top_ups,
    is_traced=True,
    results=TopUpResults,
    outputs=[Output(_RESULTS, TopUp, Stage.FINAL)],
    sources={"settlements": RowSource(TopUp, _rows)},
    events=_events,
)
