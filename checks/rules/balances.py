"""Checking that documents agree on what a participant bought or sold in a zone in all.

By Регламент 16, п. 13.1.7, they count different things. A notice lists contracts, so it has no
own generation. A buyer's registry lists consumption points, so it has no generator's shortfall.
A summary has both.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum
from itertools import combinations, product
from typing import NamedTuple

from ...calc.market import Role
from ...forms.catalogue import OPERATORS
from ...forms.form import Variant
from ...forms.layout import Kind
from ...language import joined, tr, tr_constant
from ..findings import Rule, Severity, Spot
from ..matching.heading import Heading
from ..readers.values import shown
from ..reading import Listing, Value
from ..single import CheckedFile
from .zone_price import Purchase, purchase_at_zone_price

_CLAUSE = "Регламент 16, п. 13.1.7"
# Each plant's shortfall is rounded apart, and no document says how many there are. In kopecks.
_SHORTFALL_ROUNDING = 50


class _Sum(Enum):
    BOUGHT = tr_constant("all purchases", sense="a total")
    BOUGHT_AT_POINTS = tr_constant("purchases at consumption points", sense="a total")
    BOUGHT_BY_CONTRACT = tr_constant("purchases under contracts", sense="a total")
    SOLD = tr_constant("all sales", sense="a total")
    SOLD_BY_CONTRACT = tr_constant("sales under contracts", sense="a total")
    SOLD_TO_FSK = tr_constant("sales to ФСК", sense="a total")
    SOLD_TO_OTHERS = tr_constant("sales to buyers other than ФСК", sense="a total")
    OWN = tr_constant("own generation", sense="a total")
    FINES = tr_constant("fines due to the buyer", sense="a total")


_SALES = {_Sum.SOLD, _Sum.SOLD_BY_CONTRACT, _Sum.SOLD_TO_FSK, _Sum.SOLD_TO_OTHERS}
# Each pair is a part and a whole that contains it.
_PARTS = {
    (_Sum.BOUGHT_AT_POINTS, _Sum.BOUGHT),
    (_Sum.BOUGHT_BY_CONTRACT, _Sum.BOUGHT),
    (_Sum.SOLD_BY_CONTRACT, _Sum.SOLD),
    *product((_Sum.SOLD_TO_FSK, _Sum.SOLD_TO_OTHERS), (_Sum.SOLD_BY_CONTRACT, _Sum.SOLD)),
}


class _Columns(NamedTuple):
    """The columns that add up to a sum, and the field that names whose it is."""

    sum: _Sum
    party: str = "participant"
    cost: str = "cost"
    volume: str | None = "volume"


def _summary(whole: _Sum, by_contract: _Sum) -> tuple[_Columns, ...]:
    return (
        _Columns(whole),
        _Columns(by_contract, cost="contract_cost", volume="contract_volume"),
        _Columns(_Sum.OWN, cost="own_cost", volume="own_volume"),
    )


# What a document states, by the `ledger` of its declaration.
_STATED = {
    "buyer_summaries": _summary(_Sum.BOUGHT, _Sum.BOUGHT_BY_CONTRACT),
    "seller_summaries": _summary(_Sum.SOLD, _Sum.SOLD_BY_CONTRACT),
    "consumption_points": (_Columns(_Sum.BOUGHT_AT_POINTS),),
    "consumption_with_response": (_Columns(_Sum.BOUGHT_AT_POINTS),),
    "generation_points": (_Columns(_Sum.SOLD),),
    "fsk_regions": (_Columns(_Sum.BOUGHT),),
    "finals": (
        _Columns(_Sum.BOUGHT_BY_CONTRACT, party="buyer"),
        _Columns(_Sum.SOLD_BY_CONTRACT, party="seller"),
    ),
    "fines": (_Columns(_Sum.FINES, party="buyer", cost="fine", volume=None),),
    "point_fines": (_Columns(_Sum.FINES, party="buyer", cost="fine", volume=None),),
}


class _Account(NamedTuple):
    period: str
    zone: str
    party: str


class _Place(NamedTuple):
    """Where a sum's column of volumes and its column of costs begin."""

    file: CheckedFile
    volume: Spot
    cost: Spot


class _Statement(NamedTuple):
    """A sum in kilowatts and kopecks, as one document gives it, or two together."""

    sum: _Sum
    volume: int
    cost: int
    places: tuple[_Place, ...]

    @property
    def forms(self) -> tuple[str | None, ...]:
        return tuple(place.file.form for place in self.places)


