"""Rows for VAT invoices with a transfer act (УПД): a line for each charge of a delivery."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ...calc.assumptions import assume
from ...calc.charges import Charge, Nature
from ...calc.errors import NOWHERE, Fault, InputError, Note
from ...calc.market import Market
from ...calc.money import NO_MONEY, Money, Price
from ...calc.rates import VAT
from ...calc.reconciliation import Accounts, all_contracts
from ...calc.results import Results
from ...forms.citations import DASH, Citation, packed, printed
from ...forms.row_source import under_contract
from ...inputs.settings import SETTINGS
from ...language import tr
from ..naming import first_few, place_in
from .advances import correction_line
from .goods import goods_of
from .issues import ADVANCE_INVOICE, UPD, FirstRelease, InvoiceKey, Issue, issues_by_key
from .parties import file_id, require_details, signer_warnings
from .prepayments import Prepayment, closed_by, payment_order, prepayments, unnumbered_orders

_WITH_INVOICE, _TRANSFER_ONLY = 1, 2
_DUE_ON_WORKING_DAYS_FROM = date(2018, 11, 1)

DATED_BY_PERIOD = assume(
    "upd",
    "Договоры Д 11 и Д 12, п. 6.7",
    "УПД датируется последним днем периода и нумеруется по договору и периоду.",
    forms=[UPD],
)


class TaxInvoice(NamedTuple):
    """A line of goods, with the heading that all the lines of its УПД share."""

    zone: str
    contract: str
    seller: str
    buyer: str
    invoice_number: str
    goods: str
    unit: str
    unit_code: str
    volume: Decimal | None
    price: Price | None
    cost: Money
    vat_rate: str
    vat: Money | None
    total: Money
    file_id: str = ""
    contract_date: date | None = None
    invoice_date: date | None = None
    made_on: date | None = None
    status: int = _WITH_INVOICE
    correction: int = 0
    correction_line: str = DASH
    payments: str = ""
    """Packed citations, as are `advance_invoices`. Each has its printed line beside it."""
    payments_line: str = DASH
    advance_invoices: str = ""
    advance_invoices_line: str = DASH
    has_vat: bool = True
    """Whether any line of the УПД has VAT. It picks the layout's variant."""


class _Delivery(NamedTuple):
    """All that one УПД is for."""

    key: InvoiceKey
    charges: Sequence[Charge]
    closed: Sequence[Prepayment]


def tax_invoices(results: Results) -> list[TaxInvoice]:
    market, deliveries = results.market, _deliveries(results)
    charges = [charge for delivery in deliveries for charge in delivery.charges]
    require_details(market, (code for c in charges for code in (c.seller, c.buyer)), tr("a УПД"))
    if negative := sorted({c.contract for c in charges if min(c.cost, c.volume or 0) < 0}):
        message = tr(
            "a УПД cannot hold the negative delivery under {contracts}",
            contracts=first_few(negative),
        )
        raise InputError([Fault(NOWHERE, message)])
    contracts = all_contracts(results)
    issues, is_first_release = issues_by_key(results), FirstRelease in results.parts
    rows: list[TaxInvoice] = []
    for delivery in deliveries:
        signed_on = contracts[delivery.charges[0].contract].date
        is_taxed = is_first_release or any(charge.vat is not None for charge in delivery.charges)
        rows += _rows(delivery, signed_on, is_taxed, issues, market)
    return rows


def unnamed_signers(results: Results) -> list[Fault]:
    """A warning that lists the sellers with no signer, if there are any."""
    return signer_warnings(results.market, (c.seller for c in _invoiced(results)), "УПД")


def upd_warnings(results: Results) -> list[Fault]:
    deliveries = _deliveries(results)
    closed = (advance for delivery in deliveries for advance in delivery.closed)
    warnings = [*unnamed_signers(results), *unnumbered_orders(closed, "УПД")]
    overpaid = {row.contract for row in results.of(Accounts).balances if row.amount < 0}
    if carried := sorted(overpaid.intersection(each.charges[0].contract for each in deliveries)):
        message = tr(
            "the УПД of {contracts} name no payments of the opening overpayment",
            contracts=first_few(carried),
        )
        warnings.append(Note(NOWHERE, message))
    issued_on, last_day = results.market.settings.issued_on, results.market.period.last_day
    if deliveries and issued_on and issued_on < last_day:
        message = tr(
            "issued_on is {day}, so each УПД is made before its own date, {own_day}",
            day=issued_on,
            own_day=last_day,
        )
        warnings.append(Fault(place_in(SETTINGS), message))
    return warnings


