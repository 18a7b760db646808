"""Parsing certificates, signatures and envelopes. Nothing is verified here."""

# asn1crypto carries no types. Its values leave this module only in typed records.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false
# pyright: reportUnknownArgumentType=false

import base64
import codecs
import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from asn1crypto import cms, core, crl, parser, x509

from ...language import tr
from ..errors import DocumentFault
from ..foreign_words import with_meaning

GOST_2012_KEYS = ("1.2.643.7.1.1.1.1", "1.2.643.7.1.1.1.2")
GOST_28147 = "1.2.643.2.2.21"
MAX_CERTIFICATE_BYTES = 64 * 2**20
_SIGNING_CERTIFICATE = {"1.2.840.113549.1.9.16.2.12", "1.2.840.113549.1.9.16.2.47"}
_CONTENT_TYPE_AND_DIGEST = {"1.2.840.113549.1.9.3", "1.2.840.113549.1.9.4"}
_JUDGED_EXTENSIONS = {
    "basic_constraints",
    "certificate_policies",
    "crl_distribution_points",
    "extended_key_usage",
    "key_usage",
    "private_key_usage_period",
    "subject_alt_name",
}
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
    key_from: datetime | None = None
    key_to: datetime | None = None
    """The period in which its private key may sign (privateKeyUsagePeriod), if it states one."""
    subject_name: bytes = b""
    issuer_name: bytes = b""
    serial_number: int = 0
    may_issue: bool = False
    may_revoke: bool = False
    path_length: int | None = None
    unjudged: tuple[str, ...] = ()
    """Its extensions that restrict it in ways that only a full validator of chains knows."""

    @property
    def is_self_issued(self) -> bool:
        return self.subject_name == self.issuer_name

    def key_out_of_use(self, moment: datetime) -> str:
        """Why its private key may not sign at this moment, or an empty string if it may."""
        if self.key_from and moment < self.key_from:
            return tr(
                "the usage period of the private key of {subject} begins on"
                " {key_from:%Y-%m-%d %H:%M} UTC",
                subject=self.subject,
                key_from=self.key_from,
            )
        if self.key_to and moment > self.key_to:
            return tr(
                "the usage period of the private key of {subject} ended on {key_to:%Y-%m-%d"
                " %H:%M} UTC",
                subject=self.subject,
                key_to=self.key_to,
            )
        return ""

    def out_of_date(self, moment: datetime) -> str:
        """Why it is not in date at this moment, or an empty string if it is."""
        if self.valid_from <= moment <= self.valid_to:
            return ""
        term = tr(
            "the certificate of {subject} is in date only from {valid_from:%Y-%m-%d"
            " %H:%M} to {valid_to:%Y-%m-%d %H:%M} UTC",
            subject=self.subject,
            valid_from=self.valid_from,
            valid_to=self.valid_to,
        )
        if moment > self.valid_to:
            return with_meaning(term, tr("a certificate has expired"))
        return with_meaning(term, tr("a certificate is not in date yet"))

    def lacks(self, oid: str | None) -> str:
        """The fault if it does not carry this OID, or else an empty string."""
        if not oid or oid in self.oids:
            return ""
        return tr(
            "the certificate of {subject} does not carry the OID {oid}",
            subject=self.subject,
            oid=oid,
        )

    def not_gost(self) -> str:
        """The fault if its key is not GOST R 34.10-2012, or else an empty string."""
        return (
            ""
            if self.is_gost
            else tr("the key of {subject} is not GOST R 34.10-2012", subject=self.subject)
        )


class Signature(NamedTuple):
    der: bytes
    signers: tuple[Certificate, ...]
    others: tuple[Certificate, ...]
    """The other certificates that it carries, such as intermediate authorities'."""
    signed_at: datetime | None
    """The time by the signer's own clock, which proves nothing."""
    content: bytes | None
    """The document, if the signature carries it. None for a detached signature."""
    has_attributes: bool = False
    """Whether each signer signed the attributes of the content's type and digest."""
    names_certificate: bool = False
    """Whether each signer signed the attribute that names its certificate, as CAdES-BES asks."""
    stated_times: tuple[tuple[bytes, datetime], ...] = ()
    """Each signer's identity, with the time that it states."""

    def time_stated_by(self, signer: Certificate) -> datetime | None:
        return next((time for who, time in self.stated_times if who in signer.identities), None)


class Envelope(NamedTuple):
    der: bytes
    recipients: set[bytes]
    """The identities of the certificates that it is for."""
    cipher: str


class Issued(NamedTuple):
    """What an authority signed in a certificate or CRL, and its signature."""

    body: bytes
    algorithm: str
    signature: bytes


class Revocations(NamedTuple):
    issued: Issued
    issuer_name: bytes
    serial_numbers: frozenset[int]
    is_whole: bool
    """False if a critical extension may make it a part of the issuer's list, or a supplement."""