class Balances:
    """Adds up each file as soon as it is checked, so that little is left to do after the last."""

    def __init__(self) -> None:
        self._stated: list[tuple[CheckedFile, list[tuple[_Account, _Statement]]]] = []

    def add(self, file: CheckedFile) -> None:
        if _has_sound_figures(file):
            self._stated.append((file, list(_statements(file))))

    def check(self) -> None:
        """Reports the current files whose sums for a participant contradict those of others."""
        distinct = {
            file.sha256: (file, statements)
            for file, statements in self._stated
            # The rules between files may have found an error since it was added.
            if _has_sound_figures(file) and not file.is_superseded
        }
        accounts: defaultdict[_Account, list[_Statement]] = defaultdict(list)
        points: defaultdict[tuple[str, str], list[Purchase]] = defaultdict(list)
        for file, statements in distinct.values():
            for account, statement in statements:
                accounts[account].append(statement)
                if statement.sum is _Sum.BOUGHT_AT_POINTS:
                    points[account.period, account.zone] += _preliminary_purchases(file)
        prices = {zone: purchase_at_zone_price(purchases) for zone, purchases in points.items()}
        for account, statements in accounts.items():
            at_zone_price = prices.get((account.period, account.zone))
            _compare(account, _with_sales_joined(statements), at_zone_price)


def _preliminary_purchases(file: CheckedFile) -> Iterator[Purchase]:
    for listing in file.listings:
        volumes, costs = listing.columns.get("volume"), listing.columns.get("preliminary_cost")
        if volumes and costs:
            for volume, cost in zip(volumes.figures, costs.figures, strict=True):
                yield Purchase(volume=volume or 0, cost=cost or 0)


def _has_sound_figures(file: CheckedFile) -> bool:
    """Whether it has no error of its own, which would be laid on other files too."""
    errors = {rule for rule in file.findings.counts if rule.value.severity is Severity.ERROR}
    return errors <= {Rule.MANIFEST_CHANGED, Rule.FORMAT}


def _statements(file: CheckedFile) -> Iterator[tuple[_Account, _Statement]]:
    if file.candidate is None or file.heading.period is None:
        return
    variant = file.candidate.variant
    stated = _STATED.get(variant.ledger, ())
    fields = {name for each in stated for name in (each.cost, each.volume) if name}
    for listing in file.listings:
        if fields <= listing.columns.keys() and _lists_all_rows(variant, listing):
            for columns in stated:
                yield from _added_up(file, variant, listing, columns)


def _lists_all_rows(variant: Variant, listing: Listing) -> bool:
    """Whether the table has all its parties' rows. A user's form may pick only some."""
    is_split = variant.per or listing.table.where or any(variant.codes.values())
    return not is_split and variant.where.keys() <= {"buyer_role"}


def _added_up(
    file: CheckedFile, variant: Variant, listing: Listing, columns: _Columns
) -> Iterator[tuple[_Account, _Statement]]:
    """The sum for a notice's recipient, or for each party whose code a registry gives."""
    heading, table = file.heading, listing.columns
    rows_by_account = _rows_by_account(heading, variant, listing, columns.party)
    if not rows_by_account:
        return
    what, role = columns.sum, variant.where.get("buyer_role")
    if what is _Sum.SOLD_BY_CONTRACT and role is not None:
        what = _Sum.SOLD_TO_FSK if role == Role.FSK else _Sum.SOLD_TO_OTHERS
    costs, volumes = table[columns.cost], table[columns.volume] if columns.volume else None
    kopecks, kilowatts = list(costs.figures), list(volumes.figures) if volumes else None
    for (zone, party), rows in rows_by_account.items():
        if zone and party:
            first = rows[0]
            place = _Place(file=file, volume=(volumes or costs).spot(first), cost=costs.spot(first))
            yield (
                _Account(period=str(heading.period), zone=str(zone), party=str(party)),
                _Statement(
                    sum=what,
                    volume=_total(kilowatts, rows) if kilowatts else 0,
                    cost=_total(kopecks, rows),
                    places=(place,),
                ),
            )


def _rows_by_account(
    heading: Heading, variant: Variant, listing: Listing, party: str
) -> Mapping[tuple[Value, Value], Sequence[int]]:
    """The table's rows by zone and party."""
    table, count = listing.columns, listing.count
    parties: Sequence[Value]
    if variant.to == party and "zone_number" not in table:
        return {(heading.zone, heading.recipient): range(count)} if count else {}
    if variant.to == party:
        parties = [heading.recipient] * count
    elif variant.to in OPERATORS.values() and party in table:
        parties = table[party].values
    else:
        return {}
    zones = table["zone_number"].values if "zone_number" in table else [heading.zone] * count
    rows: defaultdict[tuple[Value, Value], list[int]] = defaultdict(list)
    for index, zone_and_party in enumerate(zip(zones, parties, strict=True)):
        rows[zone_and_party].append(index)
    return rows


