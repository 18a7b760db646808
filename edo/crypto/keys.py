"""A folder of keys: `ca.pem`, and `<code>.pem` with perhaps `<code>.key` for each party."""

import os
from collections.abc import Callable
from pathlib import Path

from ...calc.errors import OremError
from ..errors import DocumentFault
from .libcrypto import KeyPair
from .structures import Certificate, read_certificates

AUTHORITY = "ca"
PASSPHRASE_VARIABLE = "OREM_KEY_PASSPHRASE"


def passphrase_from_environment(key: Path) -> str:
    if not os.environ.get(PASSPHRASE_VARIABLE):
        raise DocumentFault(f"{key} is encrypted; put its passphrase in {PASSPHRASE_VARIABLE}")
    return os.environ[PASSPHRASE_VARIABLE]


class KeyFolder:
    """Reads the parties' certificates and private keys, each when it is first needed."""

    def __init__(
        self, folder: Path, passphrase: Callable[[Path], str] = passphrase_from_environment
    ) -> None:
        if not folder.is_dir():
            raise OremError(f"{folder} is not a folder of keys; `orem keys demo` makes a trial one")
        self.folder, self._passphrase = folder, passphrase
        self._certificates: dict[str, Certificate] = {}
        self._pairs: dict[str, KeyPair] = {}

    @property
    def authority(self) -> Path:
        """The file of the trusted authorities' certificates."""
        return self.folder / f"{AUTHORITY}.pem"

    def certificate(self, party: str) -> Certificate:
        if party not in self._certificates:
            file = self.folder / f"{party}.pem"
            if not file.is_file():
                raise DocumentFault(f"there is no certificate of {party}: {file}")
            self._certificates[party] = read_certificates(file)[0]
        return self._certificates[party]

    def pair(self, party: str) -> KeyPair:
        """A party's private key with its certificate. Asks for a passphrase if it needs one."""
        if party not in self._pairs:
            certificate, file = self.certificate(party), self.folder / f"{party}.key"
            if not file.is_file():
                raise DocumentFault(f"there is no private key of {party}: {file}")
            key = file.read_bytes()
            passphrase = self._passphrase(file) if b"ENCRYPTED" in key else ""
            try:
                self._pairs[party] = KeyPair(certificate.der, key, passphrase)
            except DocumentFault as fault:
                raise DocumentFault(f"{file} {fault}") from None
        return self._pairs[party]

    def owner_of(self, identities: set[bytes]) -> str:
        """The party whose private key is here and whose certificate is among those named."""
        for key in sorted(self.folder.glob("*.key")):
            has_certificate = key.with_suffix(".pem").is_file()
            if has_certificate and identities.intersection(self.certificate(key.stem).identities):
                return key.stem
        raise DocumentFault(f"it is encrypted for none of the keys in {self.folder}")
