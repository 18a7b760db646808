"""The figures of a УПД: each line by its own rate, and the totals."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal, localcontext
from typing import NamedTuple

from ...calc.dated import NotInForceError
from ...calc.money import EXACT, KOPECK, MW_PLACES, NO_MONEY, PRICE_PLACES, money, rounded
from ...calc.period import Period
from ...calc.rates import VAT
from ...forms.layout import Kind
from ...language import tr
from ..findings import Findings, Rule
from ..phrases import NOT_NEGATIVE, in_full
from ..readers.elements import Element
from ..reading import Cells
from .nodes import check_choice, figure_column, has, number_at, spot_of

_VAT_CLAUSE = "НК РФ, ст. 164"
_NO_VAT, _BY_AGENT = "без НДС", "НДС исчисляется налоговым агентом"
_GENERAL_PERCENTS = (18, 20, 22)
_PATHS = {
    "volume": "@КолТов",
    "price": "@ЦенаТов",
    "cost": "@СтТовБезНДС",
    "total": "@СтТовУчНал",
    "vat": "СумНал/СумНал",
}
_TOTALS = {"cost": "@СтТовБезНДСВсего", "total": "@СтТовУчНалВсего", "vat": "СумНалВсего/СумНал"}


class _Rate(NamedTuple):
    """VAT is `percent` parts in `of_total` of the sum with VAT."""

    percent: Decimal
    of_total: Decimal
    is_computed: bool
    """Whether it is applied to the sum with VAT, as 22/122 is."""

    def in_total(self, total: Decimal) -> Decimal:
        return money(total * self.percent / self.of_total)

    def on_cost(self, cost: Decimal) -> Decimal:
        return money(cost * self.percent / (self.of_total - self.percent))


def _rates() -> dict[str, _Rate]:
    rates: dict[str, _Rate] = {}
    for percent in map(Decimal, (0, 5, 7, 10, *_GENERAL_PERCENTS)):
        rate = _Rate(percent=percent, of_total=100 + percent, is_computed=False)
        rates[f"{percent}%"] = rate
        if percent:
            rates[f"{percent}/{100 + percent}"] = rate._replace(is_computed=True)
    for shown in ("9,09", "16,67", "18,03"):  # 10/110, 20/120 and 22/122, as the law rounds them.
        percent = Decimal(shown.replace(",", "."))
        rates[f"{shown}%"] = _Rate(percent=percent, of_total=Decimal(100), is_computed=True)
    return rates


_RATES = _rates()


class Line(NamedTuple):
    """A line of goods. A figure is None if it is missing or malformed."""

    element: Element
    rate: str
    volume: Decimal | None
    price: Decimal | None
    cost: Decimal | None
    total: Decimal | None
    vat: Decimal | None


def read_lines(document: Element, findings: Findings) -> list[Line]:
    """The lines of goods. Reports malformed and negative figures, and unknown rates."""
    lines: list[Line] = []
    for element in document.iterfind("ТаблСчФакт/СведТов"):
        check_choice(element, "НалСт", [*_RATES, _NO_VAT, _BY_AGENT], findings)
        figures: dict[str, Decimal | None] = {}
        for field, path in _PATHS.items():
            places = PRICE_PLACES if field in ("volume", "price") else 2
            figures[field] = figure = number_at(element, path, findings, places)
            if figure is not None and figure < 0:
                findings.add(Rule.NEGATIVE, spot_of(element, path), NOT_NEGATIVE, figure)
        if figures["volume"] == 0:
            findings.add(Rule.TYPE, spot_of(element, "КолТов"), tr("a quantity above 0"), 0)
        lines.append(Line(element=element, rate=element.get("НалСт", ""), **figures))
    return lines


def columns_of(lines: Sequence[Line]) -> dict[str, Cells]:
    """The lines' figures by field."""
    kinds = dict.fromkeys(_PATHS, Kind.MONEY) | {"volume": Kind.MW, "price": Kind.PRICE}
    if any(line.volume and rounded(line.volume, MW_PLACES) != line.volume for line in lines):
        kinds["volume"] = Kind.PRICE  # The format allows a quantity as many decimals as a price.
    elements = [line.element for line in lines]
    return {
        field: figure_column(elements, path, [getattr(line, field) for line in lines], kinds[field])
        for field, path in _PATHS.items()
    }


def check_figures(
    document: Element, lines: Sequence[Line], on_advance: bool, findings: Findings
) -> None:
    """Reports wrong line numbers, prices, VAT, sums and totals."""
    _check_numbers(lines, findings)
    by_rate: defaultdict[str, list[Line]] = defaultdict(list)
    with localcontext(EXACT):
        for line in lines:
            by_rate[line.rate].append(line)
            _check_price(line, findings)
            _check_sum(line, on_advance, findings)
        for alike in by_rate.values():
            slack = KOPECK if _is_vat_shared_out(alike) else NO_MONEY
            for line in alike:
                _check_vat(line, slack, on_advance, findings)
        for totals in document.iterfind("ТаблСчФакт/ВсегоОпл"):
            _check_totals(totals, lines, findings)