def _total(figures: Sequence[int | None], rows: Iterable[int]) -> int:
    return sum(filter(None, map(figures.__getitem__, rows)))


def _with_sales_joined(statements: list[_Statement]) -> list[_Statement]:
    """The statements, with a seller's two notices as one if both are there."""
    halves = (_Sum.SOLD_TO_OTHERS, _Sum.SOLD_TO_FSK)
    joined = [
        _Statement(
            sum=_Sum.SOLD_BY_CONTRACT,
            volume=others.volume + fsk.volume,
            cost=others.cost + fsk.cost,
            places=others.places + fsk.places,
        )
        for others, fsk in product(*([s for s in statements if s.sum is half] for half in halves))
    ]
    return joined + [each for each in statements if not joined or each.sum not in halves]


def _compare(
    account: _Account, statements: list[_Statement], at_zone_price: Purchase | None
) -> None:
    """Of two that contradict each other, reports the one at odds with more forms, or both."""
    generates = any(
        each.sum in _SALES or (each.sum is _Sum.OWN and each.volume) for each in statements
    )
    clashes = [
        pair
        for first, second in combinations(statements, 2)
        if first.places[0].file is not second.places[0].file
        and _contradict(first, second, generates, at_zone_price)
        for pair in ((first, second), (second, first))
    ]
    rivals: defaultdict[tuple[str | None, ...], set[tuple[str | None, ...]]] = defaultdict(set)
    for own, other in clashes:
        rivals[own.forms].add(other.forms)
    reported: set[tuple[str, _Sum]] = set()
    # An equal sum tells the right figure, and a part or a whole only bounds it.
    for own, other in sorted(clashes, key=lambda pair: pair[0].sum is not pair[1].sum):
        if len(rivals[own.forms]) >= len(rivals[other.forms]):
            for place in own.places:
                if (place.file.path, own.sum) not in reported:
                    reported.add((place.file.path, own.sum))
                    _report(account, place, own, other)


def _contradict(
    first: _Statement, second: _Statement, generates: bool, at_zone_price: Purchase | None
) -> bool:
    if (second.sum, first.sum) in _PARTS:
        first, second = second, first
    volume_gap, cost_gap = second.volume - first.volume, second.cost - first.cost
    if first.sum is second.sum:
        return bool(volume_gap or cost_gap)
    # Whatever one counts and the other does not has both a volume and a cost.
    is_lopsided = bool(volume_gap) != bool(cost_gap) and bool(first.cost or second.cost)
    if (first.sum, second.sum) in _PARTS:
        if volume_gap < 0 or cost_gap < 0 or is_lopsided:
            return True
        if first.sum is _Sum.BOUGHT_AT_POINTS and at_zone_price:
            shortfall = Purchase(volume=volume_gap, cost=cost_gap)
            return not shortfall.is_at_price_of(at_zone_price, _SHORTFALL_ROUNDING)
    if {first.sum, second.sum} == {_Sum.BOUGHT_AT_POINTS, _Sum.BOUGHT_BY_CONTRACT}:
        return is_lopsided and not generates
    return False


def _report(account: _Account, place: _Place, own: _Statement, other: _Statement) -> None:
    if own.cost != other.cost:
        spot, kind, found, expected = place.cost, Kind.MONEY, own.cost, other.cost
    else:
        spot, kind, found, expected = place.volume, Kind.MW, own.volume, other.volume
    due = shown(expected, kind)
    note = tr(
        "{party} in zone {zone}: {own}, but {other}",
        party=account.party,
        zone=account.zone,
        own=_described(own),
        other=_described(other),
    )
    is_part, is_whole = (own.sum, other.sum) in _PARTS, (other.sum, own.sum) in _PARTS
    if (is_part or is_whole) and own.volume != other.volume and own.cost != other.cost:
        due = tr("at most {sum}", sum=due) if is_part else tr("at least {sum}", sum=due)
        if _Sum.BOUGHT_AT_POINTS in (own.sum, other.sum):
            why = tr("they may differ only by a generator's shortfall, at the zone's price")
            note = joined("; ", [note, why])
    place.file.findings.add(Rule.BALANCE, spot, due, shown(found, kind), note, clause=_CLAUSE)


def _described(statement: _Statement) -> str:
    what, cost = statement.sum.value, shown(statement.cost, Kind.MONEY)
    files = joined(tr(" and "), [place.file.path for place in statement.places])
    if statement.sum is _Sum.FINES:
        return tr("{what} {cost} by {files}", what=what, cost=cost, files=files)
    volume = shown(statement.volume, Kind.MW)
    return tr(
        "{what} {volume} MW for {cost} by {files}", what=what, volume=volume, cost=cost, files=files
    )
