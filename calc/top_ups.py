"""What is left to pay, or to refund, after the advances (Регламент 16, п. 13.1.6; прил. 56)."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ..language import tr
from .capacity.results import CapacityResults
from .charges import Nature
from .context import Context
from .contract_rows import Advance, Final
from .errors import NOWHERE, Fault
from .market import zone_text
from .money import NO_MONEY, Money
from .ncz.results import NonPriceResults
from .quick_records import maker_of
from .results import KindResults, Results
from .rule import INFERRED, financial
from .undelivered import cell_of

_TOP_UP = financial("п. 13.1.6; прил. 56, п. 6.2", INFERRED)


class TopUp(NamedTuple):
    """What is left to pay after the advances; a refund is negative."""

    zone: str
    contract: str
    seller: str
    buyer: str
    payment_date: date
    vat: Money | None
    total: Money


_new_top_up = maker_of(TopUp)


@dataclass(frozen=True)
class TopUpResults(KindResults):
    """The month's top-ups. They give no charges: each is a delivery's charge less its advances."""

    settlements: Sequence[TopUp] = ()


def settle_top_ups(_: None, context: Context) -> TopUpResults:
    results = context.results
    capacity, non_price = results.of(CapacityResults), results.of(NonPriceResults)
    if context.refunds_undelivered and results.issued_advances:
        context.warnings.extend(_one_sided_zones(results, results.issued_advances))
    finals = [*capacity.finals, *non_price.ncz_finals]
    return TopUpResults(
        settlements=list(top_ups(finals, [*capacity.advances, *non_price.ncz_advances]))
    )


def top_ups(finals: Sequence[Final], advances: Sequence[Advance]) -> Iterator[TopUp]:
    paid: defaultdict[Hashable, list[Advance]] = defaultdict(list)
    for row in advances:
        paid[cell_of(row)].append(row)
    for final in finals:
        yield top_up(final, paid.pop(cell_of(final), ()))


def top_up(final: Final, advances: Sequence[Advance]) -> TopUp:
    """The final less its advances. A seller may have gone bankrupt in between."""
    vat, total = final.vat, final.total
    for advance in advances:
        total -= advance.total
        if advance.vat is not None:
            vat = (NO_MONEY if vat is None else vat) - advance.vat
    vat = None if vat is None else _TOP_UP.figure("VAT of the top-up", vat)
    return _new_top_up(
        zone=final.zone,
        contract=final.contract,
        seller=final.seller,
        buyer=final.buyer,
        payment_date=final.payment_date,
        vat=vat,
        total=_TOP_UP.figure("top-up", total),
    )


def _one_sided_zones(results: Results, issued: Results) -> Iterator[Fault]:
    """Warnings of zones with only advances or only finals, which suggest a wrong folder."""
    advanced = {charge.zone for charge in issued.charges(Nature.ADVANCE)}
    now, before = _zones_of_input(results), _zones_of_input(issued)
    for zone in sorted(advanced - now):
        yield Fault(
            NOWHERE,
            tr(
                "zone {zone} is not in the input, so all its advances are refunded",
                zone=zone_text(zone),
            ),
        )
    for zone in sorted(now - before - advanced):
        yield Fault(
            NOWHERE,
            tr(
                "zone {zone} had no advances issued, so its finals are owed in full",
                zone=zone_text(zone),
            ),
        )


def _zones_of_input(results: Results) -> set[str]:
    tables = (results.kept_input.get(name, ()) for name in ("zones", "positions"))
    return {row["zone"] for rows in tables for row in rows}
