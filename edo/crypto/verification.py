"""Verifying a signature: is it intact, trusted, in date, not revoked, and of the right OID?"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from ...language import text_of, tr, tr_constant
from ..errors import DocumentFault
from .engine import EngineProvider
from .provider import CHANGED, Chain, Provider
from .structures import (
    Certificate,
    Signature,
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
        """The five answers, by their names. As keys those are English in any language."""
        return {
            tr_constant("intact", sense="signature"): self.intact,
            tr_constant("trusted", sense="signature"): self.trusted,
            tr_constant("in date", sense="signature"): self.in_date,
            tr_constant("not revoked", sense="signature"): self.not_revoked,
            tr_constant("right OID", sense="signature"): self.right_oid,
        }


def is_intact(signature: Signature, content: bytes | None) -> bool:
    """Whether the GOST engine finds that the signature fits `content`."""
    return not fit_fault(signature, content, EngineProvider())


def fit_fault(signature: Signature, content: bytes | None, provider: Provider) -> str:
    """Why the signature does not fit `content`, or an empty string if it does.

    If `content` is None, the signature must carry its own.
    """
    if signature.content is None:
        return str(CHANGED) if content is None else provider.signature_fault(signature.der, content)
    if content not in (None, signature.content):
        return str(CHANGED)
    return provider.signature_fault(signature.der, None)


class Verifier:
    def __init__(
        self,
        authority: Path | None,
        revocations: Path | None = None,
        provider: Provider | None = None,
    ) -> None:
        """Takes files of trusted certificates and of CRLs. What is None is not checked.

        With no provider, the GOST engine does the cryptography.
        """
        self._provider = provider or EngineProvider()
        self._roots = read_certificates(authority) if authority else []
        self._lists = read_revocation_lists(revocations) if revocations else {}

    def verify(
        self, content: bytes | None, signed: bytes | None, oid: str | None, moment: datetime
    ) -> Verdict:
        """The verdict, as of `moment`, on the signature `signed` of a document.

        `oid` is the one that the catalogue requires of the signer's certificate, if any.
        """
        if signed is None:
            return Verdict(problems=(tr("it is not signed"),), signed=False)
        try:
            signature = read_signature(signed)
            misfit = fit_fault(signature, content, self._provider)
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

        problems = _faults([misfit])
        problems += trust_faults + date_faults + revocation_faults + oid_faults
        problems += _faults(each.not_gost() for each in signers)
        return Verdict(
            problems=tuple(problems),
            intact=not misfit,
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
        cause = self._chain_fault(signer, signature)
        if not cause and not signer.may_sign:
            cause = tr("its key is not meant for signing")
        return (
            tr(
                "the certificate of {subject} is not trusted: {cause}",
                subject=signer.subject,
                cause=cause,
            )
            if cause
            else ""
        )

    def _date_fault(
        self, signer: Certificate, signature: Signature, moment: datetime, with_chain: bool
    ) -> str:
        if own_fault := signer.out_of_date(moment):
            return own_fault
        # A stated time cannot clear a signature, but may admit that the key was out of use.
        stated = signature.time_stated_by(signer)
        if stated and (key_fault := signer.key_out_of_use(stated)):
            return tr(
                "it was signed on {stated:%Y-%m-%d}, but {key_fault}",
                stated=stated,
                key_fault=key_fault,
            )
        authorities = (*self._roots, *signature.others)
        if not with_chain or not any(each.out_of_date(moment) for each in authorities):
            return ""
        # The authority that is out of date may be outside this chain.
        cause = self._chain_fault(signer, signature, moment=moment)
        return (
            tr(
                "an authority above {subject} is not in date: {cause}",
                subject=signer.subject,
                cause=cause,
            )
            if cause
            else ""
        )

    def _revocation_fault(self, signer: Certificate, signature: Signature, moment: datetime) -> str:
        cause = self._chain_fault(signer, signature, lists=list(self._lists))
        if "revoked" in text_of(cause).english:
            return tr("the certificate of {subject} is revoked", subject=signer.subject)
        if not cause and any(due and due < moment for due in self._lists.values()):
            cause = tr("the list is out of date")
        if not cause:
            return ""
        return tr(
            "the CRL does not clear the certificate of {subject}: {cause}",
            subject=signer.subject,
            cause=cause,
        )

    def _chain_fault(
        self,
        signer: Certificate,
        signature: Signature,
        moment: datetime | None = None,
        lists: Sequence[bytes] = (),
    ) -> str:
        chain = Chain(signer=signer, others=signature.others, roots=tuple(self._roots))
        return self._provider.chain_fault(chain, moment=moment, lists=lists)


def _faults(results: Iterable[str]) -> list[str]:
    return [result for result in results if result]
