"""`manifest.json`: the list of what a run wrote."""

import hashlib
import json
import re
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from ..calc.errors import OremError
from ..calc.period import Period

NAME = "manifest.json"
FORMAT = 1
SIGNATURE_SUFFIX = ".sig"


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class ManifestError(OremError):
    """A folder's manifest is absent, damaged or too new."""


@dataclass(frozen=True)
class Copy:
    path: str
    format: str
    sha256: str


@dataclass(frozen=True)
class Entry:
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
        """The path of its first version, which a correction shares."""
        return re.sub(r"_v[0-9]+(?=\.\w+$)", "", self.path)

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

    def to_json(self) -> bytes:
        data = {
            "format": FORMAT,
            "period": str(self.period),
            "documents": self.documents,
            "superseded": self.superseded,
            "files": self.files,
        }
        encode = json.JSONEncoder(ensure_ascii=False, default=vars).encode

        def lines(value: Any) -> str:
            """A document to a line."""
            if value and isinstance(value, tuple):
                return "[\n  " + ",\n  ".join(map(encode, value)) + "\n ]"
            return encode(value)

        members = (f' "{key}": {lines(value)}' for key, value in data.items())
        return ("{\n" + ",\n".join(members) + "\n}\n").encode()


def read_manifest(folder: Path) -> Manifest:
    file = folder / NAME
    if not file.is_file():
        raise ManifestError(f"{folder} has no {NAME}; name a folder that `orem run` wrote")
    return parse_manifest(file.read_bytes(), str(file))


def parse_manifest(content: bytes, name: str) -> Manifest:
    try:
        data = json.loads(content)
        if data["format"] != FORMAT:
            raise ManifestError(
                f"{name} has format {data['format']}, and this release reads only {FORMAT};"
                " upgrade orem-forms"
            )
        period = Period.parse(data["period"])
        return Manifest(
            period,
            tuple(_entry(entry, period) for entry in data["documents"]),
            {_inside(path): digest for path, digest in data.get("files", {}).items()},
            tuple(_entry(entry, period) for entry in data.get("superseded", ())),
        )
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError) as error:
        raise ManifestError(f"{name} is damaged, or not a manifest of ours ({error!r})") from None


def _entry(data: dict[str, Any], period: Period) -> Entry:
    known = {each.name: data[each.name] for each in fields(Entry) if each.name in data}
    copies = [Copy(_inside(c["path"]), c["format"], c["sha256"]) for c in data.get("copies", ())]
    known |= {
        "period": str(Period.parse(data.get("period") or str(period))),
        "copies": tuple(copies),
    }
    for name in ("path", "sender", "recipient"):  # Each of these is joined to a folder.
        _inside(known[name])
    return Entry(**known)


def _inside(path: str) -> str:
    if re.search(r"[\\:\0-\x1f]", path) or {"", ".", ".."} & set(path.split("/")):
        raise ValueError(f"the path {path} leads outside the folder")
    return path
