"""`orem enclose`: adding a document that no calculation makes, such as a scanned contract."""

import re
from dataclasses import replace
from pathlib import Path

from ...calc.errors import OremError
from ...calc.period import Period
from ...checks.readers.formats import format_of
from ...checks.single import Expectation, check_file
from ...edo.errors import DocumentFault
from ...edo.routes import row_for
from ...forms import manifest as manifests
from ...forms.catalogue import OPERATORS
from ...forms.library import Library
from ...forms.manifest import Entry, Manifest, sha256
from ...inputs.files.limits import UnreadableError, read_limited
from ...inputs.tables import cells
from ...language import joined, tr
from ..files import write_new, write_whole
from ..folder_lock import changing
from .ownership import require_own_content


def enclose_file(
    file: Path,
    folder: Path,
    code: str,
    participant: str | None,
    period: Period,
    library: Library,
) -> Entry:
    """Copies a file into its recipient's folder and adds it to the manifest. Returns its entry."""
    row = row_for("".join(code.split()), period, library.catalogue)
    try:
        content = read_limited(file)
        if format_of(content) != row.file_format:
            raise UnreadableError(
                tr(
                    "is not {file_format}, as row {code} prescribes",
                    file_format=row.file_format,
                    code=row.code,
                )
            )
    except UnreadableError as error:
        raise OremError(
            tr("{file} {error}", sense="enclosed file", file=file, error=error)
        ) from None
    sender = _party(row.sender, participant)
    recipient = _party(row.recipient, participant)
    stem = re.sub(r"[^\w.-]+", "-", file.stem)[:60]
    path = f"{recipient}/{period.first_day:%Y%m%d}_{recipient}_{row.code}_{stem}.{row.file_format}"
    entry = Entry(
        path=path,
        form="",
        code=row.code,
        edition=None,
        format=row.file_format,
        sender=sender,
        recipient=recipient,
        zone=None,
        due=None,
        sha256=sha256(content),
        period=str(period),
    )
    try:
        require_own_content(entry, check_file(path, content, Expectation(library)), library)
    except DocumentFault as fault:
        raise OremError(joined(": ", [file, fault])) from None
    with changing(folder):
        _add(folder, entry, content, period)
    return entry


def _add(folder: Path, entry: Entry, content: bytes, period: Period) -> None:
    if (folder / manifests.NAME).exists():
        manifest = manifests.read_manifest(folder)
    else:
        manifest = Manifest(period=period, documents=())
    entries = {each.path: each for each in (*manifest.documents, entry)}
    write_new({folder / entry.path: content})
    updated = replace(manifest, documents=tuple(entries[path] for path in sorted(entries)))
    write_whole(folder / manifests.NAME, updated.to_json())


def _party(name: str, participant: str | None) -> str:
    """The code of a row's sender or recipient: an operator's own, or else the participant's."""
    if name in OPERATORS:
        return OPERATORS[name]
    if participant is None:
        raise OremError(tr("this row is from or to a participant; name it with --participant"))
    try:
        return cells.participant_code(participant)
    except ValueError as error:
        raise OremError(tr("participant: {error}", error=error)) from None
