"""What a check can find. Rule ids are stable: other programs rely on them."""

from collections import Counter
from dataclasses import dataclass, field
from enum import Enum, StrEnum
from typing import NamedTuple

from ..language import Text, joined, text_of, tr, tr_constant

MOST_OF_A_RULE = 200
LONGEST_QUOTE = 700


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class _RuleText(NamedTuple):
    id: str
    severity: Severity
    message: Text

    @property
    def russian(self) -> str:
        return self.message.russian


_ERROR, _WARNING = Severity.ERROR, Severity.WARNING


class Rule(Enum):
    # fmt: off
    UNREADABLE = _RuleText("file.unreadable", _ERROR, tr_constant("The file cannot be read"))
    UNCHECKED = _RuleText("file.unchecked", _WARNING, tr_constant("The content was not checked"))
    UNKNOWN_FORM = _RuleText("form.unknown", _ERROR, tr_constant("No prescribed form matches"))
    OTHER_FORM = _RuleText("form.other", _ERROR, tr_constant("It is another form"))
    EDITION = _RuleText("form.edition", _ERROR, tr_constant("The edition is not in force for the period"))
    FORMAT = _RuleText("form.format", _ERROR, tr_constant("The catalogue prescribes another format"))
    COPY = _RuleText("form.copy", _WARNING, tr_constant("It is a copy in another format"))
    TITLE = _RuleText("layout.title", _ERROR, tr_constant("The title is not the prescribed one"))
    PARTY = _RuleText("layout.party", _ERROR, tr_constant("A party is missing or wrong"))
    PERIOD = _RuleText("layout.period", _ERROR, tr_constant("The period is missing or wrong"))
    TEXT = _RuleText("layout.text", _ERROR, tr_constant("Prescribed text is missing or reworded"))
    SPELLING = _RuleText("layout.spelling", _WARNING, tr_constant("It differs in case, spacing, ё or quotes"))
    LABEL = _RuleText("layout.label", _WARNING, tr_constant("The appendix number is missing or wrong"))
    EXTRA_TEXT = _RuleText("layout.extra-text", _WARNING, tr_constant("The form has no such text"))
    TABLE = _RuleText("layout.table", _ERROR, tr_constant("A table or one of its lines is missing"))
    CAPTION_MISSING = _RuleText("caption.missing", _ERROR, tr_constant("A column is missing"))
    CAPTION_EXTRA = _RuleText("caption.extra", _ERROR, tr_constant("The form has no such column"))
    CAPTION_REWORDED = _RuleText("caption.reworded", _ERROR, tr_constant("A caption is reworded"))
    CAPTION_ORDER = _RuleText("caption.order", _ERROR, tr_constant("A column is out of order"))
    COLUMN_NUMBERS = _RuleText("caption.numbers", _ERROR, tr_constant("The row of column numbers is missing or wrong"))
    EMPTY = _RuleText("cell.empty", _ERROR, tr_constant("A cell is empty"))
    TYPE = _RuleText("cell.type", _ERROR, tr_constant("A value is of the wrong type"))
    PRECISION = _RuleText("cell.precision", _ERROR, tr_constant("A number has too many decimals"))
    STORED_AS_TEXT = _RuleText("cell.stored-as-text", _WARNING, tr_constant("Numbers or dates are stored as text"))
    NEGATIVE = _RuleText("cell.negative", _ERROR, tr_constant("A figure is negative"))
    HIDDEN = _RuleText("looks.hidden", _ERROR, tr_constant("A row, column, sheet or cell that holds something is hidden"))
    INVISIBLE = _RuleText("looks.invisible", _ERROR, tr_constant("A value has the colour of its background, or is too small to read"))
    NUMBER_FORMAT = _RuleText("looks.format", _ERROR, tr_constant("A cell's format shows another value than it holds"))
    NARROW = _RuleText("looks.narrow", _ERROR, tr_constant("A column is too narrow to show a number or a date"))
    CONDITIONAL = _RuleText("looks.conditional", _WARNING, tr_constant("A conditional format may hide a value or show another"))
    LOOKS_UNCHECKED = _RuleText("looks.unchecked", _WARNING, tr_constant("Colours, fonts and number formats were not checked"))
    NO_ROWS = _RuleText("rows.none", _ERROR, tr_constant("The table has no rows"))
    NUMBERING = _RuleText("rows.numbering", _ERROR, tr_constant("Rows are not numbered in order"))
    DUPLICATE = _RuleText("rows.duplicate", _ERROR, tr_constant("A row is repeated"))
    CONSTANT = _RuleText("rows.constant", _ERROR, tr_constant("A row is about another zone, period or party"))
    SUM = _RuleText("figures.sum", _ERROR, tr_constant("The figures of a line do not add up"))
    VAT = _RuleText("figures.vat", _ERROR, tr_constant("VAT is not at the rate that applies"))
    PRICE = _RuleText("figures.price", _ERROR, tr_constant("Price × volume is not the cost"))
    FINE = _RuleText("figures.fine", _ERROR, tr_constant("A fine is not at the rate of the other rows"))
    FINE_RATE = _RuleText("figures.fine-rate", _WARNING, tr_constant("The fines are not at the rate that we assume"))
    TOTAL = _RuleText("figures.total", _ERROR, tr_constant("A total is not the sum of its rows"))
    PAYMENT_DATE = _RuleText("dates.payment", _ERROR, tr_constant("It is not the period's payment date"))
    DATE_ORDER = _RuleText("dates.order", _ERROR, tr_constant("A date is before one that it must follow"))
    CALENDAR = _RuleText("dates.calendar", _WARNING, tr_constant("The payment date cannot be confirmed: the year's calendar is not known"))
    SCHEMA = _RuleText("xml.schema", _ERROR, tr_constant("The XML breaks its XSD"))
    ASSERTION = _RuleText("xml.assertion", _ERROR, tr_constant("The XML breaks a rule that ЭДО operators enforce"))
    REQUIRED = _RuleText("xml.required", _ERROR, tr_constant("A required element or attribute is missing"))
    PRACTICE = _RuleText("xml.practice", _WARNING, tr_constant("The schema allows it, but an operator or an accountant may refuse it"))
    DISAGREEMENT = _RuleText("set.disagreement", _ERROR, tr_constant("Documents disagree on a contract"))
    OMISSION = _RuleText("set.omission", _ERROR, tr_constant("A contract that other documents list is missing"))
    ADVANCED = _RuleText("set.advanced", _WARNING, tr_constant("A contract that had an advance is missing from the final notice"))
    FINED = _RuleText("set.fined", _WARNING, tr_constant("A contract that has a fine is missing from the final notice"))
    BALANCE = _RuleText("set.balance", _ERROR, tr_constant("Documents disagree on a participant's total"))
    SUCCESSION = _RuleText("set.succession", _ERROR, tr_constant("The list is not last month's, less the removed and plus the added"))
    READINGS = _RuleText("metering.readings", _ERROR, tr_constant("A reading is missing, repeated or malformed"))
    DOUBTFUL = _RuleText("metering.doubtful", _WARNING, tr_constant("A run would warn of these readings"))
    REPLACED = _RuleText("metering.replaced", _WARNING, tr_constant("A later message in the archive replaces readings of this one"))
    NOT_EXTRACTED = _RuleText("metering.not-extracted", _WARNING, tr_constant("It is a metering message, whose hours `orem run` gives"))
    MANIFEST_MISSING = _RuleText("manifest.missing", _ERROR, tr_constant("A file of the manifest is missing"))
    MANIFEST_CHANGED = _RuleText("manifest.changed", _ERROR, tr_constant("The file is not what the manifest says"))
    MANIFEST_UNLISTED = _RuleText("manifest.unlisted", _WARNING, tr_constant("The manifest does not list the file"))
    # fmt: on


