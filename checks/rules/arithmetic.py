"""Checking a document's figures against its form's equations and totals.

Every figure here is an int, in units of its last decimal place. An empty cell counts as 0.
"""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from itertools import filterfalse
from operator import add, mul, sub
from typing import NamedTuple, TypeAlias

from ...forms.layout import PLACES, Kind
from ...forms.relations import VAT_RATE, Relation
from ..findings import Findings, Rule
from ..readers.values import Invalid, are_all_figures, shown
from ..reading import Cells, Listing, Sum
from .formulas import formula_note

# A spreadsheet keeps 15 digits, so a long figure is right to one part in this many.
_CELL_PRECISION = 10**14
_VAT_CLAUSE = "НК РФ, ст. 164, п. 3"
# The price of a cost that has no volume. No correct cell holds it.
_NO_PRICE = -1

_Row: TypeAlias = dict[str, int | None]


class _Equation(NamedTuple):
    """A form's relation, ready to be computed."""

    relation: Relation
    rule: Rule
    compute: Callable[..., int]
    """Gives the relation's target from its operands."""
    weights: tuple[int, ...] = ()
    """In a sum, what a unit of each field is worth in the finest of their units."""
    has_price: bool = False
    """Whether a sum has figures so long that a spreadsheet may not keep all their digits."""

    def holds(self, found: int | None, *operands: int | None) -> bool:
        """Whether `found` is right, within the relation's slack and the digits of a cell."""
        if found is None and self.rule is Rule.VAT:
            return True  # A bankrupt seller charges none.
        expected = self.compute(*[operand or 0 for operand in operands])
        if found == expected:
            return True
        if self.relation.operator == "/":
            dividend, divisor = operands
            if dividend and not divisor:
                return False
        size = self._size_of_sum(operands) if self.rule is Rule.SUM else abs(expected)
        return abs((found or 0) - expected) <= self.relation.slack + size // _CELL_PRECISION

    def _size_of_sum(self, terms: Sequence[int | None]) -> int:
        """How long the terms are together, in the target's units; 0 if the sum must be exact."""
        if not self.has_price:
            return 0
        unit, *weights = self.weights
        return sum(map(mul, (abs(term or 0) for term in terms), weights)) // unit

    def holds_in(self, row: _Row) -> bool:
        return self.holds(*(row[name] for name in self.relation.fields))

    def target_in(self, row: _Row) -> int:
        """What the row's operands give."""
        return self.compute(*(row[name] or 0 for name in self.relation.fields[1:]))


class _WrongCell(NamedTuple):
    equation: _Equation
    field: str
    expected: int


def check_equations(
    columns: Mapping[str, Cells],
    relations: Sequence[Relation],
    rate: Decimal | None,
    findings: Findings,
) -> None:
    """Reports the cells that break the relations. With no VAT `rate`, VAT is not checked."""
    equations = [
        _equation(relation, columns, rate or Decimal(0))
        for relation in relations
        if relation.target in columns
        and columns.keys() >= _fields(relation)
        and (rate is not None or relation.right != VAT_RATE)
    ]
    broken_by_row: dict[int, list[_Equation]] = {}
    for equation in equations:
        for index in _rows_breaking(equation, columns):
            if index not in columns[equation.relation.target].dashes:
                broken_by_row.setdefault(index, []).append(equation)

    for index, broken in sorted(broken_by_row.items()):
        row = {name: cells.figures[index] for name, cells in columns.items()}
        invalid = {name for name, value in row.items() if isinstance(value, Invalid)}
        computable = [each for each in equations if invalid.isdisjoint(each.relation.fields)]
        for wrong in _wrong_cells(row, broken, computable):
            relation, rule = wrong.equation.relation, wrong.equation.rule
            if findings.count_if_full(rule):
                continue
            cells = columns[wrong.field]
            spots = {name: columns[name].spot(index) for name in relation.fields}
            words = str(relation).replace(VAT_RATE, f"{rate or 0:.0%}").split()
            findings.add(
                rule,
                cells.spot(index),
                expected=shown(wrong.expected, cells.kind),
                found=shown(row[wrong.field], cells.kind),
                note=formula_note(words, spots, wrong.field),
                clause=_VAT_CLAUSE if rule is Rule.VAT else "",
            )


