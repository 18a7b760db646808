"""Finding the contracts that a document should list, judging by other documents, and does not."""

from collections import defaultdict
from collections.abc import Sequence

from ...calc.market import Role
from ...forms.catalogue import OPERATORS
from ...language import tr
from ..findings import WHOLE_FILE, Rule
from ..matching.wording import key
from ..readers.values import Invalid
from ..reading import Value
from .contract_lists import AgreedValues, ContractList


class _ContractIndex:
    """Finds a zone's contracts by the agreed value of a field."""

    def __init__(self, agreed: AgreedValues) -> None:
        self._agreed = agreed
        self._by_field: dict[str, dict[Value, list[str]]] = {}
        self._by_zone: dict[str, set[str]] = {}
        self._all_have_codes: dict[str, bool] = {}

    def find(self, field: str, value: str, zone: str) -> set[str]:
        return self.of_zone(zone).intersection(self._index(field).get(value, ()))

    def of_zone(self, zone: str) -> set[str]:
        """The index's own set, which must not be changed."""
        if zone not in self._by_zone:
            zones = self._agreed.get("zone", {})
            self._by_zone[zone] = {contract for contract, its in zones.items() if its == zone}
        return self._by_zone[zone]

    def _index(self, field: str) -> dict[Value, list[str]]:
        if field not in self._by_field:
            index = self._by_field[field] = defaultdict(list)
            for contract, agreed in self._agreed.get(field, {}).items():
                index[agreed].append(contract)
        return self._by_field[field]

    def all_have_codes(self, party: str) -> bool:
        """Whether some document gives the party's code wherever one gives its name."""
        if party not in self._all_have_codes:
            codes, names = self._agreed.get(party, {}), self._agreed.get(f"{party}_name", {})
            self._all_have_codes[party] = names.keys() <= codes.keys()
        return self._all_have_codes[party]


class _Buyers:
    """Tells ФСК's contracts by the forms that list their buyer. A name itself proves nothing."""

    def __init__(self, lists: Sequence[ContractList], agreed: AgreedValues) -> None:
        self._names = agreed.get("buyer_name", {})
        self._in_fsk_forms: set[str] = set()
        self._in_other_forms: set[str] = set()
        for each in lists:
            role = each.candidate.variant.where.get("buyer_role")
            if role == Role.FSK:
                self._in_fsk_forms.update(each.contracts)
            elif role is not None:
                self._in_other_forms.update(each.contracts)
        self._fsk = self._buyers_of(self._in_fsk_forms)
        self._others = self._buyers_of(self._in_other_forms)

    def _buyers_of(self, contracts: set[str]) -> set[str]:
        return {key(str(name)) for name in set(map(self._names.get, contracts)) if name}

    def of(self, contract: str) -> str:
        """The buyer's name as it is compared, or an empty text if no document gives it."""
        return key(str(self._names.get(contract) or ""))

    def of_fsk(self, contracts: set[str]) -> set[str]:
        """Those of the contracts that ФСК buys under."""
        in_no_form = contracts - self._in_fsk_forms - self._in_other_forms
        by_name = {contract for contract in in_no_form if self.of(contract) in self._fsk}
        return (contracts & self._in_fsk_forms) | by_name

    def may_be_fsk(self, contract: str) -> bool:
        """Whether the files do not show who ФСК is, nor that this buyer is someone else."""
        if contract in self._in_other_forms or self.of(contract) in self._others:
            return False
        return not (self._fsk and self.of(contract))


def fields_of_parties(lists: Sequence[ContractList]) -> set[str]:
    """The fields that tell whose a contract is. `check_omissions` needs no other agreed values."""
    parties = {"buyer", *(each.candidate.variant.to for each in lists)}
    return {"zone", *parties, *(f"{party}_name" for party in parties)}


def check_omissions(lists: Sequence[ContractList], agreed: AgreedValues) -> None:
    """Reports each contract that is missing from a list where it is due."""
    index = _ContractIndex(agreed)
    buyers = _Buyers(lists, agreed)
    for each in lists:
        due = _contracts_due(each, agreed, index).difference(each.contracts)
        missing = {contract for contract in due if type(contract) is not Invalid}
        role = each.candidate.variant.where.get("buyer_role")
        if role == Role.FSK:
            missing = buyers.of_fsk(missing)
        elif role is not None:
            missing -= buyers.of_fsk(missing)
            if each.candidate.variant.to != "buyer":
                doubtful = set(filter(buyers.may_be_fsk, missing))
                missing -= doubtful
                _check_doubtful(each, doubtful, buyers, lists)
        for contract in sorted(missing):
            if not each.file.findings.count_if_full(Rule.OMISSION):
                note = tr("see {file}", sense="a file", file=_listed_in(contract, lists))
                each.file.findings.add(Rule.OMISSION, WHOLE_FILE, contract, "", note)


def _check_doubtful(
    listed: ContractList, contracts: set[str], buyers: _Buyers, lists: Sequence[ContractList]
) -> None:
    """Reports missing contracts that may each be ФСК's, if they have more than one buyer."""
    if len(set(map(buyers.of, contracts)) - {""}) > 1:
        note = tr(
            "only one of their buyers can be ФСК, which has a form of its own; see {file}",
            file=_listed_in(min(contracts), lists),
        )
        listed.file.findings.add(Rule.OMISSION, WHOLE_FILE, ", ".join(sorted(contracts)), "", note)


def _listed_in(contract: str, lists: Sequence[ContractList]) -> str:
    return next(each.file.path for each in lists if contract in each.contracts)


def _contracts_due(listed: ContractList, agreed: AgreedValues, index: _ContractIndex) -> set[str]:
    """All of the zone's contracts for a registry; for a notice, those of its recipient."""
    heading, variant = listed.file.heading, listed.candidate.variant
    if variant.to in OPERATORS.values():
        return index.of_zone(heading.zone)
    due = index.find(variant.to, heading.recipient, heading.zone)
    # The recipient's name decides only for contracts where its code cannot.
    with_code = agreed.get(variant.to, {}) if heading.recipient else {}
    if with_code and index.all_have_codes(variant.to):
        return due
    by_name = index.find(f"{variant.to}_name", heading.recipient_name, heading.zone)
    due.update(contract for contract in by_name if contract not in with_code)
    return due
