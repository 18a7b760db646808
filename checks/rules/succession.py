"""Registries of contracts from month to month: this one = the last − removed + added."""

from collections.abc import Sequence

from ...calc.period import Period
from ...language import tr
from ..findings import WHOLE_FILE, Rule
from ..single import CheckedFile


def check_succession(files: Sequence[CheckedFile]) -> None:
    """Reports where a list of removed contracts does not fit the registries around it."""
    for file in files:
        form = file.candidate.variant.removes_from if file.candidate else None
        period, zone = file.heading.period, file.heading.zone
        if form and period and _contracts(file):
            _check_removals(
                file,
                previous=_find_registry(files, form, period.previous, zone),
                current=_find_registry(files, form, period, zone),
            )


def _check_removals(
    removals: CheckedFile, previous: CheckedFile | None, current: CheckedFile | None
) -> None:
    removed = _contracts(removals)
    listed_before = set(_contracts(previous)) if previous else set[str]()
    listed_now = set(_contracts(current)) if current else set[str]()
    for index, contract in enumerate(removed):
        spot = removals.listings[0].columns["contract"].spot(index)
        if previous and contract not in listed_before:
            expected = tr("a contract of {file}", file=previous.path)
            removals.findings.add(Rule.SUCCESSION, spot, expected, contract)
        if current and contract in listed_now:
            expected = tr("a contract not in {file}", file=current.path)
            removals.findings.add(Rule.SUCCESSION, spot, expected, contract)
    if previous and current:
        for contract in sorted(listed_before - listed_now - set(removed), key=str):
            note = tr("it was listed last month, and {file} does not remove it", file=removals.path)
            current.findings.add(Rule.SUCCESSION, WHOLE_FILE, contract, "", note)


def _contracts(file: CheckedFile) -> Sequence[str]:
    cells = file.listings[0].columns.get("contract") if file.listings else None
    return cells.texts if cells else ()


def _find_registry(
    files: Sequence[CheckedFile], form: str, period: Period, zone: str
) -> CheckedFile | None:
    for file in files:
        is_of_form = file.candidate is not None and file.candidate.layout.form == form
        if is_of_form and file.heading.period == period and file.heading.zone == zone:
            return file
    return None
