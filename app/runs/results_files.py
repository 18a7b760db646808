"""The `results` folder: every figure, and all else that `orem render` needs."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from operator import attrgetter
from pathlib import Path
from typing import Any

from ...calc.errors import OremError
from ...calc.market import Stage
from ...calc.results import Results
from ...forms.library import Library
from ...forms.manifest import Manifest, read_manifest, sha256
from ...inputs.given import STORED_TABLES
from ...inputs.market import CONTRACTS, DAYS_OFF, PARTICIPANTS
from ...inputs.result_tables import RESULT_TABLES, STAGES
from ...inputs.results import read_results
from ...inputs.settings import SETTINGS
from ...inputs.table import Table
from ..questionnaires import answer_tables
from ..tables.csv_files import csv_bytes

FOLDER = "results"


def results_folder(path: Path) -> Path:
    """Users may name the run's folder instead."""
    return path / FOLDER if (path / FOLDER).is_dir() else path


def stored_results(path: Path, library: Library, stage: Stage | None = None) -> Results:
    return read_results(results_folder(path), stage, answer_tables(library))


def finished_run(folder: Path, library: Library) -> tuple[Manifest, Results]:
    """With the stages of all its documents, some of which an earlier run may have left."""
    manifest = read_manifest(folder)
    for path, digest in manifest.files.items():
        if path.startswith(f"{FOLDER}/") and sha256((folder / path).read_bytes()) != digest:
            raise OremError(f"{folder / path} has changed since its documents were made; run again")
    results = stored_results(folder, library)
    issued = {*results.stages, *(entry.stage for entry in manifest.documents)}
    return manifest, replace(results, stages=tuple(stage for stage in Stage if stage in issued))


def results_files(results: Results, library: Library) -> Iterator[tuple[str, bytes]]:
    market = results.market
    settings = [(k, v) for k, v in market.settings._asdict().items() if v not in (None, "")]
    yield _file(SETTINGS, settings)
    yield _file(STAGES, [[stage] for stage in results.stages])
    yield _records(PARTICIPANTS, sorted(market.participants.values()))
    yield _records(CONTRACTS, sorted(market.contracts.values()))
    if market.calendar.overrides:
        yield _file(DAYS_OFF, sorted(market.calendar.overrides.items()))
    for each in RESULT_TABLES:
        rows = getattr(results, each.table.name)
        if rows or (each.beside and getattr(results, each.beside)):
            yield _records(each.table, rows)
    for name, given in results.given.items():
        table = STORED_TABLES[name]
        yield _file(table, ([row[column.name] for column in table.columns] for row in given))
    for answered in answer_tables(library):
        if rows := results.answers.get(answered.table.name):
            yield _records(answered.table, rows)


def _records(table: Table, records: Iterable[Any]) -> tuple[str, bytes]:
    rows = map(attrgetter(*(column.name for column in table.columns)), records)
    return _file(table, rows if len(table.columns) > 1 else zip(rows))


def _file(table: Table, rows: Iterable[Any]) -> tuple[str, bytes]:
    header = [column.name for column in table.columns]
    return f"{FOLDER}/{table.name}.csv", csv_bytes(header, rows)
