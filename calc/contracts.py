"""Finding the contract under which a lot is sold to a buyer."""

from collections.abc import Collection

from ..language import tr, tr_constant
from .errors import Fault, Place
from .market import PRICE_ZONES, Lot, Market, Product, zone_text

OWN_CONSUMPTION = ""
_FLOW = Product.FLOW  # For a hot path: an enum is slow to look a member up in.
_PRODUCTS = {
    Product.CAPACITY: tr_constant("capacity", sense="a contract for"),
    Product.ENERGY: tr_constant("energy", sense="a contract for"),
    Product.FLOW: tr_constant("flow", sense="a contract for"),
}


class ContractBook:
    """Looks contracts up and keeps those it lacked, so that all are reported at once."""

    def __init__(self, market: Market, gone: Collection[str] = ()) -> None:
        """Index the contracts, but for the ended and the `gone`, known only by their advances."""
        self._place, self._year = market.contracts_place, market.period.year
        self._numbers = {
            (c.zone, c.product, c.seller, c.gtp, c.buyer, c.year): c.number
            for c in market.contracts.values()
            if not (c.until and c.has_ended(market.period)) and c.number not in gone
        }
        self._missing: set[tuple[str, Product, Lot, str, int]] = set()

    def number(
        self, zone: str, lot: Lot, buyer: str, product: Product = Product.CAPACITY, year: int = 0
    ) -> str:
        """The contract's number; empty for own consumption, or if it is missing (see `faults`).

        A contract for that very year, by default the period's, goes before one for any year.
        """
        seller, gtp = lot
        if seller == buyer:
            return OWN_CONSUMPTION
        zones = (zone, *PRICE_ZONES) if product is _FLOW else (zone,)
        for own_zone in zones:
            for own_year in (year or self._year, None):
                if number := self._numbers.get((own_zone, product, seller, gtp, buyer, own_year)):
                    return number
        self._missing.add((zone, product, lot, buyer, year))
        return OWN_CONSUMPTION

    def faults(self) -> list[Fault]:
        return [missing_contract(self._place, *key) for key in sorted(self._missing)]


def missing_contract(
    place: Place, zone: str, product: Product, lot: Lot, buyer: str, year: int = 0
) -> Fault:
    for_year = tr(" for {year}", year=year) if year else ""
    return Fault(
        place,
        tr(
            "no contract for {product} between seller {seller} and buyer {buyer} in zone {zone}"
            "{for_year}; add it to the contracts table",
            product=_PRODUCTS[product],
            seller=lot,
            buyer=buyer,
            zone=zone_text(zone),
            for_year=for_year,
        ),
    )
