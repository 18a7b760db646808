"""Rows for VAT invoices with a transfer act (УПД): one for each contract that delivered."""

import uuid
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from ...calc.errors import Fault, InputError
from ...calc.market import Participant, Product
from ...calc.money import Money, Price
from ...calc.rates import VAT
from ...calc.results import Results
from .common import under_contract

# The goods, and their unit with its code in ОКЕИ.
_CAPACITY = ("Мощность", "МВт", "215")
_ENERGY = ("Электрическая энергия", "кВт.ч", "245")
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "orem-forms.upd")
# The name's last six parts say that the goods are not traced, labelled, alcohol, tobacco or oil.
_NO_SPECIAL_GOODS = "0_0_0_0_0_00"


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
    finals = [row for row in under_contract(results.all_finals) if row.volume]
    parties = sorted({code for row in finals for code in (row.seller, row.buyer)})
    if faults := list(_missing_details(market.participants[code] for code in parties)):
        raise InputError(faults)

    rate = f"{VAT.at(market.period):.0%}"
    invoices: list[TaxInvoice] = []
    for row in finals:
        invoice = TaxInvoice(
            row.zone, row.contract, row.seller, row.buyer,
            f"{row.contract}/{market.period.first_day:%Y%m}",
            *(_ENERGY if row.product is Product.ENERGY else _CAPACITY),
            row.volume, row.price, row.cost, "без НДС" if row.vat is None else rate,
            row.vat, row.total,
        )  # fmt: skip
        invoices.append(invoice._replace(file_id=_file_id(invoice, results)))
    return invoices


def unnamed_signers(results: Results) -> list[Fault]:
    sellers = {row.seller for row in results.all_finals if row.contract}
    unnamed = [results.market.participants[code] for code in sorted(sellers)]
    unnamed = [party for party in unnamed if not party.signer]
    if not unnamed:
        return []
    codes = ", ".join(party.code for party in unnamed[:5]) + (" and more" if unnamed[5:] else "")
    place = unnamed[0].place._replace(row=0, column="signer")
    return [Fault(place, f"is empty for {codes}, so their УПД have dashes for the signer's name")]


def _missing_details(parties: Iterable[Participant]) -> Iterator[Fault]:
    for party in parties:
        for column, name in (("inn", "ИНН"), ("kpp", "КПП"), ("address", "address")):
            if not getattr(party, column):
                yield Fault(party.place.at(column), f"a УПД needs the {name} of {party.code}")
        if len(party.inn) == 12:
            yield Fault(party.place.at("inn"), f"{party.code} has a person's ИНН, not a company's")


def _file_id(invoice: TaxInvoice, results: Results) -> str:
    """The tax service's file name. Its GUID follows the content, so a correction has its own."""
    market = results.market
    buyer, seller = market.participants[invoice.buyer], market.participants[invoice.seller]
    day = market.settings.issued_on or market.period.last_day
    content = (*invoice, *buyer[:-1], *seller[:-1], market.contracts[invoice.contract].date)
    guid = uuid.uuid5(_NAMESPACE, "\n".join(map(str, content)))
    to, by = (party.edo_id or party.inn + party.kpp for party in (buyer, seller))
    return f"ON_NSCHFDOPPR_{to}_{by}_{day:%Y%m%d}_{guid}_{_NO_SPECIAL_GOODS}"
