"""Taking files out of a letter's envelopes, archives, attached signatures and inner letters."""

import io
import re
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import NamedTuple

from ...checks.readers.formats import format_of
from ...edo.crypto.provider import Provider
from ...edo.crypto.signature_files import is_signature_name, without_signature_ending
from ...edo.crypto.structures import der_blocks, read_signature
from ...edo.errors import DocumentFault
from ...edo.mail.messages import read_message
from ...edo.mail.names import safe_file_name
from ...edo.mail.parts import Part, is_letter
from ...inputs.files import archives, limits
from ...language import tr
from ...system.lock_files import is_office_lock
from . import unreadable

ENVELOPE_ENDINGS = (".p7m", ".enc", ".p7e", ".p7", ".cms", ".encrypted")
MAX_WRAPPINGS = 12
MAX_FILES = 10_000
_MAIL_PROGRAM_NAMES = ("smime.p7m", "smime.p7s")
_SIGNED, _ENVELOPED = b"\x02", b"\x03"  # The last byte of the OID of a CMS content type.
_CMS_START = re.compile(rb"\x30.{1,5}\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07(.)", re.DOTALL)
_TEXT_CMS_START = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s]*(?:-----BEGIN |MI)")
_SYSTEM_LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.DS_Store$|\._)")


@dataclass(eq=False)
class ReceivedFile:
    """A file at any depth of a letter."""

    name: str
    content: bytes
    subject: str
    folders: tuple[str, ...] = ()
    """The letters, archives and folders of archives that it lies in."""
    container: "ReceivedFile | None" = None
    """The archive, envelope or signature that it came out of. A letter is no container: what
    signs a letter never vouches for its attachments."""
    is_decoration: bool = False
    signatures: list[bytes] = field(default_factory=list[bytes])

    @property
    def path(self) -> str:
        return "/".join((*self.folders, self.name))

    @property
    def containers(self) -> "list[ReceivedFile]":
        """All that it came out of, the nearest first."""
        return [self.container, *self.container.containers] if self.container else []


class Fault(NamedTuple):
    """Why a file of a letter gives no document."""

    path: str
    cause: str


@dataclass
class Contents:
    """All that a letter holds."""

    documents: list[ReceivedFile] = field(default_factory=list[ReceivedFile])
    detached_signatures: list[ReceivedFile] = field(default_factory=list[ReceivedFile])
    faults: list[Fault] = field(default_factory=list[Fault])


def unwrap(parts: Iterable[Part], letter_size: int, provider: Provider) -> Contents:
    """The contents of a letter. Raises DocumentFault if they are together past a limit."""
    unwrapping = _Unwrapping(provider, limits.most_unpacked(letter_size))
    try:
        unwrapping.open_parts(parts, folders=(), subject="", depth=0, archives_around=0)
    except _PastLimitError as error:
        raise DocumentFault(unreadable(error)) from None
    return unwrapping.contents


class _PastLimitError(Exception):
    """Stops the whole letter, not only the file that passed the limit."""


