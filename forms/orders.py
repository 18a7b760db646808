"""Which documents a month's results call for."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from functools import cache, lru_cache
from itertools import compress, repeat
from typing import Any, NamedTuple

from ..calc.dated import NotInForceError
from ..calc.market import ATS, Market, Role, Stage
from ..calc.period import Period
from ..calc.results import Results
from ..calc.workdays import Calendar
from ..language import tr
from .catalogue import FSK, OPERATORS, PARTICIPANT, CatalogueRow
from .document import DocumentError, Envelope
from .document_fields import day_of_issue
from .form import Edition, Variant
from .key_reading import errors_in_form
from .keys import DeclarationError
from .layout import Layout, blanks
from .library import Library
from .lookup import Lookup
from .rows import Rows

ZONES_IN_NAMES = {"1": "eur", "2": "sib"}
_NOT_IN_NAME = re.compile(r"[^\w.@-]+")


class Order(NamedTuple):
    """A document that is due, not yet filled."""

    layout: Layout
    envelope: Envelope
    rows: Rows

    @property
    def path(self) -> str:
        return f"{self.envelope.recipient}/{self.envelope.name}.{self.envelope.format}"


def orders_for(
    results: Results, library: Library, requested: Collection[str] = ()
) -> Iterator[Order]:
    """Form by form. `requested` names the forms that are issued only on request."""
    day = results.market.period.first_day
    catalogue = library.catalogue.in_force(day)
    tables = {form.questionnaire.table for form in library.forms.values() if form.questionnaire}

    @cache
    def lookup(as_issued: bool) -> Lookup:
        return Lookup(basis(as_issued).market)

    def basis(as_issued: bool) -> Results:
        """Advances that were issued keep the parties, contracts and dates of their own day."""
        return results.of_stage(Stage.ADVANCE) if as_issued else results

    @cache
    def source(name: str, as_issued: bool) -> Rows:
        if name in tables:
            return Rows.of(results.answers.get(name, ()), lookup(False))
        if name not in library.sources:
            raise DeclarationError(
                tr(
                    "no source {name}; use one of {sources}",
                    name=name,
                    sources=", ".join(library.sources),
                )
            )
        return Rows.of(library.sources[name].rows(basis(as_issued)), lookup(as_issued))

    def of_variant(edition: Edition, variant: Variant) -> Iterator[Order]:
        is_due = edition.stage in (None, *results.stages) and (
            variant.dated_by or edition.covers(day)
        )
        if not is_due or (edition.on_request and edition.form not in requested):
            return
        as_issued = results.of_stage(edition.stage) is not results
        with errors_in_form(edition.form):
            rows = source(variant.source, as_issued).matching(variant.where)
            rows = _of_edition(rows, edition, variant, library)
            entries = [catalogue[code] for code in variant.codes if code in catalogue]
            if rows and variant.codes and not entries:
                raise NotInForceError(
                    tr(
                        "form {form} has no catalogue row in force on {day}",
                        form=edition.form,
                        day=day,
                    )
                )
            for entry in entries or [None]:
                own_rows = rows.matching(variant.codes[entry.code]) if entry else rows
                yield from _orders(basis(as_issued).market, edition, variant, entry, own_rows)

    def with_usual(edition: Edition, variant: Variant) -> list[Order]:
        """АТС's layout may list other rows, and nobody is to lose a document by that."""
        orders = list(of_variant(edition, variant))
        usual = variant.usual
        if usual and (usual.source, usual.where) != (variant.source, variant.where):
            served = set(map(_addressee, orders))
            orders += [o for o in of_variant(edition, usual) if _addressee(o) not in served]
        return orders

    taken: Counter[str] = Counter()
    for form in library.forms.values():
        orders = [o for e in form.editions for v in e.variants for o in with_usual(e, v)]
        yield from _with_distinct_names(orders, taken)


def _addressee(order: Order) -> tuple[str, str]:
    return order.envelope.recipient, order.envelope.zone


def _of_edition(rows: Rows, edition: Edition, variant: Variant, library: Library) -> Rows:
    if not variant.dated_by:
        return rows
    form, days = library.form(edition.form), rows.column(variant.dated_by)
    own = {day for day in sorted(set(days)) if form.edition(day) is edition}
    return rows.only(compress(rows.indexes, map(own.__contains__, days)))


