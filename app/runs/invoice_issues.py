"""Deciding whether each VAT invoice is an original, stays as signed, or corrects a signed one."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace

from ...calc.errors import NOWHERE, Fault, Note, OremError
from ...calc.reconciliation import Accounts
from ...calc.results import Results
from ...forms.filling import fill
from ...forms.library import Library
from ...forms.manifest import sha256
from ...forms.orders import Order, orders_for
from ...generators import generate
from ...kinds.naming import first_few
from ...kinds.tax_invoices.issues import (
    ADVANCE_INVOICE,
    MOST_CORRECTIONS,
    UPD,
    InvoiceKey,
    Issue,
    issues_by_key,
    with_issues,
)
from ...language import tr
from .held_advances import RunFolder
from .options import Options
from .signed_invoices import HeldInvoice, signed_invoices


def with_held_advance_invoices(options: Options, results: Results, out: RunFolder) -> Options:
    """The options, requesting advance invoices if `out` has the period's: its УПД cite them."""
    held = out.manifest.documents if out.manifest and out.is_of(results.market.period) else ()
    if not results.of(Accounts).payments or all(entry.form != ADVANCE_INVOICE for entry in held):
        return options
    return replace(options, requested=tuple(sorted({*options.requested, ADVANCE_INVOICE})))


def with_invoice_issues(results: Results, out: RunFolder, options: Options) -> Results:
    """The results, told what is signed in `out`. Advance invoices go first: УПД name them."""
    if not {UPD, ADVANCE_INVOICE}.intersection(options.requested):
        return results
    signed = signed_invoices(out.path, out.manifest, results.market.period)
    in_order = sorted(signed, key=lambda x: x.issue.correction)
    for form in (ADVANCE_INVOICE, UPD):
        latest = {held.issue.key: held for held in in_order if held.issue.form == form}
        if form in options.requested:
            results = _with_form(results, form, latest, options.library)
        elif form == ADVANCE_INVOICE:
            results = with_issues(results, (held.issue for held in latest.values()))
    return results


def _with_form(
    results: Results, form: str, signed: Mapping[InvoiceKey, HeldInvoice], library: Library
) -> Results:
    if form == UPD and not signed:
        return results
    drafts = {issue.key: issue for issue, _ in _orders(results, form, library)}
    as_signed = with_issues(results, (held.issue for held in signed.values()))
    unchanged = {
        issue.key
        for issue, order in (_orders(as_signed, form, library) if signed else ())
        if issue.key in signed
        and sha256(generate(fill(order), "xml")) == signed[issue.key].entry.sha256
    }
    issues: list[Issue] = []
    corrections: list[Issue] = []
    stored = issues_by_key(results)
    for key, draft in drafts.items():
        if key not in signed:
            if form == ADVANCE_INVOICE:
                issues.append(stored.get(key, draft))
        elif draft.correction > signed[key].issue.correction:  # Rendered from a later run.
            issues.append(stored[key])
        elif key in unchanged:
            issues.append(signed[key].issue)
        else:
            corrections.append(_correction(draft, signed[key].issue))
    remarks = _remarks(results, corrections, gone=signed.keys() - drafts.keys())
    return with_issues(results, [*issues, *corrections]).with_warnings(remarks)


def _orders(results: Results, form: str, library: Library) -> Iterator[tuple[Issue, Order]]:
    """The form's orders, each with the issue that it is."""
    for order in orders_for(results, replace(library, forms={form: library.form(form)}), [form]):
        if order.rows.has("correction"):  # A user's edition may list other rows.
            row = order.rows.records[order.rows.indexes[0]]
            key = InvoiceKey(form, row.seller, row.invoice_number, row.invoice_date)
            yield Issue(*key, correction=row.correction, made_on=row.made_on), order


def _correction(draft: Issue, signed: Issue) -> Issue:
    if signed.correction >= MOST_CORRECTIONS:
        raise OremError(
            tr(
                "invoice {number} has all the corrections that it may have",
                number=signed.invoice_number,
            )
        )
    made_on = max(draft.made_on, signed.made_on, signed.invoice_date)
    return draft._replace(correction=signed.correction + 1, made_on=made_on)


def _remarks(
    results: Results, corrections: Collection[Issue], gone: Collection[InvoiceKey]
) -> Iterator[Fault]:
    def numbers(issues: Iterable[Issue | InvoiceKey]) -> str:
        return first_few(sorted(each.invoice_number for each in issues))

    if corrections:
        yield Note(
            NOWHERE,
            tr("corrections replace the signed invoices {numbers}", numbers=numbers(corrections)),
        )
    if undated := [x for x in corrections if x.made_on != results.market.settings.issued_on]:
        yield Fault(
            NOWHERE,
            tr(
                "the corrections of {numbers} are dated {day}; set issued_on to their real day,"
                " which is not before that of what they correct",
                numbers=numbers(undated),
                day=max(x.made_on for x in undated),
            ),
        )
    if gone:
        message = tr(
            "nothing in this run replaces the signed invoices {numbers}; if they were sent, annul"
            " them with the buyer",
            numbers=numbers(gone),
        )
        yield Fault(NOWHERE, message)
