"""Making the files of many documents, in batches that any worker can take."""

import pickle
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, tee
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from ...calc.money import exactly
from ...forms.document import Document
from ...forms.filling import fill
from ...forms.layout import Layout
from ...forms.orders import Order
from ...generators import generate
from ..progress import shows_progress, with_progress
from .options import Options
from .temp_files import Content, spooled
from .workers import Workers

Files: TypeAlias = dict[str, Content]

# Rough costs, in rows of an .xls file.
_BATCH, _DOCUMENT = 8000, 40
_SLOWNESS = {"pdf": 400, "xlsx": 25, "docx": 5}
_ROWS_IN_FLIGHT = 64_000


class Job(NamedTuple):
    document: Document
    formats: tuple[str, ...]


@dataclass(frozen=True)
class Batch:
    jobs: Sequence[Job]
    templates: Mapping[str, bytes]
    spool: Path | None

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker unpickles each layout only once, since the generators' caches go by identity."""
        jobs = [(_pickled(d.layout), (d.envelope, d.fields, d.tables), f) for d, f in self.jobs]
        return _unpacked, (jobs, self.templates, self.spool)


def press(
    orders: Iterable[Order],
    options: Options,
    workers: Workers,
    *,
    copies_only: bool = False,
    spool: Path | None = None,
) -> Iterator[tuple[Order, Files]]:
    """Each order's document and copies, by format."""
    ahead, behind = tee(orders)
    made = chain.from_iterable(workers.map(_make, _batches(ahead, options, copies_only, spool)))
    if not shows_progress():
        return zip(behind, made, strict=True)
    listed = list(behind)
    return zip(listed, with_progress(made, len(listed), "documents"), strict=True)


def _batches(
    orders: Iterable[Order], options: Options, copies_only: bool, spool: Path | None
) -> Iterator[tuple[Batch, float]]:
    jobs, cost, rows = list[Job](), 0, 0
    for order in orders:
        own = () if copies_only else (order.envelope.format, *order.envelope.copies)
        jobs.append(Job(fill(order), tuple(dict.fromkeys([*own, *options.copies]))))
        cost += (len(order.rows) + _DOCUMENT) * sum(_SLOWNESS.get(f, 1) for f in jobs[-1].formats)
        rows += len(order.rows)
        if cost >= _BATCH:
            yield Batch(jobs, options.templates, spool), max(rows, _BATCH) / _ROWS_IN_FLIGHT
            jobs, cost, rows = [], 0, 0
    if jobs:
        yield Batch(jobs, options.templates, spool), 0


@exactly
def _make(batch: Batch) -> list[Files]:
    def made(document: Document, file_format: str) -> Content:
        content = generate(document, file_format, batch.templates)
        return spooled(content, batch.spool) if batch.spool else content

    return [{each: made(document, each) for each in formats} for document, formats in batch.jobs]


def _unpacked(jobs: Sequence[tuple[Any, ...]], *others: Any) -> Batch:
    return Batch([Job(Document(_layout(layout), *rest), f) for layout, rest, f in jobs], *others)


@lru_cache(maxsize=512)
def _pickled(layout: Layout) -> bytes:
    return pickle.dumps(layout)


@lru_cache(maxsize=512)
def _layout(pickled: bytes) -> Layout:
    return pickle.loads(pickled)
