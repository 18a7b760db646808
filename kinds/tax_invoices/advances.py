"""Rows for advance VAT invoices: one for each advance that a seller received."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from ...calc.charges import Nature
from ...calc.errors import Fault, InputError
from ...calc.market import Contract, Market
from ...calc.money import EXACT, MONEY_PLACES, NO_MONEY, Money, product, rounded
from ...calc.rates import VAT
from ...calc.reconciliation import Accounts, all_contracts
from ...calc.results import Results
from ...forms.citations import Citation, packed, printed
from ...language import tr
from ..bookkeeping.tables import PAYMENTS
from ..naming import first_few, place_in
from .goods import goods_of
from .issues import ADVANCE_INVOICE, InvoiceKey, Issue, issues_by_key
from .parties import file_id, require_details, signer_warnings
from .prepayments import Prepayment, named, payment_order, prepayments, unnumbered_orders

_TERM = timedelta(days=5)  # НК РФ, ст. 168, п. 3.


class AdvanceInvoice(NamedTuple):
    zone: str
    contract: str
    seller: str
    buyer: str
    invoice_number: str
    invoice_date: date
    paid_on: date
    goods: str
    vat_rate: str
    vat: Money
    total: Money
    made_on: date
    correction: int
    correction_line: str
    payments: str
    """Packed citations, as `payments_line` prints them."""
    payments_line: str
    file_id: str = ""


class _Received(NamedTuple):
    """The advances that one invoice is for."""

    contract: Contract
    invoice: Citation
    advances: list[Prepayment]

    @property
    def key(self) -> InvoiceKey:
        return InvoiceKey(ADVANCE_INVOICE, self.contract.seller, *self.invoice)


def advance_invoices(results: Results) -> list[AdvanceInvoice]:
    market, received = results.market, _received(results)
    codes = [code for each in received for code in (each.contract.seller, each.contract.buyer)]
    require_details(market, codes, tr("an advance invoice"))
    if faults := list(_faults(received)):
        raise InputError(faults)
    issues = issues_by_key(results)
    return [_row(each, issues.get(each.key), market) for each in received]


def advance_warnings(results: Results) -> list[Fault]:
    received = _received(results)
    if not received:
        message = tr(
            "calls for no advance invoice: each row is a refund, a payment after the period"
            " or of a debt, or one to a bankrupt seller"
        )
        return [Fault(place_in(PAYMENTS), message)]
    advances = [advance for each in received for advance in each.advances]
    sellers = [each.contract.seller for each in received]
    warnings = signer_warnings(results.market, sellers, tr("advance invoices"))
    warnings += unnumbered_orders(advances, tr("advance invoices"))
    if late := [a.payment for a in advances if a.invoice.day > a.payment.date + _TERM]:
        message = tr(
            "is more than {days} days after {payments} (НК РФ, ст. 168, п. 3)",
            days=_TERM.days,
            payments=first_few(late, named),
        )
        warnings.append(Fault(place_in(PAYMENTS, "invoice_date"), message))
    invoiced = {advance.payment for advance in advances}
    payments = results.of(Accounts).payments
    if idle := [each for each in payments if each.invoice and each not in invoiced]:
        message = tr(
            "is not issued for {payments}: it is no taxed advance of this period",
            payments=first_few(idle, named),
        )
        warnings.append(Fault(place_in(PAYMENTS, "invoice"), message))
    return warnings


def correction_line(issue: Issue) -> str:
    return printed([Citation(str(issue.correction), issue.made_on)] if issue.correction else [])


def _received(results: Results) -> list[_Received]:
    contracts = all_contracts(results)
    for charge in results.charges(Nature.DELIVERY):  # Only it tells a bilateral contract's goods.
        if charge.contract not in results.market.contracts:
            contracts[charge.contract] = contracts[charge.contract]._replace(product=charge.product)
    groups: defaultdict[tuple[str, Citation], list[Prepayment]] = defaultdict(list)
    for number, advances in sorted(prepayments(results).items()):
        if advances and number not in contracts:
            message = tr(
                "{contract} has no parties yet; its advance invoices come with the finals",
                contract=number,
            )
            raise InputError([Fault(place_in(PAYMENTS, "contract"), message)])
        for advance in advances:
            if not results.market.participants[contracts[number].seller].bankrupt:
                groups[number, advance.invoice].append(advance)
    return [
        _Received(contract=contracts[number], invoice=invoice, advances=advances)
        for (number, invoice), advances in groups.items()
    ]


def _faults(received: list[_Received]) -> Iterator[Fault]:
    first: dict[InvoiceKey, str] = {}
    for each in received:
        (number, day), contract = each.invoice, each.contract.number
        if first.setdefault(each.key, contract) != contract:
            message = tr(
                "{invoice} of {day} stands under both {first} and {second}; give each contract"
                " its own",
                invoice=number,
                day=day,
                first=first[each.key],
                second=contract,
            )
            yield Fault(place_in(PAYMENTS, "invoice"), message)
        for advance in each.advances:
            if day < advance.payment.date:
                yield Fault(
                    place_in(PAYMENTS, "invoice_date"),
                    tr("{day} is before {payment}", day=day, payment=named(advance.payment)),
                )


def _row(received: _Received, issue: Issue | None, market: Market) -> AdvanceInvoice:
    contract, (number, day), advances = received
    made_on = max(day, market.settings.issued_on or day)
    issue = issue or Issue(*received.key, correction=0, made_on=made_on)
    rate, total = VAT.at(market.period), sum((each.amount for each in advances), NO_MONEY)
    orders = list(dict.fromkeys(payment_order(each.payment) for each in advances))
    row = AdvanceInvoice(
        zone=contract.zone,
        contract=contract.number,
        seller=contract.seller,
        buyer=contract.buyer,
        invoice_number=number,
        invoice_date=day,
        paid_on=advances[0].payment.date,
        goods=goods_of(contract.product).name,
        vat_rate=f"{rate * 100:.0f}/{(1 + rate) * 100:.0f}",
        vat=rounded(EXACT.divide(product(total, rate), 1 + rate), MONEY_PLACES),
        total=total,
        made_on=issue.made_on,
        correction=issue.correction,
        correction_line=correction_line(issue),
        payments=packed(orders),
        payments_line=printed(orders),
    )
    return row._replace(file_id=file_id(issue, contract.buyer, row, market))