def _orders(
    market: Market, edition: Edition, variant: Variant, entry: CatalogueRow | None, rows: Rows
) -> Iterator[Order]:
    if not rows:
        return

    def parties(name: str) -> Iterable[str]:
        return repeat(name) if name in OPERATORS.values() else rows.column(name)

    months: Iterable[Any] = repeat(None)
    if variant.dated_by:
        months = ((day.year, day.month) for day in rows.column(variant.dated_by))
    # A text can show only one value of a field that is not joined.
    joined = variant.layout.joined
    shown = [name for name in variant.layout.fields if joined and rows.has(name)]
    keys = zip(
        parties(_sender(variant, entry)),
        parties(variant.to),
        rows.column("zone") if rows.has("zone") else repeat(""),
        months,
        *map(rows.column, variant.per),
        *(rows.column(name) for name in shown if name not in joined),
        strict=False,
    )
    groups: defaultdict[tuple[Any, ...], list[int]] = defaultdict(list)
    for key, index in zip(keys, rows.indexes, strict=False):
        groups[key].append(index)

    @cache
    def deadline(period: Period) -> date | None:
        return edition.due(period, market.calendar)

    known = {*OPERATORS.values(), *market.participants}
    code = entry.code if entry else variant.code or None
    for (sender, recipient, zone, month, *_), indexes in groups.items():
        group = rows.only(indexes)
        if unknown := [party for party in (sender, recipient) if party not in known]:
            raise DeclarationError(
                tr("{name} sends or gets it, and is no participant", name=min(unknown))
            )
        if entry:
            _check_recipient(entry, recipient, rows.lookup)
        period = Period(*month) if month else market.period
        name = [_in_name(period.first_day), recipient, ZONES_IN_NAMES.get(zone) or _safe(zone)]
        name.append(code or edition.form)
        if recipient == ATS and sender != ATS:  # Many send it the same form.
            name.append(sender)
        name += [_safe(group.first(field)) for field in variant.name_parts or variant.per]
        prescribed = variant.named_by and group.first(variant.named_by)
        envelope = Envelope(
            code=code,
            format=entry.file_format if entry else variant.format,
            sender=sender,
            recipient=recipient,
            zone=zone,
            period=period,
            stage=edition.stage,
            due=_due(deadline(period), edition, group, period, market.calendar),
            name=_NOT_IN_NAME.sub("-", prescribed) or "_".join(filter(None, name)),
            copies=variant.copies,
            dated=group.first(variant.dated_by) if variant.dated_by in variant.per else None,
        )
        if variant.file_name:
            envelope = envelope._replace(name=_declared_name(variant.file_name, envelope, group))
        yield Order(variant.layout, envelope, group)


def _declared_name(template: str, envelope: Envelope, rows: Rows) -> str:
    """A variant's `file_name` filled in, with dates as YYYYMMDD."""
    own: dict[str, object] = {
        "recipient": envelope.recipient,
        "zone": envelope.zone,
        "period_start": envelope.period.first_day,
        "issued_on": day_of_issue(envelope, rows.lookup),
    }

    def part(name: str) -> str:
        value = own[name] if name in own else rows.first(name)
        return _in_name(value) if isinstance(value, date) else _safe(value)

    return template.format_map({name: part(name) for name in blanks(template)})


def _sender(variant: Variant, entry: CatalogueRow | None) -> str:
    """An operator's code, or the field that names the sender."""
    sender = OPERATORS.get(entry.sender, variant.sender) if entry else variant.sender
    if not sender:
        raise DeclarationError(tr("a participant sends it, so `sender` must name that one's field"))
    return sender


def _due(
    deadline: date | None, edition: Edition, rows: Rows, period: Period, calendar: Calendar
) -> date | None:
    """The earliest of the edition's deadline and the ends of its terms."""
    days = [deadline]
    for term in edition.terms:
        dates = rows.matching(term.where).column(term.after)
        if not all(isinstance(day, date | None) for day in dates):
            raise DeclarationError(
                tr("a term is counted from {after}, which is not a date", after=term.after)
            )
        days.append(term.ends_on(dates, period, calendar))
    return min(filter(None, days), default=None)


def _check_recipient(entry: CatalogueRow, recipient: str, lookup: Lookup) -> None:
    if recipient in OPERATORS.values():
        allowed = recipient in (OPERATORS.get(name) for name in entry.recipients)
    else:
        is_fsk = lookup.detail(recipient, "role") == Role.FSK
        allowed = (FSK if is_fsk else PARTICIPANT) in entry.recipients
    if not allowed:
        raise DocumentError(
            tr(
                "the catalogue sends {code} to «{addressee}», which {recipient} is not; check its"
                " role in the participants table",
                code=entry.code,
                addressee=entry.recipient,
                recipient=recipient,
            )
        )


@lru_cache(maxsize=256)
def _in_name(day: date) -> str:
    return f"{day:%Y%m%d}"


def _safe(part: object) -> str:
    return re.sub(r"[^\w.-]+", "-", str(part))[:60]


def _with_distinct_names(orders: list[Order], taken: Counter[str]) -> Iterator[Order]:
    """One code may serve a buyer's and a seller's variant, and one party may get both."""
    variants = Counter(name for name, _ in {(o.envelope.name, o.layout.variant) for o in orders})
    for order in orders:
        name = order.envelope.name
        name += f"_{order.layout.variant}" if variants[name] > 1 else ""
        taken[name.casefold()] += 1
        name += f"_{taken[name.casefold()]}" if taken[name.casefold()] > 1 else ""
        is_new = name != order.envelope.name
        yield order._replace(envelope=order.envelope._replace(name=name)) if is_new else order
