"""Advances as a fact: a top-up is taken against those that were issued (Регламент 16, п. 13.1.6).

They are never calculated again, whatever today's input would give (п. 13.1.3.3). Each kind joins
its own to its finals; here is what all kinds share.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...calc.errors import Fault, InputError, Note
from ...calc.market import Market, Stage
from ...calc.results import Results
from ...inputs.market import CONTRACTS
from ...language import tr
from ..naming import column_of, value_name
from .outputs import parts_from, rows_by_table, tables_of
from .tables import ASSUMPTIONS, PARTY_COLUMNS

_MOST_NAMED = 5


def advances_alone(results: Results) -> Results:
    """What a run's advance documents were made from."""
    if results.issued_advances:
        return results.issued_advances
    tables = advance_tables(results)
    for output, rows in tables_of(results):
        if output.before_finals:
            tables[output.name] = list(map(output.before_finals, rows))
    of_advances = {key for key, each in ASSUMPTIONS.items() if each.bears_on_advances}
    return Results(
        results.market,
        (Stage.ADVANCE,),
        parts=parts_from(tables),
        kept_input=results.kept_input,
        assumptions=[row for row in results.assumptions if row.rule in of_advances],
    )


def advance_tables(results: Results) -> dict[str, Sequence[Any]]:
    """The rows of the tables that hold nothing but advances, by table."""
    return {out.name: rows for out, rows in tables_of(results) if out.stage is Stage.ADVANCE}


def with_issued_parties(results: Results, issued: Results) -> Results:
    """`results` with `issued`, and with its contracts and participants that have left the input."""
    market = results.market
    numbers, parties = _named_in(issued, ["contract"]), _named_in(issued, PARTY_COLUMNS)
    departed = sorted(parties - market.participants.keys())
    faults = [
        *_changed_contracts(market, issued.market, sorted(numbers)),
        *_clashing_parties(market, issued.market, departed),
    ]
    if faults:
        raise InputError(faults, results.warnings)
    gone = sorted({*results.gone_contracts, *(numbers - market.contracts.keys())})
    contracts = {number: issued.market.contracts[number] for number in gone}
    participants = {code: issued.market.participants[code] for code in departed}
    return replace(
        results,
        market=replace(
            market,
            participants=dict(sorted({**participants, **market.participants}.items())),
            contracts={**contracts, **market.contracts},
        ),
        issued_advances=issued,
        gone_contracts=gone,
        warnings=[*results.warnings, *issued.warnings],
    )


def with_issued_advances(finals: Results, issued: Results) -> Results:
    """Finals that were calculated elsewhere, with the advances that were issued here."""
    tables = rows_by_table(finals) | advance_tables(issued)
    return replace(with_issued_parties(finals, issued), parts=parts_from(tables))


def gone_contracts_note(results: Results) -> Note:
    gone = results.gone_contracts
    named = ", ".join(gone[:_MOST_NAMED])
    if len(gone) > _MOST_NAMED:
        named = tr(
            "{contracts} and {others:,} more", contracts=named, others=len(gone) - _MOST_NAMED
        )
    message = tr("no longer has {contracts}; what was advanced there is refunded", contracts=named)
    return Note(results.market.contracts_place, message)


def _named_in(results: Results, columns: Sequence[str]) -> set[str]:
    """All that stands in columns of these names, in any table."""
    found: set[str] = set()
    for output, rows in tables_of(results):
        for column in output.table.columns:
            if column.name in columns:
                found.update(getattr(row, column.name) for row in rows)
    return found - {""}


def _changed_contracts(market: Market, issued: Market, numbers: Sequence[str]) -> Iterator[Fault]:
    """A fault for each term of a contract that has changed since its advance was issued."""
    for number in numbers:
        was, now = issued.contracts[number], market.contracts.get(number)
        if now is None:
            continue
        for name, old, new in (
            ("zone", was.zone, now.zone),
            ("seller", was.seller, now.seller),
            ("buyer", was.buyer, now.buyer),
            ("product", was.product, now.product),
        ):
            if new != old:
                yield Fault(
                    now.place.at(name),
                    tr(
                        "is {new}, but the advance under {contract} was issued with {old}."
                        " Give the new contract a number of its own, or correct the advances with"
                        " --stage advance",
                        new=value_name(column_of(CONTRACTS, name), new),
                        contract=number,
                        old=value_name(column_of(CONTRACTS, name), old),
                    ),
                )


def _clashing_parties(market: Market, issued: Market, departed: Sequence[str]) -> Iterator[Fault]:
    """A fault for each participant that has taken the code or the role of a departed one.

    One that left the input is still refunded, under its own code and role.
    """
    for code in departed:
        old = issued.participants[code]
        for new in market.participants.values():
            if new.code.upper() == old.code.upper() or (old.role and new.role is old.role):
                yield Fault(
                    new.place.at("code"),
                    tr(
                        "is {new}, but the advances were issued to {old}. Keep that code, or"
                        " correct the advances with --stage advance",
                        new=new.code,
                        old=old.code,
                    ),
                )
