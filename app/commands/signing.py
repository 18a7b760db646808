"""`orem keys`, `orem sign` and `orem verify`."""

import getpass
import os
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from .. import api_signing as api
from ..terminal import can_ask, count, print_json, printable, warn
from . import AddParser, add_command, add_list, add_own_forms, add_provider

if TYPE_CHECKING:
    from ...edo.crypto.verification import Verdict

MOST_LISTED = 30  # With more documents than this, only those that fail are listed.


def register(add_parser: AddParser) -> None:
    keys = add_parser("keys", help="make trial keys").add_subparsers(required=True)
    demo = add_command(keys.add_parser, "demo", "make trial keys for a folder's parties", _demo)
    demo.add_argument("keys", metavar="KEYS", help="the folder to fill")
    demo.add_argument("--for", dest="folder", required=True, metavar="DIR", help="a run's output")

    sign = add_command(add_parser, "sign", "put a GOST signature beside each document", _sign)
    sign.add_argument("folder", metavar="DIR")
    sign.add_argument("--keys", metavar="KEYS", help="a folder with <code>.pem and <code>.key")
    about = "your own signing program, with {document}, and perhaps {signature} and {sender}"
    sign.add_argument("--command", dest="program", metavar="COMMAND", help=about)
    add_list(sign, "--sender", "CODES", "only the documents of these senders")
    sign.add_argument("--again", action="store_true", help="replace the signatures that are there")

    verify = add_command(add_parser, "verify", "verify signatures", _verify)
    verify.add_argument("path", metavar="DIR", help="a folder, or one file")
    verify.add_argument("--ca", required=True, metavar="FILE", help="the authorities you trust")
    verify.add_argument("--crl", metavar="FILE", help="their revocation lists")
    verify.add_argument("--on", metavar="DATE", help="judge the dates as of this day, not now")
    verify.add_argument("--json", action="store_true", help="print the answers as JSON")
    add_provider(sign)
    add_provider(verify)
    for parser in (demo, sign, verify):
        add_own_forms(parser)


def ask_passphrase(key: Path) -> str:
    """A key's passphrase: from the environment if it is set, or else asked at the terminal."""
    from ...edo.crypto.keys import PASSPHRASE_VARIABLE, passphrase_from_environment

    if PASSPHRASE_VARIABLE in os.environ or not can_ask():
        return passphrase_from_environment(key)
    return getpass.getpass(f"Passphrase of {key}: ")


def verdict_data(path: str, verdict: "Verdict") -> dict[str, object]:
    """A verdict as `--json` prints it."""
    signed_at = verdict.signed_at.isoformat() if verdict.signed_at else None
    return {"path": path, "valid": verdict.valid, **asdict(verdict), "signed_at": signed_at}


def verdict_text(path: str, verdict: "Verdict") -> str:
    """A verdict as lines for the terminal."""
    if verdict.valid and not verdict.signed:
        return printable(f"{path}: needs no signature")
    lines = [f"{path}: {'valid' if verdict.valid else 'NOT VALID'}"]
    if verdict.signer:
        answers = [
            f"{question}: {'yes' if answer else 'NO'}"
            for question, answer in verdict.answers.items()
            if answer is not None
        ]
        lines.append(f"signed by {verdict.signer}; {', '.join(answers)}")
    return printable("\n  ".join([*lines, *verdict.problems]))


def _demo(options: Namespace) -> None:
    made = api.demo_keys(options.keys, options.folder, own_forms=options.own_forms)
    pairs = len(made) // 2  # Each is two files: a key and its certificate.
    print(f"Made {count(pairs, 'trial key')} in {options.keys}. They have no legal force.")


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
    already = f"; {done.already:,} signed already" if done.already else ""
    unsigned = f"; no signature is needed for {done.unsigned:,}" if done.unsigned else ""
    print(f"Signed {count(len(done.signatures), 'document')}{already}{unsigned}.")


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
    sentences = [f"{count(len(verdicts), 'document')}: {valid:,} valid, {failed:,} not."]
    if unsigned:
        sentences.append(f"No signature is needed for {unsigned:,}.")
    if not checked_revocation:
        sentences.append("Revocation is not checked without --crl.")
    return " ".join(sentences)
