"""Rows for reconciliation acts."""

import datetime
import uuid
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...calc.errors import NOWHERE, Fault, Note, OremError
from ...calc.market import Contract, Market, Participant
from ...calc.money import NO_MONEY, Money
from ...calc.reconciliation import Accounts, Entry, Event, accounts, all_contracts
from ...calc.results import Results
from ...forms.citations import DASH
from ...forms.display import display, period_in_words
from ...forms.layout import Kind
from ...inputs.settings import SETTINGS
from ...language import tr, tr_constant
from ..naming import first_few, place_in
from . import wording

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "orem-forms.act")
_DUE_DAY = 17
_DUE_ON_WORKING_DAY_SINCE = datetime.date(2018, 11, 1)
_PAPER_ONLY = ("seller_printed_inn", "buyer_printed_inn")
_DOCUMENT_NAMES = {
    Event.OPENING: "Акт сверки",
    Event.PAYMENT: "Платежный документ",
    Event.DELIVERY: "Универсальный передаточный документ",
}
# The limits of the tax service's format.
_COMPANY_INN_DIGITS = 10
_LONGEST_NUMBER, _LONGEST_OPERATION, _LONGEST_NAME = 50, 500, 1000
_EMPTY = tr_constant("is empty")
_OF_A_PERSON = tr_constant("is a person's, not a company's,")
_TOO_LONG = tr_constant("is over {most} characters", most=_LONGEST_NAME)


class ActLine(NamedTuple):
    """An act's opening balance, or one of the operations that follow it."""

    zone: str
    contract: str
    seller: str
    buyer: str
    date: datetime.date
    reason: str
    charged: Money | None
    paid: Money | None
    balance: Money
    closing_date: datetime.date
    conclusion: str
    contract_date: datetime.date = datetime.date.min
    seller_debit: Money | None = None
    """These four hold the opening balance too. The buyer's mirror the seller's."""
    seller_credit: Money | None = None
    buyer_debit: Money | None = None
    buyer_credit: Money | None = None
    debit: Money | None = None
    """The seller's, of operations only, so their sums are the turnovers."""
    credit: Money | None = None
    closing_debit: Money | None = None
    """The seller's, in the last line only."""
    closing_credit: Money | None = None
    closing_in_words: str = ""
    has_remark: bool = False
    remark: str = ""
    document_name: str = ""
    document_number: str = ""
    act_number: str = ""
    made_on: datetime.date = datetime.date.min
    seller_ogrn: str = ""
    buyer_ogrn: str = ""
    has_xml: bool = False
    file_id: str = ""
    seller_printed_inn: str = DASH
    """A dash if the party has none: a paper act can do without it."""
    buyer_printed_inn: str = DASH


def act_lines(results: Results) -> list[ActLine]:
    recorded = results.of(Accounts)
    if not recorded.payments and not recorded.balances:
        raise OremError(tr("a reconciliation act needs rows in a payments or a balances table"))
    return [line for act in _acts(results) for line in _with_file(act, results.market)]


def act_warnings(results: Results) -> list[Fault]:
    """Why some acts have no XML or no signer, and which run past the month or their day."""
    market, acts = results.market, list(_acts(results))
    codes = sorted({code for act in acts for code in (act[0].seller, act[0].buyer)})
    lacking: dict[tuple[str, str], list[str]] = {}
    for code in codes:
        for column, fault in _unfit_details(market.participants[code]):
            lacking.setdefault((column, fault), []).append(code)
    table = market.participants[codes[0]].place._replace(row=0) if codes else NOWHERE
    warnings = [
        Fault(
            table.at(column),
            tr(
                "{fault} for {parties}, so their acts have no XML",
                fault=fault,
                parties=first_few(parties),
            ),
        )
        for (column, fault), parties in lacking.items()
    ]
    if long := [act[0].contract for act in acts if _has_long_text(act)]:
        message = tr(
            "the acts of {contracts} have no XML, which holds {number} characters of a"
            " contract's or document's number and {operation} of an operation",
            contracts=first_few(long),
            number=_LONGEST_NUMBER,
            operation=_LONGEST_OPERATION,
        )
        warnings.append(Fault(NOWHERE, message))
    sellers = sorted({act[0].seller for act in acts if _fits_xml(act, market)})
    if unnamed := [code for code in sellers if not market.participants[code].signer]:
        message = tr(
            "is empty for {parties}, so their acts' XML has dashes for the signer",
            parties=first_few(unnamed),
        )
        warnings.append(Fault(table.at("signer"), message))
    last_day = market.period.last_day
    if late := [act[0].contract for act in acts if act[0].closing_date > last_day]:
        message = tr(
            "the acts of {contracts} count payments made after {day}. If next month lists"
            " them too, open it with the balance at that day, which each act states",
            contracts=first_few(late),
            day=last_day,
        )
        warnings.append(Note(NOWHERE, message))
    if early := [act[0].contract for act in acts if act[0].made_on < act[0].closing_date]:
        message = tr(
            "issued_on is {day}, so the acts of {contracts} are made before the day of"
            " their closing balance",
            day=market.settings.issued_on,
            contracts=first_few(early),
        )
        warnings.append(Fault(place_in(SETTINGS), message))
    return warnings


def _acts(results: Results) -> Iterator[list[ActLine]]:
    contracts = all_contracts(results)
    for entries in accounts(results):
        number = entries[0].contract
        if number not in contracts:
            raise OremError(
                tr(
                    "{contract} has a payment or a balance, but no table names its parties",
                    contract=number,
                )
            )
        yield list(_lines(entries, contracts[number], results.market))


