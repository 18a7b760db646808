"""Checking a set of files: each by itself, against its manifest, and against the others."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path, PurePosixPath

from ..calc.errors import OremError
from ..forms import manifest as manifests
from ..forms.library import Library
from ..forms.manifest import SIGNATURE_SUFFIX, Manifest, ManifestError, sha256
from ..inputs.files.limits import UnreadableError
from .findings import WHOLE_FILE, Findings, Rule
from .readers.gathering import Received, gather
from .rules.ledgers import check_ledgers
from .rules.metering import judge_messages
from .rules.succession import check_succession
from .single import CATALOGUE_CLAUSE, CheckedFile, Expectation, check_file, set_metering_findings

# What a run writes besides documents.
_COMPANIONS = ("results/*.csv", "index.html", "*.ics", f"*{SIGNATURE_SUFFIX}")


def check_paths(
    paths: Iterable[Path],
    expectation: Expectation,
    watch: Callable[[Iterable[Received]], Iterable[Received]] = iter,
) -> list[CheckedFile]:
    files: list[CheckedFile] = []
    hashes: dict[str, str] = {}
    found: dict[PurePosixPath, Manifest] = {}
    by_origin: defaultdict[str, list[CheckedFile]] = defaultdict(list)
    for received in watch(gather(paths)):
        path, content = PurePosixPath(received.path), received.content
        if isinstance(content, UnreadableError):
            files.append(_unreadable(received.path, f"it {content}"))
        elif path.name == manifests.NAME:
            try:
                found[path.parent] = manifests.parse_manifest(content, manifests.NAME)
            except ManifestError as error:
                files.append(_unreadable(received.path, str(error)))
        elif any(map(path.match, _COMPANIONS)) and not received.named:
            hashes[received.path] = sha256(content)
        else:
            files.append(check_file(received.path, content, expectation))
            _insist_if_named(files[-1], received)
            by_origin[received.origin].append(files[-1])
    if not files and not found:
        raise OremError("there is no document to check")

    _check_archived_messages(list(by_origin.values()), expectation)
    outdated: set[str] = set()
    for folder, manifest in found.items():
        files += _check_manifest(folder, manifest, files, hashes)
        outdated |= {str(folder / path) for entry in manifest.superseded for path in entry.hashes}
    _check_formats(files, expectation.library)
    for file in files:
        file.is_superseded = file.path in outdated
    current = [file for file in files if not file.is_superseded]
    check_ledgers(current)
    check_succession(current)
    return sorted(files, key=lambda file: file.path)


def _unreadable(path: str, cause: str) -> CheckedFile:
    file = CheckedFile(path)
    file.findings.add(Rule.UNREADABLE, WHOLE_FILE, "a readable file", cause)
    return file


def _insist_if_named(file: CheckedFile, received: Received) -> None:
    """A stray note in a folder is a warning, but a file named outright must be a document."""
    if received.named and not file.format and file.verdict == "unchecked":
        file.findings = _unreadable(file.path, "it is not xls, xlsx, xml or docx").findings


def _check_archived_messages(archives: list[list[CheckedFile]], expectation: Expectation) -> None:
    """Judge the metering messages of each archive together, as a run would."""
    messages = (file.metering.message for files in archives for file in files if file.metering)
    known_days = {(series.point, message.day) for message in messages for series in message.series}
    for files in archives:
        together = [file.metering for file in files if file.metering]
        if len(together) > 1:
            findings = judge_messages(together, known_days)
            for file in files:
                if file.metering:
                    set_metering_findings(file, findings[file.path], expectation)


def _check_formats(files: list[CheckedFile], library: Library) -> None:
    formats: dict[str, set[str]] = {}
    for file in files:
        formats.setdefault(file.path.rpartition(".")[0] or file.path, set()).add(file.format)
    for file in files:
        beside = formats[file.path.rpartition(".")[0] or file.path] - {file.format}
        if file.format == "pdf" and beside:
            file.is_copy = True
        if file.candidate is None or file.format in (
            due := library.formats(file.candidate.variant)
        ):
            continue
        file.is_copy = bool(beside & due)
        if not file.is_copy:
            rule = Rule.COPY if file.format == "xlsx" and "xls" in due else Rule.FORMAT
            file.findings.add(
                rule, WHOLE_FILE, " or ".join(sorted(due)), file.format, clause=CATALOGUE_CLAUSE
            )


def _check_manifest(
    folder: PurePosixPath, manifest: Manifest, files: list[CheckedFile], hashes: dict[str, str]
) -> list[CheckedFile]:
    """Returns stand-ins for the files that are absent or are not documents."""
    present = {file.path: file for file in files if PurePosixPath(file.path).is_relative_to(folder)}
    entries = (*manifest.documents, *manifest.superseded)
    listed = manifest.files | {path: digest for e in entries for path, digest in e.hashes.items()}
    stand_ins: list[CheckedFile] = []
    for relative, digest in listed.items():
        path = str(folder / relative)
        file = present.get(path) or CheckedFile(path, hashes.get(path, ""))
        if file.sha256 != digest:
            rule = (
                Rule.MANIFEST_CHANGED if file.sha256 or path in present else Rule.MANIFEST_MISSING
            )
            file.findings.add(
                rule, WHOLE_FILE, f"sha256 {digest}", file.sha256, clause=manifests.NAME
            )
            stand_ins += [] if path in present else [file]
        elif file.format == "pdf":  # It cannot be read, but it is what the run wrote.
            file.findings = Findings()
    for entry in entries:
        file = present.get(str(folder / entry.path))
        if file and file.candidate:
            said = f"form {entry.form} for {entry.recipient}"
            found = (
                f"form {file.candidate.layout.form} for {file.heading.recipient or entry.recipient}"
            )
            if said != found:
                file.findings.add(
                    Rule.MANIFEST_CHANGED, WHOLE_FILE, said, found, clause=manifests.NAME
                )
    for path in present.keys() - {str(folder / relative) for relative in listed}:
        present[path].findings.add(
            Rule.MANIFEST_UNLISTED, WHOLE_FILE, "", path, clause=manifests.NAME
        )
    return stand_ins
