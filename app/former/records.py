"""A month as the release had it: a field for each kind's records."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from typing import Any

from ...calc.bilateral import BilateralSale
from ...calc.capacity.records import CapacityMonth
from ...calc.creditors import CreditorRecords
from ...calc.former_tuples import as_released, as_whole
from ...calc.lost_revenue.month import ClaimedMonth
from ...calc.lost_revenue.records import Claims
from ...calc.must_run import MustRunSale
from ...calc.ncz.records import NonPriceMonth
from ...calc.reconciliation import Accounts
from ...kinds import (
    bilateral,
    bookkeeping,
    capacity,
    creditors,
    districts,
    lost_revenue,
    metering,
    must_run,
    ncz,
    top_ups,
)
from ...kinds.month.settling import Month

_CAPACITY_FIELDS = (
    "zones", "flow", "gas_connections", "refusals", "inflation", "december_selected",
    "surcharges", "must_run",
)  # fmt: skip
_NON_PRICE_FIELDS = ("positions", "schedules", "bilateral")
_MONTH_FIELDS = (
    "market", "stages", "capacity", "non_price", "payments", "balances", "claims", "meters",
    "net_flows", "inquiries", "debts", "answers", "given", "warnings",
)  # fmt: skip


@dataclass(frozen=True)
class CapacityWithMustRun(CapacityMonth):
    must_run: Sequence[MustRunSale] = ()


@dataclass(frozen=True)
class NonPriceWithBilateral(NonPriceMonth):
    bilateral: Sequence[BilateralSale] = ()


def with_must_run(month: CapacityMonth, sales: Sequence[MustRunSale]) -> CapacityWithMustRun:
    return CapacityWithMustRun(**_values(month, CapacityMonth), must_run=sales)


def with_bilateral(month: NonPriceMonth, sales: Sequence[BilateralSale]) -> NonPriceWithBilateral:
    return NonPriceWithBilateral(**_values(month, NonPriceMonth), bilateral=sales)


def no_sales(month: CapacityMonth | NonPriceMonth, name: str) -> tuple[()]:
    """`must_run` or `bilateral` of a record that was made without them."""
    return ()


def make_capacity(_: object, month: Any, /, *arguments: Any, **named: Any) -> None:
    _become(month, CapacityWithMustRun, _by_name(_CAPACITY_FIELDS, arguments, named))


def make_non_price(_: object, month: Any, /, *arguments: Any, **named: Any) -> None:
    _become(month, NonPriceWithBilateral, _by_name(_NON_PRICE_FIELDS, arguments, named))


def month_field(month: Month, name: str) -> Any:
    if name == "given":
        return month.kept_input
    return as_released(name, _by_field(dict(month.records))[name])


def make_month(today: Callable[..., None], month: Month, /, *arguments: Any, **named: Any) -> None:
    """Also serves `dataclasses.replace`, which gives today's fields along with the changed ones."""
    named = _by_name(_MONTH_FIELDS, arguments, named)
    if "given" in named:
        named["kept_input"] = named.pop("given")
    records = named.get("records", {})
    values: dict[str, Any] = {
        name: as_whole(name, named.pop(name, held)) for name, held in _by_field(records).items()
    }
    named["records"] = {**records, **_by_kind(values)}
    if values["capacity"].zones or values["non_price"].positions:
        named["has_trade"] = True
    today(month, **named)


def _by_field(records: dict[str, Any]) -> dict[str, Any]:
    accounts = records.get(bookkeeping.KIND.name, Accounts())
    inquiries, debts = records.get(creditors.KIND.name, ((), ()))
    claimed = records.get(lost_revenue.KIND.name)
    return {
        "capacity": with_must_run(
            records.get(capacity.KIND.name, CapacityMonth()), records.get(must_run.KIND.name, ())
        ),
        "non_price": with_bilateral(
            records.get(ncz.KIND.name, NonPriceMonth()), records.get(bilateral.KIND.name, ())
        ),
        "payments": accounts.payments,
        "balances": accounts.balances,
        "claims": claimed.claims if claimed else Claims(),
        "meters": records.get(metering.KIND.name, ()),
        "net_flows": records.get(districts.KIND.name, ()),
        "inquiries": inquiries,
        "debts": debts,
    }


def _by_kind(values: dict[str, Any]) -> dict[str, Any]:
    return {
        capacity.KIND.name: values["capacity"],
        must_run.KIND.name: values["capacity"].must_run,
        ncz.KIND.name: values["non_price"],
        bilateral.KIND.name: values["non_price"].bilateral,
        top_ups.KIND.name: None,
        bookkeeping.KIND.name: Accounts(
            payments=sorted(values["payments"]), balances=sorted(values["balances"])
        ),
        lost_revenue.KIND.name: ClaimedMonth(values["claims"], values["capacity"]),
        creditors.KIND.name: CreditorRecords(values["inquiries"], values["debts"]),
        metering.KIND.name: values["meters"],
        districts.KIND.name: values["net_flows"],
    }


def _values(record: Any, of_class: type[Any]) -> dict[str, Any]:
    return {each.name: getattr(record, each.name) for each in fields(of_class)}


def _by_name(
    order: Sequence[str], arguments: Sequence[Any], named: dict[str, Any]
) -> dict[str, Any]:
    if len(arguments) > len(order):
        raise TypeError(f"expected at most {len(order)} arguments")  # For programmers.
    return dict(**dict(zip(order, arguments, strict=False)), **named)


def _become(record: Any, wider: type[Any], values: dict[str, Any]) -> None:
    """Change the record's class, so that `dataclasses.replace` keeps the added field."""
    object.__setattr__(record, "__class__", wider)
    wider.__init__(record, **values)
