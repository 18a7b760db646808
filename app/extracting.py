"""`orem extract`: the rows of many received documents in one table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..calc.errors import OremError
from ..calc.money import PRICE_PLACES, rounded
from ..checks.findings import WHOLE_FILE, Findings, Rule, Severity
from ..checks.matching.former_columns import with_former_fields
from ..checks.readers.values import plain
from ..checks.single import CheckedFile
from ..forms.layout import Kind
from ..forms.library import Library
from ..inputs.tables.numbers import CELL_DIGITS
from .checking import run_check
from .tables.table_files import check_table_name, write_table

_ABOUT_FILE = ("file", "form", "variant", "edition", "period", "zone", "recipient")


@dataclass(frozen=True)
class Extracted:
    file: Path
    rows: int
    documents: int
    skipped: Sequence[CheckedFile]
    """Files that are no known form, cannot be read, or are metering messages."""
    doubtful: Sequence[CheckedFile]
    """Documents whose rows were taken, though `orem check` finds errors in them."""


def extract_rows(paths: Sequence[Path], out: Path, form: str | None, library: Library) -> Extracted:
    check_table_name(out)
    files = [
        file for file in run_check(paths, library).files if not (file.is_copy or file.is_superseded)
    ]
    if any(file.candidate and Path(file.path).resolve() == out.resolve() for file in files):
        raise OremError(f"{out} is one of the documents; name another file")
    files = [file for file in files if Path(file.path).resolve() != out.resolve()]
    chosen = [f for f in files if f.candidate and form in (None, f.candidate.layout.form)]
    documents = _each_once(chosen)

    rows = [row for file in documents for row in rows_of(file)]
    header = list(dict.fromkeys([*_ABOUT_FILE, *(name for row in rows for name in row)]))
    table = [[row.get(name) for name in header] for row in rows]
    write_table(out, header, table)
    files = [_as_left_out(file) if file.metering else file for file in files]
    skipped = [file for file in files if not file.candidate and file.findings.items]
    doubtful = [file for file in documents if file.findings.count(Severity.ERROR)]
    return Extracted(out, len(rows), len(documents), skipped, doubtful)


def _as_left_out(file: CheckedFile) -> CheckedFile:
    """A metering message whose first finding says why no rows are taken from it."""
    findings = Findings(clause=file.findings.clause)
    findings.add(Rule.NOT_EXTRACTED, WHOLE_FILE, "a document with rows", f"макет {file.form}")
    findings.items += file.findings.items
    findings.counts += file.findings.counts
    return replace(file, findings=findings)


def _each_once(files: Sequence[CheckedFile]) -> list[CheckedFile]:
    """Identical files count once. So do twins, of which the XML has every digit."""

    def subject(file: CheckedFile) -> tuple[Any, ...]:
        columns = file.listings[0].columns if file.listings else {}
        told = [tuple(columns[n].values) for n in ("contract", "payment_date") if n in columns]
        return file.candidate and file.candidate.layout, file.heading.period, *told

    in_xml = {subject(file) for file in files if file.format == "xml"}
    firsts = {file.sha256: file for file in reversed(files)}
    return [
        file
        for file in files
        if firsts[file.sha256] is file and (file.format == "xml" or subject(file) not in in_xml)
    ]


def rows_of(file: CheckedFile) -> Iterator[dict[str, Any]]:
    assert file.candidate
    layout, party, heading = file.candidate.layout, file.candidate.variant.to, file.heading
    period = heading.period and str(heading.period)
    about = (file.path, layout.form, layout.variant, layout.edition, period, heading.zone)
    common: dict[str, Any] = dict(zip(_ABOUT_FILE, (*about, heading.recipient), strict=True))
    if party in ("seller", "buyer"):  # The document's own side, which its rows leave out.
        common |= {party: heading.recipient, f"{party}_name": heading.recipient_name}
    for listing in file.listings:
        for index in range(listing.count):
            cells = {
                name: _value(column.values[index], column.kind, file.format)
                for name, column in listing.columns.items()
            }
            yield common | listing.table.where | with_former_fields(cells) | {"period": period}


def _value(value: Any, kind: Kind, file_format: str) -> Any:
    value = plain(value, kind)
    if kind is Kind.PRICE and isinstance(value, Decimal) and file_format in ("xls", "xlsx"):
        return rounded(Decimal(f"{value:.{CELL_DIGITS}g}"), PRICE_PLACES)  # The rest is noise.
    return value
