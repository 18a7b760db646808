"""Parsing certificates, signatures and envelopes. Nothing is verified here."""

# asn1crypto carries no types. Its values leave this module only in typed records.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false
# pyright: reportUnknownArgumentType=false

import base64
import codecs
import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from asn1crypto import cms, core, crl, x509

from ..errors import DocumentFault

GOST_2012_KEYS = ("1.2.643.7.1.1.1.1", "1.2.643.7.1.1.1.2")
GOST_28147 = "1.2.643.2.2.21"
MAX_CERTIFICATE_BYTES = 64 * 2**20
_PEM_BLOCK = re.compile(rb"-----BEGIN ([A-Z0-9 ]+)-----([^-]*)-----END \1-----")


class Certificate(NamedTuple):
    der: bytes
    subject: str
    identities: tuple[bytes, ...]
    """The ways a signature or envelope may refer to it: by issuer and number, or by key id."""
    valid_from: datetime
    valid_to: datetime
    oids: frozenset[str]
    """Its extended key usages and policies."""
    is_gost: bool
    may_sign: bool

    def out_of_date(self, moment: datetime) -> str:
        """Why it is not in date at this moment, or an empty string if it is."""
        if self.valid_from <= moment <= self.valid_to:
            return ""
        return (
            f"the certificate of {self.subject} is in date only from"
            f" {self.valid_from:%Y-%m-%d %H:%M} to {self.valid_to:%Y-%m-%d %H:%M} UTC"
        )

    def lacks(self, oid: str | None) -> str:
        """The fault if it does not carry this OID, or else an empty string."""
        if oid is None or oid in self.oids:
            return ""
        return f"the certificate of {self.subject} does not carry the OID {oid}"

    def not_gost(self) -> str:
        """The fault if its key is not GOST R 34.10-2012, or else an empty string."""
        return "" if self.is_gost else f"the key of {self.subject} is not GOST R 34.10-2012"


class Signature(NamedTuple):
    der: bytes
    signers: tuple[Certificate, ...]
    others: tuple[Certificate, ...]
    """The other certificates that it carries, such as intermediate authorities'."""
    signed_at: datetime | None
    """The time by the signer's own clock, which proves nothing."""
    content: bytes | None
    """The document, if the signature carries it. None for a detached signature."""


def der_blocks(data: bytes, label: bytes = b"") -> list[bytes]:
    """The DER structures in a file of DER, PEM or bare base64, in UTF-8 or UTF-16.

    Of PEM blocks, only those whose name holds `label` are taken.
    """
    is_der = data[:1] == b"\x30" and data[1:2] >= b"\x80"  # A SEQUENCE of 128 bytes or more.
    if is_der:
        return [data]
    if data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        data = data.decode("utf-16").encode()
    blocks = [body for name, body in _PEM_BLOCK.findall(data) if label in name]
    texts = blocks or [data.removeprefix(codecs.BOM_UTF8)]
    return [base64.b64decode(b"".join(text.split()), validate=True) for text in texts]


def pem(der: bytes, label: str = "CERTIFICATE") -> bytes:
    body = base64.encodebytes(der).decode()
    return f"-----BEGIN {label}-----\n{body}-----END {label}-----\n".encode()


def bundle(certificates: Iterable[Certificate]) -> bytes:
    """The certificates as one PEM file."""
    return b"".join(pem(each.der) for each in certificates)


def read_certificates(file: Path) -> list[Certificate]:
    with _parsing(f"{file} is not a certificate"):
        return [_certificate(der) for der in der_blocks(_read_limited(file), b"CERTIFICATE")]


def read_revocation_lists(file: Path) -> dict[bytes, datetime | None]:
    """Each revocation list of a file, in DER, with the time by which its successor is due."""
    with _parsing(f"{file} is not a certificate revocation list"):
        lists: Any = [
            crl.CertificateList.load(der) for der in der_blocks(_read_limited(file), b"CRL")
        ]
        return {each.dump(): each["tbs_cert_list"]["next_update"].native for each in lists}


