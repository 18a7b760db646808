"""Checking a set of files: each by itself, against its manifest, and against the others."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import TypeAlias

from ..calc.errors import OremError
from ..forms import manifest as manifests
from ..forms.library import Library
from ..forms.manifest import RESULTS_FOLDER, SIGNATURE_SUFFIX, Manifest, ManifestError, sha256
from ..inputs.files.limits import UnreadableError
from ..language import tr
from .findings import WHOLE_FILE, Rule
from .matching.known_forms import known_forms
from .packed import pack_columns
from .phrases import either, why_unreadable
from .readers.gathering import Received, gather
from .rules.balances import Balances
from .rules.ledgers import Ledgers
from .rules.manifests import check_manifest
from .rules.metering import judge_messages
from .rules.succession import check_succession
from .single import CATALOGUE_CLAUSE, CheckedFile, Expectation, check_file, set_metering_findings

# What a run writes besides documents.
_NOT_DOCUMENTS = (f"{RESULTS_FOLDER}/*.csv", "index.html", "*.ics", f"*{SIGNATURE_SUFFIX}")

CheckEach: TypeAlias = Callable[[Iterable[Received], Expectation], Iterable[CheckedFile]]


def check_in_turn(files: Iterable[Received], expectation: Expectation) -> Iterator[CheckedFile]:
    """Yields each file with the findings that it has by itself."""
    for received in files:
        if isinstance(received.content, UnreadableError):
            yield _unreadable(received.path, why_unreadable(received.content))
            continue
        file = check_file(received.path, received.content, expectation)
        if received.named:
            _require_document(file)
        for listing in file.listings:
            pack_columns(listing)
        yield file


def check_paths(
    paths: Iterable[Path],
    expectation: Expectation,
    watch: Callable[[Iterable[Received]], Iterable[Received]] = iter,
    check_each: CheckEach = check_in_turn,
) -> list[CheckedFile]:
    """Every file under the paths with its findings, in the order of their paths.

    The files pass through `watch` as they are read, so that it can show progress.
    `check_each` must give what `check_in_turn` does, and may use other processes for that.
    """
    bad_manifests: list[CheckedFile] = []
    other_hashes: dict[str, str] = {}
    manifest_by_folder: dict[PurePosixPath, Manifest] = {}
    origins: list[str] = []

    def documents() -> Iterator[Received]:
        """Yields the files to be checked, and takes note of the others."""
        for received in watch(gather(paths)):
            path, content = PurePosixPath(received.path), received.content
            if isinstance(content, bytes) and path.name == manifests.NAME:
                try:
                    manifest_by_folder[path.parent] = manifests.parse_manifest(content, path.name)
                except ManifestError as error:
                    bad_manifests.append(_unreadable(received.path, str(error)))
            elif isinstance(content, bytes) and not received.named and _is_no_document(path):
                other_hashes[received.path] = sha256(content)
            else:
                origins.append(received.origin)
                yield received

    files: list[CheckedFile] = []
    ledgers, balances = Ledgers(), Balances()
    for file in check_each(documents(), expectation):
        files.append(file)
        ledgers.add(file)
        balances.add(file)
    by_origin: defaultdict[str, list[CheckedFile]] = defaultdict(list)
    for origin, file in zip(origins, files, strict=True):
        by_origin[origin].append(file)
    files += bad_manifests
    if not files and not manifest_by_folder:
        raise OremError(tr("there is no document to check"))

    _check_archived_messages(list(by_origin.values()), expectation)
    superseded: set[str] = set()
    for folder, manifest in manifest_by_folder.items():
        files += check_manifest(folder, manifest, files, other_hashes)
        for entry in manifest.superseded:
            superseded.update(str(folder / path) for path in entry.hashes)
    _check_formats(files, expectation.library)
    for file in files:
        file.is_superseded = file.path in superseded
    _mark_corrected(files)
    ledgers.check()
    balances.check()
    check_succession([file for file in files if not file.is_superseded])
    return sorted(files, key=lambda file: file.path)


def _is_no_document(path: PurePosixPath) -> bool:
    is_usual = path.suffix in (".xls", ".xlsx", ".xml", ".docx")  # Quicker than the patterns.
    return not is_usual and any(map(path.match, _NOT_DOCUMENTS))


def _mark_corrected(files: list[CheckedFile]) -> None:
    """Marks as superseded each invoice that has a later correction among the files."""
    versions = sorted(file.invoice for file in files if file.invoice)
    latest = {version.invoice: version for version in versions}
    for file in files:
        if file.invoice and file.invoice != latest[file.invoice.invoice]:
            file.is_superseded = True


def _unreadable(path: str, cause: str) -> CheckedFile:
    file = CheckedFile(path=path)
    file.findings.add(Rule.UNREADABLE, WHOLE_FILE, tr("a readable file"), cause)
    return file


def _require_document(file: CheckedFile) -> None:
    """Makes an unknown format an error. For a stray file in a folder it is only a warning."""
    if not file.format and file.verdict == "unchecked":
        file.findings = _unreadable(file.path, tr("it is not xls, xlsx, xml or docx")).findings


def _check_archived_messages(archives: list[list[CheckedFile]], expectation: Expectation) -> None:
    """Judges the metering messages of each archive together, as a run would."""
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
    """Marks copies, and reports a document that is in no format the catalogue prescribes."""
    formats_by_stem: defaultdict[str, set[str]] = defaultdict(set)
    for file in files:
        formats_by_stem[_without_suffix(file.path)].add(file.format)
    for file in files:
        other_formats = formats_by_stem[_without_suffix(file.path)] - {file.format}
        if file.format == "pdf" and other_formats:
            file.is_copy = True
        if file.candidate is None:
            continue
        prescribed = known_forms(library).formats(file.candidate.variant)
        if file.format in prescribed or (file.format == "xml" and file.candidate.layout.xml_format):
            continue
        file.is_copy = bool(other_formats & prescribed)
        if not file.is_copy:
            rule = Rule.COPY if file.format == "xlsx" and "xls" in prescribed else Rule.FORMAT
            expected = either(sorted(prescribed))
            file.findings.add(rule, WHOLE_FILE, expected, file.format, clause=CATALOGUE_CLAUSE)


def _without_suffix(path: str) -> str:
    return path.rpartition(".")[0] or path
