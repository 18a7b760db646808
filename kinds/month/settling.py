"""Settling whatever a month's input holds, kind by kind."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ...calc.context import Context
from ...calc.contracts import ContractBook
from ...calc.errors import Fault, InputError
from ...calc.market import Market, Stage
from ...calc.money import exactly
from ...calc.payments import calendar_warnings
from ...calc.results import Assumed, Results
from ...calc.rule import recording
from .. import KINDS
from .issued_advances import gone_contracts_note, with_issued_parties
from .outputs import parts_from
from .tables import ASSUMPTIONS


@dataclass(frozen=True)
class Month:
    """A checked input."""

    market: Market
    stages: tuple[Stage, ...]
    records: Mapping[str, Any] = field(default_factory=dict[str, Any])
    """What each kind's `read` gave, by the kind's name. Only that kind's `settle` looks inside."""
    has_trade: bool = False
    """Whether the input holds any trade that goes by its table of contracts."""
    answers: Mapping[str, Sequence[Any]] = field(default_factory=dict[str, Sequence[Any]])
    kept_input: Mapping[str, Sequence[Mapping[str, Any]]] = field(default_factory=dict[str, Any])
    warnings: Sequence[Fault] = ()
    issued_advances: Results | None = None
    """With these, the month's advances are not calculated."""
    advances_folder: str = ""
    gone_contracts: Sequence[str] = ()


@exactly
def settle(month: Month, is_traced: bool = False) -> Results:
    with recording(is_traced) as record:
        results = _settled(month)
    earlier = {row.rule for row in results.of_stage(Stage.ADVANCE).assumptions}
    used = [key for key, each in ASSUMPTIONS.items() if each in record.rules or key in earlier]
    return replace(results, assumptions=list(map(Assumed, used)))


def _settled(month: Month) -> Results:
    results = Results(
        month.market,
        month.stages,
        parts=parts_from({}),
        answers=month.answers,
        kept_input=month.kept_input,
        warnings=[*month.warnings, *calendar_warnings(month.market.period, month.market.calendar)],
        advances_folder=month.advances_folder,
        gone_contracts=month.gone_contracts,
    )
    if month.issued_advances:
        results = with_issued_parties(results, month.issued_advances)
    context = Context(
        results,
        book=ContractBook(results.market, results.gone_contracts),
        refunds_undelivered=month.has_trade and Stage.FINAL in month.stages,
    )
    if context.refunds_undelivered and results.gone_contracts:
        context.warnings.append(gone_contracts_note(results))
    for kind in KINDS:
        if kind.name in month.records:
            part = kind.settle(month.records[kind.name], context)
            context = replace(context, results=context.results.with_part(part))
    results = context.results.with_warnings(context.warnings)
    if faults := context.book.faults():
        raise InputError(faults, results.warnings)
    return results