def read_signature(data: bytes) -> Signature:
    """A CMS signature, from DER, PEM or base64."""
    with _parsing("the signature is not CMS in DER, PEM or base64"):
        (der,) = der_blocks(data)
        signed = _content(der, "signed_data")
        carried = [_certificate(each.chosen.dump()) for each in signed["certificates"] or ()]
        signer_ids = [_identity(signer["sid"]) for signer in signed["signer_infos"]]
        signed_at = min(_signing_times(signed), default=None)
        content = signed["encap_content_info"]["content"]
        inner_content = None if content.native is None else bytes(content)
    signers = _signers(signer_ids, carried)
    return Signature(
        der=der,
        signers=signers,
        others=tuple(each for each in carried if each not in signers),
        signed_at=signed_at,
        content=inner_content,
    )


def is_envelope(data: bytes) -> bool:
    """Whether the bytes are a CMS envelope in DER, PEM or base64, whatever its cipher."""
    try:
        with _parsing("not an envelope"):
            (der,) = der_blocks(data)
            _content(der, "enveloped_data")
    except DocumentFault:
        return False
    return True


def read_envelope(data: bytes) -> tuple[bytes, set[bytes]]:
    """The envelope as DER, and the identities of the certificates that it is for."""
    with _parsing("the envelope is not CMS in DER, PEM or base64"):
        (der,) = der_blocks(data)
        envelope = _content(der, "enveloped_data")
        cipher = envelope["encrypted_content_info"]["content_encryption_algorithm"]["algorithm"]
        recipients = {
            _identity(each.chosen["rid"])
            for each in envelope["recipient_infos"]
            if each.name == "ktri"
        }
    if cipher.dotted != GOST_28147:
        raise DocumentFault(f"the envelope's cipher is {cipher.dotted}, not GOST 28147-89")
    return der, recipients


def _signers(signer_ids: list[bytes], carried: list[Certificate]) -> tuple[Certificate, ...]:
    """The signers' certificates among those carried. There must be one for every signer."""
    missing = DocumentFault("the signature does not carry its signer's certificate")
    if not signer_ids:
        raise missing
    signers: list[Certificate] = []
    for signer_id in signer_ids:
        found = [each for each in carried if signer_id in each.identities]
        if not found:
            raise missing
        signers += found
    return tuple(signers)


def _signing_times(signed: Any) -> Iterator[datetime]:
    for signer in signed["signer_infos"]:
        for attribute in signer["signed_attrs"] or ():
            if attribute["type"].native == "signing_time":
                yield attribute["values"][0].native


def _content(der: bytes, kind: str) -> Any:
    info: Any = cms.ContentInfo.load(der)
    if info["content_type"].native != kind:
        raise ValueError(kind)
    return info["content"]


def _identity(name: Any) -> bytes:
    if name.name == "issuer_and_serial_number":
        return name.chosen["issuer"].dump() + name.chosen["serial_number"].dump()
    return name.chosen.native


@lru_cache(maxsize=4096)
def _certificate(der: bytes) -> Certificate:
    parsed: Any = x509.Certificate.load(der)
    body, usage = parsed["tbs_certificate"], parsed.key_usage_value
    oids = [oid.dotted for oid in parsed.extended_key_usage_value or ()]
    oids += [p["policy_identifier"].dotted for p in parsed.certificate_policies_value or ()]
    # The library would try to parse the key, and knows no GOST keys.
    key: Any = core.Sequence.load(body["subject_public_key_info"].dump())
    key_algorithm = key[0][0].dotted
    by_number = body["issuer"].dump() + body["serial_number"].dump()
    return Certificate(
        der=der,
        subject=str(parsed.subject.native.get("common_name") or parsed.subject.human_friendly),
        identities=tuple(filter(None, [by_number, parsed.key_identifier])),
        valid_from=parsed.not_valid_before,
        valid_to=parsed.not_valid_after,
        oids=frozenset(oids),
        is_gost=key_algorithm in GOST_2012_KEYS,
        may_sign=usage is None or bool({"digital_signature", "non_repudiation"} & usage.native),
    )


def _read_limited(file: Path) -> bytes:
    if file.stat().st_size > MAX_CERTIFICATE_BYTES:
        raise ValueError(file)
    return file.read_bytes()


@contextmanager
def _parsing(failure: str) -> Generator[None]:
    """Turns the parser's errors into one fault. It is lazy, so any access may raise them."""
    try:
        yield
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise DocumentFault(failure) from None
