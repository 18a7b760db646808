"""Judging a chain of certificates (RFC 5280, 6) when the provider can only verify signatures."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import cache

from ...language import tr
from ..errors import DocumentFault
from .provider import Chain
from .structures import Certificate, Issued, read_issued, read_revocations

MOST_CARRIED = 16  # Each pair of them may cost a run of the provider's program.


class ChainJudge:
    """Whatever it cannot judge, such as an unknown critical extension, is a fault."""

    def __init__(self, issuing_fault: Callable[[Issued, Certificate], str]) -> None:
        """`issuing_fault` says why a certificate or CRL is not signed by an issuer's key."""
        self._issuing_fault = cache(issuing_fault)

    def fault(self, chain: Chain, moment: datetime | None, lists: Sequence[bytes]) -> str:
        """As `Provider.chain_fault`."""
        if len(chain.others) > MOST_CARRIED:
            return tr("the signature carries over {limit} certificates", limit=MOST_CARRIED)
        try:
            path = self._path(chain, moment)
            return self._revocation_fault(path, lists) if lists else ""
        except DocumentFault as fault:
            return str(fault)

    def _path(self, chain: Chain, moment: datetime | None) -> list[Certificate]:
        """The shortest good path from the signer up to a root. Raises DocumentFault if none."""
        if cause := _own_fault(chain.signer, moment):
            raise DocumentFault(cause)
        paths, reached = [[chain.signer]], {chain.signer}
        cause: str = tr("its issuer is not among the trusted authorities")
        while paths:
            path = paths.pop(0)
            if path[-1] in chain.roots:
                return path
            for issuer in (*chain.roots, *chain.others):
                if issuer in reached or issuer.subject_name != path[-1].issuer_name:
                    continue
                if fault := _own_fault(issuer, moment) or self._link_fault(path, issuer):
                    cause = fault
                else:
                    reached.add(issuer)
                    paths.append([*path, issuer])
        raise DocumentFault(cause)

    def _link_fault(self, path: list[Certificate], issuer: Certificate) -> str:
        if not issuer.may_issue:
            return tr("{subject} may not issue certificates", subject=issuer.subject)
        authorities_below = sum(1 for each in path[1:] if not each.is_self_issued)
        if issuer.path_length is not None and authorities_below > issuer.path_length:
            return tr("the chain is longer than {subject} allows", subject=issuer.subject)
        if failure := self._issuing_fault(read_issued(path[-1].der), issuer):
            return tr(
                "the signature of {subject} on it is not confirmed ({failure})",
                subject=issuer.subject,
                failure=failure,
            )
        return ""

    def _revocation_fault(self, path: list[Certificate], lists: Sequence[bytes]) -> str:
        signer = path[0]
        if len(path) == 1 and not signer.is_self_issued:
            return tr("it is trusted directly, so its issuer's list cannot be verified")
        issuer = path[1] if len(path) > 1 else signer
        cause: str = tr("there is no list from its issuer")
        for der in lists:
            revocations = read_revocations(der)
            if revocations.issuer_name != signer.issuer_name:
                continue
            if not issuer.may_revoke or self._issuing_fault(revocations.issued, issuer):
                cause = cause and tr(
                    "the signature of {subject} on it is not confirmed", subject=issuer.subject
                )
            elif signer.serial_number in revocations.serial_numbers:
                return tr("certificate revoked")
            elif revocations.is_whole:
                cause = ""
            else:
                cause = cause and tr("the list has a critical extension, and may not be whole")
        return cause


def _own_fault(certificate: Certificate, moment: datetime | None) -> str:
    if certificate.unjudged:
        names = ", ".join(certificate.unjudged)
        return tr(
            "{subject} has an extension that cannot be judged: {names}",
            subject=certificate.subject,
            names=names,
        )
    return certificate.out_of_date(moment) if moment else ""
