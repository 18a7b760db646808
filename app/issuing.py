"""From results to a folder of documents."""

import os
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from ..calc.errors import OremError
from ..calc.money import exactly
from ..calc.results import Results
from ..forms.filling import fill
from ..forms.library import load_library
from ..forms.lookup import Lookup
from ..forms.manifest import Entry, Manifest
from ..forms.orders import Order, orders_for
from ..generators import COPY_FORMATS, generate
from .output import Output
from .progress import with_progress
from .results_files import results_files
from .swap import replacing


@dataclass(frozen=True)
class Issued:
    """What a run has written."""

    folder: Path
    results: Results
    manifest: Manifest


@dataclass(frozen=True)
class Options:
    also: tuple[str, ...] = ()
    jobs: int | None = None
    """By default, as many processes as pay off."""

    @classmethod
    def of(cls, also: Iterable[str], jobs: int | None) -> "Options":
        wanted = sorted(set(also.split(",") if isinstance(also, str) else also))
        if unknown := [name for name in wanted if name not in COPY_FORMATS]:
            known = ", ".join(COPY_FORMATS)
            raise OremError(f"cannot add {', '.join(unknown)}; choose from {known}")
        if jobs is not None and jobs < 1:
            raise OremError("the number of jobs must be 1 or more")
        return cls(tuple(wanted), jobs)


class _Press:
    """Makes the files of any order. Each process has one."""

    def __init__(self, results: Results, orders: Sequence[Order], also: Sequence[str]) -> None:
        self._market, self._orders, self._also = results.market, orders, also
        self._lookup = Lookup(results.market)

    @exactly
    def files(self, index: int) -> dict[str, bytes]:
        order = self._orders[index]
        document = fill(order, self._market, self._lookup)
        formats = dict.fromkeys([order.envelope.format, *self._also])
        return {file_format: generate(document, file_format) for file_format in formats}


_presses: list[_Press] = []


def _install(press: _Press) -> None:
    _presses[:] = [press]


def _files(index: int) -> dict[str, bytes]:
    return _presses[0].files(index)


def issue(results: Results, folder: Path, options: Options) -> Issued:
    orders = orders_for(results, load_library())
    with replacing(folder) as fresh:
        output = Output(folder, fresh)
        jobs = options.jobs or min(os.cpu_count() or 1, 1 + len(orders) // 100)
        made = _made(_Press(results, orders, options.also), len(orders), jobs)
        for order, files in zip(orders, with_progress(made, len(orders), "documents"), strict=True):
            output.add_document(_entry(order), files)
        for path, content in results_files(results):
            output.add_file(path, content)
        manifest = output.finish(results.market.period, results.stages)
    return Issued(folder, results, manifest)


def _made(press: _Press, count: int, jobs: int) -> Iterator[dict[str, bytes]]:
    if jobs == 1:
        yield from map(press.files, range(count))
        return
    pool = ProcessPoolExecutor(jobs, initializer=_install, initargs=(press,))
    try:
        yield from pool.map(_files, range(count), chunksize=4)
    finally:
        pool.shutdown(cancel_futures=True)


def _entry(order: Order) -> Entry:
    layout, envelope, _ = order
    return Entry(
        path=f"{envelope.recipient}/{envelope.name}.{envelope.format}",
        form=layout.form,
        code=envelope.code,
        edition=layout.edition and layout.edition.isoformat(),
        format=envelope.format,
        sender=envelope.sender,
        recipient=envelope.recipient,
        zone=envelope.zone or None,
        due=envelope.due and envelope.due.isoformat(),
        sha256="",
        period=str(envelope.period),
        variant=layout.variant,
        stage=envelope.stage,
    )