@cache
def _fields(relation: Relation) -> frozenset[str]:
    return frozenset(relation.fields)


def _rows_breaking(equation: _Equation, columns: Mapping[str, Cells]) -> list[int]:
    """The indexes of the rows in which the equation does not hold."""
    found, *operands = (columns[name].figures for name in equation.relation.fields)
    return [
        index
        for index in _suspect_rows(equation, found, operands)
        if not equation.holds(found[index], *(values[index] for values in operands))
    ]


def _suspect_rows(
    equation: _Equation, found: Sequence[int | None], operands: Sequence[Sequence[int | None]]
) -> list[int]:
    """The rows that may break the equation. Hot path: it computes whole columns at once."""
    irregular = list(filterfalse(are_all_figures, (found, *operands)))
    if any(Invalid in map(type, values) for values in irregular):
        rows = enumerate(zip(found, *operands, strict=True))
        return [index for index, row in rows if Invalid not in map(type, row)]
    if irregular:
        operands = [[value or 0 for value in values] for values in operands]
    expected = list(map(equation.compute, *operands))
    if expected == found:
        return []
    pairs = enumerate(zip(expected, found, strict=True))
    if equation.rule is Rule.PRICE:
        return [i for i, (due, got) in pairs if abs(due - (got or 0)) > abs(due) // _CELL_PRECISION]
    return [i for i, (due, got) in pairs if due != (got or 0)]


def _wrong_cells(
    row: _Row, broken: list[_Equation], equations: list[_Equation]
) -> list[_WrongCell]:
    """The cells to report in a row that breaks some of its equations.

    That is one cell, if changing it alone makes the whole row right. Otherwise it is the
    target of each broken equation.
    """
    for equation in broken:
        if equation.rule is not Rule.SUM:
            continue
        for name, value in _corrections(equation, row):
            if all(each.holds_in(row | {name: value}) for each in equations):
                own = next((each for each in broken if each.relation.target == name), equation)
                return [_WrongCell(equation=own, field=name, expected=value)]
    return [
        _WrongCell(equation=each, field=each.relation.target, expected=each.target_in(row))
        for each in broken
    ]


def _corrections(equation: _Equation, row: _Row) -> list[tuple[str, int]]:
    """Each field of a broken sum, with the value that would make the sum hold."""
    relation = equation.relation
    target = equation.target_in(row)
    unit, *weights = equation.weights
    excess = (target - (row[relation.target] or 0)) * unit
    terms = zip(relation.fields[1:], relation.signs, weights, strict=True)
    of_terms = [(name, (row[name] or 0) - sign * excess // weight) for name, sign, weight in terms]
    return [(relation.target, target), *of_terms]


def _equation(relation: Relation, columns: Mapping[str, Cells], rate: Decimal) -> _Equation:
    return _equation_of_kinds(relation, tuple(columns[name].kind for name in relation.fields), rate)


@cache
def _equation_of_kinds(relation: Relation, kinds: tuple[Kind, ...], rate: Decimal) -> _Equation:
    places = [PLACES.get(kind, 0) for kind in kinds]
    if relation.operator in "+-":
        weights = tuple(10 ** (max(places) - each) for each in places)
        compute = _sum_function(relation) if max(weights) == 1 else _mixed_sum(relation, weights)
        return _Equation(relation, Rule.SUM, compute, weights, has_price=Kind.PRICE in kinds)
    if relation.right == VAT_RATE:
        return _Equation(relation, Rule.VAT, _vat_function(rate.scaleb(places[0] - places[1])))
    return _Equation(relation, Rule.PRICE, _price_function(relation, places))


def _mixed_sum(relation: Relation, weights: Sequence[int]) -> Callable[..., int]:
    """A sum of figures with different decimal places, rounded to those of its target."""
    unit, factors = weights[0], list(map(mul, weights[1:], relation.signs))
    return lambda *terms: _rounded(sum(map(mul, terms, factors)), unit)


def _rounded(figure: int, unit: int) -> int:
    """The figure in whole units, with a half rounded away from zero."""
    whole = _divide_half_up(abs(figure), unit)
    return -whole if figure < 0 else whole


def _sum_function(relation: Relation) -> Callable[..., int]:
    if not relation.more:
        return add if relation.operator == "+" else sub
    signs = relation.signs

    def signed_sum(*terms: int) -> int:
        return sum(map(mul, terms, signs))

    return signed_sum


def _vat_function(rate: Decimal) -> Callable[[int], int]:
    numerator, denominator = rate.as_integer_ratio()
    twice_numerator, twice_denominator = 2 * numerator, 2 * denominator
    # Hot path: `_divide_half_up`, without a second call for each row.
    return lambda cost: (cost * twice_numerator + denominator) // twice_denominator


def _price_function(relation: Relation, places: Sequence[int]) -> Callable[[int, int], int]:
    """A product or a quotient of two figures, rounded to the target's decimal places."""
    target_scale, left_scale, right_scale = (10**each for each in places)

    def product(left: int, right: int) -> int:
        return _divide_half_up(left * right * target_scale, left_scale * right_scale)

    def quotient(left: int, right: int) -> int:
        if not right:
            return _NO_PRICE if left else 0
        return _divide_half_up(left * target_scale * right_scale, right * left_scale)

    return product if relation.operator == "*" else quotient


def _divide_half_up(numerator: int, denominator: int) -> int:
    return (2 * numerator + denominator) // (2 * denominator)


def check_totals(
    listings: Sequence[Listing], relations: Sequence[Relation], findings: Findings
) -> None:
    """Reports totals that are not the sum of their rows, or that contradict each other.

    A table that has only totals is checked against the table that lists the same rows.
    """
    for listing in listings:
        of_same_rows = [each for each in listings if each.table.where == listing.table.where]
        with_records = [each for each in (listing, *of_same_rows) if each.table.record]
        columns = with_records[0].columns if with_records else {}
        for total in listing.sums:
            if total.field in columns:
                _check_total(total, columns[total.field], findings)
        _check_repeats([total for total in listing.sums if total.field not in columns], findings)
        if listing is of_same_rows[0]:
            _check_between_totals(of_same_rows, set(columns), relations, findings)


def _check_total(total: Sum, column: Cells, findings: Findings) -> None:
    parts = column.figures
    if total.rows is not None:
        parts = parts[total.rows.start : total.rows.stop]
    found, kind = total.cell.figures[0], total.cell.kind
    if Invalid in map(type, (found, *parts)):
        return
    expected = sum(filter(None, parts))
    if kind is not column.kind:
        expected = _rounded(expected * 10 ** PLACES[kind], 10 ** PLACES.get(column.kind, 0))
    if (found or 0) != expected:
        findings.add(Rule.TOTAL, total.cell.spot(0), shown(expected, kind), shown(found, kind))


def _check_repeats(totals: Sequence[Sum], findings: Findings) -> None:
    """Reports a total that is shown twice with different figures, as for the sides of an act."""
    firsts: dict[tuple[str, range | None], Sum] = {}
    for total in totals:
        expected = firsts.setdefault((total.field, total.rows), total).cell.figures[0]
        found, kind = total.cell.figures[0], total.cell.kind
        if Invalid not in map(type, (expected, found)) and (found or 0) != (expected or 0):
            findings.add(Rule.TOTAL, total.cell.spot(0), shown(expected, kind), shown(found, kind))


def _check_between_totals(
    listings: Sequence[Listing],
    in_rows: set[str],
    relations: Sequence[Relation],
    findings: Findings,
) -> None:
    """Checks the grand totals against those sums of the form that the rows do not show whole."""
    totals = {
        total.field: total.cell for each in listings for total in each.sums if total.rows is None
    }
    sums = [relation for relation in relations if relation.operator in "+-"]
    unchecked = [relation for relation in sums if not in_rows >= _fields(relation)]
    check_equations(totals, unchecked, None, findings)
