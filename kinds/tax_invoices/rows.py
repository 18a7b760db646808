"""Rows for VAT invoices with a transfer act (УПД): one for each contract that delivered."""

import uuid
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from ...calc.assumptions import assume
from ...calc.capacity.results import FLOW
from ...calc.charges import FINAL, Charge, Nature
from ...calc.errors import Fault, InputError
from ...calc.market import Participant, Product
from ...calc.money import NO_MW, NO_PRICE, Money, Price
from ...calc.rates import VAT
from ...calc.results import Results
from ...forms.row_source import under_contract

# The goods, and their unit with its code in ОКЕИ.
_CAPACITY = ("Мощность", "МВт", "215")
_ENERGY = ("Электрическая энергия", "кВт.ч", "245")
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "orem-forms.upd")
# The name's last six parts say that the goods are not traced, labelled, alcohol, tobacco or oil.
_NO_SPECIAL_GOODS = "0_0_0_0_0_00"
_PERSON_INN_DIGITS = 12
_MOST_NAMED = 5

DATED_BY_PERIOD = assume(
    "upd",
    "Договоры Д 11 и Д 12, п. 6.7",
    "УПД датируется последним днем периода и нумеруется по договору и периоду.",
    forms=["upd"],
)


class TaxInvoice(NamedTuple):
    zone: str
    contract: str
    seller: str
    buyer: str
    invoice_number: str
    goods: str
    unit: str
    unit_code: str
    volume: Decimal
    price: Price
    cost: Money
    vat_rate: str
    vat: Money | None
    total: Money
    file_id: str = ""


def tax_invoices(results: Results) -> list[TaxInvoice]:
    market = results.market
    finals = [row for row in _invoiced(results) if row.volume]
    parties = sorted({code for row in finals for code in (row.seller, row.buyer)})
    if faults := list(_missing_details(market.participants[code] for code in parties)):
        raise InputError(faults)

    rate = f"{VAT.at(market.period):.0%}"
    invoices: list[TaxInvoice] = []
    for row in finals:
        goods, unit, unit_code = _ENERGY if row.product is Product.ENERGY else _CAPACITY
        invoice = TaxInvoice(
            zone=row.zone,
            contract=row.contract,
            seller=row.seller,
            buyer=row.buyer,
            invoice_number=f"{row.contract}/{market.period.first_day:%Y%m}",
            goods=goods,
            unit=unit,
            unit_code=unit_code,
            volume=row.volume or NO_MW,
            price=row.price or NO_PRICE,
            cost=row.cost,
            vat_rate="без НДС" if row.vat is None else rate,
            vat=row.vat,
            total=row.total,
        )
        invoices.append(invoice._replace(file_id=_file_id(invoice, results)))
    return invoices


def _invoiced(results: Results) -> list[Charge]:
    deliveries = results.charges(Nature.DELIVERY)
    return under_contract(charge for charge in deliveries if charge.type in (FINAL, FLOW))


def unnamed_signers(results: Results) -> list[Fault]:
    """A warning that lists the sellers with no signer, if there are any."""
    participants = results.market.participants
    sellers = sorted({row.seller for row in _invoiced(results)})
    unnamed = [participants[code] for code in sellers if not participants[code].signer]
    if not unnamed:
        return []
    codes = ", ".join(party.code for party in unnamed[:_MOST_NAMED])
    if len(unnamed) > _MOST_NAMED:
        codes += " and more"
    place = unnamed[0].place._replace(row=0, column="signer")
    return [Fault(place, f"is empty for {codes}, so their УПД have dashes for the signer's name")]


def _missing_details(parties: Iterable[Participant]) -> Iterator[Fault]:
    for party in parties:
        for column, name, value in (
            ("inn", "ИНН", party.inn),
            ("kpp", "КПП", party.kpp),
            ("address", "address", party.address),
        ):
            if not value:
                yield Fault(party.place.at(column), f"a УПД needs the {name} of {party.code}")
        if len(party.inn) == _PERSON_INN_DIGITS:
            yield Fault(party.place.at("inn"), f"{party.code} has a person's ИНН, not a company's")


def _details(party: Participant) -> list[object]:
    """All that the input says of a party, without where it says so."""
    return [value for name, value in party._asdict().items() if name != "place"]


def _file_id(invoice: TaxInvoice, results: Results) -> str:
    """The tax service's file name. Its GUID follows the content, so a correction has its own."""
    market = results.market
    buyer, seller = market.participants[invoice.buyer], market.participants[invoice.seller]
    day = market.settings.issued_on or market.period.last_day
    content = (
        *invoice,
        *_details(buyer),
        *_details(seller),
        market.contracts[invoice.contract].date,
    )
    guid = uuid.uuid5(_NAMESPACE, "\n".join(map(str, content)))
    buyer_id, seller_id = (party.edo_id or party.inn + party.kpp for party in (buyer, seller))
    return f"ON_NSCHFDOPPR_{buyer_id}_{seller_id}_{day:%Y%m%d}_{guid}_{_NO_SPECIAL_GOODS}"
