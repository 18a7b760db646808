"""A folder of keys: `ca.pem`, and `<code>.pem` with perhaps `<code>.key` for each party.

A certificate may also be in a file with another usual ending, such as `.cer` or `.p7b`.
"""

import os
from collections.abc import Callable
from functools import cached_property
from pathlib import Path

from ...calc.errors import OremError
from ...language import joined, text_of, tr
from ..errors import DocumentFault
from .libcrypto import KeyPair
from .structures import Certificate, read_certificates

AUTHORITY = "ca"
CERTIFICATE_ENDINGS = (".pem", ".cer", ".crt", ".der", ".p7b", ".p7c")
PASSPHRASE_VARIABLE = "OREM_KEY_PASSPHRASE"


def passphrase_from_environment(key: Path) -> str:
    if not os.environ.get(PASSPHRASE_VARIABLE):
        raise DocumentFault(
            tr(
                "{key} is encrypted; put its passphrase in {variable}",
                key=key,
                variable=PASSPHRASE_VARIABLE,
            )
        )
    return os.environ[PASSPHRASE_VARIABLE]


class KeyFolder:
    """Reads the parties' certificates and private keys, each when it is first needed."""

    def __init__(
        self, folder: Path, passphrase: Callable[[Path], str] = passphrase_from_environment
    ) -> None:
        if not folder.is_dir():
            raise OremError(
                tr(
                    "{folder} is not a folder of keys; `orem keys demo` makes a trial one",
                    folder=folder,
                )
            )
        self.folder, self._passphrase = folder, passphrase
        self._certificates: dict[str, Certificate] = {}
        self._issuers: dict[str, list[Certificate]] = {}
        self._pairs: dict[str, KeyPair] = {}

    @property
    def authority(self) -> Path:
        """The file of the trusted authorities' certificates."""
        files = self._files_of(AUTHORITY)
        return files[0] if files else self.folder / f"{AUTHORITY}.pem"

    def parties(self) -> list[str]:
        """The names under which there are certificates, the authority's among them."""
        return sorted(self._listing)

    def certificate(self, party: str) -> Certificate:
        """A party's own certificate, wherever in its file it stands among its issuers'."""
        if party not in self._certificates:
            files = self._files_of(party)
            if not files:
                file = self.folder / f"{party}.pem"
                raise DocumentFault(
                    tr(
                        "there is no certificate of {party}: {file} (or .cer)",
                        party=party,
                        file=file,
                    )
                )
            found = {_lowest(read_certificates(file)) for file in files}
            # One file may hold only the issuers of the certificate in another.
            found = {each for each in found if not each.may_issue} or found
            if len(found) > 1:
                names = joined(tr(" and "), files)
                raise DocumentFault(
                    tr(
                        "{names} are different certificates of {party}; keep one",
                        names=names,
                        party=party,
                    )
                )
            self._certificates[party] = found.pop()
        return self._certificates[party]

    def issuers(self, party: str) -> list[Certificate]:
        """The authorities between a party and its root, from its own file and the trusted one."""
        if party not in self._issuers:
            files = [*self._files_of(party), *self._files_of(AUTHORITY)]
            known = [each for file in files for each in read_certificates(file)]
            chain = [self.certificate(party)]
            for below in chain:  # It grows as it is read.
                for each in known:
                    is_issuer = each.subject_name == below.issuer_name
                    if is_issuer and not each.is_self_issued and each not in chain:
                        chain.append(each)
            self._issuers[party] = chain[1:]
        return self._issuers[party]

    def key_file(self, party: str) -> Path:
        file = self.folder / f"{party}.key"
        if not file.is_file():
            raise DocumentFault(
                tr("there is no private key of {party}: {file}", party=party, file=file)
            )
        return file

    def pair(self, party: str) -> KeyPair:
        """A party's private key with its certificate. Asks for a passphrase if it needs one."""
        if party not in self._pairs:
            certificate, file = self.certificate(party), self.key_file(party)
            key = file.read_bytes()
            passphrase = self._passphrase(file) if b"ENCRYPTED" in key else ""
            try:
                self._pairs[party] = KeyPair(certificate.der, key, passphrase)
            except DocumentFault as fault:
                raise DocumentFault(
                    tr("{file} {fault}", sense="key", file=file, fault=fault)
                ) from None
        return self._pairs[party]

    def owner_of(self, identities: set[bytes], *, needs_key: bool = True) -> str:
        """The party whose certificate is among those named, and whose private key is here.

        Without `needs_key`, the certificate is enough: a provider keeps the key.
        """
        unread: str = ""
        for party in self.parties():
            if needs_key and not (self.folder / f"{party}.key").is_file():
                continue
            try:
                if identities.intersection(self.certificate(party).identities):
                    return party
            except DocumentFault as fault:  # Another party's bad file must not stop this one.
                unread = "; " + text_of(fault)
        raise DocumentFault(
            tr(
                "it is encrypted for none of the keys in {folder}{unread}",
                folder=self.folder,
                unread=unread,
            )
        )

    def _files_of(self, party: str) -> list[Path]:
        """A party's files of certificates, in the order of their endings."""
        usual = self.folder / f"{party}.pem"
        return self._listing.get(party) or ([usual] if usual.is_file() else [])

    @cached_property
    def _listing(self) -> dict[str, list[Path]]:
        files = sorted(filter(Path.is_file, self.folder.iterdir()))
        listing: dict[str, list[Path]] = {}
        for ending in CERTIFICATE_ENDINGS:
            for file in files:
                if file.suffix.lower() == ending:
                    listing.setdefault(file.stem, []).append(file)
        return listing


def _lowest(certificates: list[Certificate]) -> Certificate:
    """The first certificate that is not an authority's, or failing that the first."""
    return next((each for each in certificates if not each.may_issue), certificates[0])
