"""The outcome of `orem check`, as data, text and a page."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ..calc.errors import OremError
from ..calc.period import Period
from ..calc.workdays import Calendar
from ..checks.batch import check_paths
from ..checks.findings import Finding, Severity
from ..checks.rules.user_schema import load_schema
from ..checks.single import CheckedFile, Expectation
from ..forms.library import Library
from ..inputs.market import DAYS_OFF, read_calendar
from ..inputs.messages import parsing as maket
from .check_workers import check_in_workers
from .progress import with_progress
from .runs.results_files import FOLDER
from .terminal import count


@dataclass(frozen=True)
class CheckReport:
    """The checked files, each with its findings."""

    files: Sequence[CheckedFile]

    def count(self, severity: Severity) -> int:
        return sum(file.findings.count(severity) for file in self.files)

    @property
    def conforms(self) -> bool:
        return not self.count(Severity.ERROR)

    def as_data(self) -> dict[str, Any]:
        return {
            "errors": self.count(Severity.ERROR),
            "warnings": self.count(Severity.WARNING),
            "files": [_file_data(file) for file in self.files],
        }

    def as_text(self, listed: int = 30) -> str:
        """The report for a terminal. Past `listed` files, only those with findings are shown."""
        shown = [file for file in self.files if file.findings.items or len(self.files) <= listed]
        verdicts = Counter(file.verdict for file in self.files)
        forms = Counter(file.form for file in self.files if file.form)
        lines = [line for file in shown for line in _file_lines(file)]
        if len(shown) < len(self.files) and forms:
            by_form = [f"{number} of {form}" for form, number in sorted(forms.items())]
            lines.append(f"By form: {', '.join(by_form)}")
        lines.append(
            f"{count(len(self.files), 'file')}: {verdicts['conforms']:,} conforming,"
            f" {verdicts['departs']:,} departing, {verdicts['unchecked']:,} not checked."
            f" {count(self.count(Severity.ERROR), 'error')},"
            f" {count(self.count(Severity.WARNING), 'warning')}."
        )
        return "\n".join(lines)

    def as_html(self) -> bytes:
        from .pages import page

        files = sorted(self.files, key=_worst_first)
        verdicts = Counter(file.verdict for file in files)
        return page("check.html", report=self.as_data(), verdicts=verdicts, files=files)


def run_check(
    paths: Sequence[Path],
    library: Library,
    form: str | None = None,
    period: Period | None = None,
    schema: Path | None = None,
    days_off: Path | None = None,
    jobs: int | None = 1,
) -> CheckReport:
    """Checks the files under the paths. A bad option is refused before any file is read.

    With `jobs` of None, many files are checked in one process for each core.
    """
    if jobs is not None and jobs < 1:
        raise OremError("the number of jobs must be 1 or more")
    if form is not None and form != maket.CLASS:
        library.form(form)  # Raises if there is no such form.
    if schema is not None:
        load_schema(schema, schema.stat().st_mtime)
    days_off = days_off or _days_off_of_run(paths)
    calendar = read_calendar(days_off) if days_off else Calendar()
    expectation = Expectation(
        library=library, form=form, period=period, schema=schema, calendar=calendar
    )
    files = check_paths(
        paths,
        expectation,
        watch=lambda each: with_progress(each, None, "files"),
        check_each=partial(check_in_workers, jobs=jobs),
    )
    return CheckReport(files=files)


def _days_off_of_run(paths: Sequence[Path]) -> Path | None:
    """The table of days off that a run was settled with, if one of the paths is its folder."""
    tables = (path / FOLDER / f"{DAYS_OFF.name}.csv" for path in paths)
    return next((table for table in tables if table.is_file()), None)


def _worst_first(file: CheckedFile) -> tuple[int, int]:
    """A sort key: by verdict, and then files with findings before those without."""
    by_verdict = ("departs", "unchecked", "conforms").index(file.verdict)
    return by_verdict, 0 if file.findings.items else 1


def _file_data(file: CheckedFile) -> dict[str, object]:
    layout = file.candidate.layout if file.candidate else None
    return {
        "path": file.path,
        "sha256": file.sha256 or None,
        "format": file.format or None,
        "form": file.form,
        "variant": layout.variant if layout else None,
        "edition": str(layout.edition) if layout and layout.edition else None,
        "period": str(file.heading.period) if file.heading.period else None,
        "verdict": file.verdict,
        "findings": [_finding_data(finding) for finding in file.findings.items],
        "findings_not_shown": file.findings.not_shown,
    }


def _finding_data(finding: Finding) -> dict[str, object]:
    rule, spot = finding.rule.value, finding.spot
    return {
        "rule": rule.id,
        "severity": str(rule.severity),
        "message": rule.message,
        "sheet": spot.sheet or None,
        "cell": spot.cell or None,
        "line": spot.line or None,
        "expected": finding.expected,
        "found": finding.found,
        "note": finding.note,
        "clause": finding.clause,
    }


def _file_lines(file: CheckedFile) -> Iterator[str]:
    about = [*_description(file), file.verdict]
    yield f"{file.path}: {', '.join(filter(None, about))}"
    sheets = {finding.spot.sheet for finding in file.findings.items} - {""}
    for finding in file.findings.items:
        is_further_sheet = "(" in finding.spot.sheet  # Its name ends in a number in brackets.
        yield from _finding_lines(finding, names_sheet=len(sheets) > 1 or is_further_sheet)
    if file.findings.not_shown:
        yield f"  and {file.findings.not_shown:,} more of the same kinds"


def _description(file: CheckedFile) -> list[str]:
    """What the file was identified as. Some of the parts may be empty."""
    if file.candidate:
        layout = file.candidate.layout
        edition = f"edition of {layout.edition}" if layout.edition else "oldest edition"
        return [f"form {layout.form}", layout.variant, edition, str(file.heading.period or "")]
    if file.metering:
        return [f"макет {file.form}", str(file.metering.message.day)]
    return []


def _finding_lines(finding: Finding, names_sheet: bool) -> Iterator[str]:
    rule, spot = finding.rule.value, finding.spot
    place = f"{spot.sheet}!{spot}" if names_sheet else str(spot)
    at_place = f" at {place}" if place else ""
    yield f"  {rule.severity} {rule.id}{at_place}: {rule.message}"
    details = {
        "expected:": finding.expected,
        "found:": finding.found or "nothing",
        "note:": finding.note,
        "clause:": finding.clause,
    }
    for label, text in details.items():
        if text:
            yield f"    {label:9} {' '.join(text.splitlines())}"
