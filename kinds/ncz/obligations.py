"""Rows for ЦФР's report of obligations on a payment date (договоры Д 11 и Д 12, п. 6.4)."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from ...calc.charges import Charge, advance_charges
from ...calc.contract_rows import Final
from ...calc.market import Product
from ...calc.money import NO_MONEY, Money
from ...calc.ncz.results import NonPriceResults
from ...calc.results import Results
from ...calc.top_ups import TopUp, TopUpResults, top_ups
from ...forms.row_source import RowSource, under_contract


class AdvanceObligation(NamedTuple):
    zone: str
    contract: str
    seller: str
    buyer: str
    product: Product
    payment_date: date
    cost: Money
    vat: Money | None
    total: Money


class FinalObligation(NamedTuple):
    zone: str
    contract: str
    seller: str
    buyer: str
    product: Product
    payment_date: date
    cost: Money
    vat: Money | None
    total: Money
    advance_vat: Money | None
    advance_total: Money
    top_up: Money
    """What the buyer pays, with VAT."""
    refund: Money
    """What the seller pays back, with VAT."""
    due_vat: Money | None
    """The VAT of the top-up, or with a minus of the refund."""


def _advance_obligations(results: Results) -> list[AdvanceObligation]:
    """A row for each contract and date. Days off may bring both instalments to one date."""
    on_date: defaultdict[tuple[str, date], list[Charge]] = defaultdict(list)
    for charge in advance_charges(results.of(NonPriceResults).ncz_advances):
        if charge.due:
            on_date[charge.contract, charge.due].append(charge)
    return under_contract(
        AdvanceObligation(
            zone=charges[0].zone,
            contract=contract,
            seller=charges[0].seller,
            buyer=charges[0].buyer,
            product=charges[0].product,
            payment_date=day,
            cost=sum((charge.cost for charge in charges), NO_MONEY),
            vat=_vat_of(charges),
            total=sum((charge.total for charge in charges), NO_MONEY),
        )
        for (contract, day), charges in sorted(on_date.items())
    )


def _final_obligations(results: Results) -> list[FinalObligation]:
    zones = results.of(NonPriceResults)
    finals = under_contract(zones.ncz_finals)
    if not finals:
        return []
    advances: defaultdict[str, list[Charge]] = defaultdict(list)
    for charge in advance_charges(zones.ncz_advances):
        advances[charge.contract].append(charge)
    # Results that were calculated elsewhere may lack either the top-ups or the advances.
    due = {row.contract: row for row in top_ups(finals, zones.ncz_advances)}
    if not advances:
        due |= {row.contract: row for row in results.of(TopUpResults).settlements}
    return [_final_obligation(row, advances[row.contract], due[row.contract]) for row in finals]


def _final_obligation(final: Final, advances: Sequence[Charge], due: TopUp) -> FinalObligation:
    advance_vat = _vat_of(advances)
    if not advances and due.vat is not None:
        advance_vat = (final.vat or NO_MONEY) - due.vat
    return FinalObligation(
        zone=final.zone,
        contract=final.contract,
        seller=final.seller,
        buyer=final.buyer,
        product=final.product,
        payment_date=due.payment_date,
        cost=final.cost,
        vat=final.vat,
        total=final.total,
        advance_vat=advance_vat,
        advance_total=final.total - due.total,
        top_up=due.total if due.total > 0 else NO_MONEY,
        refund=-due.total if due.total < 0 else NO_MONEY,
        due_vat=due.vat,
    )


def _vat_of(charges: Sequence[Charge]) -> Money | None:
    """Their VAT together; None if none of them bears any."""
    amounts = [charge.vat for charge in charges if charge.vat is not None]
    return sum(amounts, NO_MONEY) if amounts else None


SOURCES: dict[str, RowSource[Any]] = {
    "advance_obligations": RowSource(AdvanceObligation, _advance_obligations),
    "final_obligations": RowSource(FinalObligation, _final_obligations),
}
