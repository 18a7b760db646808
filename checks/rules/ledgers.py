"""Across a set of documents: all that list a contract must say the same of it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ...calc.market import Role, Stage
from ...forms.catalogue import OPERATORS
from ...forms.layout import PLACES, ROW_NUMBER, Kind
from ..findings import WHOLE_FILE, Rule
from ..matching.identify import Candidate
from ..matching.wording import key
from ..readers.values import Invalid, shown
from ..reading import Cells, Listing
from ..single import CheckedFile


class _Page(NamedTuple):
    """One listing of one file, with a row for each contract."""

    file: CheckedFile
    candidate: Candidate
    columns: dict[str, Cells]

    @property
    def contracts(self) -> Sequence[str]:
        return self.columns["contract"].values


def check_ledgers(files: Iterable[CheckedFile]) -> None:
    ledgers: dict[tuple[Any, ...], list[_Page]] = {}
    for file in files:
        for listing in file.listings:
            if file.candidate and file.heading.period and "contract" in listing.columns:
                # Advances have a registry for each instalment.
                is_advance = file.candidate.edition.stage is Stage.ADVANCE
                dates = listing.columns.get("payment_date") if is_advance else None
                day = Counter(dates.values).most_common(1)[0][0] if dates and dates.values else None
                ledger = (
                    file.candidate.variant.ledger,
                    file.heading.period,
                    day,
                    file.heading.delivery_year if file.candidate.variant.per else "",
                    str(listing.table.where),
                )
                ledgers.setdefault(ledger, []).append(_page(file, file.candidate, listing))
    for pages in ledgers.values():
        agreed = {
            name: _agreed(name, [page for page in pages if name in page.columns])
            for name in sorted({name for page in pages for name in page.columns})
        }
        _check_omissions(pages, agreed)


def _page(file: CheckedFile, candidate: Candidate, listing: Listing) -> _Page:
    # A price follows from cost and volume, and a spreadsheet holds only part of it.
    columns = {
        name: cells
        for name, cells in listing.columns.items()
        if name != ROW_NUMBER and cells.kind is not Kind.PRICE
    }
    if parts := [name for name in listing.table.unique if name != "contract"]:
        columns = _by_contract({n: c for n, c in columns.items() if n not in parts}, parts)
    heading, party, count = file.heading, candidate.variant.to, len(columns["contract"].values)
    told = {"zone": heading.zone}
    if party not in OPERATORS.values():
        told |= {party: heading.recipient, f"{party}_name": heading.recipient_name}
    for name, value in told.items():
        if value:
            columns.setdefault(name, Cells(Kind.TEXT, [value] * count, columns["contract"].spot))
    columns.pop("zone_number", None)
    return _Page(file, candidate, columns)


def _by_contract(columns: dict[str, Cells], parts: Sequence[str]) -> dict[str, Cells]:
    """Rows for parts of a contract, such as its points, added up."""
    groups: dict[str, list[int]] = {}
    for index, contract in enumerate(columns["contract"].values):
        groups.setdefault(contract, []).append(index)
    firsts = [rows[0] for rows in groups.values()]

    def merged(cells: Cells) -> Cells:
        additive = cells.kind in PLACES and cells.kind is not Kind.INTEGER
        grouped = ([cells.values[row] for row in rows] for rows in groups.values())
        values = [sum(g) if additive and set(map(type, g)) == {int} else g[0] for g in grouped]
        return Cells(cells.kind, values, lambda index: cells.spot(firsts[index]))

    return {
        name: merged(cells) for name, cells in columns.items() if not name.startswith(tuple(parts))
    }


def _agreed(name: str, pages: Sequence[_Page]) -> dict[str, Any]:
    """The field's value for each contract. Pages that the majority contradicts are reported."""
    values: dict[str, Any] = {}
    disputed: set[str] = set()
    for page in pages:
        own = page.columns[name].values
        first = list(map(values.setdefault, page.contracts, own))
        if first != own:
            disputed.update(c for c, a, b in zip(page.contracts, first, own, strict=True) if a != b)

    claims: dict[str, list[tuple[Any, _Page, int]]] = {}
    for page in pages if disputed else ():
        for index, contract in enumerate(page.contracts):
            value = page.columns[name].values[index]
            if contract in disputed and Invalid not in (type(value), type(contract)):
                claims.setdefault(contract, []).append((value, page, index))
    for contract, each in claims.items():
        values[contract] = _settle_dispute(name, contract, each)
    return values


