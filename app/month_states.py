"""How far a month has come: what is issued, signed and sent, and what is due next."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from ..calc.market import Stage
from ..calc.period import Period
from ..calc.workdays import Calendar
from ..edo.archive import Archive
from ..edo.archive.database import connected
from ..edo.routes import Channel, goes_unsigned, why_not_sent
from ..forms.library import Library
from ..forms.manifest import SIGNATURE_SUFFIX, Entry, read_manifest
from ..forms.manifest import identity_of as identity_of
from ..inputs.market import DAYS_OFF, read_calendar
from ..kinds import KINDS
from .runs.results_files import FOLDER


class StageState(NamedTuple):
    """Numbers of documents. A signature counts if its file is there; `verify` tells if it holds."""

    issued: int
    to_sign: int
    """Those that lack the signature that they need."""
    sent: int
    to_send: int
    in_folders: int
    """Of the sent, those that were only put into a folder, for a person to pass on."""


class Deadline(NamedTuple):
    day: date
    forms: Sequence[str]
    is_issued: bool
    """Whether the documents are written and wait to be sent; otherwise their run is to come."""


class MonthState(NamedTuple):
    period: Period
    advances: StageState
    finals: StageState
    """With the documents that belong to neither stage."""
    senders: Sequence[str]
    next_deadline: Deadline | None


def delivered_documents(archive: Path) -> dict[tuple[str, str], str]:
    """What `Archive.delivered` gives; nothing if there is no archive."""
    with connected(archive if archive.exists() else None) as database:
        return Archive(database).delivered()


def documents_of(folder: Path) -> Sequence[Entry]:
    return read_manifest(folder).documents


def month_state(
    folder: Path, delivered: Mapping[tuple[str, str], str], library: Library
) -> MonthState:
    """The state of a run's folder. `delivered` is what `delivered_documents` gives."""
    manifest, catalogue = read_manifest(folder), library.catalogue
    entries = manifest.documents
    sent = {entry.path for entry in entries if (entry.recipient, entry.sha256) in delivered}
    unsent = [e for e in entries if e.path not in sent and not why_not_sent(e, catalogue)]

    def lacks_signature(entry: Entry) -> bool:
        signature = folder / (entry.path + SIGNATURE_SUFFIX)
        return not goes_unsigned(entry, catalogue) and not signature.exists()

    def state_of(is_advance: bool) -> StageState:
        own = [entry for entry in entries if (entry.stage == Stage.ADVANCE) == is_advance]
        paths = {entry.path for entry in own}
        return StageState(
            issued=len(own),
            to_sign=sum(map(lacks_signature, own)),
            sent=len(paths & sent),
            in_folders=sum(
                delivered.get((e.recipient, e.sha256), Channel.SMTP) != Channel.SMTP for e in own
            ),
            to_send=sum(entry.path in paths for entry in unsent),
        )

    advances, finals = state_of(is_advance=True), state_of(is_advance=False)
    deadline = _first_deadline(
        [(date.fromisoformat(e.due), e.form) for e in unsent if e.due], is_issued=True
    )
    if deadline is None and not finals.issued:
        forms = {entry.form for entry in entries}
        due = _final_deadlines(forms, manifest.period, _calendar_of(folder), library)
        deadline = _first_deadline(due, is_issued=False)
    return MonthState(
        period=manifest.period,
        advances=advances,
        finals=finals,
        senders=sorted({entry.sender for entry in entries}),
        next_deadline=deadline,
    )


def _first_deadline(due: Sequence[tuple[date, str]], is_issued: bool) -> Deadline | None:
    if not due:
        return None
    first = min(day for day, _ in due)
    forms = sorted({form for day, form in due if day == first})
    return Deadline(day=first, forms=forms, is_issued=is_issued)


def _calendar_of(folder: Path) -> Calendar:
    days_off = folder / FOLDER / f"{DAYS_OFF.name}.csv"
    return read_calendar(days_off) if days_off.is_file() else Calendar()


def _final_deadlines(
    issued_forms: Collection[str], period: Period, calendar: Calendar, library: Library
) -> list[tuple[date, str]]:
    """The deadlines of the final forms of those kinds of settlement that gave `issued_forms`."""
    editions = library.in_force(period.first_day)
    used = {v.source for each in editions if each.form in issued_forms for v in each.variants}
    sources = {name for kind in KINDS if used & kind.sources.keys() for name in kind.sources}
    return [
        (day, edition.form)
        for edition in editions
        if edition.stage is Stage.FINAL and edition.variants[0].source in sources
        if (day := edition.due(period, calendar))
    ]
