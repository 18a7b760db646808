"""The one interface to cryptography. `engine` and `external` are its back ends."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple, Protocol

from ...language import tr_constant
from .structures import Certificate

CHANGED = tr_constant("it has changed since signing, or its signature has")


class Chain(NamedTuple):
    """A signer's certificate, and the certificates from which its chain may be built."""

    signer: Certificate
    others: tuple[Certificate, ...]
    """Those that the signature carries. They are not trusted in themselves."""
    roots: tuple[Certificate, ...]


class Provider(Protocol):
    """Signs, verifies, encrypts and decrypts.

    A fault of one document or key is a DocumentFault. A provider that cannot work at all raises
    another OremError. To verify a document, use `Verifier(ca, crl, provider=provider).verify`,
    which calls the two `_fault` methods and judges dates and purpose too.
    """

    def sign(self, content: bytes, sender: str) -> bytes:
        """A detached CMS signature by the party with this code, as DER, PEM or base64."""
        ...

    def encrypt(self, content: bytes, certificate: bytes) -> bytes:
        """The content in a DER envelope that only the owner of the certificate can decrypt.

        `certificate` is DER, as in `KeyFolder.certificate(party).der`. No private key is needed.
        """
        ...

    def decrypt(self, envelope: bytes) -> bytes:
        """The content of a CMS envelope, which is given as it came: DER, PEM or base64.

        The provider finds the key itself. Raises DocumentFault if the bytes are no envelope
        (`structures.is_envelope` tells), or if it is for none of the user's keys.
        """
        ...

    def signature_fault(self, signature: bytes, content: bytes | None) -> str:
        """Why a DER signature does not fit the content, or an empty string if it does.

        With None, it is the content that the signature carries. Trust is not judged.
        """
        ...

    def chain_fault(
        self, chain: Chain, *, moment: datetime | None = None, lists: Sequence[bytes] = ()
    ) -> str:
        """Why the signer's certificate does not lead to a root, or an empty string if it does.

        With `moment`, every certificate of the chain must then be in date. With `lists` (CRLs
        in DER), one must be by the signer's issuer; if it is on it, the answer holds "revoked"
        in English.
        """
        ...
