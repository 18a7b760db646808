"""The ЭДО catalogue: приложение 2 к Правилам ЭДО СЭД КО."""

import csv
import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import NamedTuple

from ..calc.errors import OremError
from ..calc.market import ATS, CFR, COUNCIL, SYSTEM_OPERATOR
from ..language import tr
from .foreign_errors import catalogue_problem

OPERATORS = {"АТС": ATS, "ЦФР": CFR, "Совет рынка": COUNCIL, "СО": SYSTEM_OPERATOR}
FSK = "ФСК"
PARTICIPANT = "Участник"
DERIVED_PREFIX = "derived-"
"""How a derived row's code begins. No printed code has a hyphen, and none can be loaded."""
_YES_NO = {"Да": True, "Нет": False}


class CatalogueRow(NamedTuple):
    """The 13 printed columns, in their order and wording, then the days the row is in force."""

    code: str
    name: str
    basis: str
    format: str
    sender: str
    recipient: str
    delivery: str
    confirm_receipt: bool
    encrypt: bool
    oid: str
    viewer: str
    retention: str
    site_access: str
    since: date | None = None
    until: date | None = None

    @property
    def derived(self) -> bool:
        """Whether we made the row from its siblings, since the regulations print none."""
        return self.code.startswith(DERIVED_PREFIX)

    @property
    def file_format(self) -> str:
        return "docx" if self.format == "doc" else self.format

    @property
    def recipients(self) -> list[str]:
        return self.recipient.split(", ")

    def covers(self, day: date) -> bool:
        return (self.since or date.min) <= day <= (self.until or date.max)


class Unlisted(NamedTuple):
    """A variant of a form with no printed row. The first four fields are as in a manifest."""

    form: str
    edition: str | None
    variant: str
    code: str | None
    row: CatalogueRow | None
    """Its derived row, if it is sent."""
    not_sent: str
    """Why it is not, otherwise."""


@dataclass(frozen=True)
class Catalogue:
    rows: tuple[CatalogueRow, ...]
    """The printed rows and the user's own."""
    unsigned: frozenset[tuple[str, str | None, str]] = frozenset()
    """What goes with no electronic signature: form, edition and variant, as in a manifest."""
    unlisted: tuple[Unlisted, ...] = ()

    @property
    def derived_rows(self) -> list[CatalogueRow]:
        """The derived rows of all editions."""
        return [each.row for each in self.unlisted if each.row]

    def unlisted_as(self, form: str, edition: str | None, variant: str) -> Unlisted | None:
        """The record of this variant; None if it has printed rows, or is unknown."""
        key = (form, edition, variant)
        return next((u for u in self.unlisted if (u.form, u.edition, u.variant) == key), None)

    def in_force(self, day: date) -> dict[str, CatalogueRow]:
        """The rows in force on `day`, by code. Of two for one code, the later one holds."""
        return {row.code: row for row in self.rows if row.covers(day)}

    def named_in(self, text: str) -> CatalogueRow | None:
        """The row with the longest code that stands in a subject or a file name."""
        named = [row for row in self.rows if row.code in text]
        if DERIVED_PREFIX in text:
            words = re.findall(rf"{DERIVED_PREFIX}[\w.-]*\w", text)
            named += [row for row in self.derived_rows if row.code in words]
        return max(named, key=lambda row: len(row.code), default=None)


def read_rows(file: Path) -> list[CatalogueRow]:
    rows: list[CatalogueRow] = []
    try:
        with file.open(encoding="utf-8-sig", newline="") as stream:
            for cells in csv.DictReader(stream):
                rows.append(_row(cells))
    except (KeyError, ValueError, csv.Error) as error:
        raise OremError(
            tr(
                "{file}, row {row}: {problem}; it must be UTF-8 with commas, Да or Нет, ISO dates,"
                " and the columns {columns}",
                file=file,
                row=len(rows) + 2,
                problem=catalogue_problem(error),
                columns=", ".join(CatalogueRow._fields),
            )
        ) from None
    return rows


def _row(cells: dict[str, str]) -> CatalogueRow:
    if None in cells.values():  # How `csv` fills a row that is too short.
        raise ValueError(tr("it has too few cells"))
    if not re.fullmatch(r"\w+", cells["code"]):  # It becomes a part of file names.
        raise ValueError(tr("a code is letters, digits and _"))
    return CatalogueRow(
        code=cells["code"],
        name=cells["name"],
        basis=cells["basis"],
        format=cells["format"],
        sender=cells["sender"],
        recipient=cells["recipient"],
        delivery=cells["delivery"],
        confirm_receipt=_YES_NO[cells["confirm_receipt"]],
        encrypt=_YES_NO[cells["encrypt"]],
        oid=cells["oid"],
        viewer=cells["viewer"],
        retention=cells["retention"],
        site_access=cells["site_access"],
        since=_optional_date(cells["since"]),
        until=_optional_date(cells["until"]),
    )


def _optional_date(text: str) -> date | None:
    return date.fromisoformat(text) if text else None
