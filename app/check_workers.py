"""Checking many files on several cores. The rules between files are left to the caller."""

import copyreg
import io
import pickle
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain, islice
from typing import Any

from ..calc.money import exactly
from ..checks.batch import check_in_turn
from ..checks.matching.known_forms import known_forms
from ..checks.readers.gathering import Received
from ..checks.single import CheckedFile, Expectation
from ..forms.library import Library
from ..inputs.files.limits import MEGABYTE
from .runs.workers import workers_for

_BATCH_BYTES = 2 * MEGABYTE
_BYTES_FOR_A_FILE = 10_000  # However small a file is, it takes as long as so many bytes more.
_FEWEST_BATCHES = 4  # Less work is done before workers would have started.
_BYTES_FOR_A_WORKER = 24 * MEGABYTE  # Of the files that are being checked, or wait for it.


def check_in_workers(
    files: Iterable[Received], expectation: Expectation, jobs: int | None
) -> Iterator[CheckedFile]:
    """Yields each file with its own findings, in order. With no `jobs`, there is one a core.

    A file that a worker checked comes with its rows, but without its totals.
    """
    batches = _batches(files)
    first = list(islice(batches, _FEWEST_BATCHES))
    is_long = len(first) == _FEWEST_BATCHES
    batches = chain(iter(first), batches)
    del first  # Or these files would be held to the end.
    with workers_for(jobs, scheduler=None, is_long=is_long, makes_documents=False) as workers:
        if workers.executor is None:
            yield from check_in_turn(chain.from_iterable(batches), expectation)
            return
        # Checking needs no sources of rows, and a new process would be slow to import them.
        library = replace(expectation.library, sources={})
        check = partial(_check_batch, pickle.dumps(replace(expectation, library=library)))
        tasks = ((batch, sum(map(_weight, batch)) / _BYTES_FOR_A_WORKER) for batch in batches)
        parts = _parts_of_forms(expectation.library)
        for outcome in workers.map(check, tasks):
            yield from _Receiver(outcome, parts).load()


def _weight(file: Received) -> int:
    return _BYTES_FOR_A_FILE + (len(file.content) if isinstance(file.content, bytes) else 0)


def _batches(files: Iterable[Received]) -> Iterator[list[Received]]:
    batch: list[Received] = []
    weight = 0
    for file in files:
        batch.append(file)
        weight += _weight(file)
        if weight >= _BATCH_BYTES:
            yield batch
            batch, weight = [], 0
    if batch:
        yield batch


@exactly
def _check_batch(pickled_expectation: bytes, batch: list[Received]) -> bytes:
    expectation = _unpickled(pickled_expectation)
    outcome = io.BytesIO()
    files = list(check_in_turn(batch, expectation))
    for listing in (listing for file in files for listing in file.listings):
        listing.sums = []  # They have been checked, and would take longer to send than the rows.
    _Sender(outcome, _parts_of_forms(expectation.library)).dump(files)
    return outcome.getvalue()


@lru_cache(maxsize=1)
def _unpickled(expectation: bytes) -> Expectation:
    """The same object for every batch, so that what was worked out of its layouts is kept."""
    return pickle.loads(expectation)


def _parts_of_forms(library: Library) -> list[object]:
    """What a checked file may refer to, in the same order in every process."""
    known = known_forms(library)
    return [
        part
        for candidate in (*known.of_grids, *known.in_ats_layout)
        for part in (candidate.edition, candidate.variant, *candidate.layout.tables)
    ]


def _part_by_number(number: int) -> object:
    """Only its name is used: `_Receiver` puts its own look-up in its place."""
    # For programmers.
    raise pickle.UnpicklingError(f"part {number} of a form needs a library to be looked up in")


class _Sender(pickle.Pickler):
    """Writes a part of a form as its number: layouts are large, and are compared by identity."""

    def __init__(self, file: io.BytesIO, parts: list[object]) -> None:
        numbers = {id(part): number for number, part in enumerate(parts)}

        def as_number(part: object) -> tuple[Callable[[int], object], tuple[int]]:
            return _part_by_number, (numbers[id(part)],)

        self.dispatch_table = copyreg.dispatch_table | dict.fromkeys(map(type, parts), as_number)
        super().__init__(file, pickle.HIGHEST_PROTOCOL)


class _Receiver(pickle.Unpickler):
    def __init__(self, pickled: bytes, parts: list[object]) -> None:
        super().__init__(io.BytesIO(pickled))
        self._parts = parts

    def find_class(self, module_name: str, global_name: str, /) -> Any:
        if (module_name, global_name) == (__name__, _part_by_number.__name__):
            return self._parts.__getitem__
        return super().find_class(module_name, global_name)
