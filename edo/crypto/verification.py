"""Five separate answers about a signature."""

import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from pathlib import Path

from ..errors import DocumentFault
from . import libcrypto
from .openssl import openssl
from .structures import (
    Certificate,
    Signature,
    pem,
    read_certificates,
    read_revocation_lists,
    read_signature,
)

ANSWERS = {
    "intact": "intact",
    "trusted": "trusted",
    "in_date": "in date",
    "not_revoked": "not revoked",
    "right_oid": "right OID",
}


@dataclass(frozen=True)
class Verdict:
    """An answer is None where the question was not asked or could not be."""

    problems: tuple[str, ...]
    signed: bool = True
    intact: bool | None = None
    trusted: bool | None = None
    in_date: bool | None = None
    not_revoked: bool | None = None
    right_oid: bool | None = None
    signer: str | None = None
    signed_at: datetime | None = None

    @property
    def valid(self) -> bool:
        return not self.problems


def is_intact(signature: Signature, content: bytes | None) -> bool:
    """With no content given, the signature must carry its own."""
    if signature.content is None:
        return content is not None and libcrypto.is_intact(signature.der, content)
    return content in (None, signature.content) and libcrypto.is_intact(signature.der, None)


class Verifier:
    def __init__(self, authority: Path | None, revocations: Path | None = None) -> None:
        """With no authority, trust is not asked about."""
        libcrypto.library()
        self._roots = read_certificates(authority) if authority else []
        self._lists = read_revocation_lists(revocations) if revocations else {}

    def verify(
        self, content: bytes | None, signed: bytes | None, oid: str | None, moment: datetime
    ) -> Verdict:
        if signed is None:
            return Verdict(("it is not signed",), signed=False)
        try:
            signature = read_signature(signed)
            intact = is_intact(signature, content)
        except DocumentFault as fault:
            return Verdict((str(fault),), intact=False)
        signers = signature.signers
        faults = {
            "intact": [] if intact else ["it has changed since signing, or its signature has"],
            "in_date": [each.out_of_date(moment) for each in signers],
        }
        if oid:
            faults["right_oid"] = [each.lacks(oid) for each in signers]
        if self._roots:
            faults["trusted"] = [self._distrust(each, signature) for each in signers]
        if self._roots and not any(faults["trusted"]):
            faults["in_date"] = [
                each.out_of_date(moment) or self._outdated_chain(each, signature, moment)
                for each in signers
            ]
            if self._lists:
                faults["not_revoked"] = [self._revocation(s, signature, moment) for s in signers]
        problems = [fault for name in ANSWERS for fault in faults.get(name, ()) if fault]
        problems += filter(None, (each.not_gost() for each in signers))
        return Verdict(
            tuple(problems),
            signer=", ".join(each.subject for each in signers),
            signed_at=signature.signed_at,
            **{name: not any(found) for name, found in faults.items()},
        )

    def _distrust(self, signer: Certificate, signature: Signature) -> str:
        cause = self._chain_fault(signer, signature, "-no_check_time")
        cause = cause or ("" if signer.may_sign else "its key is not meant for signing")
        return cause and f"the certificate of {signer.subject} is not trusted: {cause}"

    def _outdated_chain(self, signer: Certificate, signature: Signature, moment: datetime) -> str:
        if not any(each.out_of_date(moment) for each in (*self._roots, *signature.others)):
            return ""
        cause = self._chain_fault(signer, signature, "-attime", str(int(moment.timestamp())))
        return cause and f"an authority above {signer.subject} is not in date: {cause}"

    def _revocation(self, signer: Certificate, signature: Signature, moment: datetime) -> str:
        options = ("-no_check_time", "-crl_check", "-CRLfile", "lists")
        cause = self._chain_fault(signer, signature, *options)
        if "revoked" in cause:
            return f"the certificate of {signer.subject} is revoked"
        if any(due and due < moment for due in self._lists.values()):
            cause = cause or "the list is out of date"
        return cause and f"the CRL does not clear the certificate of {signer.subject}: {cause}"

    def _chain_fault(self, signer: Certificate, signature: Signature, *options: str) -> str:
        files = {
            "roots": _bundle(self._roots),
            "signer": _bundle([signer]),
            "others": _bundle([signer, *signature.others]),
            "lists": b"".join(pem(each, "X509 CRL") for each in self._lists),
        }
        return _openssl_verify(tuple(files.items()), options)


def _bundle(certificates: Sequence[Certificate]) -> bytes:
    return b"".join(pem(each.der) for each in certificates)


@cache
def _openssl_verify(files: tuple[tuple[str, bytes], ...], options: tuple[str, ...]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files:
            Path(folder, name).write_bytes(content)
        # Any purpose, because the market's OID may be a certificate's only one.
        common = ("-trusted", "roots", "-untrusted", "others", "-partial_chain", "-purpose", "any")
        done, said = openssl("verify", *common, *options, "signer", folder=Path(folder))
    return "" if done else next(iter(re.findall(r"depth lookup: (.+)", said)), "it cannot be read")
