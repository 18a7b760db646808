"""Which documents of a finished run show a contract or a point."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from ...calc.results import Results
from ...forms.library import Library
from ...forms.manifest import Entry, Manifest
from ...forms.orders import Order
from ..runs.issued_orders import issued_orders


class DocumentFinder:
    """Works out once which rows each document got, and is then quick to ask."""

    def __init__(self, manifest: Manifest, results: Results, library: Library) -> None:
        self._orders = issued_orders(manifest, results, library)
        self._entries = [(entry.identity, entry) for entry in manifest.documents]

    def showing(self, fields: Collection[str], wanted: str) -> list[Entry]:
        """The documents that show `wanted` in one of these fields, in the manifest's order."""
        paths = {order.path for name in fields for order in self._orders_showing(name, wanted)}
        return [entry for identity, entry in self._entries if identity in paths]

    def _orders_showing(self, name: str, wanted: str) -> Iterable[Order]:
        by_source: defaultdict[int, list[Order]] = defaultdict(list)
        for order in self._orders:
            if order.rows.has(name) and order.layout.shows(name):
                by_source[id(order.rows.records)].append(order)
        for orders in by_source.values():  # A source is searched once, for all its documents.
            found = orders[0].rows.source_indexes(name, wanted)
            if found:
                yield from (order for order in orders if not found.isdisjoint(order.rows.indexes))
