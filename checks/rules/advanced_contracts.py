"""Finding the contracts that a buyer's final notice has lost, judging by its advance notices.

A final notice lists every contract that had an advance, with zeros if nothing was delivered.
"""

from collections import defaultdict
from collections.abc import Sequence

from ..findings import WHOLE_FILE, Rule
from ..readers.values import Invalid
from .contract_lists import ContractList

_CLAUSE = "Регламент 16, п. 13.1.7"


def check_advanced_contracts(lists: Sequence[ContractList]) -> None:
    """Warns only: the advances at hand may not be those that the finals were settled against."""
    advanced: defaultdict[tuple[str, str, str], dict[str, str]] = defaultdict(dict)
    for each in _buyers_notices(lists, "advances"):
        if costs := each.columns.get("cost"):
            for contract, cost in zip(each.contracts, costs.figures, strict=True):
                if cost and type(contract) is not Invalid:
                    advanced[_account(each)][contract] = each.file.path
    for each in _buyers_notices(lists, "finals"):
        findings = each.file.findings
        sources = advanced[_account(each)]
        reported = {found.expected for found in findings.items if found.rule is Rule.OMISSION}
        for contract in sorted(sources.keys() - each.contracts - reported):
            note = f"see {sources[contract]}"
            findings.add(Rule.ADVANCED, WHOLE_FILE, contract, "", note, clause=_CLAUSE)


def _buyers_notices(lists: Sequence[ContractList], ledger: str) -> list[ContractList]:
    """Those that name their buyer and list all its contracts. A user's form may pick only some."""
    return [
        each
        for each in lists
        if (variant := each.candidate.variant).ledger == ledger
        and variant.to == "buyer"
        and each.file.heading.recipient
        and variant.where.keys() <= {"buyer_role"}
    ]


def _account(notice: ContractList) -> tuple[str, str, str]:
    heading = notice.file.heading
    return str(heading.period), heading.zone, heading.recipient
