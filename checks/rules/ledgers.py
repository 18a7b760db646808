"""Checking that all the documents that list a contract say the same of it.

A ledger is a group of documents about the same payments: a registry and its notices.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from textwrap import shorten
from typing import NamedTuple

from ...calc.market import Stage
from ...calc.period import Period
from ...language import Text, tr
from ..findings import Rule
from ..matching.identify import Candidate
from ..matching.wording import key
from ..readers.values import Invalid, shown
from ..reading import Listing, Value
from ..single import CheckedFile
from .advanced_contracts import check_advanced_contracts
from .contract_lists import AgreedValues, ContractList, contract_list
from .omissions import check_omissions, fields_of_parties
from .unanimity import Unanimity

_LONGEST_CAPTION = 80


class _LedgerKey(NamedTuple):
    """Tables with the same key are about the same payments."""

    ledger: str
    period: Period | None
    instalment_date: Value
    delivery_year: str
    row_filter: str


class _Statement(NamedTuple):
    """What one row of one document says in one field."""

    value: Value
    source: ContractList
    row: int

    @property
    def compared(self) -> Value:
        """The value as it is compared: a text's spelling does not count."""
        return key(self.value) if isinstance(self.value, str) else self.value


class Ledgers:
    """Takes in each file as soon as it is checked, so that little is left to do after the last."""

    def __init__(self) -> None:
        self._ledgers: defaultdict[_LedgerKey, Unanimity] = defaultdict(Unanimity)

    def add(self, file: CheckedFile) -> None:
        if file.candidate is None or file.heading.period is None:
            return
        for listing in file.listings:
            if "contract" in listing.columns:
                ledger = self._ledgers[_ledger_key(file, file.candidate, listing)]
                ledger.add(contract_list(file, file.candidate, listing))

    def check(self) -> None:
        """Reports the current files that disagree with others on a contract, or that omit one."""
        whole: list[ContractList] = []
        for ledger, of_all in self._ledgers.items():
            current = [each for each in of_all.lists if not each.file.is_superseded]
            _check_ledger(of_all if len(current) == len(of_all.lists) else Unanimity(current))
            if not ledger.delivery_year:
                whole += current
        check_advanced_contracts(whole)


def check_ledgers(files: Iterable[CheckedFile]) -> None:
    """`Ledgers.check` for files that are all at hand."""
    ledgers = Ledgers()
    for file in files:
        ledgers.add(file)
    ledgers.check()


def _check_ledger(ledger: Unanimity) -> None:
    lists, disputed = ledger.lists, sorted(ledger.disputed)
    agreed: AgreedValues = {name: _compare_field(name, lists) for name in disputed}
    for name in fields_of_parties(lists).difference(disputed):
        agreed[name] = ledger.by_contract(name)
    check_omissions(lists, agreed)


def _ledger_key(file: CheckedFile, candidate: Candidate, listing: Listing) -> _LedgerKey:
    instalment_date = None
    dates = listing.columns.get("payment_date")
    # Advances have a registry for each instalment.
    if candidate.edition.stage is Stage.ADVANCE and dates and dates.values:
        instalment_date, _ = Counter(dates.values).most_common(1)[0]
    return _LedgerKey(
        ledger=candidate.variant.ledger,
        period=file.heading.period,
        instalment_date=instalment_date,
        delivery_year=file.heading.delivery_year if candidate.variant.per else "",
        row_filter=str(listing.table.where),
    )


def _compare_field(name: str, ledger: Sequence[ContractList]) -> dict[str, Value]:
    """The value that most documents give this field, by contract. Reports those that differ."""
    lists = [each for each in ledger if name in each.columns]
    agreed: dict[str, Value] = {}
    disputed: set[str] = set()
    for each in lists:
        own = list(each.columns[name].values)
        # One pass records new contracts and fetches the first value of known ones.
        earliest = list(map(agreed.setdefault, each.contracts, own))
        if earliest != own:
            rows = zip(each.contracts, earliest, own, strict=True)
            disputed.update(contract for contract, first, value in rows if first != value)
    if not disputed:
        return agreed

    statements: dict[str, list[_Statement]] = {}
    for each in lists:
        if disputed.isdisjoint(each.contracts):
            continue
        values = each.columns[name].values
        for row, (contract, value) in enumerate(zip(each.contracts, values, strict=True)):
            if contract in disputed and Invalid not in (type(value), type(contract)):
                statement = _Statement(value=value, source=each, row=row)
                statements.setdefault(contract, []).append(statement)
    for contract, differing in statements.items():
        agreed[contract] = _majority_value(name, contract, differing)
    return agreed


def _majority_value(name: str, contract: str, statements: list[_Statement]) -> Value:
    """The commonest value. Reports each that another file's value equals or beats in votes."""
    counts = Counter(statement.compared for statement in statements)

    def votes(statement: _Statement) -> int:
        return counts[statement.compared]

    for own in statements:
        file, cells = own.source.file, own.source.columns[name]
        rivals = [
            other
            for other in statements
            if other.compared != own.compared and other.source.file is not file
        ]
        rival = max(rivals, key=votes, default=None)
        if rival is None or votes(rival) < votes(own):
            continue
        if not file.findings.count_if_full(Rule.DISAGREEMENT):
            note = tr(
                "{field} of {contract}, by {file}, {place}",
                field=Text(name, _field_in_words(name, own.source.candidate).russian),
                contract=contract,
                file=rival.source.file.path,
                place=rival.source.columns[name].spot(rival.row),
            )
            expected, found = shown(rival.value, cells.kind), shown(own.value, cells.kind)
            file.findings.add(Rule.DISAGREEMENT, cells.spot(own.row), expected, found, note)
    return max(statements, key=votes).value


def _field_in_words(name: str, candidate: Candidate) -> Text:
    """A field by its column's caption, or by what it is in the heading."""
    columns = (column for table in candidate.layout.tables for column in table.columns)
    if column := next((each for each in columns if each.field == name and each.caption), None):
        caption = shorten(f"{column.group} {column.caption}", _LONGEST_CAPTION, placeholder="…")
        return tr("the column {caption!r}", sense="of a document", caption=caption)
    if name == "zone":
        return tr("the zone", sense="of a document")
    if name.removesuffix("_name") == candidate.variant.to:
        return tr("the recipient", sense="of a document")
    return tr("the value", sense="of a document")
