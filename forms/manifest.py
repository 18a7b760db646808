"""`manifest.json`: the list of what a run wrote."""

import hashlib
import json
import re
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

import msgspec

from ..calc.errors import OremError
from ..calc.period import Period
from ..language import tr
from .foreign_errors import manifest_problem

NAME = "manifest.json"
FORMAT = 1
RESULTS_FOLDER = "results"
SIGNATURE_SUFFIX = ".sig"
_VERSION = re.compile(r"_v[0-9]+(?=\.\w+$)")


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def identity_of(path: str) -> str:
    """The path of a document's first version, which a correction shares."""
    return _VERSION.sub("", path)


class ManifestError(OremError):
    """A folder's manifest is absent, damaged or too new."""


@dataclass(frozen=True)
class Copy:
    """A document's file in a further format."""

    path: str
    format: str
    sha256: str


@dataclass(frozen=True)
class Entry:
    """One document of a run."""

    path: str
    form: str
    code: str | None
    edition: str | None
    format: str
    sender: str
    recipient: str
    zone: str | None
    due: str | None
    sha256: str
    period: str = ""
    variant: str = ""
    stage: str = ""
    copies: tuple[Copy, ...] = ()

    @property
    def identity(self) -> str:
        return identity_of(self.path)

    @property
    def hashes(self) -> dict[str, str]:
        """The document's file and its copies, by path."""
        return {file.path: file.sha256 for file in (self, *self.copies)}


@dataclass(frozen=True)
class Manifest:
    period: Period
    documents: tuple[Entry, ...]
    files: dict[str, str] = field(default_factory=dict[str, str])
    """The hashes of the run's other files, by path."""
    superseded: tuple[Entry, ...] = ()
    """Signed documents of earlier runs, which stay though they are no longer current."""
    earlier_months: tuple[Entry, ...] = ()
    """Those of `superseded` that were current when a run of another month took the folder."""
    run_months: dict[str, str] = field(default_factory=dict[str, str])
    """By path, the month whose run issued one of `earlier_months`, if that is not its period."""

    def run_month_of(self, entry: Entry) -> str:
        """The month whose run issued one of `earlier_months`."""
        return self.run_months.get(entry.path, entry.period)

    def to_json(self) -> bytes:
        """The file's bytes, with each document on a line of its own."""
        encode = json.JSONEncoder(ensure_ascii=False, default=_members).encode

        def listed(entries: tuple[Entry, ...]) -> str:
            return "[\n  " + ",\n  ".join(map(encode, entries)) + "\n ]" if entries else "[]"

        members = {
            "format": encode(FORMAT),
            "period": encode(str(self.period)),
            "documents": listed(self.documents),
            "superseded": listed(self.superseded),
            "files": encode(self.files),
        }
        if self.earlier_months:
            members["earlier_months"] = listed(self.earlier_months)
        if self.run_months:
            members["run_months"] = encode(self.run_months)
        lines = (f' "{key}": {value}' for key, value in members.items())
        return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def _members(record: Entry | Copy) -> dict[str, object]:
    """In their declared order, which `vars` does not keep for a record that msgspec has read."""
    return {name: getattr(record, name) for name in record.__dataclass_fields__}


class _Version(msgspec.Struct):
    """All that can be read of a manifest of another format."""

    format: int


class _Stored(msgspec.Struct):
    """A manifest as its file has it. Unknown keys are ignored."""

    period: str
    documents: list[dict[str, Any]]
    files: dict[str, str] = {}
    superseded: list[dict[str, Any]] = []
    earlier_months: list[dict[str, Any]] = []
    run_months: dict[str, str] = {}


def read_manifest(folder: Path) -> Manifest:
    file = folder / NAME
    if not file.is_file():
        raise ManifestError(
            tr(
                "{folder} has no {name}; name a folder that `orem run` wrote",
                folder=folder,
                name=NAME,
            )
        )
    return parse_manifest(file.read_bytes(), str(file))


def parse_manifest(content: bytes, name: str) -> Manifest:
    """The manifest in `content`. `name` is the file's, for errors."""
    try:
        # Unlike msgspec's decoder, `json` takes the BOM and the UTF-16 that Windows editors save.
        data = json.loads(content)
        version = msgspec.convert(data, _Version).format
        if version != FORMAT:
            raise ManifestError(
                tr(
                    "{name} has format {version}, and this release reads only {known}; upgrade"
                    " orem-forms",
                    name=name,
                    version=version,
                    known=FORMAT,
                )
            )
        stored = msgspec.convert(data, _Stored)
        period = Period.parse(stored.period)
        for path in stored.files:
            _check_inside(path)
        return Manifest(
            period=period,
            documents=_entries(stored.documents, period, "documents"),
            files=stored.files,
            superseded=_entries(stored.superseded, period, "superseded"),
            earlier_months=_entries(stored.earlier_months, period, "earlier_months"),
            run_months=stored.run_months,
        )
    except (msgspec.ValidationError, RecursionError, ValueError) as error:
        raise ManifestError(
            tr(
                "{name} is damaged, or not a manifest of ours ({problem})",
                name=name,
                problem=manifest_problem(error),
            )
        ) from None


def _entries(stored: list[dict[str, Any]], period: Period, key: str) -> tuple[Entry, ...]:
    """The entries under `key`. One that names no period has the manifest's."""
    for data in stored:
        if data.get("period") in (None, ""):
            data["period"] = str(period)
    try:
        return tuple(map(_checked, msgspec.convert(stored, list[Entry])))
    except msgspec.ValidationError as error:
        raise ValueError(str(error).replace("`$", f"`$.{key}")) from None


def _checked(entry: Entry) -> Entry:
    """The entry, once its period and paths are found sound."""
    _check_period(entry.period)
    for path in (*entry.hashes, entry.sender, entry.recipient):  # Each is joined to a folder.
        _check_inside(path)
    return entry


@lru_cache(maxsize=16)
def _check_period(period: str) -> None:
    Period.parse(period)


@lru_cache(maxsize=2**10)
def _check_inside(path: str) -> None:
    if re.search(r"[\\:\0-\x1f]", path) or {"", ".", ".."} & set(path.split("/")):
        raise ValueError(tr("the path {path} leads outside the folder", path=path))
