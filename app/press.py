"""Making the files of many documents, in one process or several."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor

from ..calc.market import Market
from ..calc.money import exactly
from ..forms.filling import fill
from ..forms.lookup import Lookup
from ..forms.orders import Order
from ..generators import generate
from .options import Options
from .progress import with_progress


class Press:
    def __init__(
        self, market: Market, orders: Sequence[Order], options: Options, copies_only: bool = False
    ) -> None:
        self._market, self._orders, self._options = market, orders, options
        self._copies_only = copies_only
        self._lookup = Lookup(market)

    @exactly
    def files(self, index: int) -> dict[str, bytes]:
        """One order's document and copies, by format."""
        order = self._orders[index]
        document = fill(order, self._market, self._lookup)
        own = [] if self._copies_only else [order.envelope.format, *order.envelope.copies]
        formats = dict.fromkeys([*own, *self._options.copies])
        return {each: generate(document, each, self._options.templates) for each in formats}

    def run(self) -> Iterator[tuple[Order, dict[str, bytes]]]:
        count = len(self._orders)
        return zip(self._orders, with_progress(self._made(), count, "documents"), strict=True)

    def _made(self) -> Iterator[dict[str, bytes]]:
        indexes = range(len(self._orders))
        per_process = 10 if "pdf" in self._options.copies else 100
        jobs = self._options.jobs or min(os.cpu_count() or 1, 1 + len(indexes) // per_process)
        if jobs == 1:
            yield from map(self.files, indexes)
            return
        pool = ProcessPoolExecutor(jobs, initializer=_install, initargs=(self,))
        try:
            yield from pool.map(_files, indexes, chunksize=4)
        finally:
            pool.shutdown(cancel_futures=True)


_presses: list[Press] = []


def _install(press: Press) -> None:
    _presses[:] = [press]


def _files(index: int) -> dict[str, bytes]:
    return _presses[0].files(index)
