"""The `orem` command: parsing, and the one place where exceptions become messages."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence

from ..calc.errors import InputError, OremError
from ..system.command_lines import with_wildcards_expanded
from ..system.paths import without_prefix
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
    signing,
)
from .terminal import count, is_closed_pipe, prepare_streams, say, warn

MOST_FAULTS_SHOWN = 1000
BAD_INPUT = 2
OUR_FAULT = 70  # EX_SOFTWARE in sysexits.h
_LISTS_OF_FILES = ("sources", "paths", "messages")  # The arguments that take many.


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="orem",
        description="Issues the documents that the rules of the Russian wholesale electricity"
        " market (ОРЭМ) prescribe.",
        epilog="Exit 0: done. Exit 1: findings or differences. Exit 2: bad input or usage."
        f" Exit {OUR_FAULT}: a fault of orem itself.",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    modules = (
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
    parser = build_parser()
    options = parser.parse_args(arguments)
    if options.version:
        from importlib.metadata import version

        print("orem-forms", version("orem-forms"))
        return 0
    if "command" not in options:
        parser.print_help(sys.stderr)
        return BAD_INPUT
    try:
        _expand_wildcards(options)
        with seldom_collecting():
            status = options.command(options) or 0
        sys.stdout.flush()
        return status
    except KeyboardInterrupt as interrupt:
        say("interrupted")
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
            say(f"error: {fault}")
        hidden = len(error.faults) - MOST_FAULTS_SHOWN
        shown = f", of which {hidden:,} are not shown" if hidden > 0 else ""
        say(f"{count(len(error.faults), 'fault')} in the input{shown}. Nothing was written.")
    elif isinstance(error, OremError):
        say(f"error: {error}")
    elif isinstance(error, OSError):
        place = without_prefix(str(error.filename or "a file operation failed"))
        say(f"error: {place}: {error.strerror or error}")
    elif isinstance(error, MemoryError):
        outcome = "" if _notes(error) else "; the output is as it was"
        say(f"error: memory ran out{outcome}. Try fewer --jobs")
    else:
        say(
            f"error: a fault of orem itself, not of your input: {error!r}."
            " Set OREM_DEBUG=1 to see where"
        )
        return OUR_FAULT
    return BAD_INPUT


def _notes(error: BaseException) -> list[str]:
    return getattr(error, "__notes__", [])


def _say_notes(error: BaseException) -> None:
    for note in _notes(error):
        say(note)
