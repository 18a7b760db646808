"""Finding the contracts that a buyer's final notice has lost, judging by its other notices.

A final notice lists every contract that had an advance, with zeros if nothing was delivered.
It lists one that has a fine too, unless that had neither a delivery nor an advance.
"""

from collections import defaultdict
from collections.abc import Sequence

from ...forms.catalogue import OPERATORS
from ...language import tr
from ..findings import WHOLE_FILE, Rule
from ..readers.values import Invalid
from .contract_lists import ContractList

_CLAUSE = "Регламент 16, п. 13.1.7"


def check_advanced_contracts(lists: Sequence[ContractList]) -> None:
    """Warns only: the advances at hand may not be those that the finals were settled against."""
    advanced, fined = _charged(lists, "advances", "cost"), _charged(lists, "fines", "fine")
    # A registry lists all of a zone's contracts, so it tells whether a fined one is due.
    registered = {
        _account(each)[:2]
        for each in lists
        if (variant := each.candidate.variant).ledger == "finals"
        and variant.to in OPERATORS.values()
    }
    for each in _buyers_notices(lists, "finals"):
        findings, account = each.file.findings, _account(each)
        reported = {found.expected for found in findings.items if found.rule is Rule.OMISSION}
        known = reported.union(each.contracts)
        for contract in sorted(advanced[account].keys() - known):
            note = tr("see {file}", sense="a file", file=advanced[account][contract])
            findings.add(Rule.ADVANCED, WHOLE_FILE, contract, "", note, clause=_CLAUSE)
        if account[:2] in registered:
            continue
        for contract in sorted(fined[account].keys() - known - advanced[account].keys()):
            note = tr(
                "see {file}; it is rightly absent only if it had no delivery and no advance",
                file=fined[account][contract],
            )
            findings.add(Rule.FINED, WHOLE_FILE, contract, "", note, clause=_CLAUSE)


def _charged(
    lists: Sequence[ContractList], ledger: str, field: str
) -> defaultdict[tuple[str, str, str], dict[str, str]]:
    """For each account, the contracts with a sum other than 0 in a field, each with its file."""
    charged: defaultdict[tuple[str, str, str], dict[str, str]] = defaultdict(dict)
    for each in _buyers_notices(lists, ledger):
        if sums := each.columns.get(field):
            files = charged[_account(each)]
            for contract, figure in zip(each.contracts, sums.figures, strict=True):
                if figure and type(contract) is not Invalid:
                    files[contract] = each.file.path
    return charged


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
