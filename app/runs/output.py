"""Filling the next state of an output folder, and deciding what of the last one stays."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from ...calc.errors import OremError
from ...calc.market import Stage
from ...calc.period import Period
from ...edo.crypto.signature_files import is_signature_name, without_signature_ending
from ...forms import manifest as manifests
from ...forms.manifest import Copy, Entry, Manifest, sha256
from ...language import tr
from ...system.paths import with_prefix
from .held_advances import RunFolder
from .swap import carry_over
from .temp_files import Content, digest_of, discard, put


class Output:
    """The next state of a folder. It replaces the last run's unsigned files, and keeps the rest."""

    def __init__(self, folder: RunFolder, fresh: Path, keeps_advances: bool) -> None:
        """With `keeps_advances`, the period's advance documents stay as they were issued."""
        if RunFolder.at(folder.path) != folder:
            raise OremError(
                tr("another run has written to {folder} meanwhile; run again", folder=folder.path)
            )
        self._folder, self._fresh, self._previous = folder.path, fresh, folder.manifest
        self._fresh_prefix = with_prefix(fresh) + os.sep
        self._keeps_advances = keeps_advances
        current = self._previous.documents if self._previous else ()
        self._current = {entry.identity: entry for entry in current}
        self._present = _files_in(folder.path)
        self._signed = {without_signature_ending(p) for p in self._present if is_signature_name(p)}
        self._documents: list[Entry] = []
        self._files: dict[str, str] = {}
        self._written: set[str] = set()
        self._folders: set[str] = set()
        self._earlier_hashes = dict(self._previous.files) if self._previous else {}
        for entry in self._earlier():
            self._earlier_hashes |= entry.hashes

    def add_file(self, path: str, content: bytes) -> None:
        self._files[path] = self._write(path, content)

    def add_document(self, entry: Entry, contents: Mapping[str, Content]) -> None:
        """Write a document and its copies, which `contents` holds by format."""
        if self._keeps_advances and entry.stage == Stage.ADVANCE:
            issued = self._current.get(entry.path)
            if issued is None or issued.sha256 != digest_of(contents[entry.format]):
                for content in contents.values():
                    discard(content)
                return
        paths = self._unclaimed_paths(entry.path.rpartition(".")[0], contents)
        hashes = {each: self._write(paths[each], content) for each, content in contents.items()}
        own = hashes.pop(entry.format)
        copies = tuple(Copy(paths[each], each, digest) for each, digest in hashes.items())
        self._documents.append(replace(entry, path=paths[entry.format], sha256=own, copies=copies))

    def finish(
        self, period: Period, listing: Callable[[Sequence[Entry]], tuple[str, bytes]]
    ) -> Manifest:
        """Carry over what stays, and write the manifest.

        `listing` makes a last file, from all the documents that the folder will hold.
        """
        superseded: list[Entry] = []
        for entry in self._earlier():
            if entry.path in self._written or entry.path not in self._present:
                continue
            still_stands = self._keeps_advances and entry.stage == Stage.ADVANCE
            copies = tuple(copy for copy in entry.copies if copy.path in self._present)
            is_enclosed = not entry.form
            is_current = self._current.get(entry.identity) == entry
            if is_current and (is_enclosed or (still_stands and entry.period == str(period))):
                self._documents.append(replace(entry, copies=copies))
            elif self._is_signed(entry.path):
                superseded.append(replace(entry, copies=copies))
        documents = sorted(self._documents, key=lambda entry: entry.path)
        self.add_file(*listing(documents))
        listed = {path for entry in (*documents, *superseded) for path in entry.hashes}

        for path in sorted(self._present - self._written - {manifests.NAME}):
            if path.endswith("/"):
                (self._fresh / path).mkdir(parents=True, exist_ok=True)
            elif (
                path in listed
                or self._is_signed(path)
                or not self._holds(path, self._earlier_hashes.get(path))
            ):
                carry_over(self._folder / path, self._fresh / path)
        months = self._months_still_standing(period, documents)
        earlier = tuple(entry for entry in superseded if entry.path in months)
        manifest = Manifest(
            period=period,
            documents=tuple(documents),
            files=dict(sorted(self._files.items())),
            superseded=tuple(superseded),
            earlier_months=earlier,
            run_months={e.path: months[e.path] for e in earlier if months[e.path] != e.period},
        )
        (self._fresh / manifests.NAME).write_bytes(manifest.to_json())
        return manifest

    def _months_still_standing(self, period: Period, documents: Sequence[Entry]) -> dict[str, str]:
        """By path, the run's month of each document that only another month has displaced."""
        previous = self._previous
        if previous is None:
            return {}
        reissued = {entry.identity for entry in documents}
        months = [(entry, previous.run_month_of(entry)) for entry in previous.earlier_months]
        months += [(entry, str(previous.period)) for entry in previous.documents]
        return {
            entry.path: month
            for entry, month in months
            if month != str(period) and entry.identity not in reissued
        }

    def _earlier(self) -> tuple[Entry, ...]:
        return (*self._previous.documents, *self._previous.superseded) if self._previous else ()

    def _is_signed(self, path: str) -> bool:
        return path in self._signed

    def _holds(self, path: str, digest: str | None) -> bool:
        file = self._folder / path
        return digest is not None and file.is_file() and sha256(file.read_bytes()) == digest

    def _unclaimed_paths(self, name: str, contents: Mapping[str, Content]) -> dict[str, str]:
        """Paths by format that overwrite nothing signed: a correction gets the next version."""
        for version in count(1):
            stem = f"{name}_v{version}" if version > 1 else name
            paths = {file_format: f"{stem}.{file_format}" for file_format in contents}
            if all(
                self._holds(paths[file_format], digest_of(content))
                for file_format, content in contents.items()
                if self._is_signed(paths[file_format])
            ):
                return paths
        raise AssertionError

    def _write(self, path: str, content: Content) -> str:
        digest = digest_of(content)
        replaceable = path in self._earlier_hashes and not self._is_signed(path)
        if path in self._present and not replaceable and not self._holds(path, digest):
            raise OremError(
                tr(
                    "{file} is in the way: it is signed, or no run wrote it. Move it, or choose"
                    " another output folder",
                    file=self._folder / path,
                )
            )
        if (parent := path.rpartition("/")[0]) not in self._folders:
            (self._fresh / parent).mkdir(parents=True, exist_ok=True)
            self._folders.add(parent)
        put(content, self._fresh_prefix + path.replace("/", os.sep))
        self._written.add(path)
        return digest


def _files_in(folder: Path) -> set[str]:
    """Relative paths of files and links, and with a final slash those of empty folders."""

    def fail(error: OSError) -> None:
        raise error

    found: set[str] = set()
    if not folder.exists():
        return found
    top = Path(with_prefix(folder))
    for root, folders, files in os.walk(top, onerror=fail):
        prefix = "" if Path(root) == top else Path(root).relative_to(top).as_posix() + "/"
        links = [name for name in folders if Path(root, name).is_symlink()]
        found.update(prefix + name for name in (*files, *links))
        if prefix and not folders and not files:
            found.add(prefix)
    return found