def _invoiced(results: Results) -> list[Charge]:
    return under_contract(c for c in results.charges(Nature.DELIVERY) if c.volume or c.cost)


def _deliveries(results: Results) -> list[_Delivery]:
    period = results.market.period
    groups: defaultdict[tuple[str, str, str], list[Charge]] = defaultdict(list)
    for charge in _invoiced(results):
        groups[charge.seller, charge.contract, charge.buyer].append(charge)
    buyers = Counter((seller, contract) for seller, contract, _ in groups)
    advances = prepayments(results)
    deliveries: list[_Delivery] = []
    for (seller, contract, buyer), charges in groups.items():
        number = f"{contract}/{period.first_day:%Y%m}"
        if buyers[seller, contract] > 1:  # Two of a seller's invoices never share a number.
            number += f"/{buyer}"
        total = sum((charge.total for charge in charges), NO_MONEY)
        key = InvoiceKey(UPD, seller, number, period.last_day)
        deliveries.append(_Delivery(key, charges, closed_by(total, advances.get(contract, ()))))
    if FirstRelease in results.parts:
        issued = set(results.of(FirstRelease).keys)
        return [each._replace(closed=()) for each in deliveries if each.key in issued]
    return deliveries


def _rows(
    delivery: _Delivery,
    contract_date: date,
    is_taxed: bool,
    issues: Mapping[InvoiceKey, Issue],
    market: Market,
) -> list[TaxInvoice]:
    key, first = delivery.key, delivery.charges[0]
    issue = issues.get(key) or Issue(*key, correction=0, made_on=_day_of_issue(market))
    orders = list(dict.fromkeys(payment_order(each.payment) for each in delivery.closed))
    invoices = list(dict.fromkeys(_advance_invoices(delivery, issues))) if is_taxed else []
    rate = f"{VAT.at(market.period):.0%}"
    rows: list[TaxInvoice] = []
    for charge in delivery.charges:
        goods = goods_of(charge.product)
        is_measured = bool(charge.volume and charge.price)  # The format takes no zero for either.
        row = TaxInvoice(
            zone=first.zone,  # Or a contract that spans two zones would get two documents.
            contract=charge.contract,
            seller=charge.seller,
            buyer=charge.buyer,
            invoice_number=key.invoice_number,
            goods=goods.name,
            unit=goods.unit if is_measured else DASH,
            unit_code=goods.unit_code if is_measured else DASH,
            volume=charge.volume if is_measured else None,
            price=charge.price if is_measured else None,
            cost=charge.cost,
            vat_rate="без НДС" if charge.vat is None else rate,
            vat=charge.vat,
            total=charge.total,
            contract_date=contract_date,
            invoice_date=key.invoice_date,
            made_on=issue.made_on,
            status=_WITH_INVOICE if is_taxed else _TRANSFER_ONLY,
            correction=issue.correction,
            correction_line=correction_line(issue),
            payments=packed(orders),
            payments_line=printed(orders),
            advance_invoices=packed(invoices),
            advance_invoices_line=printed(invoices),
        )
        rows.append(row)
    # `has_vat` only sets the paper, so it is no part of the content that names the file.
    content = (v for row in rows for field, v in row._asdict().items() if field != "has_vat")
    name = file_id(issue, first.buyer, content, market)
    has_vat = any(row.vat is not None for row in rows)
    return [row._replace(file_id=name, has_vat=has_vat) for row in rows]


def _advance_invoices(
    delivery: _Delivery, issues: Mapping[InvoiceKey, Issue]
) -> Iterator[Citation]:
    """Those that the input numbers, and those that we numbered and did issue."""
    for advance in delivery.closed:
        key = InvoiceKey(ADVANCE_INVOICE, delivery.key.seller, *advance.invoice)
        if advance.payment.invoice or key in issues:
            yield advance.invoice


def _day_of_issue(market: Market) -> date:
    """The setting, or else the form's deadline (Договоры Д 11 и Д 12, п. 6.7)."""
    due = market.period.day(17, months_later=1)
    if market.period.first_day >= _DUE_ON_WORKING_DAYS_FROM:
        due = market.calendar.next_working(due)
    return market.settings.issued_on or due
