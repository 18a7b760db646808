"""Signing a month, and sending it after a preview."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ... import OremError, archive_extract, demo_keys, dispatch, sign
from ...exchange.dispatching import Dispatched, Sent
from ...exchange.signing import Signed
from ...inquiry.contract_list import party_names
from ..folder import WorkFolder, fingerprint

EXTRACTED = "extracted"


class Plan(NamedTuple):
    """How a month is to be sent."""

    month: str
    smtp: str | None
    reissue: bool
    tell_withdrawn: bool
    accept_certificates: str


@dataclass(frozen=True)
class KeysMade:
    month: str
    pairs: int


@dataclass(frozen=True)
class MonthSigned:
    month: str
    signed: Signed


@dataclass(frozen=True)
class Delivery:
    """What was sent, or in a preview what would be."""

    plan: Plan
    done: Dispatched
    by_recipient: Mapping[str, Sequence[Sent]]
    names: Mapping[str, str]
    fingerprint: str | None
    """Of all that a preview rests on; None if the documents have gone."""


@dataclass(frozen=True)
class Extracted:
    files: int


def make_trial_keys(home: WorkFolder, month: str) -> KeysMade:
    files = demo_keys(home.keys, home.out(month), own_forms=home.own_forms)
    return KeysMade(month=month, pairs=len(files) // 2)  # A key and its certificate.


def sign_month(
    home: WorkFolder, month: str, senders: Sequence[str], again: bool, passphrase: str
) -> MonthSigned:
    signed = sign(
        home.out(month),
        home.keys,
        senders=senders,
        again=again,
        passphrase=(lambda _: passphrase) if passphrase else None,
        own_forms=home.own_forms,
        provider=home.provider,
    )
    return MonthSigned(month=month, signed=signed)


def preview(home: WorkFolder, plan: Plan) -> Delivery:
    return _delivery(home, plan, _fingerprint(home, plan))


def send(home: WorkFolder, plan: Plan, previewed: str, user: str, password: str) -> Delivery:
    if _fingerprint(home, plan) != previewed:
        raise OremError(
            "После просмотра изменились документы, подписи, ключи или архив. Ничего не отправлено:"
            " посмотрите список заново."
        )
    if user:  # Only for this job's process.
        os.environ.update(OREM_SMTP_USER=user, OREM_SMTP_PASSWORD=password)
    return _delivery(home, plan, preview_of=None)


def extract_found(home: WorkFolder, search: Mapping[str, str], folder: Path) -> Extracted:
    return Extracted(files=len(archive_extract(home.archive, folder / EXTRACTED, **search)))


def _fingerprint(home: WorkFolder, plan: Plan) -> str:
    return fingerprint(home.out(plan.month), home.keys, home.archive, home.provider, home.own_forms)


def _delivery(home: WorkFolder, plan: Plan, preview_of: str | None) -> Delivery:
    out = home.out(plan.month)
    done = dispatch(
        out,
        home.keys,
        home.archive,
        smtp=plan.smtp,
        smtp_ca=home.mail_authority,
        portal=home.inside("sent", "portal"),
        outbox=home.inside("sent", "outbox"),
        handover=home.inside("sent", "handover"),
        crl=home.revocation_lists,
        reissue=plan.reissue,
        dry_run=preview_of is not None,
        own_forms=home.own_forms,
        provider=home.provider,
        tell_withdrawn=plan.tell_withdrawn,
        accept_certificates=plan.accept_certificates,
    )
    by_recipient: dict[str, list[Sent]] = {}
    for sent in sorted(done.sent, key=lambda sent: sent.entry.path):
        by_recipient.setdefault(sent.entry.recipient, []).append(sent)
    return Delivery(
        plan=plan,
        done=done,
        by_recipient=by_recipient,
        names=party_names(out),
        fingerprint=preview_of,
    )
