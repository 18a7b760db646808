"""The `orem` command: parsing, and the one place where exceptions become messages."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence

from ..calc.errors import InputError
from ..language import speaking, system_language, tr, tr_plural
from ..system.command_lines import with_wildcards_expanded
from .collector import seldom_collecting
from .commands import (
    archive,
    check,
    delivery,
    inquiry,
    issue,
    listings,
    paper,
    receive,
    repay,
    sample,
    serve,
    signing,
)
from .failures import is_our_fault, notes_on, what_failed
from .terminal import is_closed_pipe, prepare_streams, say, warn
from .usage import Parser, argparse_translated, language_asked_for, warn_of_unknown_language

MOST_FAULTS_SHOWN = 1000
BAD_INPUT = 2
OUR_FAULT = 70  # EX_SOFTWARE in sysexits.h
_LISTS_OF_FILES = ("sources", "paths", "messages")  # The arguments that take many.


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="orem",
        description=tr(
            "Issues the documents that the rules of the Russian wholesale electricity"
            " market (ОРЭМ) prescribe."
        ),
        epilog=tr(
            "Exit 0: done. Exit 1: findings or differences. Exit 2: bad input or usage."
            " Exit {status}: a fault of orem itself.",
            status=OUR_FAULT,
        ),
    )
    parser.add_argument("--version", action="store_true", help=tr("print the version"))
    commands = parser.add_subparsers(title=tr("commands"), metavar=tr("COMMAND"))
    modules = (
        serve,
        issue,
        sample,
        inquiry,
        paper,
        check,
        signing,
        delivery,
        receive,
        archive,
        repay,
        listings,
    )
    for module in modules:
        module.register(commands.add_parser)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_streams()
    arguments = sys.argv[1:] if arguments is None else arguments
    asked = language_asked_for(arguments)
    with speaking(asked or system_language()):
        warn_of_unknown_language()
        with argparse_translated():
            parser = build_parser()
            options = parser.parse_args(arguments)
            if "command" not in options and not options.version:
                parser.print_help(sys.stderr)
                return BAD_INPUT
        if options.version:
            from importlib.metadata import version

            print("orem-forms", version("orem-forms"))
            return 0
    asked = getattr(options, "lang", asked)  # argparse also takes the flag cut short.
    # A program reads JSON, so the system's language must not change it.
    with speaking(asked or ("en" if getattr(options, "json", False) else system_language())):
        return _perform(options)


def _perform(options: argparse.Namespace) -> int:
    try:
        _expand_wildcards(options)
        with seldom_collecting():
            status = options.command(options) or 0
        sys.stdout.flush()
        return status
    except KeyboardInterrupt as interrupt:
        say(tr("interrupted"))
        _say_notes(interrupt)
        return 130
    except Exception as error:
        if is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141
        if os.environ.get("OREM_DEBUG"):
            raise
        status = _report(error)
        _say_notes(error)
        return status


def command() -> int:
    """Run `main` for the shell, and skip the slow collection of garbage at exit."""
    status = main()
    gc.freeze()
    return status


def _expand_wildcards(options: argparse.Namespace) -> None:
    for name in _LISTS_OF_FILES:
        if name in options:
            setattr(options, name, with_wildcards_expanded(getattr(options, name)))


def _report(error: Exception) -> int:
    """Print what went wrong, and return the exit status."""
    if isinstance(error, InputError):
        warn(error.warnings)
        for fault in error.faults[:MOST_FAULTS_SHOWN]:
            say(tr("error: {message}", message=fault))
        say(_faults_counted(len(error.faults)))
        return BAD_INPUT
    say(tr("error: {message}", message=what_failed(error)))
    return OUR_FAULT if is_our_fault(error) else BAD_INPUT


def _faults_counted(faults: int) -> str:
    if faults <= MOST_FAULTS_SHOWN:
        return tr_plural(
            "{count:,} fault in the input. Nothing was written.",
            "{count:,} faults in the input. Nothing was written.",
            faults,
        )
    return tr_plural(
        "{count:,} fault in the input, of which {hidden:,} are not shown. Nothing was written.",
        "{count:,} faults in the input, of which {hidden:,} are not shown. Nothing was written.",
        faults,
        hidden=faults - MOST_FAULTS_SHOWN,
    )


def _say_notes(error: BaseException) -> None:
    for note in notes_on(error):
        say(note)
