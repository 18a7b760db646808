"""Which issue of each invoice is the current one. Whoever knows what was signed hands that in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ...calc.results import KindResults, Results
from ...inputs.files.sheet import Raw
from ...inputs.tables import cells
from ...inputs.tables.dates import read_date
from ...inputs.tables.table import Column, Table
from ...language import tr

UPD = "upd"
ADVANCE_INVOICE = "advance-invoice"
MOST_CORRECTIONS = 999  # The format gives the number three digits.


class InvoiceKey(NamedTuple):
    """What an invoice and all its corrections share."""

    form: str
    seller: str
    invoice_number: str
    invoice_date: date


class Issue(NamedTuple):
    """An invoice's original, or one of its corrections."""

    form: str
    seller: str
    invoice_number: str
    invoice_date: date
    correction: int
    """Zero for the original."""
    made_on: date
    guid: str = ""
    """Of its file's name. If empty, it follows the content."""

    @property
    def key(self) -> InvoiceKey:
        return InvoiceKey(self.form, self.seller, self.invoice_number, self.invoice_date)


@dataclass(frozen=True)
class Issues(KindResults):
    invoice_issues: Sequence[Issue] = ()
    """Every advance invoice that was issued, and each УПД that is signed or corrects one."""


@dataclass(frozen=True)
class FirstRelease(KindResults):
    """Marks the УПД of `Issues` as those of release 0.1, which named no payments."""

    keys: Sequence[InvoiceKey] = ()


def issues_by_key(results: Results) -> dict[InvoiceKey, Issue]:
    return {issue.key: issue for issue in results.of(Issues).invoice_issues}


def with_issues(results: Results, issues: Iterable[Issue]) -> Results:
    merged = issues_by_key(results) | {issue.key: issue for issue in issues}
    return results.with_part(Issues(sorted(merged.values())))


def _correction(raw: Raw) -> int:
    text = cells.text(raw)
    if not (text.isdecimal() and len(text) <= len(str(MOST_CORRECTIONS))):
        raise ValueError(tr("must be a whole number from 0 to {most}", most=MOST_CORRECTIONS))
    return int(text)


ISSUES = Table(
    "invoice_issues",
    "Выставленные счета-фактуры",
    (
        Column("form", "Форма", cells.text),
        Column("seller", "Продавец", cells.participant_code),
        Column("invoice_number", "Номер счета-фактуры", cells.text),
        Column("invoice_date", "Дата счета-фактуры", read_date),
        Column("correction", "Номер исправления", _correction),
        Column("made_on", "Дата составления файла", read_date),
        Column("guid", "Идентификатор файла", cells.text, default=""),
    ),
    key=InvoiceKey._fields,
)
