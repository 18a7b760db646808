"""`orem keys`, `orem sign` and `orem verify`."""

import getpass
import os
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from ...language import joined, tr, tr_plural
from .. import api_signing as api
from ..terminal import can_ask, print_json, printable, warn
from ..wording import documents_counted
from . import AddParser, add_command, add_list, add_own_forms, add_provider

if TYPE_CHECKING:
    from ...edo.crypto.verification import Verdict

MOST_LISTED = 30  # With more documents than this, only those that fail are listed.


def register(add_parser: AddParser) -> None:
    keys = add_parser("keys", help=tr("make trial keys")).add_subparsers(required=True)
    demo = add_command(keys.add_parser, "demo", tr("make trial keys for a folder's parties"), _demo)
    demo.add_argument("keys", metavar=tr("KEYS"), help=tr("the folder to fill"))
    demo.add_argument(
        "--for", dest="folder", required=True, metavar=tr("DIR"), help=tr("a run's output")
    )

    sign = add_command(add_parser, "sign", tr("put a GOST signature beside each document"), _sign)
    sign.add_argument("folder", metavar=tr("DIR"))
    sign.add_argument(
        "--keys", metavar=tr("KEYS"), help=tr("a folder with <code>.pem and <code>.key")
    )
    about = tr(
        "your own signing program, with {{document}}, and perhaps {{signature}} and {{sender}}"
    )
    sign.add_argument("--command", dest="program", metavar=tr("COMMAND"), help=about)
    add_list(sign, "--sender", tr("CODES"), tr("only the documents of these senders"))
    sign.add_argument(
        "--again", action="store_true", help=tr("replace the signatures that are there")
    )

    verify = add_command(add_parser, "verify", tr("verify signatures"), _verify)
    verify.add_argument("path", metavar=tr("DIR"), help=tr("a folder, or one file"))
    verify.add_argument(
        "--ca", required=True, metavar=tr("FILE"), help=tr("the authorities you trust")
    )
    verify.add_argument("--crl", metavar=tr("FILE"), help=tr("their revocation lists"))
    verify.add_argument(
        "--on", metavar=tr("DATE"), help=tr("judge the dates as of this day, not now")
    )
    verify.add_argument("--json", action="store_true", help=tr("print the answers as JSON"))
    add_provider(sign)
    add_provider(verify)
    for parser in (demo, sign, verify):
        add_own_forms(parser)


def ask_passphrase(key: Path) -> str:
    """A key's passphrase: from the environment if it is set, or else asked at the terminal."""
    from ...edo.crypto.keys import PASSPHRASE_VARIABLE, passphrase_from_environment

    if PASSPHRASE_VARIABLE in os.environ or not can_ask():
        return passphrase_from_environment(key)
    return getpass.getpass(tr("Passphrase of {key}: ", key=key))


def verdict_data(path: str, verdict: "Verdict") -> dict[str, object]:
    """A verdict as `--json` prints it."""
    signed_at = verdict.signed_at.isoformat() if verdict.signed_at else None
    return {"path": path, "valid": verdict.valid, **asdict(verdict), "signed_at": signed_at}


def verdict_text(path: str, verdict: "Verdict") -> str:
    """A verdict as lines for the terminal."""
    if verdict.valid and not verdict.signed:
        return printable(tr("{file}: needs no signature", file=path))
    lines = [
        tr("{file}: valid", file=path) if verdict.valid else tr("{file}: NOT VALID", file=path)
    ]
    if verdict.signer:
        answers = [
            joined(": ", [question, tr("yes") if answer else tr("NO")])
            for question, answer in verdict.answers.items()
            if answer is not None
        ]
        lines.append(
            tr(
                "signed by {signer}; {answers}",
                signer=verdict.signer,
                answers=joined(", ", answers),
            )
        )
    return printable(joined("\n  ", [*lines, *verdict.problems]))


def _demo(options: Namespace) -> None:
    made = api.demo_keys(options.keys, options.folder, own_forms=options.own_forms)
    pairs = len(made) // 2  # Each is two files: a key and its certificate.
    print(
        tr_plural(
            "Made {count:,} trial key in {folder}. They have no legal force.",
            "Made {count:,} trial keys in {folder}. They have no legal force.",
            pairs,
            folder=options.keys,
        )
    )


def _sign(options: Namespace) -> None:
    done = api.sign(
        options.folder,
        options.keys,
        command=options.program,
        senders=options.sender,
        again=options.again,
        passphrase=ask_passphrase,
        own_forms=options.own_forms,
        provider=options.provider,
    )
    warn(done.warnings)
    parts = [
        tr_plural("Signed {count:,} document", "Signed {count:,} documents", len(done.signatures))
    ]
    if done.already:
        parts.append(tr("{number:,} signed already", number=done.already))
    if done.unsigned:
        parts.append(tr("no signature is needed for {number:,}", number=done.unsigned))
    print(joined("; ", parts) + ".")


def _verify(options: Namespace) -> int:
    verdicts = api.verify(
        options.path,
        options.ca,
        crl=options.crl,
        on=options.on,
        own_forms=options.own_forms,
        provider=options.provider,
    )
    if options.json:
        print_json([verdict_data(path, verdict) for path, verdict in verdicts.items()])
    else:
        for path, verdict in verdicts.items():
            if not verdict.valid or len(verdicts) <= MOST_LISTED:
                print(verdict_text(path, verdict))
        print(_summary(list(verdicts.values()), checked_revocation=bool(options.crl)))
    return 0 if all(verdict.valid for verdict in verdicts.values()) else 1


def _summary(verdicts: "list[Verdict]", checked_revocation: bool) -> str:
    failed = sum(1 for verdict in verdicts if not verdict.valid)
    unsigned = sum(1 for verdict in verdicts if verdict.valid and not verdict.signed)
    valid = len(verdicts) - failed - unsigned
    documents = documents_counted(len(verdicts))
    sentences = [
        tr(
            "{documents}: {valid:,} valid, {failed:,} not.",
            documents=documents,
            valid=valid,
            failed=failed,
        )
    ]
    if unsigned:
        sentences.append(tr("No signature is needed for {number:,}.", number=unsigned))
    if not checked_revocation:
        sentences.append(tr("Revocation is not checked without --crl."))
    return " ".join(sentences)
