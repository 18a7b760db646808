"""Putting CMS signatures together from parts. What was signed is copied byte for byte."""

# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false
# pyright: reportUnknownArgumentType=false

from collections.abc import Iterable
from typing import Any

from asn1crypto import cms, core, parser

from ...language import tr
from ..errors import DocumentFault
from .structures import Certificate, Issued, Signature, identity_of, parsing

_DATA, _SIGNED_DATA = "1.2.840.113549.1.7.1", "1.2.840.113549.1.7.2"
_VERSION_1 = b"\x02\x01\x01"
# For each algorithm with which a certificate is signed, those of its digest and of its key.
_ALGORITHMS = {
    "1.2.643.7.1.1.3.2": ("1.2.643.7.1.1.2.2", "1.2.643.7.1.1.1.1"),
    "1.2.643.7.1.1.3.3": ("1.2.643.7.1.1.2.3", "1.2.643.7.1.1.1.2"),
    "1.2.643.2.2.3": ("1.2.643.2.2.9", "1.2.643.2.2.19"),
}


def with_certificates(signature: Signature, certificates: Iterable[Certificate]) -> bytes:
    """The signature in DER, carrying these certificates too. CMS does not sign that list."""
    carried = {each.der for each in (*signature.signers, *signature.others)}
    added = {each.der for each in certificates} - carried
    if not added:
        return signature.der
    with parsing(tr("the signature is not CMS")):
        signed = _signed_data(signature)
        return _content_info(
            signed["version"].dump(),
            signed["digest_algorithms"].dump(),
            signed["encap_content_info"].dump(),
            _tagged(*sorted(carried | added)),
            signed["crls"].dump(),
            signed["signer_infos"].dump(),
        )


def single_signatures(signature: Signature) -> list[tuple[Certificate, bytes]]:
    """For each signer, its certificate and a detached signature that is by it alone."""
    with parsing(tr("the signature is not CMS")):
        signed = _signed_data(signature)
        head = (
            signed["version"].dump(),
            signed["digest_algorithms"].dump(),
            _sequence(signed["encap_content_info"]["content_type"].dump()),
        )
        return [
            (signer, _content_info(*head, _tagged(signer.der), _set(info.dump())))
            for info in signed["signer_infos"]
            for signer in dict.fromkeys(signature.signers)
            if identity_of(info["sid"]) in signer.identities
        ]


def as_signature(issued: Issued, issuer: Certificate) -> bytes:
    """An issuer's signature on a certificate or CRL, as a detached CMS signature of its body.

    With no signed attributes, CMS signs the content itself, just as X.509 does (RFC 5652, 5.4).
    So a program that can verify a document can verify a link of a chain.
    """
    if issued.algorithm not in _ALGORITHMS:
        raise DocumentFault(tr("the algorithm {algorithm} is not GOST", algorithm=issued.algorithm))
    digest, key = (_sequence(_oid(each), b"\x05\x00") for each in _ALGORITHMS[issued.algorithm])
    by_number = _sequence(issuer.identities[0])
    signer = _sequence(_VERSION_1, by_number, digest, key, parser.emit(0, 0, 4, issued.signature))
    return _content_info(
        _VERSION_1, _set(digest), _sequence(_oid(_DATA)), _tagged(issuer.der), _set(signer)
    )


def _signed_data(signature: Signature) -> Any:
    info: Any = cms.ContentInfo.load(signature.der)
    return info["content"]


def _content_info(*fields: bytes) -> bytes:
    return _sequence(_oid(_SIGNED_DATA), _tagged(_sequence(*fields)))


def _oid(dotted: str) -> bytes:
    oid: Any = core.ObjectIdentifier(dotted)
    return oid.dump()


def _sequence(*parts: bytes) -> bytes:
    return parser.emit(0, 1, 16, b"".join(parts))


def _set(*parts: bytes) -> bytes:
    return parser.emit(0, 1, 17, b"".join(parts))


def _tagged(*parts: bytes) -> bytes:
    """The parts under the tag [0]."""
    return parser.emit(2, 1, 0, b"".join(parts))