class WordPlace(str):
    """A place in a Word file. Most are never shown, so it is English until it is worded."""

    paragraph = table = row = column = 0

    @classmethod
    def of_paragraph(cls, number: int) -> "WordPlace":
        place = cls(f"paragraph {number}")
        place.paragraph = number
        return place

    @classmethod
    def in_table(cls, table: int, row: int, column: int) -> "WordPlace":
        place = cls(f"table {table}, row {row}, column {column}")  # Not a message.
        place.table, place.row, place.column = table, row, column
        return place

    def worded(self) -> Text:
        if self.paragraph:
            return tr("paragraph {number}", number=self.paragraph)
        return tr(
            "table {table}, row {row}, column {column}",
            table=self.table,
            row=self.row,
            column=self.column,
        )


class Spot(NamedTuple):
    """A cell such as `J12`, a place in a Word file, or a line of XML."""

    sheet: str = ""
    cell: str = ""
    line: int = 0

    @property
    def worded_cell(self) -> str:
        return self.cell.worded() if isinstance(self.cell, WordPlace) else self.cell

    def __str__(self) -> str:
        line = tr("line {number}", number=self.line) if self.line else ""
        return joined(", ", filter(None, [line, self.worded_cell]))


WHOLE_FILE = Spot()


class Finding(NamedTuple):
    """One departure from a rule, at one place in a file."""

    rule: Rule
    spot: Spot
    expected: str
    found: str
    clause: str = ""
    note: str = ""

    @property
    def severity(self) -> Severity:
        return self.rule.value.severity


@dataclass
class Findings:
    """One file's findings. Past a limit, those of one rule are only counted."""

    clause: str = ""
    """What the file is held to. A finding with no clause of its own cites this one."""
    items: list[Finding] = field(default_factory=list[Finding])
    counts: Counter[Rule] = field(default_factory=Counter[Rule])

    def add(
        self,
        rule: Rule,
        spot: Spot,
        expected: object,
        found: object,
        note: str = "",
        clause: str = "",
    ) -> None:
        if self.count_if_full(rule):
            return
        self.counts[rule] += 1
        finding = Finding(
            rule=rule,
            spot=spot,
            expected=_quote(expected),
            found=_quote(found),
            clause=clause or self.clause,
            note=str(note),
        )
        self.items.append(finding)

    def count_if_full(self, rule: Rule) -> bool:
        """Counts a finding that would not be kept, so that the caller need not word it."""
        is_full = self.counts[rule] >= MOST_OF_A_RULE
        if is_full:
            self.counts[rule] += 1
        return is_full

    @property
    def not_shown(self) -> int:
        """How many findings were counted but not kept."""
        return self.counts.total() - len(self.items)

    def count(self, severity: Severity) -> int:
        return sum(count for rule, count in self.counts.items() if rule.value.severity is severity)


def _quote(value: object) -> str:
    """A file's own text as it stands, and anything else in both languages. A long one is cut."""
    if isinstance(value, str) and not isinstance(value, Text):
        return str(value)[:LONGEST_QUOTE]
    return text_of(value).map(lambda wording: wording[:LONGEST_QUOTE])