def der_blocks(data: bytes, label: bytes | tuple[bytes, ...] = b"") -> list[bytes]:
    """The DER structures in a file of DER, PEM or bare base64, in UTF-8 or UTF-16.

    Of PEM blocks, only those whose name holds `label`, or one of several, are taken.
    """
    is_der = data[:1] == b"\x30" and data[1:2] >= b"\x80"  # A SEQUENCE of 128 bytes or more.
    if is_der:
        return [data]
    if data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        data = data.decode("utf-16").encode()
    labels = [label] if isinstance(label, bytes) else label
    blocks = [body for name, body in _PEM_BLOCK.findall(data) if any(x in name for x in labels)]
    texts = blocks or [data.removeprefix(codecs.BOM_UTF8)]
    return [base64.b64decode(b"".join(text.split()), validate=True) for text in texts]


def pem(der: bytes, label: str = "CERTIFICATE") -> bytes:
    body = base64.encodebytes(der).decode()
    return f"-----BEGIN {label}-----\n{body}-----END {label}-----\n".encode()


def bundle(certificates: Iterable[Certificate]) -> bytes:
    """The certificates as one PEM file."""
    return b"".join(pem(each.der) for each in certificates)


def read_certificate(der: bytes) -> Certificate:
    with parsing(tr("it is not a certificate")):
        return _certificate(der)


def read_certificates(file: Path) -> list[Certificate]:
    """The certificates of a file, at least one: DER, PEM or base64, bare or in PKCS #7 (.p7b)."""
    with parsing(tr("{file} is not a certificate", file=file)):
        blocks = der_blocks(_read_limited(file), (b"CERTIFICATE", b"PKCS7", b"CMS"))
        found = [_certificate(der) for block in blocks for der in _unbundled(block)]
    if not found:
        raise DocumentFault(tr("{file} is not a certificate, and holds none", file=file))
    return found


def _unbundled(block: bytes) -> Iterator[bytes]:
    """The certificates in DER structures that follow one another."""
    while block[:1] == b"\x30":
        size: int = parser.peek(block)
        der, block = block[:size], block[size:]
        parts: Any = parser.parse(der)
        if parts[4][:1] != b"\x06":  # PKCS #7 begins with an OID, and a certificate does not.
            yield der
            continue
        signed = _content(der, "signed_data")
        if len(signed["signer_infos"]):
            raise ValueError("a signature must not vouch for itself")  # For programmers.
        yield from (each.chosen.dump() for each in signed["certificates"] or ())


def read_issued(certificate: bytes) -> Issued:
    with parsing(tr("it is not a certificate")):
        parsed: Any = x509.Certificate.load(certificate)
        return Issued(
            body=parsed["tbs_certificate"].dump(),
            algorithm=parsed["signature_algorithm"]["algorithm"].dotted,
            signature=parsed["signature_value"].native,
        )


@lru_cache(maxsize=64)
def read_revocations(der: bytes) -> Revocations:
    with parsing(tr("it is not a certificate revocation list")):
        parsed: Any = crl.CertificateList.load(der)
        body = parsed["tbs_cert_list"]
        issued = Issued(
            body=body.dump(),
            algorithm=parsed["signature_algorithm"]["algorithm"].dotted,
            signature=parsed["signature"].native,
        )
        entries: Any = body["revoked_certificates"] or ()
        return Revocations(
            issued=issued,
            issuer_name=body["issuer"].dump(),
            serial_numbers=frozenset(each["user_certificate"].native for each in entries),
            is_whole=not parsed.critical_extensions,
        )


def read_revocation_lists(file: Path) -> dict[bytes, datetime | None]:
    """Each revocation list of a file, in DER, with the time by which its successor is due."""
    with parsing(tr("{file} is not a certificate revocation list", file=file)):
        lists: Any = [
            crl.CertificateList.load(der) for der in der_blocks(_read_limited(file), b"CRL")
        ]
        return {each.dump(): each["tbs_cert_list"]["next_update"].native for each in lists}


def read_signature(data: bytes) -> Signature:
    """A CMS signature, from DER, PEM or base64."""
    with parsing(tr("the signature is not CMS in DER, PEM or base64")):
        (der,) = der_blocks(data)
        signed = _content(der, "signed_data")
        carried = [_certificate(each.chosen.dump()) for each in signed["certificates"] or ()]
        signer_ids = [identity_of(signer["sid"]) for signer in signed["signer_infos"]]
        times = tuple(_signing_times(signed))
        signed_at = min((time for _, time in times), default=None)
        attributes = [
            {attribute["type"].dotted for attribute in signer["signed_attrs"] or ()}
            for signer in signed["signer_infos"]
        ]
        content = signed["encap_content_info"]["content"]
        inner_content = None if content.native is None else bytes(content)
    signers = _signers(signer_ids, carried)
    return Signature(
        der=der,
        signers=signers,
        others=tuple(each for each in carried if each not in signers),
        signed_at=signed_at,
        content=inner_content,
        has_attributes=all(each >= _CONTENT_TYPE_AND_DIGEST for each in attributes),
        names_certificate=all(each & _SIGNING_CERTIFICATE for each in attributes),
        stated_times=times,
    )


