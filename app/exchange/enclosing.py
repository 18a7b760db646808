"""`orem enclose`: adding a document that no calculation makes, such as a scanned contract."""

import re
from dataclasses import replace
from pathlib import Path

from ...calc.errors import OremError
from ...calc.period import Period
from ...checks.readers.formats import format_of
from ...edo.routes import row_for
from ...forms import manifest as manifests
from ...forms.catalogue import OPERATORS, Catalogue
from ...forms.manifest import Entry, Manifest, sha256
from ...inputs.files.limits import UnreadableError, read_limited
from ...inputs.tables import cells
from ..files import write_new, write_whole


def enclose_file(
    file: Path,
    folder: Path,
    code: str,
    participant: str | None,
    period: Period,
    catalogue: Catalogue,
) -> Entry:
    row = row_for("".join(code.split()), period, catalogue)
    try:
        content = read_limited(file)
        if format_of(content) != row.file_format:
            raise UnreadableError(f"is not {row.file_format}, as row {row.code} prescribes")
    except UnreadableError as error:
        raise OremError(f"{file} {error}") from None
    sender, recipient = (_party(name, participant) for name in (row.sender, row.recipient))
    stem = re.sub(r"[^\w.-]+", "-", file.stem)[:60]
    path = f"{recipient}/{period.first_day:%Y%m%d}_{recipient}_{row.code}_{stem}.{row.file_format}"
    entry = Entry(
        path, "", row.code, None, row.file_format, sender, recipient, None, None, sha256(content),
        period=str(period),
    )  # fmt: skip
    has_manifest = (folder / manifests.NAME).exists()
    manifest = manifests.read_manifest(folder) if has_manifest else Manifest(period, ())
    entries = {each.path: each for each in (*manifest.documents, entry)}
    write_new({folder / path: content})
    listed = replace(manifest, documents=tuple(entries[path] for path in sorted(entries)))
    write_whole(folder / manifests.NAME, listed.to_json())
    return entry


def _party(name: str, participant: str | None) -> str:
    if name in OPERATORS:
        return OPERATORS[name]
    if participant is None:
        raise OremError("this row is from or to a participant; name it with --participant")
    try:
        return cells.participant_code(participant)
    except ValueError as error:
        raise OremError(f"participant: {error}") from None
