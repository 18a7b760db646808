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
from ..forms.manifest import RESULTS_FOLDER
from ..inputs.market import DAYS_OFF, read_calendar
from ..inputs.messages import parsing as maket
from ..language import joined, speaking, tr, tr_constant, tr_plural
from .check_workers import check_in_workers
from .progress import with_progress

_VERDICTS = {
    "conforms": tr_constant("conforms", sense="a verdict"),
    "departs": tr_constant("departs", sense="a verdict"),
    "unchecked": tr_constant("unchecked", sense="a verdict"),
}
_SEVERITIES = {
    Severity.ERROR: tr_constant("error", sense="a finding"),
    Severity.WARNING: tr_constant("warning", sense="a finding"),
}
# Those of the built-in forms. A variant of a user's own form goes by the name that it was given.
_VARIANTS = {
    "buyer": tr_constant("buyer", sense="a variant"),
    "seller": tr_constant("seller", sense="a variant"),
    "letter": tr_constant("letter", sense="a variant"),
    "registry": tr_constant("registry", sense="a variant"),
    "no_debt": tr_constant("no_debt", sense="a variant"),
    "xml": tr_constant("xml", sense="a variant"),
    "amur": tr_constant("amur", sense="a variant"),
    "yakutia": tr_constant("yakutia", sense="a variant"),
    "point": tr_constant("point", sense="a variant"),
    "section": tr_constant("section", sense="a variant"),
    "untaxed": tr_constant("untaxed", sense="a variant"),
}
_LABELS = (
    tr_constant("expected:", sense="a finding"),
    tr_constant("found:", sense="a finding"),
    tr_constant("note:", sense="a finding"),
    tr_constant("clause:", sense="a finding"),
)
_NOTHING = tr_constant("nothing", sense="found")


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
        """Plain data for JSON. Only the wording of findings follows the language spoken."""
        return {
            "errors": self.count(Severity.ERROR),
            "warnings": self.count(Severity.WARNING),
            "files": [_file_data(file) for file in self.files],
        }

    def as_text(self, listed: int = 30) -> str:
        """The report for a terminal. Past `listed` files, only those with findings are shown."""
        shown = [file for file in self.files if file.findings.items or len(self.files) <= listed]
        forms = Counter(file.form for file in self.files if file.form)
        lines = [line for file in shown for line in _file_lines(file)]
        if len(shown) < len(self.files) and forms:
            by_form = [
                tr("{number} of {form}", sense="files", number=number, form=form)
                for form, number in sorted(forms.items())
            ]
            lines.append(tr("By form: {counts}", counts=joined(", ", by_form)))
        return "\n".join([*lines, self._summary()])

    def _summary(self) -> str:
        verdicts = Counter(file.verdict for file in self.files)
        errors, warnings = self.count(Severity.ERROR), self.count(Severity.WARNING)
        return tr(
            "{files}: {conforming:,} conforming, {departing:,} departing,"
            " {unchecked:,} not checked. {errors}, {warnings}.",
            files=tr_plural("{count:,} file", "{count:,} files", len(self.files)),
            conforming=verdicts["conforms"],
            departing=verdicts["departs"],
            unchecked=verdicts["unchecked"],
            errors=tr_plural("{count:,} error", "{count:,} errors", errors),
            warnings=tr_plural("{count:,} warning", "{count:,} warnings", warnings),
        )

    def as_html(self) -> bytes:
        """The report as a page, which is Russian whatever the language spoken."""
        from .pages import page

        files = sorted(self.files, key=_worst_first)
        with speaking("ru"):
            return page(
                "check.html",
                files=files,
                verdicts=Counter(file.verdict for file in files),
                errors=self.count(Severity.ERROR),
                warnings=self.count(Severity.WARNING),
                names=_VERDICTS | _SEVERITIES,
                variants=_VARIANTS,
                said=format,
            )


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
        raise OremError(tr("the number of jobs must be 1 or more"))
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
    tables = (path / RESULTS_FOLDER / f"{DAYS_OFF.name}.csv" for path in paths)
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
        "message": f"{rule.message}",
        "sheet": spot.sheet or None,
        "cell": f"{spot.worded_cell}" or None,
        "line": spot.line or None,
        "expected": f"{finding.expected}",
        "found": f"{finding.found}",
        "note": f"{finding.note}",
        "clause": finding.clause,
    }


def _file_lines(file: CheckedFile) -> Iterator[str]:
    about = [*_description(file), _VERDICTS[file.verdict]]
    yield f"{file.path}: {joined(', ', filter(None, about))}"
    sheets = {finding.spot.sheet for finding in file.findings.items} - {""}
    for finding in file.findings.items:
        is_further_sheet = "(" in finding.spot.sheet  # Its name ends in a number in brackets.
        yield from _finding_lines(finding, names_sheet=len(sheets) > 1 or is_further_sheet)
    if file.findings.not_shown:
        yield "  " + tr("and {number:,} more of the same kinds", number=file.findings.not_shown)


def _description(file: CheckedFile) -> list[object]:
    """What the file was identified as. Some of the parts may be empty."""
    if file.candidate:
        layout = file.candidate.layout
        if layout.edition:
            edition = tr("edition of {day}", sense="found", day=layout.edition)
        else:
            edition = tr("oldest edition", sense="found")
        form = tr("form {form}", sense="found", form=layout.form)
        return [form, _VARIANTS.get(layout.variant, layout.variant), edition, file.heading.period]
    if file.metering:
        return [f"макет {file.form}", file.metering.message.day]
    return []


def _finding_lines(finding: Finding, names_sheet: bool) -> Iterator[str]:
    rule, spot = finding.rule.value, finding.spot
    what = f"{_SEVERITIES[rule.severity]} {rule.id}"
    if place := f"{spot.sheet}!{spot}" if names_sheet else f"{spot}":
        what = tr("{rule} at {place}", rule=what, place=place)
    yield f"  {what}: {rule.message}"
    details = (finding.expected, finding.found or _NOTHING, finding.note, finding.clause)
    labels = [f"{label}" for label in _LABELS]
    width = max(map(len, labels))
    for label, text in zip(labels, details, strict=True):
        if text:
            yield f"    {label:{width}} {' '.join(str(text).splitlines())}"