def is_envelope(data: bytes) -> bool:
    """Whether the bytes are a CMS envelope in DER, PEM or base64, whatever its cipher."""
    try:
        with parsing(tr("the envelope is not CMS in DER, PEM or base64")):
            (der,) = der_blocks(data)
            _content(der, "enveloped_data")
    except DocumentFault:
        return False
    return True


def parse_envelope(data: bytes) -> Envelope:
    with parsing(tr("the envelope is not CMS in DER, PEM or base64")):
        (der,) = der_blocks(data)
        envelope = _content(der, "enveloped_data")
        cipher = envelope["encrypted_content_info"]["content_encryption_algorithm"]["algorithm"]
        return Envelope(der=der, recipients=set(_recipients(envelope)), cipher=cipher.dotted)


def read_envelope(data: bytes) -> tuple[bytes, set[bytes]]:
    """An envelope that the engine can open, as DER, and the identities that it is for."""
    envelope = parse_envelope(data)
    if envelope.cipher != GOST_28147:
        raise DocumentFault(
            tr("the envelope's cipher is {cipher}, not GOST 28147-89", cipher=envelope.cipher)
        )
    return envelope.der, envelope.recipients


def _recipients(envelope: Any) -> Iterator[bytes]:
    for each in envelope["recipient_infos"]:
        if each.name == "ktri":
            yield identity_of(each.chosen["rid"])
        elif each.name == "kari":
            yield from (identity_of(key["rid"]) for key in each.chosen["recipient_encrypted_keys"])


def _aware(moment: Any) -> datetime:
    """A time that can be compared. DER requires a zone; one that lacks it is taken as UTC."""
    if not isinstance(moment, datetime):
        raise TypeError(moment)
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def _signers(signer_ids: list[bytes], carried: list[Certificate]) -> tuple[Certificate, ...]:
    """The signers' certificates among those carried. There must be one for every signer."""
    missing = DocumentFault(tr("the signature does not carry its signer's certificate"))
    if not signer_ids:
        raise missing
    signers: list[Certificate] = []
    for signer_id in signer_ids:
        found = [each for each in carried if signer_id in each.identities]
        if not found:
            raise missing
        signers += found
    return tuple(signers)


def _signing_times(signed: Any) -> Iterator[tuple[bytes, datetime]]:
    for signer in signed["signer_infos"]:
        for attribute in signer["signed_attrs"] or ():
            if attribute["type"].native == "signing_time":
                yield identity_of(signer["sid"]), _aware(attribute["values"][0].native)


def _content(der: bytes, kind: str) -> Any:
    info: Any = cms.ContentInfo.load(der)
    if info["content_type"].native != kind:
        raise ValueError(kind)
    return info["content"]


def identity_of(name: Any) -> bytes:
    if name.name == "issuer_and_serial_number":
        return name.chosen["issuer"].dump() + name.chosen["serial_number"].dump()
    if name.name == "r_key_id":
        return name.chosen["subject_key_identifier"].native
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
    period: Any = parsed.private_key_usage_period_value
    limits: Any = {} if period is None else period.native
    key_from, key_to = limits.get("not_before"), limits.get("not_after")
    unjudged: set[str] = set(parsed.critical_extensions) - _JUDGED_EXTENSIONS
    if parsed.name_constraints_value is not None:
        unjudged.add("name_constraints")
    return Certificate(
        der=der,
        subject=str(parsed.subject.native.get("common_name") or parsed.subject.human_friendly),
        identities=tuple(filter(None, [by_number, parsed.key_identifier])),
        valid_from=parsed.not_valid_before,
        valid_to=parsed.not_valid_after,
        oids=frozenset(oids),
        is_gost=key_algorithm in GOST_2012_KEYS,
        may_sign=usage is None or bool({"digital_signature", "non_repudiation"} & usage.native),
        key_from=_aware(key_from) if key_from else None,
        key_to=_aware(key_to) if key_to else None,
        subject_name=body["subject"].dump(),
        issuer_name=body["issuer"].dump(),
        serial_number=parsed.serial_number,
        may_issue=bool(parsed.ca) and (usage is None or "key_cert_sign" in usage.native),
        may_revoke=usage is None or "crl_sign" in usage.native,
        path_length=parsed.max_path_length,
        unjudged=tuple(sorted(unjudged)),
    )


def _read_limited(file: Path) -> bytes:
    if file.stat().st_size > MAX_CERTIFICATE_BYTES:
        raise ValueError(file)
    return file.read_bytes()


@contextmanager
def parsing(failure: str) -> Generator[None]:
    """Turns the parser's errors into one fault. It is lazy, so any access may raise them."""
    try:
        yield
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise DocumentFault(failure) from None