def _settle_dispute(name: str, contract: str, claims: list[tuple[Any, _Page, int]]) -> Any:
    def vote(value: Any) -> Any:
        return key(value) if isinstance(value, str) else value

    votes = Counter(vote(value) for value, _, _ in claims)
    for value, page, index in claims:
        rivals = [c for c in claims if vote(c[0]) != vote(value) and c[1].file is not page.file]
        rival = max(rivals, key=lambda claim: votes[vote(claim[0])], default=None)
        if rival and votes[vote(rival[0])] >= votes[vote(value)]:
            cells, theirs = page.columns[name], rival[1]
            spot = theirs.columns[name].spot(rival[2])
            note = f"{name} of {contract}, by {theirs.file.path}, {spot}"
            expected, found = shown(rival[0], cells.kind), shown(value, cells.kind)
            page.file.findings.add(Rule.DISAGREEMENT, cells.spot(index), expected, found, note)
    return max(claims, key=lambda claim: votes[vote(claim[0])])[0]


def _check_omissions(pages: Sequence[_Page], agreed: dict[str, dict[str, Any]]) -> None:
    """A registry lists its whole zone, and a notice all its recipient's contracts there."""
    zones = agreed.get("zone", {})
    fsk = _contracts_of_fsk(pages, agreed)
    indexes: dict[str, dict[tuple[Any, Any], list[str]]] = {}

    def contracts_with(name: str, value: str, zone: str) -> list[str]:
        if name not in indexes:
            indexes[name] = {}
            for contract, own in agreed.get(name, {}).items():
                indexes[name].setdefault((own, zones.get(contract)), []).append(contract)
        return indexes[name].get((value, zone), [])

    def due(page: _Page) -> Iterator[str]:
        heading, variant = page.file.heading, page.candidate.variant
        if variant.to in OPERATORS.values():
            yield from contracts_with("zone", heading.zone, heading.zone)
            return
        coded = agreed.get(variant.to, {}) if heading.recipient else {}
        named = contracts_with(f"{variant.to}_name", heading.recipient_name, heading.zone)
        role = variant.where.get("buyer_role")
        for contract in (
            *contracts_with(variant.to, heading.recipient, heading.zone),
            *(contract for contract in named if contract not in coded),
        ):
            if role is None or (role == Role.FSK) == (contract in fsk):
                yield contract

    for page in pages:
        for contract in sorted(set(due(page)).difference(page.contracts)):
            if type(contract) is not Invalid:
                source = next(other for other in pages if contract in other.contracts)
                page.file.findings.add(
                    Rule.OMISSION, WHOLE_FILE, contract, "", f"see {source.file.path}"
                )


def _contracts_of_fsk(pages: Sequence[_Page], agreed: dict[str, dict[str, Any]]) -> set[str]:
    """ФСК's contracts have forms of their own. Where none is at hand, its name tells."""
    listed: dict[bool, set[str]] = {True: set(), False: set()}
    for page in pages:
        if (role := page.candidate.variant.where.get("buyer_role")) is not None:
            listed[role == Role.FSK].update(page.contracts)
    names = agreed.get("buyer_name", {})
    known = set(map(names.get, listed[True]))
    named = {c for c, name in names.items() if name in known or (not known and "ФСК" in name)}
    return listed[True] | (named - listed[False])
