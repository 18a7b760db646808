"""The outcome of `orem check`, as data, text and a page."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..calc.period import Period
from ..calc.workdays import Calendar
from ..checks.batch import check_paths
from ..checks.findings import Finding, Severity
from ..checks.rules.user_schema import load_schema
from ..checks.single import CheckedFile, Expectation
from ..forms.library import Library
from ..inputs.market import DAYS_OFF, read_calendar
from ..inputs.messages import parsing as maket
from .collector import seldom_collecting
from .progress import with_progress
from .runs.results_files import FOLDER
from .terminal import count


@dataclass(frozen=True)
class CheckReport:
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
        """Files with nothing to report are listed too, if there are no more than `listed`."""
        shown = [f for f in self.files if f.findings.items or len(self.files) <= listed]
        verdicts = Counter(file.verdict for file in self.files)
        forms = Counter(file.form for file in self.files if file.form)
        lines = [line for file in shown for line in _file_lines(file)]
        if len(shown) < len(self.files) and forms:
            lines.append(
                "By form: " + ", ".join(f"{n} of {form}" for form, n in sorted(forms.items()))
            )
        lines.append(
            f"{count(len(self.files), 'file')}: {verdicts['conforms']:,} conforming,"
            f" {verdicts['departs']:,} departing, {verdicts['unchecked']:,} not checked."
            f" {count(self.count(Severity.ERROR), 'error')},"
            f" {count(self.count(Severity.WARNING), 'warning')}."
        )
        return "\n".join(lines)

    def as_html(self) -> bytes:
        from .pages import page

        order = ("departs", "unchecked", "conforms")
        files = sorted(self.files, key=lambda f: (order.index(f.verdict), not f.findings.items))
        verdicts = Counter(file.verdict for file in files)
        return page("check.html", report=self.as_data(), verdicts=verdicts, files=files)


@seldom_collecting()
def run_check(
    paths: Sequence[Path],
    library: Library,
    form: str | None = None,
    period: Period | None = None,
    schema: Path | None = None,
    days_off: Path | None = None,
) -> CheckReport:
    if form is not None and form != maket.CLASS:
        library.form(form)
    if schema is not None:
        load_schema(schema, schema.stat().st_mtime)
    # A run's folder carries the days off that it was settled with.
    own = (path / FOLDER / f"{DAYS_OFF.name}.csv" for path in paths)
    days_off = days_off or next((file for file in own if file.is_file()), None)
    calendar = read_calendar(days_off) if days_off else Calendar()
    expectation = Expectation(library, form, period, schema, calendar)
    return CheckReport(
        check_paths(paths, expectation, lambda files: with_progress(files, None, "files"))
    )


def _file_data(file: CheckedFile) -> dict[str, Any]:
    layout = file.candidate.layout if file.candidate else None
    return {
        "path": file.path,
        "sha256": file.sha256 or None,
        "format": file.format or None,
        "form": file.form,
        "variant": layout and layout.variant,
        "edition": layout and layout.edition and str(layout.edition),
        "period": file.heading.period and str(file.heading.period),
        "verdict": file.verdict,
        "findings": [_finding_data(finding) for finding in file.findings.items],
        "findings_not_shown": file.findings.counts.total() - len(file.findings.items),
    }


def _finding_data(finding: Finding) -> dict[str, Any]:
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
    about = [file.verdict]
    if file.candidate:
        layout = file.candidate.layout
        edition = f"edition of {layout.edition}" if layout.edition else "oldest edition"
        about = [
            f"form {layout.form}",
            layout.variant,
            edition,
            str(file.heading.period or ""),
            *about,
        ]
    elif file.metering:
        about = [f"макет {file.form}", str(file.metering.message.day), *about]
    yield f"{file.path}: {', '.join(filter(None, about))}"
    sheets = {finding.spot.sheet for finding in file.findings.items} - {""}
    for finding in file.findings.items:
        rule, spot = finding.rule.value, finding.spot
        place = f"{spot.sheet}!{spot}" if len(sheets) > 1 or "(" in spot.sheet else str(spot)
        yield f"  {rule.severity} {rule.id}{f' at {place}' if place else ''}: {rule.message}"
        details = {"expected": finding.expected, "found": finding.found or "nothing"}
        for label, text in (details | {"note": finding.note, "clause": finding.clause}).items():
            if text:
                yield f"    {label + ':':9} {' '.join(text.splitlines())}"
    if hidden := file.findings.counts.total() - len(file.findings.items):
        yield f"  and {hidden:,} more of the same kinds"
