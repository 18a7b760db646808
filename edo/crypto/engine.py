"""The provider that works through OpenSSL's GOST engine, with keys from a folder."""

import re
import tempfile
from collections.abc import Sequence
from datetime import datetime
from functools import cache
from pathlib import Path

from ...language import tr
from ..errors import DocumentFault
from ..foreign_words import OF_CERTIFICATES, explained
from . import libcrypto
from .keys import KeyFolder
from .openssl import openssl
from .provider import CHANGED, Chain
from .structures import bundle, pem, read_envelope


class EngineProvider:
    """A `Provider`. It needs the folder of keys only to sign and to decrypt."""

    def __init__(self, keys: KeyFolder | None = None) -> None:
        libcrypto.library()
        self._keys = keys

    def sign(self, content: bytes, sender: str) -> bytes:
        return self._key_folder().pair(sender).sign(content)

    def encrypt(self, content: bytes, certificate: bytes) -> bytes:
        return libcrypto.encrypt(content, certificate)

    def decrypt(self, envelope: bytes) -> bytes:
        der, recipients = read_envelope(envelope)
        keys = self._key_folder()
        return keys.pair(keys.owner_of(recipients)).decrypt(der)

    def signature_fault(self, signature: bytes, content: bytes | None) -> str:
        return "" if libcrypto.is_intact(signature, content) else str(CHANGED)

    def chain_fault(
        self, chain: Chain, *, moment: datetime | None = None, lists: Sequence[bytes] = ()
    ) -> str:
        # The answer is cached, perhaps in another language.
        return str(_openssl_verify(chain, moment, tuple(lists)))

    def _key_folder(self) -> KeyFolder:
        if self._keys is None:
            raise DocumentFault(tr("no folder of keys was given"))
        return self._keys


def _openssl_verify(chain: Chain, moment: datetime | None, lists: tuple[bytes, ...]) -> str:
    files = {
        "roots": bundle(chain.roots),
        "signer": bundle([chain.signer]),
        "others": bundle([chain.signer, *chain.others]),
        "lists": b"".join(pem(each, "X509 CRL") for each in lists),
    }
    options = ["-attime", str(int(moment.timestamp()))] if moment else ["-no_check_time"]
    if lists:
        options += ["-crl_check", "-CRLfile", "lists"]
    return _run_verify(tuple(files.items()), tuple(options))


@cache
def _run_verify(files: tuple[tuple[str, bytes], ...], options: tuple[str, ...]) -> str:
    """Why `openssl verify` rejects the signer's chain, or an empty string if it accepts it."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files:
            Path(folder, name).write_bytes(content)
        # Any purpose, because the market's OID may be a certificate's only one.
        common = ("-trusted", "roots", "-untrusted", "others", "-partial_chain", "-purpose", "any")
        result = openssl("verify", *common, *options, "signer", folder=Path(folder))
    if result.succeeded:
        return ""
    cause = re.search(r"depth lookup: (.+)", result.output)
    return explained(cause[1], OF_CERTIFICATES) if cause else tr("it cannot be read", sense="chain")
