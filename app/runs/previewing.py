"""What a run would do to a folder, found without touching that folder."""

from pathlib import Path

from ...calc.market import Stage
from ...calc.period import Period
from ...forms.library import Library
from ...forms.manifest import NAME, read_manifest
from ...inputs.report import Report
from ...inputs.settings import SETTINGS, read_settings
from ...inputs.source import Source
from .issuing import read_input
from .swap import carry_over


def period_of(source: Path, library: Library) -> Period:
    """The period that an input names. If it names none, all of its faults are raised."""
    report = Report()
    values = read_settings(Source(source, [SETTINGS], report).read(SETTINGS), report)
    return values.get("period") or read_input(source, None, library).market.period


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
