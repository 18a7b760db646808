"""Verifying a signature: is it intact, trusted, in date, not revoked, and of the right OID?"""

import re
import tempfile
from collections.abc import Iterable, Sequence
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


@dataclass(frozen=True)
class Verdict:
    """What was found of one signature. An answer is None if it was not or could not be checked."""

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

    @property
    def answers(self) -> dict[str, bool | None]:
        """The five answers, by the words in which they are printed."""
        return {
            "intact": self.intact,
            "trusted": self.trusted,
            "in date": self.in_date,
            "not revoked": self.not_revoked,
            "right OID": self.right_oid,
        }


def is_intact(signature: Signature, content: bytes | None) -> bool:
    """Whether the signature fits `content`. If that is None, it must carry its own content."""
    if signature.content is None:
        return content is not None and libcrypto.is_intact(signature.der, content)
    return content in (None, signature.content) and libcrypto.is_intact(signature.der, None)


class Verifier:
    def __init__(self, authority: Path | None, revocations: Path | None = None) -> None:
        """Takes files of trusted certificates and of CRLs. What is None is not checked."""
        libcrypto.library()
        self._roots = read_certificates(authority) if authority else []
        self._lists = read_revocation_lists(revocations) if revocations else {}

    def verify(
        self, content: bytes | None, signed: bytes | None, oid: str | None, moment: datetime
    ) -> Verdict:
        """The verdict, as of `moment`, on the signature `signed` of a document.

        `oid` is the one that the catalogue requires of the signer's certificate, if any.
        """
        if signed is None:
            return Verdict(problems=("it is not signed",), signed=False)
        try:
            signature = read_signature(signed)
            intact = is_intact(signature, content)
        except DocumentFault as fault:
            return Verdict(problems=(str(fault),), intact=False)
        signers = signature.signers

        trust_faults = _faults(self._trust_fault(each, signature) for each in signers)
        is_trusted = bool(self._roots) and not trust_faults
        date_faults = _faults(
            self._date_fault(each, signature, moment, with_chain=is_trusted) for each in signers
        )
        checks_revocation = is_trusted and bool(self._lists)
        revocation_faults: list[str] = []
        if checks_revocation:
            revocation_faults = _faults(
                self._revocation_fault(each, signature, moment) for each in signers
            )
        oid_faults = _faults(each.lacks(oid) for each in signers) if oid else []

        problems = [] if intact else ["it has changed since signing, or its signature has"]
        problems += trust_faults + date_faults + revocation_faults + oid_faults
        problems += _faults(each.not_gost() for each in signers)
        return Verdict(
            problems=tuple(problems),
            intact=intact,
            trusted=is_trusted if self._roots else None,
            in_date=not date_faults,
            not_revoked=not revocation_faults if checks_revocation else None,
            right_oid=not oid_faults if oid else None,
            signer=", ".join(each.subject for each in signers),
            signed_at=signature.signed_at,
        )

    # Each of the methods below returns the words of a fault, or an empty string if there is none.

    def _trust_fault(self, signer: Certificate, signature: Signature) -> str:
        if not self._roots:
            return ""
        cause = self._chain_fault(signer, signature, "-no_check_time")
        if not cause and not signer.may_sign:
            cause = "its key is not meant for signing"
        return f"the certificate of {signer.subject} is not trusted: {cause}" if cause else ""

    def _date_fault(
        self, signer: Certificate, signature: Signature, moment: datetime, with_chain: bool
    ) -> str:
        if own_fault := signer.out_of_date(moment):
            return own_fault
        authorities = (*self._roots, *signature.others)
        if not with_chain or not any(each.out_of_date(moment) for each in authorities):
            return ""
        # Only OpenSSL can tell whether the authority that is out of date is in this chain.
        cause = self._chain_fault(signer, signature, "-attime", str(int(moment.timestamp())))
        return f"an authority above {signer.subject} is not in date: {cause}" if cause else ""

    def _revocation_fault(self, signer: Certificate, signature: Signature, moment: datetime) -> str:
        options = ("-no_check_time", "-crl_check", "-CRLfile", "lists")
        cause = self._chain_fault(signer, signature, *options)
        if "revoked" in cause:
            return f"the certificate of {signer.subject} is revoked"
        if not cause and any(due and due < moment for due in self._lists.values()):
            cause = "the list is out of date"
        if not cause:
            return ""
        return f"the CRL does not clear the certificate of {signer.subject}: {cause}"

    def _chain_fault(self, signer: Certificate, signature: Signature, *options: str) -> str:
        files = {
            "roots": _bundle(self._roots),
            "signer": _bundle([signer]),
            "others": _bundle([signer, *signature.others]),
            "lists": b"".join(pem(each, "X509 CRL") for each in self._lists),
        }
        return _openssl_verify(tuple(files.items()), options)


def _faults(results: Iterable[str]) -> list[str]:
    return [result for result in results if result]


def _bundle(certificates: Sequence[Certificate]) -> bytes:
    return b"".join(pem(each.der) for each in certificates)


@cache
def _openssl_verify(files: tuple[tuple[str, bytes], ...], options: tuple[str, ...]) -> str:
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
    return cause[1] if cause else "it cannot be read"
