"""`orem extract`: the rows of many received documents in one table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from ..calc.errors import OremError
from ..calc.money import PRICE_PLACES, rounded
from ..calc.period import Period
from ..checks.findings import WHOLE_FILE, Findings, Rule, Severity
from ..checks.matching.former_columns import with_former_fields
from ..checks.readers.values import plain
from ..checks.reading import Value
from ..checks.single import CheckedFile
from ..forms.layout import Kind, Layout
from ..forms.library import Library
from ..inputs.messages import parsing as maket
from ..inputs.tables.numbers import CELL_DIGITS
from ..language import tr
from ..system.paths import user_path
from .checking import run_check
from .tables.table_files import check_table_name, write_table

_ABOUT_FILE = ("file", "form", "variant", "edition", "period", "zone", "recipient")


@dataclass(frozen=True)
class Extracted:
    """The table that was written, and the files that need the user's attention."""

    file: Path
    rows: int
    documents: int
    skipped: Sequence[CheckedFile]
    """Files that are no known form, cannot be read, or are metering messages."""
    doubtful: Sequence[CheckedFile]
    """Documents whose rows were taken, though `orem check` finds errors in them."""
    why_no_rows: str = ""
    """Empty if the table has rows."""


class _Subject(NamedTuple):
    """What a document is about. It is the same for an XML registry and its spreadsheet."""

    layout: Layout | None
    period: Period | None
    contracts_and_dates: tuple[tuple[Value, ...], ...]


def extract_rows(
    paths: Sequence[Path], out: Path, form: str | None, library: Library, jobs: int | None = 1
) -> Extracted:
    """Writes the rows of the documents under the paths to `out`: of one form, or of all."""
    check_table_name(out)
    if form is not None and form != maket.CLASS:
        library.form(form)  # Raises if there is no such form.
    checked = run_check(paths, library, jobs=jobs).files
    files = [file for file in checked if not (file.is_copy or file.is_superseded)]
    if any(file.candidate and user_path(file.path).resolve() == out.resolve() for file in files):
        raise OremError(tr("{file} is one of the documents; name another file", file=out))
    files = [file for file in files if user_path(file.path).resolve() != out.resolve()]
    chosen = [file for file in files if file.candidate and form in (None, file.form)]
    documents = _without_duplicates(chosen)

    rows = [row for file in documents for row in rows_of(file)]
    header = list(dict.fromkeys([*_ABOUT_FILE, *(name for row in rows for name in row)]))
    table = [[row.get(name) for name in header] for row in rows]
    write_table(out, header, table)
    files = [_as_left_out(file) if file.metering else file for file in files]
    skipped = [file for file in files if not file.candidate and file.findings.items]
    doubtful = [file for file in documents if file.findings.count(Severity.ERROR)]
    return Extracted(
        file=out,
        rows=len(rows),
        documents=len(documents),
        skipped=skipped,
        doubtful=doubtful,
        why_no_rows="" if rows else _why_no_rows(checked, documents, form),
    )


def _why_no_rows(
    checked: Sequence[CheckedFile], documents: Sequence[CheckedFile], form: str | None
) -> str:
    if documents:
        return tr("the documents have no table, or no row in it")
    forms = sorted({file.candidate.layout.form for file in checked if file.candidate})
    if not forms:
        return tr("no file is a document of a form with rows")
    if form is None or form in forms:
        return tr("the documents are all copies, or superseded")
    return tr(
        "no document is of form {form}; the forms found are {found}",
        form=form,
        found=", ".join(forms),
    )


def _as_left_out(file: CheckedFile) -> CheckedFile:
    """A copy of a metering message's record, with a first finding that says why it has no rows."""
    findings = Findings(clause=file.findings.clause)
    findings.add(Rule.NOT_EXTRACTED, WHOLE_FILE, tr("a document with rows"), f"макет {file.form}")
    findings.items += file.findings.items
    findings.counts += file.findings.counts
    return replace(file, findings=findings)


def _without_duplicates(files: Sequence[CheckedFile]) -> list[CheckedFile]:
    """The files without repeats. Of a registry in two formats, the more exact XML is kept."""
    in_xml = {_subject(file) for file in files if file.format == "xml"}
    first_by_hash: dict[str, CheckedFile] = {}
    for file in files:
        first_by_hash.setdefault(file.sha256, file)
    return [
        file
        for file in first_by_hash.values()
        if file.format == "xml" or _subject(file) not in in_xml
    ]


def _subject(file: CheckedFile) -> _Subject:
    columns = file.listings[0].columns if file.listings else {}
    names = [name for name in ("contract", "payment_date") if name in columns]
    return _Subject(
        layout=file.candidate.layout if file.candidate else None,
        period=file.heading.period,
        contracts_and_dates=tuple(tuple(columns[name].values) for name in names),
    )


def rows_of(file: CheckedFile) -> Iterator[dict[str, Any]]:
    """Yields each row of an identified document by its form's fields, after those of the file."""
    assert file.candidate
    layout, party, heading = file.candidate.layout, file.candidate.variant.to, file.heading
    period = str(heading.period) if heading.period else None
    common: dict[str, object] = {
        "file": file.path,
        "form": layout.form,
        "variant": layout.variant,
        "edition": layout.edition,
        "period": period,
        "zone": heading.zone,
        "recipient": heading.recipient,
    }
    if party in ("seller", "buyer"):  # The document's own side, which its rows leave out.
        common |= {party: heading.recipient, f"{party}_name": heading.recipient_name}
    for listing in file.listings:
        columns = [
            (name, cells.kind, list(cells.values)) for name, cells in listing.columns.items()
        ]
        for index in range(listing.count):
            cells = {
                name: _extracted_value(values[index], kind, file.format)
                for name, kind, values in columns
            }
            yield common | listing.table.where | with_former_fields(cells) | {"period": period}


def _extracted_value(cell: Value, kind: Kind, file_format: str) -> Decimal | date | str | None:
    """A cell's value. A spreadsheet's price is cut to the digits that a cell really holds."""
    value = plain(cell, kind)
    if (
        kind is Kind.PRICE
        and isinstance(value, Decimal)
        and file_format in ("xls", "xlsx", "xml-2003", "html")
    ):
        return rounded(Decimal(f"{value:.{CELL_DIGITS}g}"), PRICE_PLACES)
    return value
