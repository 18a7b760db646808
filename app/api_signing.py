"""One function for each command that makes keys, signs or verifies."""

from collections.abc import Callable, Iterable
from datetime import date, datetime, time
from pathlib import Path
from typing import TYPE_CHECKING

from ..calc.errors import OremError
from ..language import tr
from ..system.paths import user_path
from .arguments import (
    PathName,
    as_date,
    as_library,
    as_names,
    as_path,
)

if TYPE_CHECKING:
    from ..edo.crypto.keys import KeyFolder
    from ..edo.crypto.provider import Provider
    from ..edo.crypto.verification import Verdict
    from .exchange.signing import Signed


def demo_keys(keys: PathName, folder: PathName, *, own_forms: PathName | None = None) -> list[Path]:
    """Make trial keys for each sender and recipient of a run's folder."""
    from .exchange import signing

    return signing.demo_keys(user_path(keys), user_path(folder), as_library(own_forms).catalogue)


def sign(
    folder: PathName,
    keys: PathName | None = None,
    *,
    command: str | None = None,
    senders: str | Iterable[str] = (),
    again: bool = False,
    passphrase: Callable[[Path], str] | None = None,
    own_forms: PathName | None = None,
    provider: PathName | None = None,
) -> "Signed":
    """Sign each document with its sender's key, or through the user's own command.

    `senders` limits it to those parties' documents: `"ATS"`, `"ATS,CFR"` or a list.
    `provider` is a TOML file of commands that take the place of the GOST engine.
    """
    from .exchange.signing import sign_folder

    if command is None and keys is None and provider is None:
        raise OremError(tr("give a folder of keys, a provider or a signing command"))
    key_folder = None
    if command is None and keys is not None:
        key_folder = key_folder_at(keys, passphrase)
    return sign_folder(
        user_path(folder),
        key_folder if command is None else command,
        senders=as_names(senders),
        again=again,
        catalogue=as_library(own_forms).catalogue,
        provider=None if provider is None else provider_at(provider, key_folder),
    )


def verify(
    path: PathName,
    ca: PathName,
    *,
    crl: PathName | None = None,
    on: str | date | None = None,
    own_forms: PathName | None = None,
    provider: PathName | None = None,
) -> "dict[str, Verdict]":
    """The verdict on each document's signature, by path: as of now, or of noon in Moscow `on`."""
    from ..edo.crypto.verification import Verifier
    from .exchange import MOSCOW, now
    from .exchange.verifying import verify_path

    moment = now() if on is None else datetime.combine(as_date(on), time(12), MOSCOW)
    verifier = Verifier(user_path(ca), as_path(crl), provider_at(provider, None))
    return verify_path(user_path(path), verifier, moment, as_library(own_forms).catalogue)


def key_folder_at(folder: PathName, passphrase: Callable[[Path], str] | None) -> "KeyFolder":
    from ..edo.crypto.keys import KeyFolder, passphrase_from_environment

    return KeyFolder(user_path(folder), passphrase or passphrase_from_environment)


def provider_at(provider_file: PathName | None, key_folder: "KeyFolder | None") -> "Provider":
    """The provider that a TOML file describes, or with no file the GOST engine."""
    if provider_file is None:
        from ..edo.crypto.engine import EngineProvider

        return EngineProvider(key_folder)
    from ..edo.crypto.external import ExternalProvider

    return ExternalProvider(user_path(provider_file), key_folder)
