"""Catalogue rows for the forms that have no printed one, derived from those of their siblings."""

import re
from collections.abc import Iterable, Sequence

from ..calc.market import CFR
from ..language import tr_constant
from .catalogue import DERIVED_PREFIX, FSK, OPERATORS, PARTICIPANT, CatalogueRow, Unlisted
from .form import Edition, Form, Variant

_MAIL = "электронная почта"
_SITE = "сайт, персональный раздел участника"
_WEB = "WEB-интерфейс"
_NAMES = {code: name for name, code in OPERATORS.items()}
# Each `not_sent` of our own declarations, so that it has its Russian. A user's stays as written.
_DECLARED_REASONS: dict[str, str] = {
    reason.english: reason
    for reason in (
        tr_constant(
            "it goes on paper, and with no electronic signature (Регламент 16, пп. 23.1.2, 23.7.2)"
        ),
        tr_constant("КО publishes it on its site (Регламент 16, п. 13.1.7)"),
        tr_constant("КО sends it in writing («в письменном виде»)"),
        tr_constant("СО signs it in three copies, with the act on the points of delivery"),
        tr_constant(
            "the seller sends it under the contract, signed electronically and on paper (п. 6.9)"
        ),
        tr_constant("the seller sends it through an ЭДО operator"),
        tr_constant("the regulation prescribes the calculation, and no document to send"),
        tr_constant("it goes on paper (прил. Д 18.1, п. 1.1)"),
        tr_constant("it goes on paper, certified by СО (Методика, п. 1.1.6)"),
        tr_constant("it goes on signed paper (Регламент 16, п. 7.6)"),
        tr_constant(
            "the seller sends it through an ЭДО operator, or as the contract says (п. 6.7)"
        ),
    )
}


def unlisted_variants(forms: Iterable[Form], rows: Sequence[CatalogueRow]) -> tuple[Unlisted, ...]:
    """Each variant that names no printed row, with its derived row or the reason it has none."""
    return tuple(
        _unlisted(edition, variant, rows)
        for form in forms
        for edition in form.editions
        for variant in edition.variants
        if not variant.codes
    )


def _unlisted(edition: Edition, variant: Variant, rows: Sequence[CatalogueRow]) -> Unlisted:
    reason = _why_not_sent(variant)
    return Unlisted(
        form=edition.form,
        edition=edition.since.isoformat() if edition.since else None,
        variant=variant.layout.variant,
        code=variant.code or None,
        row=None if reason else _derived_row(edition, variant, rows),
        not_sent=reason,
    )


def _why_not_sent(variant: Variant) -> str:
    if variant.not_sent:
        return _DECLARED_REASONS.get(variant.not_sent, variant.not_sent)
    if variant.unsigned:
        return tr_constant("it goes with no electronic signature")
    if variant.sender == variant.to:
        return tr_constant("it stays with its sender")
    return ""


def _derived_row(edition: Edition, variant: Variant, rows: Sequence[CatalogueRow]) -> CatalogueRow:
    layout = variant.layout
    sender = _NAMES.get(variant.sender, PARTICIPANT)
    recipient = _NAMES.get(variant.to, PARTICIPANT)
    channel = _delivery(variant)
    siblings = [
        row
        for row in rows
        if row.sender == sender and recipient in row.recipients and row.delivery.startswith(channel)
    ]
    of_clause = next((row for row in siblings if _cites(layout.clause, row.basis)), None)
    sibling = of_clause or next(iter(siblings), None)
    return CatalogueRow(
        code=DERIVED_PREFIX + "_".join(filter(None, (edition.form, layout.variant))),
        name=edition.russian,
        basis=layout.clause,
        format=variant.format,
        sender=sender,
        recipient=f"{FSK}, {PARTICIPANT}" if recipient == PARTICIPANT else recipient,
        delivery=sibling.delivery if sibling else channel,
        confirm_receipt=sibling.confirm_receipt if sibling else False,
        encrypt=sibling.encrypt if sibling and channel != _MAIL else variant.to != CFR,
        # An OID borrowed from another clause would refuse signers who have the authority.
        oid=of_clause.oid if of_clause else "",
        viewer=next((row.viewer for row in rows if row.file_format == variant.format), ""),
        retention=sibling.retention if sibling else "",
        site_access="",
        since=edition.since,
        until=None if edition.resumes else edition.until,
    )


def _delivery(variant: Variant) -> str:
    if variant.published:
        return _SITE
    # The codes of what is filed through КО's web application end so.
    return _WEB if variant.code.endswith("_WEB") else _MAIL


def _cites(clause: str, basis: str) -> bool:
    """Whether a form's clause begins with a row's basis, which is printed with «№»."""
    return re.match(re.escape(basis.replace("№ ", "")) + "(,|$)", clause) is not None
