"""A traced figure's arithmetic, written out and worked exactly."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import floor, prod
from typing import NamedTuple

from .figure_names import of_others
from .money import MW_PLACES
from .rule import Named
from .trace import Given, Number, Operation, Traced

# How tightly a formula binds. One that binds less than its place needs gets brackets.
_SUM, _PRODUCT, _ATOM = range(3)


class Formula(NamedTuple):
    symbols: str
    numbers: str
    exact: Fraction
    """With nothing rounded."""
    inputs: Sequence[Traced] = ()
    """The cells of the input and the earlier figures that it takes."""
    moved: Fraction = Fraction()
    """What was added to its shares, past rounding, so that all the shares add up."""
    binding: int = _ATOM


class _Term(NamedTuple):
    is_subtracted: bool
    formula: Formula

    @property
    def exact(self) -> Fraction:
        return -self.formula.exact if self.is_subtracted else self.formula.exact


def formula_of(value: Number, subjects: Collection[str]) -> Formula:
    """The formula that gave `value`, back to the nearest named figures and input cells.

    In a sum, the terms that are about others than `subjects` stand as one.
    """
    if not isinstance(value, Traced):
        return _number(value, figure_text(value))
    if isinstance(value.origin, Given):
        return _number(value, value.origin.column, value)
    if isinstance(value.origin, Named):
        return _number(value, f"[{value.origin.name}]", value)
    if value.origin is Operation.SUM:
        return _sum(value.operands, subjects)
    parts = [formula_of(operand, subjects) for operand in value.operands]
    exact = [part.exact for part in parts]
    match value.origin:
        case Operation.NEGATION:
            return _joined("−{}", parts, _PRODUCT, _SUM, -exact[0])
        case Operation.PRODUCT | Operation.ROUNDING if len(parts) == 1:
            return parts[0]
        case Operation.PRODUCT | Operation.ROUNDING:
            return _joined(_pattern(" × ", parts), parts, _PRODUCT, _PRODUCT, Fraction(prod(exact)))
        case Operation.QUOTIENT:
            parts = [_bracketed(parts[0], _PRODUCT), _bracketed(parts[1], _ATOM)]
            return _joined("{} / {}", parts, _SUM, _PRODUCT, exact[0] / exact[1])
        case Operation.POWER:
            return _joined("{}^{}", parts, _ATOM, _ATOM, exact[0] ** int(exact[1]))
        case Operation.SHARE:
            total, weight, whole = parts
            return _share(value, total=total, weight=weight, whole=whole)
        case _:
            choose = min if value.origin is Operation.LEAST else max
            pattern = f"{choose.__name__}({_pattern(', ', parts)})"
            return _joined(pattern, parts, _SUM, _ATOM, choose(exact))


def figure_text(number: Number) -> str:
    """A number as text, without the zeros that only fill a price up to its eleven places."""
    whole, _, fraction = f"{Decimal(number):f}".partition(".")
    fraction = fraction if len(fraction) <= MW_PLACES else fraction.rstrip("0")
    return f"{whole}.{fraction}".rstrip(".").replace("-", "−")


def _number(value: Number, symbol: str, *inputs: Traced) -> Formula:
    return Formula(
        symbols=symbol,
        numbers=figure_text(value),
        exact=Fraction(value),
        inputs=inputs,
        binding=_SUM if value < 0 else _ATOM,
    )


def _share(value: Decimal, total: Formula, weight: Formula, whole: Formula) -> Formula:
    """The formula total × weight / whole, with what was moved so that the shares add up."""
    whole = whole._replace(symbols=f"Σ {_bracketed(weight, _ATOM).symbols}")
    exact = total.exact * weight.exact / whole.exact
    unit = Fraction(10) ** int(value.as_tuple().exponent)
    moved = Fraction(value) - floor(exact / unit + Fraction(1, 2)) * unit
    formula = _joined("{} × {} / {}", [total, weight, whole], _PRODUCT, _PRODUCT, exact)
    return formula._replace(moved=moved)


def _sum(terms: Sequence[Number], subjects: Collection[str]) -> Formula:
    signed = _signed_terms(terms, subjects)
    if len(signed) == 1 and not signed[0].is_subtracted:
        return signed[0].formula
    signed.sort(key=lambda term: term.is_subtracted)
    parts = [_bracketed(term.formula, _PRODUCT) for term in signed]
    signs = ["−" if term.is_subtracted else "+" for term in signed]
    exact = sum((term.exact for term in signed), Fraction())
    pattern = _terms_text((sign, "{}") for sign in signs)
    alike = Counter(zip(signs, (part.symbols for part in parts), strict=True))
    symbols = _terms_text(
        (sign, f"Σ {name}" if count > 1 else name) for (sign, name), count in alike.items()
    )
    return _joined(pattern, parts, _SUM, _SUM, exact)._replace(symbols=symbols)


def _signed_terms(terms: Sequence[Number], subjects: Collection[str]) -> list[_Term]:
    """A sum's terms without plain zeros. Those about other subjects are merged by name."""
    signed: list[_Term] = []
    others: dict[tuple[bool, str], list[Decimal]] = {}
    for term in terms:
        if not isinstance(term, Traced):
            if term:
                signed.append(
                    _Term(is_subtracted=term < 0, formula=formula_of(abs(term), subjects))
                )
            continue
        is_subtracted = term.origin is Operation.NEGATION
        amount = term.operands[0] if is_subtracted else term
        if (name := _name_if_about_others(amount, subjects)) is not None:
            others.setdefault((is_subtracted, name), []).append(Decimal(amount))
        else:
            signed.append(_Term(is_subtracted=is_subtracted, formula=formula_of(amount, subjects)))
    for (is_subtracted, name), amounts in others.items():
        merged = _number(sum(amounts), f"[{of_others(name, len(amounts)).english}]")
        signed.append(_Term(is_subtracted=is_subtracted, formula=merged))
    return signed


