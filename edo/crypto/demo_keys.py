"""Trial keys from a throwaway authority. They have no legal force."""

import os
import re
import tempfile
from collections.abc import Collection, Mapping
from pathlib import Path

from ...calc.errors import OremError
from .keys import AUTHORITY, PASSPHRASE_VARIABLE
from .openssl import openssl

DAYS_IN_DATE = 365
_AUTHORITY_EXTENSIONS = ("basicConstraints=critical,CA:TRUE", "keyUsage=keyCertSign,cRLSign")
_PARTY_EXTENSIONS = (
    "basicConstraints=CA:FALSE",
    "keyUsage=digitalSignature,nonRepudiation,keyEncipherment,keyAgreement",
)


def make_demo_keys(folder: Path, oids: Mapping[str, Collection[str]]) -> list[Path]:
    """`oids` has each party, with what it may sign. Keys that are there already stay."""
    if any(party.casefold() == AUTHORITY for party in oids):
        raise OremError(f"a party cannot be called {AUTHORITY}: that is the authority's file")
    folder = folder.absolute()
    authority = folder / f"{AUTHORITY}.pem", folder / f"{AUTHORITY}.key"
    if authority[0].exists() != authority[1].exists():
        raise OremError(f"{folder} is not a folder of trial keys; choose another")
    made = _make(folder, AUTHORITY, _AUTHORITY_EXTENSIONS, ())
    for party, own in sorted(oids.items()):
        # Without emailProtection, OpenSSL's default check of purpose refuses the certificate.
        usage = "extendedKeyUsage=" + ",".join(["emailProtection", *sorted(own)])
        issuer = ("-CA", authority[0], "-CAkey", authority[1])
        made += _make(folder, party, (*_PARTY_EXTENSIONS, usage), issuer)
    return made


def _make(
    folder: Path, party: str, extensions: tuple[str, ...], issuer: tuple[str | Path, ...]
) -> list[Path]:
    key, certificate = folder / f"{party}.key", folder / f"{party}.pem"
    if certificate.exists():
        return []
    if key.exists():
        raise OremError(f"{key} has no certificate beside it; move it, or choose another folder")
    secret = f"env:{PASSPHRASE_VARIABLE}"
    protection = ("-passout", secret, "-passin", secret)
    if not os.environ.get(PASSPHRASE_VARIABLE):
        protection = ("-noenc", "-passin", "pass:")
    name = re.sub(r"[^\w.-]", "_", party)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as private:
        done, said = openssl(
            "req", "-x509", "-newkey", "gost2012_256", "-pkeyopt", "paramset:A", "-utf8",
            "-subj", f"/O=orem-forms trial/CN={name}", "-keyout", "key", "-out", "certificate",
            "-days", str(DAYS_IN_DATE * (1 if issuer else 10)), *issuer,
            *(protection),
            *(part for extension in extensions for part in ("-addext", extension)),
            folder=Path(private),
        )  # fmt: skip
        if not done:
            raise OremError(f"openssl made no key for {party}: {said.strip().splitlines()[0]}")
        Path(private, "key").chmod(0o600)
        Path(private, "key").rename(key)
        Path(private, "certificate").rename(certificate)
    return [certificate, key]
