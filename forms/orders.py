"""Which documents a month's results call for."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from ..calc.dated import NotInForceError
from ..calc.market import Role
from ..calc.results import Results
from .catalogue import FSK, OPERATORS, PARTICIPANT, CatalogueRow
from .declarations import DeclarationError
from .document import DocumentError, Envelope
from .form import Edition, Variant
from .layout import Layout
from .library import Library
from .lookup import Lookup
from .sources import SOURCES

ZONES_IN_NAMES = {"1": "eur", "2": "sib"}


class Order(NamedTuple):
    """A document that is due, not yet filled."""

    layout: Layout
    envelope: Envelope
    rows: Sequence[Any]


def orders_for(results: Results, library: Library, requested: Collection[str] = ()) -> list[Order]:
    """`requested` names the forms that are issued only on request."""
    day = results.market.period.first_day
    catalogue, lookup = library.catalogue.in_force(day), Lookup(results.market)

    @cache
    def source(name: str) -> Sequence[Any]:
        if name not in SOURCES:
            raise DeclarationError(f"no source {name}; use one of {', '.join(SOURCES)}")
        return SOURCES[name](results)

    orders: list[Order] = []
    for edition in library.in_force(day):
        if edition.stage not in results.stages or (
            edition.on_request and edition.form not in requested
        ):
            continue
        for variant in edition.variants:
            rows = lookup.matching(source(variant.source), variant.where)
            entries = [catalogue[code] for code in variant.codes if code in catalogue]
            if rows and variant.codes and not entries:
                raise NotInForceError(f"form {edition.form} has no catalogue row in force on {day}")
            for entry in entries or [None]:
                own = lookup.matching(rows, variant.codes[entry.code]) if entry else rows
                orders += _orders(results, edition, variant, entry, own, lookup)
    return sorted(
        _with_distinct_names(orders), key=lambda o: (o.envelope.recipient, o.envelope.name)
    )


def _orders(
    results: Results,
    edition: Edition,
    variant: Variant,
    entry: CatalogueRow | None,
    rows: Sequence[Any],
    lookup: Lookup,
) -> Iterator[Order]:
    market = results.market
    operators = OPERATORS.values()
    recipients = (
        [variant.to] * len(rows) if variant.to in operators else lookup.column(rows, variant.to)
    )
    keys = (recipients, *(lookup.column(rows, field) for field in ("zone", *variant.per)))
    groups: dict[tuple[Any, ...], list[Any]] = {}
    for key, row in zip(zip(*keys, strict=True), rows, strict=True):
        groups.setdefault(key, []).append(row)

    due = edition.due(market.period, market.calendar) if groups else None
    sender = OPERATORS[entry.sender] if entry else variant.sender
    for (recipient, zone, *parts), group in groups.items():
        if entry:
            _check_recipient(entry, recipient, lookup)
        subject = entry.code if entry else edition.form
        name = [f"{market.period.first_day:%Y%m%d}", recipient, ZONES_IN_NAMES.get(zone, zone)]
        envelope = Envelope(
            code=entry.code if entry else None,
            format=entry.file_format if entry else variant.format,
            sender=sender if sender in operators else getattr(group[0], sender),
            recipient=recipient,
            zone=zone,
            period=market.period,
            stage=edition.stage,
            due=due,
            name=getattr(group[0], variant.named_by)
            if variant.named_by
            else "_".join(filter(None, [*name, subject, *map(_safe, parts)])),
        )
        yield Order(variant.layout, envelope, group)


def _check_recipient(entry: CatalogueRow, recipient: str, lookup: Lookup) -> None:
    if recipient in OPERATORS.values():
        allowed = recipient in (OPERATORS.get(name) for name in entry.recipients)
    else:
        is_fsk = lookup.detail(recipient, "role") == Role.FSK
        allowed = (FSK if is_fsk else PARTICIPANT) in entry.recipients
    if not allowed:
        raise DocumentError(
            f"the catalogue sends {entry.code} to «{entry.recipient}», which {recipient} is not;"
            " check its role in the participants table"
        )


def _safe(part: object) -> str:
    return re.sub(r"[^\w.-]+", "-", str(part))[:60]


def _with_distinct_names(orders: list[Order]) -> Iterator[Order]:
    """One code may serve a buyer's and a seller's variant, and one party may get both."""
    variants = Counter(name for name, _ in {(o.envelope.name, o.layout.variant) for o in orders})
    taken: Counter[str] = Counter()
    for order in orders:
        name = order.envelope.name
        name += f"_{order.layout.variant}" if variants[name] > 1 else ""
        taken[name.casefold()] += 1
        name += f"_{taken[name.casefold()]}" if taken[name.casefold()] > 1 else ""
        yield order._replace(envelope=order.envelope._replace(name=name))
