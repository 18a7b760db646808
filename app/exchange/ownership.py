"""Whose document it is: holding an entry of the manifest to the catalogue and to the content."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from ...calc.period import Period
from ...checks.single import CheckedFile
from ...edo.errors import DocumentFault
from ...edo.routes import why_not_sent
from ...forms.catalogue import OPERATORS, CatalogueRow
from ...forms.form import Variant
from ...forms.layout import blanks
from ...forms.library import Library
from ...forms.manifest import Entry
from ...language import joined, tr, tr_constant

_OPERATOR_CODES = frozenset(OPERATORS.values())


def require_sound_entry(entry: Entry, row: CatalogueRow | None, library: Library) -> None:
    """Raises DocumentFault if an entry departs from the catalogue, its form or its file's name."""
    if row and not row.derived and (cause := next(_row_faults(entry, row), "")):
        raise DocumentFault(cause)
    variants: list[Variant] = []
    if entry.form:
        variants = [
            variant
            for variant in _variants(entry.form, library)
            if variant.layout.variant == entry.variant
        ]
        if not variants:
            name = f"{entry.form} {entry.variant}".strip()
            raise DocumentFault(
                tr("the manifest calls it form {name}, which is unknown; see --forms", name=name)
            )
        # What is never sent may keep the parties that an earlier release gave it.
        if why_not_sent(entry, library.catalogue) is None:
            _require_one_of(variants, entry)
    elif not entry.code:
        raise DocumentFault(tr("the manifest gives it neither a form nor a code"))
    elif row is None:
        raise DocumentFault(tr("the catalogue has no row {code}; see --forms", code=entry.code))
    if not _fits_path(entry, variants):
        raise DocumentFault(
            tr(
                "the manifest lists it as {code} of {period} for {recipient}, but its folder"
                " or its name says otherwise",
                code=entry.code or entry.form,
                period=Period.parse(entry.period),
                recipient=entry.recipient,
            )
        )


def require_own_content(entry: Entry, file: CheckedFile, library: Library) -> None:
    """Raises DocumentFault if the content names another form, recipient or period."""
    if file.candidate is None:
        if entry.form and file.format != "pdf":  # A PDF cannot be read.
            raise DocumentFault(
                tr("the manifest calls it form {form}, which it is not", form=entry.form)
            )
        return
    form, variant, heading = file.candidate.layout.form, file.candidate.variant, file.heading
    if entry.form not in ("", form):
        raise DocumentFault(
            tr(
                "it is form {form}, but the manifest calls it form {listed}",
                form=form,
                listed=entry.form,
            )
        )
    if not entry.form:
        _require_one_of(_variants(form, library), entry)
    if others := _named_recipients(file, variant) - {entry.recipient}:
        raise DocumentFault(
            tr(
                "it is addressed to {other}, not to {recipient}",
                other=min(others),
                recipient=entry.recipient,
            )
        )
    if heading.period and not variant.dated_by and heading.period != Period.parse(entry.period):
        raise DocumentFault(
            tr(
                "it is a document of {stated}, not of {period}",
                stated=heading.period,
                period=Period.parse(entry.period),
            )
        )


def _variants(form: str, library: Library) -> list[Variant]:
    editions = library.forms[form].editions if form in library.forms else ()
    return [variant for edition in editions for variant in edition.variants]


def _named_recipients(file: CheckedFile, variant: Variant) -> set[str]:
    """The recipient in the heading, or else those in the column by which the form is addressed."""
    if file.heading.recipient:
        return {file.heading.recipient}
    columns = [listing.columns.get(variant.to) for listing in file.listings]
    return {str(value) for cells in columns if cells for value in cells.values if value}


def _row_faults(entry: Entry, row: CatalogueRow) -> Iterator[str]:
    if not any(_is_party(entry.recipient, OPERATORS.get(name)) for name in row.recipients):
        yield tr(
            "the catalogue sends {code} to «{prescribed}», not to {recipient}",
            code=row.code,
            prescribed=row.recipient,
            recipient=entry.recipient,
        )
    if not _is_party(entry.sender, OPERATORS.get(row.sender)):
        yield tr(
            "the catalogue has {code} sent by «{prescribed}», not by {sender}",
            code=row.code,
            prescribed=row.sender,
            sender=entry.sender,
        )


def _require_one_of(variants: list[Variant], entry: Entry) -> None:
    """Raises DocumentFault unless some variant has the entry's code and parties."""
    causes = [next(_variant_faults(entry, variant), "") for variant in variants]
    if all(causes):
        raise DocumentFault(causes[-1])


def _variant_faults(entry: Entry, variant: Variant) -> Iterator[str]:
    form = variant.layout.form
    codes = set(variant.codes) or {variant.code or None}
    is_enclosed_without_code = not entry.form and codes == {None}
    if entry.code not in codes and not is_enclosed_without_code:
        names = sorted(code or tr_constant("no code", sense="of a form") for code in codes)
        own = joined(tr(" or "), names)
        listed = entry.code or tr("none", sense="code of a form")
        yield tr(
            "form {form} goes under {own}, not under {listed}", form=form, own=own, listed=listed
        )
    if not _is_party(entry.recipient, variant.to):
        yield tr(
            "form {form} is for {prescribed}, not for {recipient}",
            form=form,
            prescribed=_in_words(variant.to),
            recipient=entry.recipient,
        )
    if variant.sender and not variant.codes and not _is_party(entry.sender, variant.sender):
        yield tr(
            "form {form} is from {prescribed}, not from {sender}",
            form=form,
            prescribed=_in_words(variant.sender),
            sender=entry.sender,
        )


def _is_party(code: str, prescribed: str | None) -> bool:
    """Whether `code` is the prescribed operator, or a participant if no operator is prescribed."""
    return code == prescribed if prescribed in _OPERATOR_CODES else code not in _OPERATOR_CODES


def _in_words(prescribed: str) -> str:
    return (
        prescribed
        if prescribed in _OPERATOR_CODES
        else tr("a participant", sense="party of a form")
    )


def _fits_path(entry: Entry, variants: list[Variant]) -> bool:
    """Whether the path is one that a run or `enclose` gives. Some forms name nobody inside."""
    path = PurePosixPath(entry.path)
    if str(path.parent) != entry.recipient:
        return False
    start = f"{Period.parse(entry.period).first_day:%Y%m%d}_{entry.recipient}"
    pattern = rf"{re.escape(start)}_(.+_)?{re.escape(entry.code or entry.form)}(_.*)?"
    if any(variant.named_by for variant in variants) or re.fullmatch(pattern, path.stem):
        return True
    named = [each for variant in variants for each in (variant, variant.ats) if each]
    return any(_has_declared_name(entry, each) for each in named if each.file_name)


def _has_declared_name(entry: Entry, variant: Variant) -> bool:
    """Whether the file has the variant's `file_name`, for the entry's party, period and code."""
    stated: dict[str, object] = {
        **variant.codes.get(entry.code or "", {}),
        "recipient": entry.recipient,
        "zone": entry.zone or "",
        "period_start": f"{Period.parse(entry.period).first_day:%Y%m%d}",
    }
    patterns = dict.fromkeys(blanks(variant.file_name), r"[\w.-]*") | {"issued_on": r"\d{8}"}
    for name, value in stated.items():
        if isinstance(value, str | int):
            patterns[name] = re.escape(str(value))
    pattern = variant.file_name.format_map(patterns) + "(_.*)?"
    return bool(re.fullmatch(pattern, PurePosixPath(entry.path).stem))
