"""Checking a folder's files against its `manifest.json`."""

from collections.abc import Mapping, Sequence
from pathlib import PurePosixPath

from ...forms.manifest import NAME, Entry, Manifest
from ...language import tr
from ..findings import WHOLE_FILE, Findings, Rule
from ..single import CheckedFile


def check_manifest(
    folder: PurePosixPath,
    manifest: Manifest,
    files: Sequence[CheckedFile],
    other_hashes: Mapping[str, str],
) -> list[CheckedFile]:
    """Reports files that are missing, changed or not listed.

    Returns a new record for each faulty file that is not among `files`: one that is missing, or
    that is no document. `other_hashes` are those of the files that are no documents, by path.
    """
    start = f"{folder}/"  # Comparing texts is quicker, and settles nearly every file.
    present = {
        file.path: file
        for file in files
        if file.path.startswith(start) or PurePosixPath(file.path).is_relative_to(folder)
    }
    entries = (*manifest.documents, *manifest.superseded)
    listed = dict(manifest.files)
    for entry in entries:
        listed.update(entry.hashes)

    new_records: list[CheckedFile] = []
    prefix = str(folder / NAME).removesuffix(NAME)
    paths = {relative: prefix + relative for relative in listed}
    for relative, digest in listed.items():
        path = paths[relative]
        file = present.get(path) or CheckedFile(path=path, sha256=other_hashes.get(path, ""))
        if file.sha256 != digest:
            exists = path in present or path in other_hashes
            rule = Rule.MANIFEST_CHANGED if exists else Rule.MANIFEST_MISSING
            file.findings.add(rule, WHOLE_FILE, f"sha256 {digest}", file.sha256, clause=NAME)
            if path not in present:
                new_records.append(file)
        elif file.format == "pdf":  # It cannot be read, but it is what the run wrote.
            file.findings = Findings()
    for entry in entries:
        if file := present.get(paths[entry.path]):
            _check_form_and_recipient(file, entry)
    for path in present.keys() - paths.values():
        present[path].findings.add(Rule.MANIFEST_UNLISTED, WHOLE_FILE, "", path, clause=NAME)
    return new_records


def _check_form_and_recipient(file: CheckedFile, entry: Entry) -> None:
    if file.candidate is None:
        return
    listed = entry.form, entry.recipient
    read = file.candidate.layout.form, file.heading.recipient or entry.recipient
    if listed != read:
        expected, found = (
            tr("form {form} for {recipient}", sense="found", form=form, recipient=recipient)
            for form, recipient in (listed, read)
        )
        file.findings.add(Rule.MANIFEST_CHANGED, WHOLE_FILE, expected, found, clause=NAME)
