"""Registries of contracts from month to month: this one = the last − removed + added."""

from collections.abc import Sequence

from ...calc.period import Period
from ..findings import WHOLE_FILE, Rule
from ..single import CheckedFile


def check_succession(files: Sequence[CheckedFile]) -> None:
    for delta in files:
        form, period = (
            delta.candidate and delta.candidate.variant.removes_from,
            delta.heading.period,
        )
        if not form or not period or not (cells := _contracts(delta)):
            continue
        last, this = (_registry(files, form, each, delta) for each in (period.previous, period))
        before, now = (set(_contracts(file)) if file else None for file in (last, this))
        for index, contract in enumerate(cells):
            spot = delta.listings[0].columns["contract"].spot(index)
            if last and before is not None and contract not in before:
                delta.findings.add(Rule.SUCCESSION, spot, f"a contract of {last.path}", contract)
            if this and now is not None and contract in now:
                delta.findings.add(
                    Rule.SUCCESSION, spot, f"a contract not in {this.path}", contract
                )
        if this and before is not None and now is not None:
            for contract in sorted(before - now - set(cells), key=str):
                note = f"it was listed last month, and {delta.path} does not remove it"
                this.findings.add(Rule.SUCCESSION, WHOLE_FILE, contract, "", note)


def _contracts(file: CheckedFile) -> Sequence[str]:
    cells = file.listings[0].columns.get("contract") if file.listings else None
    return cells.values if cells else ()


def _registry(
    files: Sequence[CheckedFile], form: str, period: Period, delta: CheckedFile
) -> CheckedFile | None:
    wanted = form, period, delta.heading.zone
    for file in files:
        if (
            file.candidate
            and (file.candidate.layout.form, file.heading.period, file.heading.zone) == wanted
        ):
            return file
    return None