def _terms_text(terms: Iterable[tuple[str, str]]) -> str:
    """Pairs of a sign and a text, written as a sum with no leading plus."""
    text = " ".join(f"{sign} {term}" for sign, term in terms)
    if text.startswith("− "):
        return "−" + text.removeprefix("− ")
    return text.removeprefix("+ ")


def _name_if_about_others(term: Number, subjects: Collection[str]) -> str | None:
    """The name of a term that is only about others, or None."""
    if not isinstance(term, Traced):
        return None
    if isinstance(term.origin, Operation):
        names = [
            _name_if_about_others(each, subjects)
            for each in term.operands
            if isinstance(each, Traced)
        ]
        return names[0] if names and all(names) else None
    if all(subject in subjects for subject in term.subjects):
        return None
    return term.origin.column if isinstance(term.origin, Given) else term.origin.name


def _pattern(mark: str, parts: Sequence[Formula]) -> str:
    return mark.join(["{}"] * len(parts))


def _bracketed(part: Formula, least_binding: int) -> Formula:
    """`part`, in brackets if it binds less tightly than `least_binding`."""
    if part.binding >= least_binding:
        return part
    is_one_name = re.fullmatch(r"\[[^]]*]|\w+", part.symbols)
    symbols = part.symbols if is_one_name else f"({part.symbols})"
    return part._replace(symbols=symbols, numbers=f"({part.numbers})", binding=_ATOM)


def _joined(
    pattern: str, parts: Sequence[Formula], least_binding: int, binding: int, exact: Fraction
) -> Formula:
    """`parts` put into `pattern`, as a formula that binds as tightly as `binding`."""
    parts = [_bracketed(part, least_binding) for part in parts]
    return Formula(
        symbols=pattern.format(*(part.symbols for part in parts)),
        numbers=pattern.format(*(part.numbers for part in parts)),
        exact=exact,
        inputs=[each for part in parts for each in part.inputs],
        moved=sum((part.moved for part in parts), Fraction()),
        binding=binding,
    )
