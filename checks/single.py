"""Checking one file by itself: a short, fixed list of steps."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from ..calc.period import Period
from ..calc.workdays import Calendar
from ..forms.catalogue import OPERATORS
from ..forms.form import Edition
from ..forms.layout import Layout
from ..forms.library import Library
from ..forms.manifest import sha256
from ..inputs.files.limits import UnreadableError
from ..inputs.files.xml import parse_xml
from ..inputs.messages import parsing as maket
from ..language import tr
from .findings import WHOLE_FILE, Finding, Findings, Rule, Severity
from .matching.alignment import align
from .matching.former_columns import rename_former_columns
from .matching.heading import Heading, read_heading
from .matching.identify import Candidate, Guess, grid_texts, identify
from .matching.known_forms import known_forms
from .matching.placed import read_placed, recognise
from .phrases import prescribed, why_unreadable
from .readers.elements import Element
from .readers.formats import WORD_BODY, format_of, markup_workbook_format, member
from .readers.grids import Grid, Sheet, spreadsheet_grid
from .readers.values import give_types
from .readers.word import word_grid
from .readers.xml_files import is_valid, read_registry, xml_texts
from .readers.xml_rows import Rows, parse_long_registry
from .readers.xml_uniform import parse_uniform_registry
from .reading import Listing, Reading
from .rules.arithmetic import check_totals
from .rules.content import RULES, Context
from .rules.looks import check_looks
from .rules.metering import CLAUSE as METERING_CLAUSE
from .rules.metering import MeteringFile, judge_messages, read_metering
from .rules.upd import InvoiceVersion, invoice_version, is_upd, read_upd
from .rules.user_schema import check_against
from .tax.act import is_act, read_act
from .tax.upd_structure import is_advance

CATALOGUE_CLAUSE = "Правила ЭДО СЭД КО, прил. 2"
DOCUMENT_SUFFIXES = (".xls", ".xlsx", ".xml", ".docx", ".doc", ".zip", ".gz")


@dataclass(frozen=True)
class Expectation:
    """What the files are checked against: the forms, and what the user says they should be."""

    library: Library
    form: str | None = None
    period: Period | None = None
    schema: Path | None = None
    calendar: Calendar = field(default_factory=Calendar)


@dataclass
class CheckedFile:
    """A file, what was read from it, and its findings."""

    path: str
    sha256: str = ""
    format: str = ""
    candidate: Candidate | None = None
    """The form, edition and variant that the file was identified as."""
    heading: Heading = field(default_factory=Heading)
    findings: Findings = field(default_factory=Findings)
    listings: list[Listing] = field(default_factory=list[Listing])
    is_copy: bool = False
    """Whether the same document stands beside it in the prescribed format."""
    is_superseded: bool = False
    metering: MeteringFile | None = None
    """Set for a message of макет 80020, which has no layout and so no candidate."""
    invoice: InvoiceVersion | None = None
    """Set for the XML of a УПД or an advance invoice."""
    sheets: Sequence[Sheet] = ()
    """A spreadsheet's sheets, held only until their looks are checked."""

    @property
    def form(self) -> str | None:
        if self.metering:
            return maket.CLASS
        return self.candidate.layout.form if self.candidate else None

    @property
    def verdict(self) -> str:
        """`departs` if it has errors; else `conforms`, or `unchecked` if it was held to nothing."""
        if self.findings.count(Severity.ERROR):
            return "departs"
        return "conforms" if self.candidate or self.findings.clause else "unchecked"


def check_file(path: str, data: bytes, expectation: Expectation) -> CheckedFile:
    """Identifies a file's form and checks the file against it. A bad file gives findings."""
    file = CheckedFile(path=path, sha256=sha256(data))
    try:
        file.format = format_of(data)
        reading = _read(file, data, expectation)
    except UnreadableError as error:
        expected = tr("a whole xls, xlsx, xml or docx")
        file.findings.add(Rule.UNREADABLE, WHOLE_FILE, expected, why_unreadable(error))
        return file
    sheets, file.sheets = file.sheets, ()
    if reading is None or file.candidate is None:
        return file

    layout, findings = file.candidate.layout, file.findings
    for listing in reading.listings:
        for name, cells in listing.columns.items():
            give_types(cells, name in layout.optional, reading.typed, findings)
        for total in listing.sums:
            give_types(total.cell, total.field in layout.optional, reading.typed, findings)
        if layout.form == "76":
            rename_former_columns(listing)
    file.heading = read_heading(reading, expectation.period, findings)
    file.listings = reading.listings
    _check_edition(file, file.candidate, expectation.library)
    _check_operators(reading, file.candidate, expectation.library, findings)
    context = Context(
        candidate=file.candidate,
        heading=file.heading,
        calendar=expectation.calendar,
        findings=findings,
    )
    for listing in reading.listings:
        for rule in RULES:
            rule(listing, context)
    check_totals(reading.listings, layout.relations, findings)
    check_looks(sheets, findings)
    return file


