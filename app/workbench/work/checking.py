"""Checking received files and mail, with a picture of each sheet that has findings."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ....edo.crypto.signature_files import SIGNATURE_ENDINGS
from ... import OremError, check, receive, verify
from ...api_signing import key_folder_at
from ...checking import CheckReport
from ...excerpts import Excerpt, Mark, contents_by_hash, excerpts_of
from ..folder import WorkFolder
from .outcomes import without_folder
from .unzipping import unzip_signed

MOST_PICTURED_FILES = 200
RECEIVED = "received"
_CELL = re.compile(r"([A-Z]{1,3})?([0-9]+)(?::[A-Z]*[0-9]+)?")
_WORST_FIRST = ("departs", "unchecked", "conforms")


class Signature(NamedTuple):
    path: str
    is_valid: bool
    is_signed: bool
    signer: str | None
    problems: Sequence[str]


class File(NamedTuple):
    about: dict[str, Any]
    """As `orem check --json` gives it."""
    excerpts: Sequence[Excerpt]


@dataclass(frozen=True)
class Checked:
    files: Sequence[File]
    signatures: Sequence[Signature]
    notes: Sequence[str] = ()
    has_received: bool = False
    """Whether documents were taken out of mail."""


@dataclass(frozen=True)
class PassphraseNeeded:
    """It is asked for apart from the upload, which the server may hold in a temporary file."""

    upload: Path


def check_month(home: WorkFolder, month: str) -> Checked:
    out = home.out(month)
    return Checked(_files(check(out, own_forms=home.own_forms), out, [out]), signatures=())


def check_upload(
    home: WorkFolder, upload: Path, folder: Path, passphrase: str | None
) -> Checked | PassphraseNeeded:
    """Documents that come out of mail are left in `folder`."""
    given = sorted(upload.iterdir())
    mail = [file for file in given if file.suffix.lower() == ".eml"]
    signed = [file for file in given if file.suffix.lower() in SIGNATURE_ENDINGS]
    documents = [file for file in given if file not in {*mail, *signed}]
    if mail and not home.keys.is_dir():
        raise OremError(
            f"Чтобы открыть письмо и проверить подпись, нужны ключи в папке {home.keys}. Без них"
            " сохраните вложения из почтовой программы и загрузите их."
        )
    if mail and passphrase is None and home.has_encrypted_keys():
        return PassphraseNeeded(upload)
    if not mail and not documents:
        raise OremError("Загружены только подписи. Загрузите их вместе с документами.")
    checked = list(check(*documents, own_forms=home.own_forms).files) if documents else []
    holders = ([upload] if signed else []) + unzip_signed(documents, folder / "unzipped")
    signatures, notes = _signatures_beside(home, holders)
    received = folder / RECEIVED
    for arrival in _arrivals(home, mail, received, lambda _: passphrase or ""):
        signatures.append(_signature(arrival.path, arrival.verdict, upload))
        checked += [arrival.checked] if arrival.checked else []
    if signatures and not home.revocation_lists:
        notes.append("Отзыв сертификатов не проверялся: в папке keys нет файла ca.crl.")
    sources = [upload, received] if received.exists() else [upload]
    files = _files(CheckReport(checked), upload, sources)
    return Checked(files, signatures, notes, has_received=received.exists())


def _arrivals(
    home: WorkFolder, mail: Sequence[Path], out: Path, passphrase: Callable[[Path], str]
) -> Iterator[Any]:
    for letter in mail:
        yield from receive(
            letter,
            keys=home.keys,
            crl=home.revocation_lists,
            out=out / letter.stem,
            passphrase=passphrase,
            own_forms=home.own_forms,
            provider=home.provider,
        )


def _signatures_beside(
    home: WorkFolder, holders: Sequence[Path]
) -> tuple[list[Signature], list[str]]:
    """The verdicts on the signatures that lie in the folders, or a note on why there are none."""
    if not holders:
        return [], []
    authority = key_folder_at(home.keys, None).authority if home.keys.is_dir() else None
    if authority is None or not authority.exists():
        return [], ["Подписи не проверялись: в папке keys нет сертификата УЦ (ca.cer или ca.pem)."]
    settings = {
        "crl": home.revocation_lists,
        "own_forms": home.own_forms,
        "provider": home.provider,
    }
    signatures = [
        _signature(path, verdict, folder)
        for folder in holders
        for path, verdict in verify(folder, authority, on=None, **settings).items()
        # A letter or a zip is answered for by what it holds, unless it has a signature itself.
        if verdict.signer or not path.lower().endswith((".eml", ".zip"))
    ]
    return signatures, []


def _signature(path: str, verdict: Any, upload: Path) -> Signature:
    return Signature(
        path=without_folder(path, upload),
        is_valid=verdict.valid,
        is_signed=verdict.signed,
        signer=verdict.signer,
        problems=[without_folder(f"{problem}", upload) for problem in verdict.problems],
    )


def _files(report: CheckReport, folder: Path, sources: Sequence[Path]) -> list[File]:
    listed: list[dict[str, Any]] = report.as_data()["files"]
    listed.sort(key=lambda about: (_WORST_FIRST.index(about["verdict"]), not about["findings"]))
    marks = {
        about["sha256"]: own
        for about in listed[:MOST_PICTURED_FILES]
        if (own := list(_marks(about["findings"])))
    }
    contents = contents_by_hash(sources, marks) if marks else ()
    excerpts = {digest: excerpts_of(content, marks[digest]) for digest, content in contents}
    for about in listed:
        about["path"] = without_folder(about["path"], folder)
        for finding in about["findings"]:
            for part in ("expected", "found", "note"):
                finding[part] = without_folder(f"{finding[part]}", folder)
    return [File(about, excerpts.get(about["sha256"], ())) for about in listed]


def _marks(findings: Sequence[dict[str, Any]]) -> Iterator[Mark]:
    for number, finding in enumerate(findings, start=1):
        if finding["line"]:
            yield Mark(number, sheet="", row=finding["line"])
        elif cell := _CELL.fullmatch(finding["cell"] or ""):
            yield Mark(number, sheet=finding["sheet"] or "", row=int(cell[2]), letter=cell[1] or "")