def check_general_rate(lines: Sequence[Line], period: Period, findings: Findings) -> None:
    """Warns of a general rate of other years. It is lawful only for a sale made in those years."""
    try:
        percent = VAT.at(period) * 100
    except NotInForceError:
        return
    for line in lines:
        rate = _RATES.get(line.rate)
        if rate and rate.percent in _GENERAL_PERCENTS and rate.percent != percent:
            spot = spot_of(line.element, "НалСт")
            note = tr("the general rate in {period}", period=period)
            findings.add(Rule.PRACTICE, spot, f"{percent:.0f}%", line.rate, note, _VAT_CLAUSE)


def _check_numbers(lines: Sequence[Line], findings: Findings) -> None:
    """Reports a repeated line number. Gaps are lawful: an agent's invoice may omit lines."""
    seen: set[Decimal] = set()
    for line in lines:
        number = number_at(line.element, "@НомСтр", findings, places=0)
        if number in seen:
            spot = spot_of(line.element, "НомСтр")
            findings.add(Rule.NUMBERING, spot, tr("a new number"), number)
        if number is not None:
            seen.add(number)


def _check_price(line: Line, findings: Findings) -> None:
    """Allows for a price rounded to the decimals that it shows, and a cost rounded to kopecks."""
    if not line.volume or line.price is None or line.cost is None:
        return
    places = -int(line.price.as_tuple().exponent)
    slack = (KOPECK + abs(line.volume).scaleb(-places)) / 2
    if abs(line.price * line.volume - line.cost) > slack:
        expected = rounded(line.cost / line.volume, min(places, PRICE_PLACES))
        spot, note = spot_of(line.element, "ЦенаТов"), "СтТовБезНДС / КолТов"
        findings.add(Rule.PRICE, spot, in_full(expected), in_full(line.price), note)


def _is_taxed_on_margin(line: Line, on_advance: bool) -> bool:
    """Whether column 5 holds the price with VAT, of which only the margin is taxed (НК, 154)."""
    rate = _RATES.get(line.rate)
    is_computed = rate is not None and rate.is_computed
    return is_computed and not on_advance and line.cost is not None and line.cost == line.total


def _check_sum(line: Line, on_advance: bool, findings: Findings) -> None:
    if line.cost is None or line.total is None or _is_taxed_on_margin(line, on_advance):
        return
    if (on_advance and not line.cost) or (line.rate == _BY_AGENT and not line.total):
        return  # Zero stands for the dash of the paper form.
    if line.vat is None and not has(line.element, "СумНал/БезНДС"):
        return
    if (expected := line.cost + (line.vat or NO_MONEY)) != line.total:
        spot = spot_of(line.element, "СтТовУчНал")
        findings.add(Rule.SUM, spot, expected, line.total, "СтТовБезНДС + СумНал")


def _lawful_vat(line: Line, rate: _Rate) -> list[Decimal]:
    """What the VAT may be, the usual way first. A seller may price with VAT or without it."""
    in_total = [] if line.total is None else [rate.in_total(line.total)]
    on_cost = [] if line.cost is None else [rate.on_cost(line.cost)]
    if rate.is_computed or not line.cost:
        return in_total or on_cost
    return on_cost + in_total


def _is_vat_shared_out(alike: Sequence[Line]) -> bool:
    """Whether the lines of one rate bear, between them, just the VAT on their whole sum."""
    whole = alike[0]._replace(
        cost=sum((line.cost or NO_MONEY for line in alike), NO_MONEY),
        total=sum((line.total or NO_MONEY for line in alike), NO_MONEY),
    )
    rate = _RATES.get(whole.rate)
    vat = sum((line.vat or NO_MONEY for line in alike), NO_MONEY)
    return len(alike) > 1 and rate is not None and vat in _lawful_vat(whole, rate)


def _check_vat(line: Line, slack: Decimal, on_advance: bool, findings: Findings) -> None:
    def report(expected: object, found: object) -> None:
        spot, note = spot_of(line.element, "СумНал"), tr("НалСт is {rate}", rate=line.rate)
        findings.add(Rule.VAT, spot, expected, found, note, _VAT_CLAUSE)

    if line.rate == _NO_VAT and line.vat:
        report(_NO_VAT, line.vat)
    rate = _RATES.get(line.rate)
    if rate is None or not (lawful := _lawful_vat(line, rate)):
        return
    if has(line.element, "СумНал/БезНДС"):
        report(lawful[0], _NO_VAT)
    elif line.vat is None or (_is_taxed_on_margin(line, on_advance) and line.vat <= lawful[0]):
        return
    elif all(abs(line.vat - each) > slack for each in lawful):
        report(lawful[0], line.vat)


def _check_totals(totals: Element, lines: Sequence[Line], findings: Findings) -> None:
    for field, path in _TOTALS.items():
        found = number_at(totals, path, findings)
        parts: list[Decimal | None] = [getattr(line, field) for line in lines]
        unread = [line for line, part in zip(lines, parts, strict=True) if part is None]
        if any(field != "vat" or not has(line.element, "СумНал/БезНДС") for line in unread):
            continue
        expected = sum(filter(None, parts), NO_MONEY)
        if found is not None and found != expected:
            findings.add(Rule.TOTAL, spot_of(totals, path), expected, found)
        if field == "vat" and expected and has(totals, "СумНалВсего/БезНДС"):
            findings.add(Rule.TOTAL, spot_of(totals, path), expected, _NO_VAT)