def set_metering_findings(
    file: CheckedFile, findings: Iterable[Finding], expectation: Expectation
) -> None:
    """Replaces a metering message's findings with these, plus any for a wrong form or period."""
    file.findings = Findings(clause=METERING_CLAUSE)
    if expectation.form not in (None, maket.CLASS):
        file.findings.add(Rule.OTHER_FORM, WHOLE_FILE, expectation.form, maket.CLASS)
    if expectation.period not in (None, file.heading.period):
        file.findings.add(Rule.PERIOD, WHOLE_FILE, expectation.period, file.heading.period)
    for finding in findings:
        file.findings.add(finding.rule, finding.spot, finding.expected, finding.found)


def _read(file: CheckedFile, data: bytes, expectation: Expectation) -> Reading | None:
    """What the file holds, or None if it has no layout to be read by. Sets its candidate."""
    suffix = PurePosixPath(file.path).suffix.lower()
    if file.format == "xml" and suffix in (".xls", ".xlsx"):
        file.format = markup_workbook_format(data) or "xml"
    if file.format == "xml":
        return _read_xml(file, data, expectation)
    if file.format == "docx":
        return _read_grid(file, word_grid(parse_xml(member(data, WORD_BODY))), expectation)
    if file.format in ("xls", "xlsx", "xml-2003", "html"):
        return _read_spreadsheet(file, spreadsheet_grid(data), expectation)
    if file.format != "pdf" and suffix in DOCUMENT_SUFFIXES:
        raise UnreadableError(tr("is not in any of these formats, whatever its name says"))
    found = file.format or tr("another format")
    file.findings.add(Rule.UNCHECKED, WHOLE_FILE, tr("xls, xlsx, xml or docx"), found)
    return None


def _read_spreadsheet(file: CheckedFile, grid: Grid, expectation: Expectation) -> Reading | None:
    """Reads the grid, and reports its cells that have no value and the looks that are unread."""
    reading = _read_grid(file, grid, expectation)
    for sheet in grid.sheets:
        for spot, cause in sheet.unusable_cells():
            file.findings.add(Rule.TYPE, spot, tr("a value", sense="expected"), cause)
    if reading is None:
        return None
    if not all(sheet.looks.styles for sheet in grid.sheets):
        found = "Excel 95" if file.format == "xls" else file.format
        expected = tr("Excel 97 or later, with styles")
        file.findings.add(Rule.LOOKS_UNCHECKED, WHOLE_FILE, expected, found)
    if file.format == "html":  # A web page has only text.
        reading.typed = False
    return reading


def _read_grid(file: CheckedFile, grid: Grid, expectation: Expectation) -> Reading | None:
    file.sheets = grid.sheets
    known = known_forms(expectation.library)
    if grid.typed and (placed := recognise(grid, known.in_ats_layout)):
        _set_candidate(file, placed.candidate, expectation)
        return read_placed(grid, placed, PurePosixPath(file.path).name, file.findings)
    candidate = _identify(file, grid_texts(grid), expectation)
    if candidate is None:
        return None
    rivals = known.rival_layouts(candidate.layout.form, grid.typed)
    if rivals:
        trial = Findings()
        reading = align(grid, candidate.layout, trial)
        if not trial.counts:
            return reading
        # Such layouts may share a title and captions, so only reading tells them apart.
        candidate = min([candidate, *rivals], key=lambda each: _misfits(grid, each.layout))
        file.candidate = candidate
    return align(grid, candidate.layout, file.findings)


def _misfits(grid: Grid, layout: Layout) -> int:
    findings = Findings()
    align(grid, layout, findings)
    return findings.counts.total()


def _read_xml(file: CheckedFile, data: bytes, expectation: Expectation) -> Reading | None:
    if not expectation.schema:
        treeless = parse_uniform_registry(data) or parse_long_registry(data)
        if treeless:
            return _read_long_registry(file, data, *treeless, expectation)
    root, name = parse_xml(data), PurePosixPath(file.path).stem
    if expectation.schema:
        check_against(root, name, expectation.schema, file.findings)
        return None
    if maket.is_message(root):
        _check_message(file, root, expectation)
        return None
    if is_upd(root) or is_act(root):
        _check_tax_document(file, root, name, expectation)
        return None
    candidate = _identify(file, xml_texts(root), expectation)
    return read_registry(root, candidate.layout, file.findings) if candidate else None


