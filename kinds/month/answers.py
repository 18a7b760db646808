"""Tables whose rows go into a form as they are, such as an application's."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from functools import cache
from typing import Any, NamedTuple

from ...forms.form import DateOrder
from ...inputs.market import MarketTables
from ...inputs.report import Report
from ...inputs.source import Source
from ...inputs.tables.rows import Row, Rows
from ...inputs.tables.table import Table
from ...language import tr
from ..naming import column_of


class AnswerTable(NamedTuple):
    table: Table
    form: str
    per: tuple[str, ...]
    """The rows that share these columns make one document."""
    once: tuple[str, ...]
    """Columns that a document shows once, so that its rows must agree on them."""
    details: tuple[str, ...]
    """Columns of the participants table that the form needs."""
    is_in_force: Callable[[date], bool]
    splits: bool = False
    """Whether rows that disagree on a column of `once` make separate documents."""
    date_order: tuple[DateOrder, ...] = ()

    @property
    def by_number(self) -> Table:
        """The table as a sheet or a file may also be called: by its form's number."""
        return replace(self.table, caption=f"Форма {self.form}")


def read_answers(
    source: Source, tables: Iterable[AnswerTable], market: MarketTables
) -> dict[str, list[Any]]:
    answers: dict[str, list[Any]] = {}
    for each in tables:
        if source.has(each.table):
            rows = source.read(each.table)
            market.check_parties(rows, ["participant"], source.report)
            _check(each, rows, market, source.report)
            answers[each.table.name] = [_answer(row) for _, row in rows.whole()]
    return answers


def _answer(row: dict[str, Any]) -> Any:
    return _record(tuple(row))(**row)


@cache
def _record(names: tuple[str, ...]) -> Any:
    """A NamedTuple with these fields. A form's declaration names them, so no type is known."""
    make: Any = NamedTuple
    record = make("Answer", [(name, Any) for name in names])
    record.__reduce__ = _pickled
    return record


def _pickled(answer: Any) -> tuple[object, ...]:
    """How to build an answer again in a worker process, which lacks its class."""
    return _answer, (answer._asdict(),)


def _check(each: AnswerTable, rows: Rows, market: MarketTables, report: Report) -> None:
    firsts: dict[tuple[object, ...], Row] = {}
    for place, row in rows.whole():
        if not each.is_in_force(row["date"]):
            report.fault(
                place.at("date"),
                tr("form {form} has no edition on {day}", form=each.form, day=row["date"]),
            )
        _check_dates(each, Row(place, row), report)
        first_place, first = firsts.setdefault(tuple(map(row.get, each.per)), Row(place, row))
        for name in each.once:
            if row[name] == first[name]:
                continue
            if each.splits:
                report.warn(
                    place.at(name),
                    tr(
                        "differs from row {row}, so the two make separate documents",
                        row=first_place.row,
                    ),
                )
            else:
                report.fault(
                    place.at(name),
                    tr("differs from row {row}, of the same document", row=first_place.row),
                )
    named = rows.known("participant") or ()
    for place, party in market.participants:
        if party.get("code") not in named:
            continue
        for name in each.details:
            if party.get(name) == "":
                report.fault(
                    place.at(name), tr("is empty, but form {form} needs it", form=each.form)
                )


def _check_dates(each: AnswerTable, answer: Row, report: Report) -> None:
    place, row = answer
    for order in each.date_order:
        earlier, later = row[order.earlier], row[order.later]
        if earlier is None or later is None:
            continue
        if later < earlier or (later == earlier and not order.may_coincide):
            column = column_of(each.table, order.earlier).title
            if order.may_coincide:
                message = tr(
                    "{later} must be on or after {column}, which is {earlier}",
                    later=later,
                    column=column,
                    earlier=earlier,
                )
            else:
                message = tr(
                    "{later} must be after {column}, which is {earlier}",
                    later=later,
                    column=column,
                    earlier=earlier,
                )
            report.fault(place.at(order.later), message)
