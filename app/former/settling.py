"""The release's steps of settling, each of which took the results so far and added to them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...calc import bilateral, must_run
from ...calc.capacity import month as capacity_month
from ...calc.capacity.issued import UNDELIVERED_IS_LISTED
from ...calc.capacity.records import CapacityMonth, ZoneMonth
from ...calc.capacity.results import CapacityResults, Fine
from ...calc.capacity.rows import ContractRows
from ...calc.context import Context
from ...calc.contract_rows import Final
from ...calc.contracts import ContractBook
from ...calc.lost_revenue.records import CapacityLoss, Claims
from ...calc.market import Lot, Product, Stage
from ...calc.matrix import Delivery, nothing_delivered
from ...calc.money import NO_MW
from ...calc.ncz import month as non_price_month
from ...calc.results import KindResults, Results
from .records import CapacityWithMustRun, NonPriceWithBilateral


def settle_capacity(results: Results, capacity: CapacityWithMustRun, book: ContractBook) -> Results:
    context = _context(results, book)
    return _added(
        context,
        capacity_month.settle_capacity(capacity, context),
        must_run.settle_must_run(capacity.must_run, context),
    )


def settle_non_price_zones(
    results: Results, month: NonPriceWithBilateral, book: ContractBook
) -> Results:
    context = _context(results, book)
    results = _added(context, non_price_month.settle_non_price_zones(month, context))
    if Stage.FINAL not in results.stages:
        return results
    return results.with_part(bilateral.settle_bilateral(month.bilateral, context))


def capacity_losses(
    today: Callable[..., Iterator[CapacityLoss]],
    claims: Claims,
    month: CapacityMonth,
    actual: Results,
) -> Iterator[CapacityLoss]:
    return today(claims, month, actual.of(CapacityResults), actual.market)


def finals(
    today: Callable[..., Iterator[Final]],
    rows: ContractRows,
    month: ZoneMonth,
    cells: Mapping[tuple[Lot, str], Delivery],
    advanced: Iterable[tuple[Lot, str]] = (),
    fines: Sequence[Fine] = (),
    product: Product = Product.CAPACITY,
) -> Iterator[Final]:
    """A contract with nothing delivered is listed only if it had an advance."""
    undelivered = dict.fromkeys(advanced, nothing_delivered(NO_MW, UNDELIVERED_IS_LISTED))
    return today(rows, month, {**undelivered, **cells}, fines=fines, product=product)


def must_run_method(rows: Any, name: str) -> Callable[[must_run.MustRunSale], must_run.MustRun]:
    """`ContractRows.must_run`."""
    context = _context(Results(rows._market, (Stage.FINAL,)), rows._book)
    return lambda sale: must_run.settle_must_run([sale], context).must_run[0]


def _context(results: Results, book: ContractBook) -> Context:
    return Context(results, book, refunds_undelivered=Stage.FINAL in results.stages)


def _added(context: Context, *parts: KindResults) -> Results:
    results = context.results
    for part in parts:
        held = results.of(type(part))
        tables = {name: [*getattr(held, name), *rows] for name, rows in vars(part).items()}
        results = results.with_part(replace(held, **tables))
    return results.with_warnings(context.warnings)