def _lines(entries: Sequence[Entry], contract: Contract, market: Market) -> Iterator[ActLine]:
    last, period = entries[-1], period_in_words(market.period)
    closing_date = max(market.period.last_day, last.date)
    number = f"{contract.number}/{market.period.first_day:%Y%m}"
    conclusion, in_words = wording.conclusion(last.balance), wording.in_words(last.balance)
    made_on = market.settings.issued_on or max(_due_day(market), closing_date)
    remark = _remark(entries, market.period.last_day)
    for entry in entries:
        is_opening, is_payment = entry.event is Event.OPENING, entry.event is Event.PAYMENT
        debit, credit = _debit_and_credit(entry.amount)
        closing = _debit_and_credit(last.balance) if entry is last else (None, None)
        yield ActLine(
            zone=contract.zone,
            contract=contract.number,
            seller=contract.seller,
            buyer=contract.buyer,
            date=entry.date,
            reason=wording.reason(entry, period),
            charged=entry.amount if entry.event is Event.DELIVERY else None,
            paid=-entry.amount if is_payment else None,
            balance=entry.balance,
            closing_date=closing_date,
            conclusion=conclusion,
            contract_date=contract.date,
            seller_debit=debit,
            seller_credit=credit,
            buyer_debit=credit,
            buyer_credit=debit,
            debit=None if is_opening else debit,
            credit=None if is_opening else credit,
            closing_debit=closing[0],
            closing_credit=closing[1],
            closing_in_words=in_words,
            has_remark=bool(remark),
            remark=remark,
            document_name=_DOCUMENT_NAMES[entry.event],
            document_number=wording.payment_number(entry.document) if is_payment else number,
            act_number=number,
            made_on=made_on,
            seller_ogrn=market.participants[contract.seller].ogrn,
            buyer_ogrn=market.participants[contract.buyer].ogrn,
            seller_printed_inn=market.participants[contract.seller].inn or DASH,
            buyer_printed_inn=market.participants[contract.buyer].inn or DASH,
        )


def _debit_and_credit(amount: Money) -> tuple[Money | None, Money | None]:
    """The seller's two columns: what adds to the buyer's debt is a debit, a refund included."""
    return (None, -amount) if amount < NO_MONEY else (abs(amount), None)


def _remark(entries: Sequence[Entry], last_day: datetime.date) -> str:
    """What the turnovers do not show: the balance at the end of the month, or net payments."""
    remarks: list[str] = []
    if entries[-1].date > last_day:
        balance = [entry.balance for entry in entries if entry.date <= last_day][-1]
        day = display(last_day, Kind.DATE)
        remarks.append(f"На конец расчетного периода, {day}, {wording.conclusion(balance)}.")
    if any(entry.event is Event.PAYMENT and entry.amount > 0 for entry in entries):
        remarks.append("Ниже оплата показана за вычетом возвратов.")
    return " ".join(remarks)


def _due_day(market: Market) -> datetime.date:
    """The day by which the seller makes the act (Договоры Д 11 и Д 12, п. 6.9)."""
    day = market.period.day(_DUE_DAY, 1)
    moves = market.period.first_day >= _DUE_ON_WORKING_DAY_SINCE
    return market.calendar.next_working(day) if moves else day


def _with_file(act: list[ActLine], market: Market) -> list[ActLine]:
    """The act with the name of its XML, if it can have one. The GUID follows the content."""
    if not _fits_xml(act, market):
        return act
    buyer, seller = market.participants[act[0].buyer], market.participants[act[0].seller]
    details = [(party.full_name or party.name, party.inn, party.kpp) for party in (buyer, seller)]
    lines = [[v for name, v in line._asdict().items() if name not in _PAPER_ONLY] for line in act]
    content = [seller.signer, *(value for row in (*details, *lines) for value in row)]
    guid = uuid.uuid5(_NAMESPACE, "\n".join(map(str, content)))
    buyer_id, seller_id = (party.edo_id or party.inn + party.kpp for party in (buyer, seller))
    file_id = f"ON_AKTSVEROTP_{buyer_id}_{seller_id}_{act[0].made_on:%Y%m%d}_{guid}"
    return [line._replace(has_xml=True, file_id=file_id) for line in act]


def _fits_xml(act: Sequence[ActLine], market: Market) -> bool:
    parties = (market.participants[code] for code in (act[0].seller, act[0].buyer))
    return not any(map(_unfit_details, parties)) and not _has_long_text(act)


def _unfit_details(party: Participant) -> list[tuple[str, str]]:
    """Each column that keeps a party out of the XML, with what is wrong."""
    needed = {"inn": party.inn, "kpp": party.kpp, "ogrn": party.ogrn}
    unfit: list[tuple[str, str]] = [(name, _EMPTY) for name, value in needed.items() if not value]
    if len(party.inn) > _COMPANY_INN_DIGITS:
        unfit.append(("inn", _OF_A_PERSON))
    if len(party.full_name or party.name) > _LONGEST_NAME:
        unfit.append(("full_name", _TOO_LONG))
    return unfit


def _has_long_text(act: Sequence[ActLine]) -> bool:
    return any(
        len(line.document_number) > _LONGEST_NUMBER or len(line.reason) > _LONGEST_OPERATION
        for line in act
    )
