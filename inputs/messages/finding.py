"""Finding the files of макет 80020 in an input folder, and naming those that are not read."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ...calc.errors import Fault, Place
from ...language import tr, tr_constant
from ..files.archives import EmptyArchiveError, is_litter
from ..files.limits import UnreadableError, cannot_be_read
from ..report import Report
from .parsing import CLASS, HEAD_BYTES, SIGNATURE_SUFFIXES, members_of, starts_as_message

_READABLE_SUFFIXES = (".xml", ".zip", ".gz")
_CLOSED_ARCHIVE = re.compile(
    r"\.(rar|7z|tar|tgz|tbz2?|txz|bz2|xz|lzma|zst|cab|arj|lzh|zipx|gzip|z|[rz]\d\d|00\d|p7m|enc)$",
    re.IGNORECASE,
)
_CLOSED = tr_constant(
    "is an archive that is not read; unpack any metering files in it, or pack them as zip"
)


@dataclass
class MaketFiles:
    """What a search found. Each list but the first holds files that are not read."""

    files: list[Path] = field(default_factory=list[Path])
    misnamed: list[Fault] = field(default_factory=list[Fault])
    """Surely metering data, in a file of a type that is not read."""
    closed: list[Fault] = field(default_factory=list[Fault])
    """Files that could not be opened, so they may hold metering data."""
    foreign: list[Fault] = field(default_factory=list[Fault])
    """Known to be something else."""
    tables: list[Path] = field(default_factory=list[Path])
    """Files in subfolders that are named as tables."""

    def extend(self, other: "MaketFiles") -> None:
        self.files += other.files
        self.misnamed += other.misnamed
        self.closed += other.closed
        self.foreign += other.foreign
        self.tables += other.tables

    def tell_unread(self, folder: Place, is_metering: bool, report: Report) -> None:
        """Report the files that are not read.

        An input with no metering is told only of misnamed messages and of archives at its top.
        """
        for place, message in self.misnamed:
            report.warn(place, message)
        for place, message in self.closed:
            if is_metering:
                report.warn(place, message)
            elif Path(place.file).parent == Path(folder.file):
                report.note(place, message)
        if is_metering:
            for place, message in self.foreign:
                report.note(place, message)


def find_maket_files(
    folder: Path,
    entries: Iterable[Path],
    is_month: Callable[[Path], bool],
    is_table: Callable[[Path], bool],
) -> MaketFiles:
    """Search some entries of an input folder, and all below them but outputs and other months."""
    search = _Search(is_month=is_month, is_table=is_table, seen={folder.resolve()})
    return search.among(entries)


@dataclass
class _Search:
    is_month: Callable[[Path], bool]
    is_table: Callable[[Path], bool]
    seen: set[Path]
    """The folders entered, since a link may lead back to one."""

    def among(self, entries: Iterable[Path]) -> MaketFiles:
        found = MaketFiles()
        for path in sorted(entries):
            if is_litter(path.name):
                continue
            try:
                if path.is_dir():
                    found.extend(self._below(path))
                else:
                    _judge_file(path, found)
                    if self.is_table(path):
                        found.tables.append(path)
            except OSError as error:
                found.closed.append(Fault(Place(str(path)), cannot_be_read(error)))
        return found

    def _below(self, folder: Path) -> MaketFiles:
        if folder.resolve() in self.seen or _is_output(folder):
            return MaketFiles()
        self.seen.add(folder.resolve())
        found = self.among(folder.iterdir())
        if found != MaketFiles() and self.is_month(folder):  # Asked last: it opens workbooks.
            remark = tr("has settings of its own, so it is another input and is not read")
            return MaketFiles(foreign=[Fault(Place(str(folder)), remark)])
        return found


def _is_output(folder: Path) -> bool:
    return (folder / "manifest.json").is_file() and (folder / "results").is_dir()


def _judge_file(file: Path, found: MaketFiles) -> None:
    place, suffix = Place(str(file)), file.suffix.lower()
    named_as_message = file.name.startswith(f"{CLASS}_")
    if suffix in SIGNATURE_SUFFIXES and file.with_suffix("").exists():
        return
    if suffix in _READABLE_SUFFIXES:
        if named_as_message:
            found.files.append(file)
        else:
            _judge_content(file, found)
    elif _CLOSED_ARCHIVE.search(file.name):
        unread = found.misnamed if named_as_message else found.closed
        unread.append(Fault(place, str(_CLOSED)))
    elif file.is_file() and starts_as_message(_head(file)):
        remark = tr(
            "holds a message of макет {maket}, but is not read: only .xml, .zip and .gz are",
            maket=CLASS,
        )
        found.misnamed.append(Fault(place, remark))


def _judge_content(file: Path, found: MaketFiles) -> None:
    closed: list[Fault] = []
    for path, content in members_of(file):
        if isinstance(content, EmptyArchiveError):
            continue
        if isinstance(content, UnreadableError):
            closed.append(Fault(Place(path), tr("is not read: it {problem}", problem=content)))
        elif _CLOSED_ARCHIVE.search(path):
            closed.append(Fault(Place(path), str(_CLOSED)))
        elif starts_as_message(content):
            found.files.append(file)
            return
        elif path.lower().endswith(_READABLE_SUFFIXES) and b"<" not in content[:8]:
            closed.append(Fault(Place(path), tr("is not read: it is not what its name says")))
    found.closed += closed
    if not closed:
        remark = tr("holds no message of макет {maket} and is ignored", maket=CLASS)
        found.foreign.append(Fault(Place(str(file)), remark))


def _head(file: Path) -> bytes:
    with file.open("rb") as stream:
        return stream.read(HEAD_BYTES)
