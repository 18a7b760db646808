"""The values that a conditional format hides or shows as others, or may do so."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...language import Text, tr
from ..findings import Finding, Rule, Spot
from ..readers.gaps import between, positions
from ..readers.grids import Sheet, cell_at, filled, quoted
from ..readers.looks import NO_CHANGE, ConditionalFormat, Restyling, Style
from ..reading import RawCell
from .looks_styles import style_fault

# A few bytes can lay a rule over a whole sheet, so the work is held to the sheet's content.
_STEPS, _STEPS_PER_CELL = 100_000, 20


class _TooManyRulesError(Exception):
    pass


class _Budget:
    def __init__(self, steps: int) -> None:
        self._left = steps

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise _TooManyRulesError


def conditional_faults(sheet: Sheet) -> Iterator[Finding]:
    """Yields an error where a rule surely misleads, and a warning where it may."""
    if sheet.looks.has_unread_conditions:
        yield _unchecked(sheet, tr("conditional formats of Excel 2007 in an xls"))
    if sheet.looks.conditional_formats:
        try:
            yield from _faults(sheet)
        except _TooManyRulesError:
            yield _unchecked(sheet, tr("too many conditional formats"))


def _unchecked(sheet: Sheet, found: str) -> Finding:
    spot = Spot(sheet=sheet.name, cell="A1")
    return Finding(Rule.CONDITIONAL, spot, expected=tr("formats that can be checked"), found=found)


def _faults(sheet: Sheet) -> Iterator[Finding]:
    looks = sheet.looks
    budget = _Budget(_STEPS + _STEPS_PER_CELL * looks.count_cells())
    rules_by_place = _rules_by_place(sheet, budget)
    rows, columns = positions(sheet.kept.rows), positions(sheet.kept.columns)
    for line, letter, index in looks.cells():
        row, column = rows[line], columns[letter]
        rules = rules_by_place.get((row, column))
        if not rules or index >= len(looks.styles):
            continue
        value, style = cell_at(sheet.rows[row], column), looks.styles[index]
        # A fault of the cell's own style is already reported.
        if not filled([value]) or style_fault(style, value):
            continue
        faults = [_fault(each, style, value) for each in _outcomes(rules, value, budget)]
        if found := sorted(filter(None, faults), key=lambda fault: fault[1].english):
            rule, shown = found[0]
            yield Finding(
                rule if all(faults) else Rule.CONDITIONAL,
                sheet.spot(row, column),
                expected=quoted(value),
                found=tr("{fault}, by a conditional format", fault=shown),
            )


def _fault(restyling: Restyling, style: Style, value: RawCell) -> tuple[Rule, Text] | None:
    fault = style_fault(restyling.applied_to(style), value)
    is_blank_zero = fault and fault[0] is Rule.INVISIBLE and value == 0  # As is usual.
    return None if is_blank_zero else fault


def _rules_by_place(
    sheet: Sheet, budget: _Budget
) -> dict[tuple[int, int], list[ConditionalFormat]]:
    found: defaultdict[tuple[int, int], list[ConditionalFormat]] = defaultdict(list)
    kept_rows = sheet.kept.rows[: len(sheet.rows)]
    for rule in sheet.looks.conditional_formats:
        for area in rule.areas:
            rows = between(kept_rows, area.top, area.bottom)
            columns = between(sheet.kept.columns, area.left, area.right)
            budget.spend(1 + len(rows) * (1 + len(columns)))
            for row in rows:
                for column in columns:
                    found[row, column].append(rule)
    return found


def _outcomes(
    rules: Sequence[ConditionalFormat], value: RawCell, budget: _Budget
) -> set[Restyling]:
    """Each way in which the rules may restyle the value: just one if all can be evaluated."""
    going_on, stopped = {NO_CHANGE}, set[Restyling]()
    for rule in rules:
        holds = rule.condition.holds(value)
        if holds is False:
            continue
        budget.spend(len(going_on))
        applied = {earlier.over(rule.restyling) for earlier in going_on}
        if holds:
            going_on = set[Restyling]()
        if rule.stops:
            stopped |= applied
        else:
            going_on |= applied
    return going_on | stopped
