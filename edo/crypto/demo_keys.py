"""Trial keys from a throwaway authority. They have no legal force."""

import os
import re
import tempfile
from collections.abc import Mapping, Set
from pathlib import Path

from ...calc.errors import OremError
from ...language import tr
from ..foreign_words import OF_PROVIDERS, meaning_of, with_meaning
from .keys import AUTHORITY, PASSPHRASE_VARIABLE, KeyFolder
from .openssl import openssl

DAYS_IN_DATE = 365
_AUTHORITY_DAYS_IN_DATE = 10 * DAYS_IN_DATE
_AUTHORITY_EXTENSIONS = ("basicConstraints=critical,CA:TRUE", "keyUsage=keyCertSign,cRLSign")
_PARTY_EXTENSIONS = (
    "basicConstraints=CA:FALSE",
    "keyUsage=digitalSignature,nonRepudiation,keyEncipherment,keyAgreement",
)


def make_demo_keys(folder: Path, oids: Mapping[str, Set[str]]) -> list[Path]:
    """Makes the keys and certificates that `folder` lacks, and returns the new files.

    `oids` gives, for each party, the OIDs of the documents that it may sign.
    """
    if any(party.casefold() == AUTHORITY for party in oids):
        raise OremError(
            tr("a party cannot be called {name}: that is the authority's file", name=AUTHORITY)
        )
    folder = folder.absolute()
    certificate, key = folder / f"{AUTHORITY}.pem", folder / f"{AUTHORITY}.key"
    present = KeyFolder(folder).parties() if folder.is_dir() else []
    if not (AUTHORITY in present) == certificate.exists() == key.exists():
        raise OremError(tr("{folder} is not a folder of trial keys; choose another", folder=folder))
    made = _make_pair(folder, AUTHORITY, _AUTHORITY_EXTENSIONS, days=_AUTHORITY_DAYS_IN_DATE)
    issuer_options = ("-CA", certificate, "-CAkey", key)
    for party, party_oids in sorted(oids.items()):
        if party in present:
            continue
        # Without emailProtection, OpenSSL's default check of purpose refuses the certificate.
        usage = "extendedKeyUsage=" + ",".join(["emailProtection", *sorted(party_oids)])
        extensions = (*_PARTY_EXTENSIONS, usage)
        made += _make_pair(
            folder, party, extensions, days=DAYS_IN_DATE, issuer_options=issuer_options
        )
    return made


def _make_pair(
    folder: Path,
    party: str,
    extensions: tuple[str, ...],
    *,
    days: int,
    issuer_options: tuple[str | Path, ...] = (),
) -> list[Path]:
    """Makes a party's certificate and key unless it has a certificate. Returns the new files."""
    key, certificate = folder / f"{party}.key", folder / f"{party}.pem"
    if certificate.exists():
        return []
    if key.exists():
        raise OremError(
            tr("{key} has no certificate beside it; move it, or choose another folder", key=key)
        )
    options = [*issuer_options, *_passphrase_options()]
    for extension in extensions:
        options += ["-addext", extension]
    name = re.sub(r"[^\w.-]", "_", party)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    subject = f"/O=orem-forms trial/CN={name}"  # Not a message.
    with tempfile.TemporaryDirectory(dir=folder) as private:
        result = openssl(
            "req", "-x509", "-newkey", "gost2012_256", "-pkeyopt", "paramset:A", "-utf8",
            "-subj", subject, "-keyout", "key", "-out", "certificate",
            "-days", str(days), *options,
            folder=Path(private),
        )  # fmt: skip
        if not result.succeeded:
            words = result.output.strip().splitlines()[0]
            cause = with_meaning(words, meaning_of(result.output, OF_PROVIDERS))
            raise OremError(
                tr("openssl made no key for {party}: {cause}", party=party, cause=cause)
            )
        Path(private, "key").chmod(0o600)
        Path(private, "key").rename(key)
        Path(private, "certificate").rename(certificate)
    return [certificate, key]


def _passphrase_options() -> list[str]:
    """OpenSSL's options to encrypt the key if a passphrase is set, and never to ask for one."""
    if not os.environ.get(PASSPHRASE_VARIABLE):
        return ["-noenc", "-passin", "pass:"]
    source = f"env:{PASSPHRASE_VARIABLE}"
    return ["-passout", source, "-passin", source]
