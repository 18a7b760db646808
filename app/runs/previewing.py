"""What a run would do to a folder, found without touching that folder."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ...calc.market import Stage
from ...calc.period import Period
from ...forms.library import Library
from ...forms.manifest import NAME, read_manifest
from ...inputs.report import Report
from ...inputs.settings import SETTINGS, read_settings
from ...inputs.source import Source
from ...kinds import KINDS
from ...kinds.kind import Kind
from ...kinds.month.tables import INPUT_TABLES
from .issuing import read_input
from .results_files import FOLDER
from .swap import carry_over

_FORMS_ALONE = "Заявления"


class InputSubject(NamedTuple):
    period: Period
    kinds: Sequence[str]
    """The Russian names of the kinds of settlement."""


def subject_of(source: Path, library: Library) -> InputSubject:
    """What an input is about. If it names no period, all of its faults are raised."""
    report, suffixes = Report(), [suffix for kind in KINDS for suffix in kind.attachments]
    tables = Source(source, INPUT_TABLES, report, attached=suffixes)
    values = read_settings(tables.read(SETTINGS), report)
    return InputSubject(
        period=values.get("period") or read_input(source, None, library).market.period,
        kinds=_captions(kind for kind in KINDS if kind.is_in(tables)),
    )


def kinds_in(folder: Path) -> Sequence[str]:
    """As `subject_of` names them, for a run's folder."""
    stored = {file.stem for file in (folder / FOLDER).glob("*.csv")}
    return _captions(kind for kind in KINDS if stored & {each.name for each in kind.outputs})


def _captions(kinds: Iterable[Kind[Any, Any]]) -> list[str]:
    captions = [kind.caption or kind.subjects[0].caption for kind in kinds if kind.subjects]
    return captions or [_FORMS_ALONE]


def would_replace(folder: Path, stage: str | None) -> bool:
    """Whether the folder has documents that a run of this stage may replace or withdraw."""
    if not (folder / NAME).exists():
        return False
    stages = {entry.stage for entry in read_manifest(folder).documents}
    return bool(stages - {Stage.ADVANCE} if stage == Stage.FINAL else stages)


def copy_for_trial(folder: Path, copy: Path) -> None:
    """Copy a run's folder cheaply. A run never writes into a file, so the two may share them."""
    for file in folder.rglob("*"):
        if file.is_file():
            carry_over(file, copy / file.relative_to(folder))
