"""Where the workbench keeps things in its folder. Commands can use all of it but the scratch."""

import hashlib
import json
import shutil
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from itertools import chain, count
from pathlib import Path

from ...forms.manifest import NAME as MANIFEST
from ...system.lock_files import is_office_lock
from ...system.open_files import rename_folder
from ...system.paths import with_prefix
from .. import OremError
from ..files import write_whole
from ..runs.previewing import kinds_in

_UNUSED_PROVIDER = "provider.unused.toml"


@dataclass(frozen=True)
class WorkFolder:
    root: Path
    """Absolute, with no links in it."""

    def months(self) -> list[str]:
        """The names of the output folders, the latest first. The workbench names them by period."""
        found = (file.parent for file in (self.root / "out").glob(f"*/{MANIFEST}"))
        names = (out.name for out in found if self.holds(out) and not out.name.startswith("."))
        return sorted(names, reverse=True)

    def month_for(self, period: str, kinds: Collection[str]) -> str:
        """The name of the period's folder for those kinds of settlement, or a free one.

        A workbook of another kind is no correction, so it must not replace the first one's month.
        """
        own = sorted(name for name in self.months() if name.partition("_")[0] == period)
        same = (name for name in own if not set(kinds_in(self.out(name))).isdisjoint(kinds))
        names = (period if number == 1 else f"{period}_{number}" for number in count(1))
        return next(chain(same, (name for name in names if name not in own)))

    def set_aside(self, month: str) -> None:
        """Take an unsigned month off the list. Nothing is deleted."""
        if any(self.out(month).rglob("*.sig")):
            raise OremError("В этом месяце есть подписанные документы, поэтому убрать его нельзя.")
        aside = self.inside("removed", f"{month}_{moment_in_name()}")
        aside.mkdir(parents=True)
        for folder in (self.out(month), self.input(month)):
            if folder.exists():
                rename_folder(folder, aside / folder.parent.name)

    def out(self, month: str) -> Path:
        return self.inside("out", month)

    def manifest(self, month: str) -> Path:
        return self.out(month) / MANIFEST

    def input(self, month: str) -> Path:
        return self.inside("input", month)

    def earlier_inputs(self, month: str) -> Path:
        return self.inside("earlier-input", month)

    @property
    def keys(self) -> Path:
        return self.inside("keys")

    @property
    def provider(self) -> Path | None:
        return self._if_present("provider.toml")

    def adopt_provider(self, commands: bytes) -> None:
        """Start a file of a provider's commands. An earlier one may be edited, so it is used."""
        if self.provider is None:
            earlier = self._if_present(_UNUSED_PROVIDER)
            write_whole(self.inside("provider.toml"), earlier.read_bytes() if earlier else commands)

    def leave_provider(self) -> None:
        if self.provider:
            self.provider.replace(self.inside(_UNUSED_PROVIDER))

    def can_sign_for(self, party: str) -> bool:
        return (self.keys / f"{party}.key").exists()

    @property
    def revocation_lists(self) -> Path | None:
        return self._if_present("keys", "ca.crl")

    @property
    def mail_authority(self) -> Path | None:
        return self._if_present("smtp-ca.pem")

    @property
    def own_forms(self) -> Path | None:
        return self._if_present("forms")

    @property
    def templates(self) -> Path | None:
        return self._if_present("templates")

    @property
    def archive(self) -> Path:
        return self.inside("sent", "archive.db")

    @property
    def scratch(self) -> Path:
        return self.inside(".workbench")

    @property
    def mail_server(self) -> str:
        """The one that was used last, if any."""
        try:
            return str(json.loads(self.inside("workbench.json").read_bytes())["smtp"])
        except (OSError, ValueError, KeyError, TypeError):  # It only fills in a field.
            return ""

    def remember_mail_server(self, address: str) -> None:
        write_whole(self.inside("workbench.json"), json.dumps({"smtp": address}).encode())

    def has_encrypted_keys(self) -> bool:
        return any(b"ENCRYPTED" in key.read_bytes() for key in self.keys.glob("*.key"))

    def holds(self, path: Path) -> bool:
        """Whether the path lies in the folder, once its links are followed."""
        return path.resolve().is_relative_to(self.root)

    def inside(self, *names: str) -> Path:
        if not self.holds(path := self.root.joinpath(*names)):
            raise OremError(f"«{'/'.join(names)}» ведет за пределы рабочей папки")
        return path

    def _if_present(self, *names: str) -> Path | None:
        path = self.inside(*names)
        return path if path.exists() else None


def fingerprint(*paths: Path | None) -> str:
    """A text that changes whenever a file under the paths is added, removed or written."""
    present = [path for path in paths if path and path.exists()]
    files = [file for path in present for file in (path.rglob("*") if path.is_dir() else [path])]
    stamps = sorted(stamp(file) for file in files if file.is_file() and not _is_offices(file))
    return hashlib.sha256(repr(stamps).encode(errors="replace")).hexdigest()


def _is_offices(file: Path) -> bool:
    """Office keeps such a file beside a document for as long as that is open."""
    return is_office_lock(file.name) or file.name.startswith(".~lock.")


def moment_in_name() -> str:
    return datetime.now().strftime("%Y-%m-%d_%H-%M-%S.%f")


def remove_scratch(folder: Path) -> None:
    shutil.rmtree(with_prefix(folder), ignore_errors=True)


def stamp(path: Path) -> tuple[str, int, int]:
    """What tells one state of a file, or of a folder's list of files, from another."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return str(path), 0, 0
    return str(path), status.st_size, status.st_mtime_ns
