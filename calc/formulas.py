"""A traced figure's arithmetic, written out and worked exactly."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from math import floor, prod
from typing import Any, NamedTuple

from .money import MW_PLACES
from .rule import Named
from .trace import Given, Operation, Traced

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


def formula_of(value: Any, subjects: Collection[str]) -> Formula:
    """In a sum, the terms that are about others than `subjects` stand as one."""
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
            return _joined(_between(" × ", parts), parts, _PRODUCT, _PRODUCT, Fraction(prod(exact)))
        case Operation.QUOTIENT:
            parts = [_bound(parts[0], _PRODUCT), _bound(parts[1], _ATOM)]
            return _joined("{} / {}", parts, _SUM, _PRODUCT, exact[0] / exact[1])
        case Operation.POWER:
            return _joined("{}^{}", parts, _ATOM, _ATOM, exact[0] ** int(exact[1]))
        case Operation.SHARE:
            return _share(value, *parts)
        case _:
            choose = min if value.origin is Operation.LEAST else max
            pattern = f"{choose.__name__}({_between(', ', parts)})"
            return _joined(pattern, parts, _SUM, _ATOM, choose(exact))


def figure_text(number: Decimal | int) -> str:
    """Without the zeros that only fill a price up to its eleven places."""
    whole, _, fraction = f"{Decimal(number):f}".partition(".")
    fraction = fraction if len(fraction) <= MW_PLACES else fraction.rstrip("0")
    return f"{whole}.{fraction}".rstrip(".").replace("-", "−")


def _number(value: Decimal | int, symbol: str, *inputs: Traced) -> Formula:
    return Formula(
        symbol, figure_text(value), Fraction(value), inputs, binding=_SUM if value < 0 else _ATOM
    )


def _share(value: Decimal, total: Formula, weight: Formula, whole: Formula) -> Formula:
    whole = whole._replace(symbols=f"Σ {_bound(weight, _ATOM).symbols}")
    exact = total.exact * weight.exact / whole.exact
    unit = Fraction(10) ** int(value.as_tuple().exponent)
    moved = Fraction(value) - floor(exact / unit + Fraction(1, 2)) * unit
    formula = _joined("{} × {} / {}", [total, weight, whole], _PRODUCT, _PRODUCT, exact)
    return formula._replace(moved=moved)


def _sum(terms: Sequence[Any], subjects: Collection[str]) -> Formula:
    signed: list[tuple[bool, Formula]] = []
    others: dict[tuple[bool, str], list[Decimal]] = {}
    for term in terms:
        is_taken = term.origin is Operation.NEGATION if isinstance(term, Traced) else term < 0
        amount = term.operands[0] if is_taken and isinstance(term, Traced) else term
        if not isinstance(term, Traced):
            signed += [(is_taken, formula_of(abs(term), subjects))] if term else []
        elif (foreign := _foreign(amount, subjects)) is not None:
            others.setdefault((is_taken, foreign), []).append(Decimal(amount))
        else:
            signed.append((is_taken, formula_of(amount, subjects)))
    for (is_taken, name), amounts in others.items():
        symbol = f"[{name} of {len(amounts)} other{'s' * (len(amounts) > 1)}]"
        signed.append((is_taken, _number(sum(amounts), symbol)))
    if len(signed) == 1 and not signed[0][0]:
        return signed[0][1]
    signed.sort(key=lambda term: term[0])
    parts = [_bound(part, _PRODUCT) for _, part in signed]
    pattern = "".join(" − {}" if is_taken else " + {}" for is_taken, _ in signed)
    exact = sum((-part.exact if is_taken else part.exact for is_taken, part in signed), Fraction())
    alike = Counter((taken, part.symbols) for (taken, _), part in zip(signed, parts, strict=True))
    symbols = "".join(
        f" {'−' if taken else '+'} {'Σ ' * (count > 1)}{name}"
        for (taken, name), count in alike.items()
    )
    return _joined(_opened(pattern), parts, _SUM, _SUM, exact)._replace(symbols=_opened(symbols))


def _opened(terms: str) -> str:
    return "−" * terms.startswith(" −") + terms[3:]


def _foreign(term: Any, subjects: Collection[str]) -> str | None:
    """The name of a term that is only about others, or None."""
    if not isinstance(term, Traced):
        return None
    if isinstance(term.origin, Operation):
        names = [_foreign(each, subjects) for each in term.operands if isinstance(each, Traced)]
        return names[0] if names and all(names) else None
    if all(subject in subjects for subject in term.subjects):
        return None
    return term.origin.column if isinstance(term.origin, Given) else term.origin.name


def _between(mark: str, parts: Sequence[Formula]) -> str:
    return mark.join(["{}"] * len(parts))


def _bound(part: Formula, least: int) -> Formula:
    if part.binding >= least:
        return part
    is_one_name = re.fullmatch(r"\[[^]]*]|\w+", part.symbols)
    symbols = part.symbols if is_one_name else f"({part.symbols})"
    return part._replace(symbols=symbols, numbers=f"({part.numbers})", binding=_ATOM)


def _joined(
    pattern: str, parts: Sequence[Formula], least: int, binding: int, exact: Fraction
) -> Formula:
    parts = [_bound(part, least) for part in parts]
    return Formula(
        pattern.format(*(part.symbols for part in parts)),
        pattern.format(*(part.numbers for part in parts)),
        exact,
        [each for part in parts for each in part.inputs],
        sum((part.moved for part in parts), Fraction()),
        binding,
    )
