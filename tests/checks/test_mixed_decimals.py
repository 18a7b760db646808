"""Equations and totals between columns that have different decimals, as a user's form may."""

from decimal import Decimal

import pytest

from orem.checks.findings import MOST_OF_A_RULE, Findings, Spot
from orem.checks.reading import Cells, Listing, Sum, one_cell
from orem.checks.rules.arithmetic import check_equations, check_totals
from orem.forms.layout import PLACES, Cell, Kind, Table
from orem.forms.relations import parse_relation

KINDS = {0: Kind.KWH, 2: Kind.MONEY, 3: Kind.EXACT_KWH, 11: Kind.PRICE}


def column(name, figure):
    """One cell, of the kind that has the figure's decimals."""
    kind = KINDS[len(figure.partition(".")[2])]
    return one_cell(kind, int(Decimal(figure).scaleb(PLACES[kind])), Spot(cell=name))


def reported(findings):
    return [(each.spot.cell, each.expected) for each in findings.items]


@pytest.mark.parametrize(
    ("relation", "figures", "expected"),
    [
        ("a = b + c", "12.500 10 2.500", []),
        ("a = b + c", "12.501 10 2.500", [("a", "12.500")]),
        ("a = b + c", "2.510 10 2.500", [("a", "12.500")]),
        ("a ≈ b + c", "12.501 10 2.500", []),
        ("a ≈ b + c", "12.502 10 2.500", [("a", "12.500")]),
        ("a = b + c", "13 10.250 2.250", []),
        ("a = b + c", "12 10.250 2.250", [("a", "13")]),
        ("a = b - c", "-3 1.000 3.500", []),
        ("a = b - c + d", "8.26 10 2.245 0.50", []),
        ("a = b + c", "123456.12345678900 123456.12345678912 0.00", []),
        ("a = b + c", "123456.12345670000 123456.12345678912 0.00", [("a", "123456.12345678912")]),
        ("a = b + c", "5000000000000.01 5000000000000.00 0.00", [("a", "5000000000000.00")]),
        ("a = b * VAT", "20.20 101", []),
        ("a = b * VAT", "0.20 101", [("a", "20.20")]),
    ],
)
def test_an_equation_is_computed_in_one_unit(relation, figures, expected):
    columns = {name: column(name, x) for name, x in zip("abcd", figures.split(), strict=False)}
    findings = Findings()
    check_equations(columns, [parse_relation(relation)], Decimal("0.20"), findings)
    assert reported(findings) == expected


def test_the_one_wrong_term_is_named_in_its_own_decimals():
    figures = {"a": "12.500", "b": "11", "c": "2.500", "d": "7.500"}
    columns = {name: column(name, figure) for name, figure in figures.items()}
    findings = Findings()
    check_equations(columns, list(map(parse_relation, ["a = b + c", "d = b - c"])), None, findings)
    assert reported(findings) == [("b", "10")]


@pytest.mark.parametrize(("total", "expected"), [("4", []), ("3500", [("total", "4")])])
def test_a_total_may_have_fewer_decimals_than_its_rows(total, expected):
    rows = Cells(Kind.EXACT_KWH, [1_250, 2_250], lambda index: Spot())
    table = Table("rows", columns=(), record=((Cell(field="a"),),))
    listing = Listing(table, Spot(), 2, {"a": rows}, [Sum("a", column("total", total))])
    findings = Findings()
    check_totals([listing], [], findings)
    assert reported(findings) == expected


def test_findings_past_the_limit_are_counted_but_not_worded():
    placed = set()

    def spot(index):
        placed.add(index)
        return Spot(cell=f"A{index}")

    columns = {name: Cells(Kind.MONEY, [1] * (MOST_OF_A_RULE + 7), spot) for name in "abc"}
    findings = Findings()
    check_equations(columns, [parse_relation("a = b + c")], None, findings)
    assert (len(findings.items), findings.not_shown) == (MOST_OF_A_RULE, 7)
    assert placed == set(range(MOST_OF_A_RULE))
