"""Finding the contract under which a lot is sold to a buyer."""

from .errors import Fault, Place
from .market import Lot, Market, Product

OWN_CONSUMPTION = ""


class ContractBook:
    """Looks contracts up and keeps those it lacked, so that all are reported at once."""

    def __init__(self, market: Market) -> None:
        self._place = market.contracts_place
        self._numbers = {
            (c.zone, c.product, c.seller, c.gtp, c.buyer): c.number
            for c in market.contracts.values()
        }
        self._missing: set[tuple[str, Product, Lot, str]] = set()

    def number(self, zone: str, lot: Lot, buyer: str, product: Product = Product.CAPACITY) -> str:
        if lot.seller == buyer:
            return OWN_CONSUMPTION
        number = self._numbers.get((zone, product, lot.seller, lot.gtp, buyer))
        if number is None:
            self._missing.add((zone, product, lot, buyer))
        return number or OWN_CONSUMPTION

    def faults(self) -> list[Fault]:
        return [missing_contract(self._place, *key) for key in sorted(self._missing)]


def missing_contract(place: Place, zone: str, product: Product, lot: Lot, buyer: str) -> Fault:
    return Fault(
        place,
        f"no contract for {product} between seller {lot} and buyer {buyer} in zone {zone};"
        " add it to the contracts table",
    )
