"""Rules on a table's rows. Each is a small function with one signature."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from ...calc.dated import NotInForceError
from ...calc.market import Stage
from ...calc.payments import payment_dates
from ...calc.rates import VAT
from ...calc.workdays import Calendar
from ...forms.layout import ROW_NUMBER, Kind
from ...inputs.tables.dates import read_period
from ...language import joined, tr, tr_constant
from ..findings import Findings, Rule
from ..matching.heading import Heading
from ..matching.identify import Candidate
from ..matching.wording import key
from ..phrases import NOT_NEGATIVE, either
from ..readers.values import Invalid, shown
from ..reading import Cells, Listing, Value, one_cell
from .arithmetic import check_equations
from .fines import check_fine_rate

_PAYMENT_CLAUSE = "Регламент 16, п. 13.1.2"
_NEVER_NEGATIVE = ("volume", "agreed_volume", "fined_volume", "price", "cost", "fine", "amount")
_ONCE = tr_constant("once", sense="expected")
_NO_VALUE = tr_constant("None", sense="an empty cell")
_AN_AMOUNT = tr_constant("an amount", sense="expected")
_CHARGES_VAT = tr_constant("this seller charges VAT in other rows")


@dataclass(frozen=True)
class Context:
    """What a rule knows besides the table, and where it reports."""

    candidate: Candidate
    heading: Heading
    calendar: Calendar
    findings: Findings


def _check_has_rows(listing: Listing, context: Context) -> None:
    if listing.table.record and not listing.count:
        context.findings.add(Rule.NO_ROWS, listing.spot, tr("at least one row"), "")


def _check_numbering(listing: Listing, context: Context) -> None:
    cells = listing.columns.get(ROW_NUMBER)
    if cells is None or cells.values == list(range(1, listing.count + 1)):
        return
    previous = 0
    for index, number in enumerate(cells.values):
        # One gap shifts all the later numbers, and is one finding.
        if type(number) is int and number not in (index + 1, previous + 1):
            context.findings.add(Rule.NUMBERING, cells.spot(index), index + 1, number)
        previous = number if type(number) is int else previous + 1


def _check_duplicates(listing: Listing, context: Context) -> None:
    columns = [listing.columns[name] for name in listing.table.unique if name in listing.columns]
    if columns and len(set(columns[0].values)) == len(columns[0].values):  # Hot path: no tuples.
        return
    keys = list(zip(*(cells.values for cells in columns), strict=True))
    if len(columns) < len(listing.table.unique) or len(set(keys)) == len(keys):
        return
    first_rows: dict[tuple[Value, ...], int] = {}
    for index, row_key in enumerate(keys):
        first_row = first_rows.setdefault(row_key, index)
        is_repeat = first_row != index and Invalid not in map(type, row_key)
        if is_repeat and not context.findings.count_if_full(Rule.DUPLICATE):
            note = tr("first at {place}", place=columns[0].spot(first_row))
            found = joined(", ", [_NO_VALUE if each is None else each for each in row_key])
            context.findings.add(Rule.DUPLICATE, columns[0].spot(index), _ONCE, found, note)


def _check_signs(listing: Listing, context: Context) -> None:
    columns = [listing.columns[name] for name in _NEVER_NEGATIVE if name in listing.columns]
    for cells in columns:
        for index, value in enumerate(cells.values):
            if (
                type(value) is int
                and value < 0
                and not context.findings.count_if_full(Rule.NEGATIVE)
            ):
                found = shown(value, cells.kind)
                context.findings.add(Rule.NEGATIVE, cells.spot(index), NOT_NEGATIVE, found)


def _check_repeats_of_heading(listing: Listing, context: Context) -> None:
    """Reports rows whose zone, party or period is not the one that the heading names."""
    heading, party = context.heading, context.candidate.variant.to
    expected: dict[str, object] = {
        "zone_number": heading.zone,
        party: heading.recipient,
        f"{party}_name": heading.recipient_name,
    }
    if period := heading.period:
        expected |= {"year": period.year, "period": period}
        expected |= {"period_start": period.first_day, "period_end": period.last_day}
    for name, value in expected.items():
        if value and (cells := listing.columns.get(name)):
            wrong = {found for found in set(cells.values) if not _is_same(name, found, value)}
            _report_values(cells, wrong, Rule.CONSTANT, value, context)


def _is_same(field: str, found: Value, expected: object) -> bool:
    text = _normalised_period(str(found)) if field == "period" else str(found)
    return key(text) == key(str(expected))


def _normalised_period(text: str) -> str:
    """A period as 2018-07, however it is written; anything else as it stands."""
    try:
        return str(read_period(text))
    except ValueError:
        return text


def _check_payment_dates(listing: Listing, context: Context) -> None:
    cells, period = listing.columns.get("payment_date"), context.heading.period
    if cells is None and (stated := context.heading.payment_date):
        cells = one_cell(Kind.DATE, stated.day, stated.spot)
    if cells is None or period is None:
        return
    dates = payment_dates(period, context.calendar)
    advance_dates, final_dates = dates[:2], dates[2:]
    due = advance_dates if context.candidate.edition.stage is Stage.ADVANCE else final_dates
    counts = Counter(cells.values)
    expected = max(due, key=lambda day: counts[day])  # A registry is for one date.
    rule = Rule.PAYMENT_DATE if context.calendar.knows(expected.year) else Rule.CALENDAR
    if wrong := counts.keys() - {expected}:
        shown_dates = expected if counts[expected] else either(due)
        _report_values(cells, wrong, rule, shown_dates, context, _PAYMENT_CLAUSE)


def _check_figures(listing: Listing, context: Context) -> None:
    try:
        rate = VAT.at(context.heading.period) if context.heading.period else None
    except NotInForceError:
        rate = None
    check_equations(listing.columns, context.candidate.layout.relations, rate, context.findings)


def _check_fines(listing: Listing, context: Context) -> None:
    check_fine_rate(listing, context.findings)


def _check_vat_of_one_seller(listing: Listing, context: Context) -> None:
    """Reports an empty VAT cell of a seller who charges VAT in other rows.

    Only a bankrupt seller's VAT is empty, and then in all its rows.
    """
    vat = listing.columns.get("vat")
    if vat is None or None not in vat.values:
        return
    named = listing.columns.get("seller") or listing.columns.get("seller_name")
    sellers: Sequence[Value] = named.values if named else [""] * listing.count
    taxed = {seller for seller, amount in zip(sellers, vat.values, strict=True) if amount}
    reported = {finding.spot for finding in context.findings.items}
    for index, (seller, amount) in enumerate(zip(sellers, vat.values, strict=True)):
        if amount is None and seller in taxed and vat.spot(index) not in reported:
            context.findings.add(Rule.VAT, vat.spot(index), _AN_AMOUNT, "", _CHARGES_VAT)


def _report_values(
    cells: Cells,
    wrong: Collection[Value],
    rule: Rule,
    expected: object,
    context: Context,
    clause: str = "",
) -> None:
    """Reports each cell that holds one of the `wrong` values, unless it is reported already."""
    if not wrong:
        return
    for index, value in enumerate(cells.values):
        if value in wrong and type(value) is not Invalid:
            context.findings.add(rule, cells.spot(index), expected, value, clause=clause)


RULES: tuple[Callable[[Listing, Context], None], ...] = (
    _check_has_rows,
    _check_numbering,
    _check_duplicates,
    _check_signs,
    _check_repeats_of_heading,
    _check_payment_dates,
    _check_figures,
    _check_fines,
    _check_vat_of_one_seller,
)