class _Unwrapping:
    """Opens one letter, counting all its archives against one set of limits."""

    def __init__(self, provider: Provider, most_bytes: int) -> None:
        self.contents = Contents()
        self._provider, self._most_bytes = provider, most_bytes
        self._bytes = self._files = 0

    def open_parts(
        self,
        parts: Iterable[Part],
        folders: tuple[str, ...],
        subject: str,
        depth: int,
        archives_around: int,
    ) -> None:
        for part in parts:
            file = ReceivedFile(
                name=part.name,
                content=part.content,
                subject=part.subject or subject,
                folders=(*folders, *part.folders),
                is_decoration=part.is_decoration,
            )
            self._open(file, depth, archives_around)

    def _open(self, file: ReceivedFile, depth: int, archives_around: int) -> None:
        self._files += 1
        if self._files > MAX_FILES:
            raise _PastLimitError(
                tr("holds more files than the limit of {limit:,}", sense="letter", limit=MAX_FILES)
            )
        try:
            if depth > MAX_WRAPPINGS:
                raise DocumentFault(
                    tr("it is wrapped more times than the limit of {limit}", limit=MAX_WRAPPINGS)
                )
            if is_letter(file.content):
                is_body = file.container and file.container.name.lower() in _MAIL_PROGRAM_NAMES
                folders = file.folders if is_body else (*file.folders, file.name)
                parts = read_message(file.content).parts
                self.open_parts(parts, folders, file.subject, depth + 1, archives_around)
            elif _is_archive(file):
                for member in self._members(file, archives_around):
                    self._open(member, depth + 1, archives_around + 1)
            elif inner := self._open_cms_or_keep(file):
                self._open(inner, depth + 1, archives_around)
        except DocumentFault as fault:
            self.contents.faults.append(Fault(file.path, str(fault)))

    def _open_cms_or_keep(self, file: ReceivedFile) -> ReceivedFile | None:
        """The file inside an envelope or a signature. Any other file is added to the contents."""
        kind = _cms_kind(file.content)
        is_mail_programs = file.name.lower() in _MAIL_PROGRAM_NAMES
        inner = replace(file, name=_inner_name(file, kind), container=file, signatures=[])
        is_named_so = file.name.lower().endswith(ENVELOPE_ENDINGS) and not is_mail_programs
        if kind == _ENVELOPED or (kind is None and is_named_so):
            return replace(inner, content=self._provider.decrypt(file.content))
        if kind == _SIGNED and (carried := _carried_by(file.content)) is not None:
            return replace(
                inner, content=carried, signatures=[] if is_mail_programs else [file.content]
            )
        if kind != _SIGNED and not is_signature_name(file.name):
            self.contents.documents.append(file)
        elif not (kind == _SIGNED and is_mail_programs):
            self.contents.detached_signatures.append(file)
        return None

    def _members(self, archive: ReceivedFile, archives_around: int) -> list[ReceivedFile]:
        """The files of one archive. Inner zips stay whole, since a signature may be of them."""
        if archives_around == limits.MAX_NESTING:
            raise DocumentFault(
                tr("it is in more archives than the limit of {limit}", limit=limits.MAX_NESTING)
            )
        members: list[ReceivedFile] = []
        for path, content in archives.unpack(
            archive.name, archive.content, lambda path, _: path == archive.name
        ):
            names = [safe_file_name(_as_utf8(name)) for name in re.split(r"[/\\]", path)]
            *folders, name = *archive.folders, *names
            if isinstance(content, limits.UnreadableError):
                self.contents.faults.append(Fault("/".join([*folders, name]), unreadable(content)))
                continue
            self._bytes += len(content)
            if self._bytes > self._most_bytes:
                raise _PastLimitError(limits.too_much_unpacked(self._bytes, at_least=True))
            members.append(ReceivedFile(name, content, archive.subject, tuple(folders), archive))
        cause = tr("it is a hidden file of its archive, and is not read")
        for name in _hidden_names(archive.content):
            self.contents.faults.append(Fault(f"{archive.path}/{name}", cause))
        return members


def _is_archive(file: ReceivedFile) -> bool:
    if not file.content.startswith(b"PK"):
        return file.content.startswith(b"\x1f\x8b")
    try:
        return format_of(file.content) == "zip"
    except limits.UnreadableError:
        return not file.name.lower().endswith((".xlsx", ".docx"))


def _hidden_names(archive: bytes) -> list[str]:
    """The files that `unpack` passes over, less those that a system or Office leaves behind."""
    try:
        with zipfile.ZipFile(io.BytesIO(archive)) as package:
            names = [entry.filename for entry in package.infolist() if not entry.is_dir()]
    except archives.ZIP_ERRORS:
        return []
    return [name for name in names if archives.is_litter(name) and not _is_left_behind(name)]


def _is_left_behind(path: str) -> bool:
    return bool(_SYSTEM_LITTER.search(path)) or any(map(is_office_lock, path.split("/")))


def _as_utf8(name: str) -> str:
    """A member's name, mended if it was UTF-8 with no flag to say so, as macOS writes it."""
    with suppress(UnicodeError):
        mended = name.encode("cp866").decode()
        if re.search("[А-я]", mended):
            return mended
    return name


def _cms_kind(content: bytes) -> bytes | None:
    """_SIGNED or _ENVELOPED, by the content alone: `.p7m` names both. None for any other file."""
    if _TEXT_CMS_START.match(content[:200].replace(b"\0", b"")):
        with suppress(ValueError):
            content = der_blocks(content)[0]
    found = _CMS_START.match(content)
    return found[1] if found and found[1] in (_SIGNED, _ENVELOPED) else None


def _carried_by(signature: bytes) -> bytes | None:
    """The document inside a signature. None if it is detached, or damaged, as verifying says."""
    try:
        return read_signature(signature).content
    except DocumentFault:
        return None


def _inner_name(file: ReceivedFile, kind: bytes | None) -> str:
    """The name less the ending that its wrapping added. The mail program's name stays."""
    if file.name.lower() in _MAIL_PROGRAM_NAMES:
        return file.name
    if file.name.lower().endswith(ENVELOPE_ENDINGS):
        return safe_file_name(PurePosixPath(file.name).stem)
    return safe_file_name(without_signature_ending(file.name)) if kind == _SIGNED else file.name
