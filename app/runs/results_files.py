"""The `results` folder: every figure, and all else that `orem render` needs."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from operator import attrgetter
from pathlib import Path
from typing import Any

from ...calc.errors import OremError
from ...calc.market import Stage
from ...calc.results import Results
from ...forms.library import Library
from ...forms.manifest import RESULTS_FOLDER, Manifest, read_manifest, sha256
from ...inputs.market import CONTRACTS, DAYS_OFF, PARTICIPANTS
from ...inputs.settings import SETTINGS
from ...inputs.tables.table import Table
from ...kinds.month.outputs import rows_by_table, tables_of
from ...kinds.month.questionnaires import answer_tables
from ...kinds.month.stored import read_results
from ...kinds.month.tables import (
    ASSUMED,
    GONE_CONTRACTS,
    KEPT_TABLES,
    ORIGIN,
    OUTPUTS,
    STAGES,
    as_issued,
)
from ...language import tr
from ..tables.csv_files import csv_bytes
from .signed_invoices import with_first_release_invoices

FOLDER = RESULTS_FOLDER


def results_folder(path: Path) -> Path:
    """The `results` folder, whether `path` names it or the run's folder."""
    return path / FOLDER if (path / FOLDER).is_dir() else path


def stored_results(path: Path, library: Library, stage: Stage | None = None) -> Results:
    return read_results(results_folder(path), stage, answer_tables(library))


def results_path(table: str) -> str:
    """Where a table stands within a run's folder."""
    return f"{FOLDER}/{table}.csv"


def changed_results(folder: Path, manifest: Manifest) -> list[Path]:
    """The files of `results` that are not as the run left them."""
    return [
        file
        for path, digest in manifest.files.items()
        if path.startswith(f"{FOLDER}/")
        and (not (file := folder / path).is_file() or sha256(file.read_bytes()) != digest)
    ]


def finished_run(
    folder: Path, library: Library, *, rechecks: bool = True
) -> tuple[Manifest, Results]:
    """A run's manifest and results, with the stages of all the documents that its folder holds.

    Without `rechecks`, the manifest's hashes vouch for the figures, which is much quicker.
    """
    manifest = read_manifest(folder)
    if changed := changed_results(folder, manifest):
        raise OremError(
            tr("{file} has changed since its documents were made; run again", file=changed[0])
        )
    hashed = [
        path.removeprefix(f"{FOLDER}/") for path in manifest.files if path.startswith(f"{FOLDER}/")
    ]
    results = read_results(
        results_folder(folder), forms=answer_tables(library), unchanged=() if rechecks else hashed
    )
    results = with_first_release_invoices(results, folder, manifest)
    issued = {*results.stages, *(entry.stage for entry in manifest.documents)}
    return manifest, replace(results, stages=tuple(stage for stage in Stage if stage in issued))


def results_files(results: Results, library: Library) -> Iterator[tuple[str, bytes]]:
    yield _file(STAGES, [[stage] for stage in results.stages])
    yield from _input_files(results, lambda table: table)
    tables = rows_by_table(results)
    for output in OUTPUTS:
        if tables[output.name] or tables.get(output.beside):
            yield records_file(output.table, tables[output.name])
    for answered in answer_tables(library):
        if rows := results.answers.get(answered.table.name):
            yield records_file(answered.table, rows)
    if results.gone_contracts:
        yield _file(GONE_CONTRACTS, zip(results.gone_contracts))
    if issued := results.issued_advances:
        yield _file(ORIGIN, [[results.advances_folder]])
        yield from _input_files(issued, as_issued)
        for output, rows in tables_of(issued):
            if output.before_finals and rows:
                yield records_file(as_issued(output.table), rows)


def _input_files(
    results: Results, stored_as: Callable[[Table], Table]
) -> Iterator[tuple[str, bytes]]:
    market = results.market
    settings = [(k, v) for k, v in market.settings._asdict().items() if v not in (None, "")]
    yield _file(stored_as(SETTINGS), settings)
    yield records_file(stored_as(PARTICIPANTS), sorted(market.participants.values()))
    yield records_file(stored_as(CONTRACTS), sorted(market.contracts.values()))
    if market.calendar.overrides:
        yield _file(stored_as(DAYS_OFF), sorted(market.calendar.overrides.items()))
    if results.assumptions:
        yield records_file(stored_as(ASSUMED), results.assumptions)
    for name, kept in results.kept_input.items():
        table = stored_as(KEPT_TABLES[name])
        yield _file(table, ([row[column.name] for column in table.columns] for row in kept))


def records_file(table: Table, records: Iterable[Any]) -> tuple[str, bytes]:
    rows = map(attrgetter(*(column.name for column in table.columns)), records)
    return _file(table, rows if len(table.columns) > 1 else zip(rows))


def _file(table: Table, rows: Iterable[Any]) -> tuple[str, bytes]:
    header = [column.name for column in table.columns]
    return results_path(table.name), csv_bytes(header, rows)
