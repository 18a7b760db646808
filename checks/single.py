"""Checking one file by itself: a short, fixed list of steps."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from ..calc.period import Period
from ..calc.workdays import Calendar
from ..forms.catalogue import OPERATORS
from ..forms.form import Edition
from ..forms.library import Library
from ..forms.manifest import sha256
from ..inputs.files.limits import UnreadableError
from ..inputs.files.xml import parse_xml
from ..inputs.messages import parsing as maket
from .findings import WHOLE_FILE, Finding, Findings, Rule, Severity
from .matching.alignment import align
from .matching.former_columns import rename_former_columns
from .matching.heading import Heading, read_heading
from .matching.identify import HEAD_ROWS, Candidate, identify
from .readers.formats import WORD_BODY, format_of, member
from .readers.grids import Grid, spreadsheet_grid
from .readers.values import give_types
from .readers.word import word_grid
from .readers.xml_files import read_registry, xml_texts
from .reading import Listing, Reading
from .rules.arithmetic import check_totals
from .rules.content import RULES, Context
from .rules.metering import CLAUSE as METERING_CLAUSE
from .rules.metering import MeteringFile, judge_messages, read_metering
from .rules.upd import is_upd, read_upd
from .rules.user_schema import check_against

CATALOGUE_CLAUSE = "Правила ЭДО СЭД КО, прил. 2"
DOCUMENT_SUFFIXES = (".xls", ".xlsx", ".xml", ".docx", ".doc", ".zip", ".gz")


@dataclass(frozen=True)
class Expectation:
    """What the user says of the files."""

    library: Library
    form: str | None = None
    period: Period | None = None
    schema: Path | None = None
    calendar: Calendar = field(default_factory=Calendar)


@dataclass
class CheckedFile:
    path: str
    sha256: str = ""
    format: str = ""
    candidate: Candidate | None = None
    heading: Heading = field(default_factory=Heading)
    findings: Findings = field(default_factory=Findings)
    listings: list[Listing] = field(default_factory=list[Listing])
    is_copy: bool = False
    """Whether the same document stands beside it in the prescribed format."""
    is_superseded: bool = False
    metering: MeteringFile | None = None
    """Set for a message of макет 80020, which has no layout and so no candidate."""

    @property
    def form(self) -> str | None:
        if self.metering:
            return maket.CLASS
        return self.candidate.layout.form if self.candidate else None

    @property
    def verdict(self) -> str:
        if self.findings.count(Severity.ERROR):
            return "departs"
        return "conforms" if self.candidate or self.findings.clause else "unchecked"


def check_file(path: str, data: bytes, expectation: Expectation) -> CheckedFile:
    file = CheckedFile(path, sha256(data))
    try:
        file.format = format_of(data)
        reading = _read(file, data, expectation)
    except UnreadableError as error:
        file.findings.add(
            Rule.UNREADABLE, WHOLE_FILE, "a whole xls, xlsx, xml or docx", f"it {error}"
        )
        return file
    if reading is None or file.candidate is None:
        return file

    layout, findings = file.candidate.layout, file.findings
    for listing in reading.listings:
        for name, cells in (*listing.columns.items(), *(each[:2] for each in listing.sums)):
            give_types(cells, name in layout.optional, reading.typed, findings)
        if layout.form == "76":
            rename_former_columns(listing)
    file.heading, file.listings = (
        read_heading(reading, expectation.period, findings),
        reading.listings,
    )
    _check_edition(file, file.candidate, expectation.library)
    _check_operators(reading, file.candidate, expectation.library, findings)
    context = Context(file.candidate, file.heading, expectation.calendar, findings)
    for listing in reading.listings:
        for rule in RULES:
            rule(listing, context)
    check_totals(reading.listings, layout.relations, findings)
    return file


def set_metering_findings(
    file: CheckedFile, findings: Iterable[Finding], expectation: Expectation
) -> None:
    """Give a message these findings, and those of not being what the user expects."""
    file.findings = Findings(clause=METERING_CLAUSE)
    if expectation.form not in (None, maket.CLASS):
        file.findings.add(Rule.OTHER_FORM, WHOLE_FILE, expectation.form, maket.CLASS)
    if expectation.period not in (None, file.heading.period):
        file.findings.add(Rule.PERIOD, WHOLE_FILE, expectation.period, file.heading.period)
    for finding in findings:
        file.findings.add(finding.rule, finding.spot, finding.expected, finding.found)


def _read(file: CheckedFile, data: bytes, expectation: Expectation) -> Reading | None:
    name, findings = PurePosixPath(file.path), file.findings
    if file.format == "xml":
        return _read_xml(file, data, expectation)
    if file.format in ("xls", "xlsx", "docx"):
        is_word = file.format == "docx"
        grid: Grid = (
            word_grid(parse_xml(member(data, WORD_BODY))) if is_word else spreadsheet_grid(data)
        )
        ends = [*grid.rows[:HEAD_ROWS], *grid.rows[HEAD_ROWS:][-2:]]
        texts = [c for row in ends for c in row[:60] if isinstance(c, str) and c]
        candidate = _identify(file, texts, expectation)
        return candidate and align(grid, candidate.layout, findings)
    if file.format != "pdf" and name.suffix.lower() in DOCUMENT_SUFFIXES:
        raise UnreadableError("is not in any of these formats, whatever its name says")
    findings.add(
        Rule.UNCHECKED, WHOLE_FILE, "xls, xlsx, xml or docx", file.format or "another format"
    )
    return None


def _read_xml(file: CheckedFile, data: bytes, expectation: Expectation) -> Reading | None:
    root, name = parse_xml(data), PurePosixPath(file.path).stem
    if expectation.schema:
        check_against(root, name, expectation.schema, file.findings)
        return None
    if maket.is_message(root):
        _check_message(file, root, expectation)
        return None
    if is_upd(root):
        candidate = next(
            Candidate(*p) for p in expectation.library.variants() if p[1].layout.xml_format
        )
        _accept(file, candidate, expectation)
        return read_upd(root, name, candidate.layout, file.findings)
    candidate = _identify(file, xml_texts(root), expectation)
    return candidate and read_registry(root, candidate.layout, file.findings)


def _check_message(file: CheckedFile, root: Any, expectation: Expectation) -> None:
    file.metering = read_metering(root, file.path)
    file.heading = Heading(period=Period.of(file.metering.message.day))
    set_metering_findings(file, judge_messages([file.metering])[file.path], expectation)


def _identify(file: CheckedFile, texts: list[str], expectation: Expectation) -> Candidate | None:
    library, as_xml = expectation.library, file.format == "xml"
    candidates = [Candidate(*pair) for pair in library.variants()]
    if as_xml:
        registries = [layout for layout in library.layouts("xml") if not layout.xml_format]
        candidates = [each for each in candidates if each.layout in registries]
    guess = identify(texts, candidates, as_xml)
    if not guess.is_convincing and (
        told := [c for c in candidates if c.layout.form == expectation.form]
    ):
        guess = identify(texts, told, as_xml)
    elif not guess.is_convincing:
        layout = guess.candidate.layout
        found = max(texts[:10], key=len, default="")
        note = f"the nearest is form {layout.form}"
        file.findings.add(Rule.UNKNOWN_FORM, WHOLE_FILE, layout.title, found, note, layout.clause)
        return None
    return _accept(file, guess.candidate, expectation)


def _accept(file: CheckedFile, candidate: Candidate, expectation: Expectation) -> Candidate:
    file.candidate, file.findings.clause = candidate, candidate.layout.clause
    if expectation.form not in (None, candidate.layout.form):
        file.findings.add(Rule.OTHER_FORM, WHOLE_FILE, expectation.form, candidate.layout.form)
    return candidate


def _check_edition(file: CheckedFile, candidate: Candidate, library: Library) -> None:
    heading, edition, variant = file.heading, candidate.edition, candidate.variant
    when, day, spot = (
        heading.period,
        heading.period and heading.period.first_day,
        heading.period_spot,
    )
    if variant.dated_by in variant.per:  # Its own date picks the edition.
        day, spot = heading.issued_on or (None, spot)
        when = day
    if day and not edition.covers(day):
        due = library.form(edition.form).in_force(day)
        expected = f"for {when}, {_named(due) if due else 'no such form'}"
        file.findings.add(Rule.EDITION, spot, expected, _named(edition))


def _named(edition: Edition) -> str:
    return f"the edition of {edition.since}" if edition.since else "the oldest edition"


def _check_operators(
    reading: Reading, candidate: Candidate, library: Library, findings: Findings
) -> None:
    """XML names its parties by code."""
    variant = candidate.variant
    senders = [
        OPERATORS.get(row.sender) for row in library.catalogue.rows if row.code in variant.codes
    ]
    for name, expected in (
        ("sender", senders[0] if senders else variant.sender),
        ("recipient", variant.to),
    ):
        found = reading.fields.get(name)
        if found and expected in OPERATORS.values() and found.value != expected:
            findings.add(Rule.PARTY, found.spot, expected, found.value, clause=CATALOGUE_CLAUSE)
