"""What certificates, signatures and envelopes say. Nothing here tells whether it is true."""

import base64
import re
from collections.abc import Generator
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
_ARMOURED = re.compile(rb"-----BEGIN ([A-Z0-9 ]+)-----([^-]*)-----END \1-----")


class Certificate(NamedTuple):
    der: bytes
    subject: str
    identities: tuple[bytes, ...]
    """How CMS may name it: by issuer and number, or by its key."""
    valid_from: datetime
    valid_to: datetime
    oids: frozenset[str]
    """Its extended key usages and policies."""
    is_gost: bool
    may_sign: bool

    def out_of_date(self, moment: datetime) -> str:
        if self.valid_from <= moment <= self.valid_to:
            return ""
        return (
            f"the certificate of {self.subject} is in date only from"
            f" {self.valid_from:%Y-%m-%d %H:%M} to {self.valid_to:%Y-%m-%d %H:%M} UTC"
        )

    def lacks(self, oid: str | None) -> str:
        if oid is None or oid in self.oids:
            return ""
        return f"the certificate of {self.subject} does not carry the OID {oid}"

    def not_gost(self) -> str:
        return "" if self.is_gost else f"the key of {self.subject} is not GOST R 34.10-2012"


class Signature(NamedTuple):
    der: bytes
    signers: tuple[Certificate, ...]
    others: tuple[Certificate, ...]
    signed_at: datetime | None
    """By the signer's own clock."""
    content: bytes | None


def der_blocks(data: bytes, label: bytes = b"") -> list[bytes]:
    """From DER, PEM or bare base64, however a text editor saved them."""
    if data[:1] == b"\x30" and data[1:2] >= b"\x80":
        return [data]
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        data = data.decode("utf-16").encode()
    blocks = [body for name, body in _ARMOURED.findall(data) if label in name]
    texts = blocks or [data.removeprefix(b"\xef\xbb\xbf")]
    return [base64.b64decode(b"".join(text.split()), validate=True) for text in texts]


def pem(der: bytes, label: str = "CERTIFICATE") -> bytes:
    body = base64.encodebytes(der).decode()
    return f"-----BEGIN {label}-----\n{body}-----END {label}-----\n".encode()


def read_certificates(file: Path) -> list[Certificate]:
    with _parsing(f"{file} is not a certificate"):
        return [_certificate(der) for der in der_blocks(_small(file), b"CERTIFICATE")]


def read_revocation_lists(file: Path) -> dict[bytes, datetime | None]:
    """Each list, and the time by which its successor is due."""
    with _parsing(f"{file} is not a certificate revocation list"):
        lists: Any = [crl.CertificateList.load(der) for der in der_blocks(_small(file), b"CRL")]
        return {each.dump(): each["tbs_cert_list"]["next_update"].native for each in lists}


def read_signature(data: bytes) -> Signature:
    with _parsing("the signature is not CMS in DER, PEM or base64"):
        (der,) = der_blocks(data)
        signed = _content(der, "signed_data")
        carried = [_certificate(each.chosen.dump()) for each in signed["certificates"] or ()]
        named = [_identity(signer["sid"]) for signer in signed["signer_infos"]]
        signers = [c for name in named for c in carried if name in c.identities]
        times = [
            attribute["values"][0].native
            for signer in signed["signer_infos"]
            for attribute in signer["signed_attrs"] or ()
            if attribute["type"].native == "signing_time"
        ]
        content = signed["encap_content_info"]["content"]
        inside = None if content.native is None else bytes(content)
    if not named or not all(any(name in c.identities for c in signers) for name in named):
        raise DocumentFault("the signature does not carry its signer's certificate")
    others = tuple(each for each in carried if each not in signers)
    return Signature(der, tuple(signers), others, min(times, default=None), inside)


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
    by_number = body["issuer"].dump() + body["serial_number"].dump()
    return Certificate(
        der=der,
        subject=str(parsed.subject.native.get("common_name") or parsed.subject.human_friendly),
        identities=tuple(filter(None, [by_number, parsed.key_identifier])),
        valid_from=parsed.not_valid_before,
        valid_to=parsed.not_valid_after,
        oids=frozenset(oids),
        is_gost=key[0][0].dotted in GOST_2012_KEYS,
        may_sign=usage is None or bool({"digital_signature", "non_repudiation"} & usage.native),
    )


def _small(file: Path) -> bytes:
    if file.stat().st_size > MAX_CERTIFICATE_BYTES:
        raise ValueError(file)
    return file.read_bytes()


@contextmanager
def _parsing(failure: str) -> Generator[None]:
    """The parser is lazy, so damage shows wherever a part is first touched."""
    try:
        yield
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise DocumentFault(failure) from None