def _read_long_registry(
    file: CheckedFile, data: bytes, root: Element, rows: Rows, expectation: Expectation
) -> Reading | None:
    candidate = _identify(file, xml_texts(root), expectation)
    if candidate is None:
        return None
    if is_valid(data, candidate.layout):
        return read_registry(root, candidate.layout, file.findings, rows)
    rows.texts.clear()  # Room for the whole tree, which alone tells where each breach is.
    return read_registry(parse_xml(data), candidate.layout, file.findings)


def _check_tax_document(
    file: CheckedFile, root: Element, name: str, expectation: Expectation
) -> None:
    """Holds a file to the tax service's format. Our layout is only its view on paper."""
    if is_upd(root):
        form = "advance-invoice" if is_advance(root.findall("Документ")[0]) else "upd"
        read, file.invoice = read_upd, invoice_version(root)
    else:
        form, read = "act", read_act
    current = known_forms(expectation.library).current
    of_form = [each for each in current if each.layout.form == form]
    candidate = next((each for each in of_form if each.layout.xml_format), of_form[0])
    _set_candidate(file, candidate, expectation)
    reading = read(root, name, candidate.layout, file.findings)
    file.heading = read_heading(reading, expectation.period, file.findings)
    file.listings = reading.listings


def _check_message(file: CheckedFile, root: Element, expectation: Expectation) -> None:
    file.metering = read_metering(root, file.path)
    file.heading = Heading(period=Period.of(file.metering.message.day))
    set_metering_findings(file, judge_messages([file.metering])[file.path], expectation)


def _identify(file: CheckedFile, texts: list[str], expectation: Expectation) -> Candidate | None:
    """Sets and returns the file's candidate. In doubt, it is of the form that the user named."""
    known, as_xml = known_forms(expectation.library), file.format == "xml"
    candidates = known.registries if as_xml else known.of_grids
    guess = identify(texts, candidates, as_xml)
    if not guess.is_convincing:
        of_named_form = [each for each in candidates if each.layout.form == expectation.form]
        if not of_named_form:
            _report_unknown_form(file, texts, guess)
            return None
        guess = identify(texts, of_named_form, as_xml)
    _set_candidate(file, guess.candidate, expectation)
    return guess.candidate


def _report_unknown_form(file: CheckedFile, texts: list[str], guess: Guess) -> None:
    probable_title, nearest = max(texts[:10], key=len, default=""), guess.candidate.layout
    if not guess.is_worth_naming:
        expected = tr("the title and the captions of a form", sense="expected")
        file.findings.add(Rule.UNKNOWN_FORM, WHOLE_FILE, expected, probable_title)
        return
    file.findings.add(
        Rule.UNKNOWN_FORM,
        WHOLE_FILE,
        expected=prescribed(nearest.title),
        found=probable_title,
        note=tr("the nearest is form {form}", form=nearest.form),
        clause=nearest.clause,
    )


def _set_candidate(file: CheckedFile, candidate: Candidate, expectation: Expectation) -> None:
    """Sets the file's candidate, and reports it if the user named another form."""
    file.candidate, file.findings.clause = candidate, candidate.layout.clause
    if expectation.form not in (None, candidate.layout.form):
        file.findings.add(Rule.OTHER_FORM, WHOLE_FILE, expectation.form, candidate.layout.form)


def _check_edition(file: CheckedFile, candidate: Candidate, library: Library) -> None:
    """Reports an edition that is not in force for the document's period, or for its own date."""
    heading, edition, variant = file.heading, candidate.edition, candidate.variant
    if variant.dated_by in variant.per:  # Its own date picks the edition.
        if heading.issued_on is None:
            return
        day, spot = heading.issued_on
        when = day
    elif heading.period:
        day, spot = heading.period.first_day, heading.period_spot
        when = heading.period
    else:
        return
    if not edition.covers(day):
        in_force = library.form(edition.form).in_force(day)
        if in_force:
            expected = tr("for {when}, {edition}", when=when, edition=_edition_name(in_force))
        else:
            expected = tr("for {when}, no such form", when=when)
        file.findings.add(Rule.EDITION, spot, expected, _edition_name(edition))


def _edition_name(edition: Edition) -> str:
    if edition.since:
        return tr("the edition of {day}", sense="found", day=edition.since)
    return tr("the oldest edition", sense="found")


def _check_operators(
    reading: Reading, candidate: Candidate, library: Library, findings: Findings
) -> None:
    """Reports a wrong code of a sender or recipient that should be a market operator."""
    variant = candidate.variant
    parties = {"sender": known_forms(library).sender(variant), "recipient": variant.to}
    for name, expected in parties.items():
        found = reading.fields.get(name)
        if found and expected in OPERATORS.values() and found.value != expected:
            findings.add(Rule.PARTY, found.spot, expected, found.value, clause=CATALOGUE_CLAUSE)
