"""The function of `orem receive`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ..calc.errors import OremError
from ..calc.money import exactly
from ..language import tr
from ..system.paths import user_path
from .api_signing import key_folder_at, provider_at
from .arguments import (
    PathName,
    as_library,
    as_path,
)

if TYPE_CHECKING:
    from .exchange.receiving import Arrival


@exactly
def receive(
    *messages: PathName,
    keys: PathName,
    ca: PathName | None = None,
    crl: PathName | None = None,
    out: PathName | None = None,
    passphrase: Callable[[Path], str] | None = None,
    own_forms: PathName | None = None,
    provider: PathName | None = None,
) -> "list[Arrival]":
    """Decrypt, verify and check the documents in .eml files, or in folders of them."""
    from ..edo.crypto.verification import Verifier
    from .exchange.receiving import receive_message

    files = _message_files([user_path(message) for message in messages])
    key_folder = key_folder_at(keys, passphrase)
    cryptography = provider_at(provider, key_folder)
    verifier = Verifier(as_path(ca) or key_folder.authority, as_path(crl), cryptography)
    library = as_library(own_forms)
    return [
        arrival
        for file in files
        for arrival in receive_message(file, cryptography, verifier, library, as_path(out))
    ]


def _message_files(paths: list[Path]) -> list[Path]:
    """The files that are named, and the .eml files anywhere in the folders that are named."""
    files: list[Path] = []
    for path in paths:
        if not path.exists():
            raise OremError(tr("there is no message at {path}", path=path))
        files += sorted(path.rglob("*.[eE][mM][lL]")) if path.is_dir() else [path]
    if paths and not files:
        raise OremError(tr("there is no message at {path}", path=paths[0]))
    return files
