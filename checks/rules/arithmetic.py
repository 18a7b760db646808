"""Holding a document's figures to its form's equations and totals."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from operator import mul
from typing import Any, NamedTuple

from ...forms.layout import PLACES
from ...forms.relations import VAT_RATE, Relation
from ..findings import Findings, Rule
from ..readers.values import Invalid, shown
from ..reading import Cells, Listing

# A spreadsheet keeps 15 digits, so a long figure is right to one part in this many.
_CELL_PRECISION = 10**14
_VAT_CLAUSE = "НК РФ, ст. 164, п. 3"


class _Equation(NamedTuple):
    relation: Relation
    rule: Rule
    expected: Callable[..., int]
    """From the operands."""

    def holds(self, found: int | None, *operands: int | None) -> bool:
        if found is None and self.rule is Rule.VAT:
            return True  # A bankrupt seller's.
        expected = self.expected(*[operand or 0 for operand in operands])
        if found == expected or self.rule is Rule.SUM:
            return (found or 0) == expected
        if self.relation.operator == "/" and operands[0] and not operands[1]:
            return False
        return (
            abs((found or 0) - expected) <= self.relation.slack + abs(expected) // _CELL_PRECISION
        )

    def holds_in(self, row: Mapping[str, Any]) -> bool:
        return self.holds(*(row[name] for name in self.relation.fields))


def check_equations(
    columns: Mapping[str, Cells],
    relations: Sequence[Relation],
    rate: Decimal | None,
    findings: Findings,
) -> None:
    equations = [
        _equation(relation, columns, rate or Decimal(0))
        for relation in relations
        if all(name in columns for name in relation.fields)
        and (rate is not None or relation.right != VAT_RATE)
    ]
    broken: dict[int, list[_Equation]] = {}
    for equation in equations:
        for index in _rows_breaking(equation, columns):
            broken.setdefault(index, []).append(equation)
    for index, failed in sorted(broken.items()):
        row = {name: cells.values[index] for name, cells in columns.items()}
        sound = [
            e for e in equations if not any(type(row[n]) is Invalid for n in e.relation.fields)
        ]
        for equation, name, expected in _culprits(row, failed, sound):
            cells = columns[name]
            others = (str(columns[n].spot(index)) for n in equation.relation.fields if n != name)
            note = f"{equation.relation}; see {', '.join(dict.fromkeys(others))}"
            is_vat = equation.rule is Rule.VAT
            findings.add(
                equation.rule,
                cells.spot(index),
                shown(expected, cells.kind),
                shown(row[name], cells.kind),
                note.replace(VAT_RATE, f"{rate or 0:.0%}"),
                _VAT_CLAUSE if is_vat else "",
            )


def _rows_breaking(equation: _Equation, columns: Mapping[str, Cells]) -> list[int]:
    found, *operands = (columns[name].values for name in equation.relation.fields)
    types = {each for values in (found, *operands) for each in set(map(type, values))}
    if Invalid not in types:
        figures = operands if types == {int} else [[v or 0 for v in each] for each in operands]
        expected = list(map(equation.expected, *figures))
        pairs = enumerate(zip(expected, found, strict=True)) if expected != found else ()
        noisy = equation.rule is Rule.PRICE
        suspects = (
            i for i, (e, f) in pairs if abs(e - (f or 0)) > noisy * abs(e) // _CELL_PRECISION
        )
    else:
        rows = enumerate(zip(found, *operands, strict=True))
        suspects = (index for index, row in rows if Invalid not in map(type, row))
    return [
        i for i in suspects if not equation.holds(found[i], *(values[i] for values in operands))
    ]


def _culprits(
    row: dict[str, Any], failed: list[_Equation], equations: list[_Equation]
) -> list[tuple[_Equation, str, int]]:
    """One cell, if mending it alone makes the whole row right; else each equation's result."""
    for equation in failed:
        relation = equation.relation
        if equation.rule is not Rule.SUM:
            continue
        target, *terms = (row[name] or 0 for name in relation.fields)
        gap = equation.expected(*terms) - target
        solutions = [
            target + gap,
            *(t - s * gap for t, s in zip(terms, relation.signs, strict=True)),
        ]
        for name, value in zip(relation.fields, solutions, strict=True):
            if all(each.holds_in(row | {name: value}) for each in equations):
                own = next((each for each in failed if each.relation.target == name), equation)
                return [(own, name, value)]
    return [
        (e, e.relation.target, e.expected(*(row[name] or 0 for name in e.relation.fields[1:])))
        for e in failed
    ]


def _equation(relation: Relation, columns: Mapping[str, Cells], rate: Decimal) -> _Equation:
    if relation.more:
        return _Equation(relation, Rule.SUM, lambda *terms: sum(map(mul, terms, relation.signs)))
    if relation.operator in "+-":
        return _Equation(
            relation, Rule.SUM, int.__add__ if relation.operator == "+" else int.__sub__
        )
    if relation.right == VAT_RATE:
        share, whole = rate.as_integer_ratio()
        return _Equation(relation, Rule.VAT, lambda cost: _nearest(cost * share, whole))
    target, left, right = (10 ** PLACES[columns[name].kind] for name in relation.fields)
    if relation.operator == "*":
        return _Equation(relation, Rule.PRICE, lambda a, b: _nearest(a * b * target, left * right))
    # A cost with no volume has no price; -1 is what no cell holds.
    return _Equation(
        relation, Rule.PRICE, lambda a, b: _nearest(a * target * right, b * left) if b else -bool(a)
    )


def _nearest(numerator: int, denominator: int) -> int:
    return (2 * numerator + denominator) // (2 * denominator)


def check_totals(
    listings: Sequence[Listing], relations: Sequence[Relation], findings: Findings
) -> None:
    """A table of sums alone is held to the listing of the same rows."""
    for listing in listings:
        same_rows = [each for each in listings if each.table.where == listing.table.where]
        source = (
            listing
            if listing.table.record
            else next((e for e in same_rows if e.table.record), None)
        )
        for name, cell, rows in listing.sums if source else ():
            if source is None or name not in source.columns:
                continue
            values = source.columns[name].values
            parts = values if rows is None else values[rows.start : rows.stop]
            found = cell.values[0]
            if Invalid not in map(type, (found, *parts)) and (found or 0) != sum(
                filter(None, parts)
            ):
                expected = shown(sum(filter(None, parts)), cell.kind)
                findings.add(Rule.TOTAL, cell.spot(0), expected, shown(found, cell.kind))
        if listing is same_rows[0]:
            # Sums that no row shows can still be held to each other.
            listed = set(source.columns) if source else set[str]()
            totals = {s.field: s.cell for each in same_rows for s in each.sums if s.rows is None}
            additive = [r for r in relations if r.operator in "+-" and not listed >= set(r.fields)]
            check_equations(totals, additive, None, findings)
