"""Finding the contracts that a document should list, judging by other documents, and does not."""

from collections.abc import Sequence

from ...calc.market import Role
from ...forms.catalogue import OPERATORS
from ..findings import WHOLE_FILE, Rule
from ..readers.values import Invalid
from ..reading import Value
from .contract_lists import AgreedValues, ContractList


class _ContractIndex:
    """Finds a zone's contracts by the agreed value of a field."""

    def __init__(self, agreed: AgreedValues) -> None:
        self._agreed = agreed
        self._by_field: dict[str, dict[tuple[Value, Value], list[str]]] = {}

    def find(self, field: str, value: str, zone: str) -> list[str]:
        if field not in self._by_field:
            zones = self._agreed.get("zone", {})
            index = self._by_field[field] = {}
            for contract, agreed in self._agreed.get(field, {}).items():
                index.setdefault((agreed, zones.get(contract)), []).append(contract)
        return self._by_field[field].get((value, zone), [])


def check_omissions(lists: Sequence[ContractList], agreed: AgreedValues) -> None:
    """Reports each contract that is missing from a list where it is due."""
    index = _ContractIndex(agreed)
    of_fsk = _contracts_of_fsk(lists, agreed)
    for each in lists:
        due = _contracts_due(each, agreed, index, of_fsk)
        for contract in sorted(due.difference(each.contracts)):
            if type(contract) is not Invalid:
                source = next(other for other in lists if contract in other.contracts)
                note = f"see {source.file.path}"
                each.file.findings.add(Rule.OMISSION, WHOLE_FILE, contract, "", note)


def _contracts_due(
    listed: ContractList, agreed: AgreedValues, index: _ContractIndex, of_fsk: set[str]
) -> set[str]:
    """All of the zone's contracts for a registry; for a notice, those of its recipient."""
    heading, variant = listed.file.heading, listed.candidate.variant
    if variant.to in OPERATORS.values():
        return set(index.find("zone", heading.zone, heading.zone))
    due = set(index.find(variant.to, heading.recipient, heading.zone))
    # The recipient's name decides only for contracts where its code cannot.
    with_code = agreed.get(variant.to, {}) if heading.recipient else {}
    by_name = index.find(f"{variant.to}_name", heading.recipient_name, heading.zone)
    due.update(contract for contract in by_name if contract not in with_code)
    role = variant.where.get("buyer_role")
    if role is None:
        return due
    return due & of_fsk if role == Role.FSK else due - of_fsk


def _contracts_of_fsk(lists: Sequence[ContractList], agreed: AgreedValues) -> set[str]:
    """The contracts in which ФСК is the buyer.

    They are those in ФСК's own forms, and those with the same buyer's name. If none of its
    forms is among the files, they are those whose buyer has «ФСК» in its name.
    """
    in_fsk_forms: set[str] = set()
    in_other_buyers_forms: set[str] = set()
    for each in lists:
        role = each.candidate.variant.where.get("buyer_role")
        if role == Role.FSK:
            in_fsk_forms.update(each.contracts)
        elif role is not None:
            in_other_buyers_forms.update(each.contracts)
    buyers = agreed.get("buyer_name", {})
    if fsk_names := set(map(buyers.get, in_fsk_forms)):
        by_name = {contract for contract, name in buyers.items() if name in fsk_names}
    else:
        by_name = {contract for contract, name in buyers.items() if "ФСК" in str(name)}
    return in_fsk_forms | (by_name - in_other_buyers_forms)
