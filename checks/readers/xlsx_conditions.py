"""The conditional formats of an xlsx sheet, also those of its Excel 2010 extension."""

import re
from collections.abc import Iterator

from ...inputs.files.sheet import Merge
from .elements import Element
from .looks import NO_CHANGE, Condition, ConditionalFormat, Restyling
from .xlsx_styles import Restylings

_CORNER = re.compile(r"\$?([A-Z]{0,3})\$?(\d*)")
_NUMBER = re.compile(r"-?\d+(\.\d+)?(E[+-]?\d+)?")
_TRUTHS = {"TRUE": 1.0, "TRUE()": 1.0, "FALSE": 0.0, "FALSE()": 0.0}
_LAST_ROW, _LAST_COLUMN = 1_048_575, 16_383


def read_conditional_formats(sheet: Element, restylings: Restylings) -> list[ConditionalFormat]:
    """The sheet's rules, from the one that prevails."""
    rules: list[tuple[int, ConditionalFormat]] = []
    for group in sheet.iter("{*}conditionalFormatting"):
        references = group.get("sqref") or group.findtext("{*}sqref") or ""
        areas = [area for each in references.upper().split() if (area := _area(each))]
        for rule in group.iterfind("{*}cfRule"):
            priority = int(rule.get("priority", 0))
            rules += [(priority, each) for each in _formats(rule, areas, restylings)]
    return [each for _, each in sorted(rules, key=lambda pair: pair[0])]


def _formats(
    rule: Element, areas: list[Merge], restylings: Restylings
) -> Iterator[ConditionalFormat]:
    for colour in rule.iterfind("{*}colorScale/{*}color"):  # A cell may take any of them.
        yield ConditionalFormat(areas, Condition("unknown"), restylings.of_scale(colour))
    pictures = [*rule.iterfind("{*}dataBar"), *rule.iterfind("{*}iconSet")]
    if any(each.get("showValue") in ("0", "false") for each in pictures):
        yield ConditionalFormat(areas, Condition("always"), Restyling(number_format=";;;@"))
    restyling = restylings.of_rule(rule)
    stops = rule.get("stopIfTrue") in ("1", "true")
    if stops or restyling != NO_CHANGE:
        yield ConditionalFormat(areas, _condition(rule), restyling, stops=stops)


def _condition(rule: Element) -> Condition:
    operands = [_constant(each.text or "") for each in rule.iterchildren("{*}formula", "{*}f")]
    if rule.get("type") == "cellIs":
        return Condition.comparing(rule.get("operator", ""), operands)
    if rule.get("type") == "expression" and operands:
        return Condition.of_formula(operands[0])
    return Condition("unknown")


def _constant(formula: str) -> float | None:
    formula = formula.strip().lstrip("=").upper()
    return float(formula) if _NUMBER.fullmatch(formula) else _TRUTHS.get(formula)


def _area(reference: str) -> Merge | None:
    """The cells of `B2`, `B2:C9`, `B:C` or `2:9`. None for a broken reference, which has none."""
    start, _, end = reference.partition(":")
    first, last = _CORNER.fullmatch(start), _CORNER.fullmatch(end or start)
    if not first or not last:
        return None
    from openpyxl.utils import column_index_from_string

    return Merge(
        top=int(first[2] or 1) - 1,
        bottom=int(last[2]) - 1 if last[2] else _LAST_ROW,
        left=column_index_from_string(first[1] or "A") - 1,
        right=column_index_from_string(last[1]) - 1 if last[1] else _LAST_COLUMN,
    )
