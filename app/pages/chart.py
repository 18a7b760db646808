"""Where the money goes: ribbons from the largest buyers, through zones, to the largest sellers."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ...calc.charges import Charge, Nature
from ...calc.market import Stage
from ...calc.money import Money
from ...calc.results import Results
from ...calc.sums import sums_by_key

NAMED = 7
OTHERS = ""
BAR = 12
_EDGES = (330, 584, 838)
_TOP, _THICKNESS, _GAP, _LABEL = 44, 230, 6, 32


class Node(NamedTuple):
    key: str
    amount: Money
    x: int
    y: float
    height: float


class Ribbon(NamedTuple):
    zone: str
    party: str
    amount: Money
    path: str


class Chart(NamedTuple):
    stage: Stage
    buyers: Sequence[Node]
    zones: Sequence[Node]
    sellers: Sequence[Node]
    ribbons: Sequence[Ribbon]
    height: float


def money_chart(results: Results) -> Chart | None:
    is_final = Stage.FINAL in results.stages
    stage, nature = (Stage.FINAL, Nature.DELIVERY) if is_final else (Stage.ADVANCE, Nature.ADVANCE)
    rows = [charge for charge in results.charges(nature) if charge.cost]
    if not rows:
        return None
    paid, received = _largest(rows, lambda c: c.buyer), _largest(rows, lambda c: c.seller)
    by_zone = dict(sorted(sums_by_key((zone, x) for (_, zone), x in paid.items()).items()))
    scale = _THICKNESS / float(sum(by_zone.values()))  # Floats only for drawing.
    buyers, sellers = (
        _stacked(sums_by_key((party, x) for (party, _), x in side.items()), edge, scale, _GAP)
        for side, edge in ((paid, _EDGES[0]), (received, _EDGES[2]))
    )
    zones = _stacked(by_zone, _EDGES[1], scale, _LABEL)
    ribbons = [*_ribbons(buyers, zones, paid, scale), *_ribbons(sellers, zones, received, scale)]
    height = max(node.y + node.height for node in (*buyers, *zones, *sellers)) + _LABEL
    return Chart(
        stage=stage,
        buyers=buyers,
        zones=zones,
        sellers=sellers,
        ribbons=ribbons,
        height=round(height),
    )


def _largest(
    rows: Sequence[Charge], party_of: Callable[[Charge], str]
) -> dict[tuple[str, str], Money]:
    """By party and zone, the largest party first, and the small ones last as one."""
    sums = sums_by_key(((party_of(charge), charge.zone), charge.cost) for charge in rows)
    totals = sums_by_key((party, amount) for (party, _), amount in sums.items())
    ranked = sorted(totals, key=lambda party: (-totals[party], party))
    leaves_one_out = len(ranked) == NAMED + 1  # A lone "other" may as well be named.
    named = [*(ranked if leaves_one_out else ranked[:NAMED]), OTHERS]
    merged = sums_by_key(((p if p in named else OTHERS, z), x) for (p, z), x in sums.items())
    return dict(sorted(merged.items(), key=lambda item: (named.index(item[0][0]), item[0][1])))


def _stacked(amounts: Mapping[str, Money], x: int, scale: float, gap: int) -> list[Node]:
    nodes: list[Node] = []
    y = float(_TOP)
    for key, amount in amounts.items():
        height = float(amount) * scale
        room = max(height, _LABEL - gap)
        top = round(y + (room - height) / 2, 1)
        nodes.append(Node(key=key, amount=amount, x=x, y=top, height=round(height, 1)))
        y += room + gap
    return nodes


def _ribbons(
    parties: Sequence[Node],
    zones: Sequence[Node],
    amounts: Mapping[tuple[str, str], Money],
    scale: float,
) -> list[Ribbon]:
    x1, x2 = parties[0].x, zones[0].x
    if x1 < x2:  # A ribbon starts at the right edge of the bar on its left.
        x1 += BAR
    else:
        x2 += BAR
    middle = (x1 + x2) // 2
    at_party, at_zone = ({node.key: node.y for node in nodes} for nodes in (parties, zones))
    ribbons: list[Ribbon] = []
    for (party, zone), amount in amounts.items():
        y1, y2, thick = at_party[party], at_zone[zone], float(amount) * scale
        at_party[party], at_zone[zone] = y1 + thick, y2 + thick
        path = (
            f"M{x1},{y1:.1f}C{middle},{y1:.1f} {middle},{y2:.1f} {x2},{y2:.1f}v{thick:.1f}"
            f"C{middle},{y2 + thick:.1f} {middle},{y1 + thick:.1f} {x1},{y1 + thick:.1f}z"
        )
        ribbons.append(Ribbon(zone=zone, party=party, amount=amount, path=path))
    return ribbons
