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
from .temp_files import Content, write_temp_file
from .workers import Workers

Files: TypeAlias = dict[str, Content]
"""A document and its copies, by format."""

# Rough costs, in rows of an .xls file.
_BATCH_COST = 8000
_DOCUMENT_COST = 80
_SLOWNESS = {"pdf": 8, "xlsx": 3, "docx": 5}
_ROWS_IN_FLIGHT = 128_000


class Job(NamedTuple):
    document: Document
    formats: tuple[str, ...]


class _PackedJob(NamedTuple):
    """A job on its way to a worker."""

    pickled_layout: bytes
    document_parts: tuple[Any, ...]
    formats: tuple[str, ...]


@dataclass(frozen=True)
class Batch:
    jobs: Sequence[Job]
    templates: Mapping[str, bytes]
    temp_folder: Path | None
    """Where the worker leaves the files; None to have them sent back."""

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle layouts apart, so that a worker loads each once: caches go by their identity."""
        jobs = [
            _PackedJob(
                pickled_layout=_pickled(document.layout),
                document_parts=(document.envelope, document.fields, document.tables),
                formats=formats,
            )
            for document, formats in self.jobs
        ]
        return _unpacked, (jobs, self.templates, self.temp_folder)


def render_documents(
    orders: Iterable[Order],
    options: Options,
    workers: Workers,
    *,
    copies_only: bool = False,
    temp_folder: Path | None = None,
) -> Iterator[tuple[Order, Files]]:
    """Yield each order with its files, in order. With `copies_only`, only `options.copies`."""
    to_send, to_pair = tee(orders)
    made = chain.from_iterable(
        workers.map(_make, _batches(to_send, options, copies_only, temp_folder))
    )
    if not shows_progress():
        return zip(to_pair, made, strict=True)
    listed = list(to_pair)
    return zip(listed, with_progress(made, len(listed), "documents"), strict=True)


def _batches(
    orders: Iterable[Order], options: Options, copies_only: bool, temp_folder: Path | None
) -> Iterator[tuple[Batch, float]]:
    """Yield batches of about equal cost, each with its share of a worker's memory."""
    jobs: list[Job] = []
    cost = rows = 0
    for order in orders:
        own = () if copies_only else (order.envelope.format, *order.envelope.copies)
        formats = tuple(dict.fromkeys([*own, *options.copies]))
        jobs.append(Job(fill(order), formats))
        slowness = sum(_SLOWNESS.get(file_format, 1) for file_format in formats)
        cost += (len(order.rows) + _DOCUMENT_COST) * slowness
        rows += len(order.rows)
        if cost >= _BATCH_COST:
            yield (
                Batch(jobs, options.templates, temp_folder),
                max(rows, _BATCH_COST) / _ROWS_IN_FLIGHT,
            )
            jobs, cost, rows = [], 0, 0
    if jobs:
        yield Batch(jobs, options.templates, temp_folder), 0


@exactly
def _make(batch: Batch) -> list[Files]:
    def made(document: Document, file_format: str) -> Content:
        content = generate(document, file_format, batch.templates)
        return write_temp_file(content, batch.temp_folder) if batch.temp_folder else content

    return [{each: made(document, each) for each in formats} for document, formats in batch.jobs]


def _unpacked(
    packed: Sequence[_PackedJob], templates: Mapping[str, bytes], temp_folder: Path | None
) -> Batch:
    jobs = [
        Job(Document(_layout(job.pickled_layout), *job.document_parts), job.formats)
        for job in packed
    ]
    return Batch(jobs=jobs, templates=templates, temp_folder=temp_folder)


@lru_cache(maxsize=512)
def _pickled(layout: Layout) -> bytes:
    return pickle.dumps(layout)


@lru_cache(maxsize=512)
def _layout(pickled: bytes) -> Layout:
    return pickle.loads(pickled)
