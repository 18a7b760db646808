"""Writing an invented input as CSV files or as a workbook."""

from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import Any

from ..calc.errors import OremError
from ..calc.period import Period
from ..inputs.tables.table import Table
from ..kinds.month.library import load_library
from ..kinds.month.questionnaires import answer_tables
from ..kinds.month.tables import INPUT_TABLES, SAMPLES
from ..kinds.repayment import REPAYMENT_TABLES
from ..language import tr
from .files import write_new
from .tables.csv_files import csv_bytes

MOST_PARTICIPANTS = 4000
WORKBOOK = "input.xlsx"


def write_sample(
    folder: Path,
    kind: str,
    period: Period | None,
    participants: int | None,
    seed: int,
    file_format: str,
) -> list[Path]:
    if kind not in SAMPLES:
        raise OremError(
            tr(
                "there is no sample of kind {kind}; choose from {kinds}",
                kind=kind,
                kinds=", ".join(SAMPLES),
            )
        )
    if file_format not in ("csv", "xlsx"):
        raise OremError(tr("a sample cannot be {format}; choose csv or xlsx", format=file_format))
    recipe = SAMPLES[kind]
    size = recipe.participants if participants is None else participants
    if not recipe.fewest <= size <= MOST_PARTICIPANTS:
        raise OremError(
            tr(
                "this sample takes {fewest} to {most} participants",
                fewest=recipe.fewest,
                most=MOST_PARTICIPANTS,
            )
        )

    known = (
        *INPUT_TABLES,
        *REPAYMENT_TABLES,
        *(each.table for each in answer_tables(load_library())),
    )
    invented = recipe.invent(period or recipe.period, size, Random(seed))
    tables = [(t, _grid(t, invented[t.name])) for t in known if invented.get(t.name)]
    if file_format == "xlsx":
        from .tables.sample_workbook import sample_workbook

        files = {folder / WORKBOOK: sample_workbook(tables)}
    else:
        files = {
            folder / f"{table.name}.csv": csv_bytes(
                [c.name for c in table.columns], rows, defuse=False
            )
            for table, rows in tables
        }
    return write_new(files)


def _grid(table: Table, rows: Sequence[dict[str, Any]]) -> list[list[Any]]:
    return [[row.get(column.name) for column in table.columns] for row in rows]
