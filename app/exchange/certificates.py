"""The certificates to encrypt for, each of which must be its recipient's own."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

from ...edo.archive.history import UsedCertificate
from ...edo.crypto.keys import KeyFolder
from ...edo.crypto.structures import Certificate
from ...edo.errors import DocumentFault
from ...forms.catalogue import OPERATORS
from ...forms.manifest import sha256
from ...language import tr
from . import now

_PARTICIPANT_CODE = re.compile(r"[A-Z][A-Z0-9]{7}")


class RecipientCertificates:
    def __init__(
        self,
        keys: KeyFolder,
        names: Mapping[str, Sequence[str]],
        used: Sequence[UsedCertificate],
        accepted: Collection[str],
    ) -> None:
        """`names` are the parties' names by code. The user vouches for the `accepted` parties."""
        self._keys, self._names, self._used, self._accepted = keys, names, used, accepted
        self._causes: dict[str, str] = {}

    def of(self, party: str) -> Certificate:
        """A party's certificate. Raises DocumentFault unless it is GOST, in date and its own."""
        certificate = self._keys.certificate(party)
        if party not in self._causes:
            self._causes[party] = self._owner_fault(party, certificate)
        if cause := certificate.not_gost() or certificate.out_of_date(now()) or self._causes[party]:
            raise DocumentFault(cause)
        return certificate

    def change(self, party: str) -> str:
        """Says how a party's certificate differs from the one last used, if it does."""
        earlier = [each for each in self._used if each.party == party]
        certificate = self.of(party)
        digest = sha256(certificate.der)
        if not earlier or earlier[-1].sha256 == digest:
            return ""
        return tr(
            "the certificate of {party} has changed since the last dispatch: it was"
            " «{old_subject}» (SHA-256 {old_digest}), and is «{subject}» (SHA-256"
            " {digest})",
            party=party,
            old_subject=earlier[-1].subject,
            old_digest=earlier[-1].sha256[:16],
            subject=certificate.subject,
            digest=digest[:16],
        )

    def _owner_fault(self, party: str, certificate: Certificate) -> str:
        subject, digest = certificate.subject, sha256(certificate.der)
        words = set(re.findall(r"[\w.]*\w", subject.upper()))
        name = _plain(subject)
        if party.upper() in words or name in map(_plain, self._names.get(party, ())):
            return ""
        others = ({*self._names, *OPERATORS.values()} | self._filed_parties) - {party}
        if subject.strip().upper() in {code.upper() for code in others}:
            return tr(
                "the certificate filed for {party} is that of {subject}",
                party=party,
                subject=subject,
            )
        if party in self._accepted:
            return ""
        owners = {code for code in others if code.upper() in words}
        owners |= {code for code, names in self._names.items() if name in map(_plain, names)}
        owners |= {each.party for each in self._used if each.sha256 == digest}
        owners |= self._holders.get(certificate.der, set())
        if _PARTICIPANT_CODE.fullmatch(subject):
            owners.add(subject)
        was_accepted = any(each.party == party and each.sha256 == digest for each in self._used)
        if owners <= {party} or was_accepted:
            return ""
        return tr(
            "the certificate filed for {party}, «{subject}», seems to be that of"
            " {owners}; if it is right, give --accept-certificate {party}",
            party=party,
            subject=subject,
            owners=", ".join(sorted(owners - {party})),
        )

    @cached_property
    def _filed_parties(self) -> set[str]:
        return {file.stem for file in self._keys.folder.iterdir()}

    @cached_property
    def _holders(self) -> dict[bytes, set[str]]:
        """The parties for which each certificate is filed."""
        holders: dict[bytes, set[str]] = {}
        for party in self._names:
            with suppress(DocumentFault):
                holders.setdefault(self._keys.certificate(party).der, set()).add(party)
        return holders


def _plain(name: str) -> str:
    """A name without its case, spaces and quotes."""
    return "".join(filter(str.isalnum, name.casefold()))
