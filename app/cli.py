"""The `orem` command: parsing, and the one place where exceptions become messages."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence

from ..calc.errors import InputError, OremError
from .commands import (
    archive,
    check,
    delivery,
    inquiry,
    issue,
    listings,
    paper,
    repay,
    sample,
    signing,
)
from .terminal import count, say, warn

MOST_FAULTS_SHOWN = 1000


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="orem",
        description="Issues the documents that the rules of the Russian wholesale electricity"
        " market (ОРЭМ) prescribe.",
        epilog="Exit 0: done. Exit 1: findings or differences. Exit 2: bad input or usage.",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    modules = (issue, sample, inquiry, paper, check, signing, delivery, archive, repay, listings)
    for module in modules:
        module.register(commands.add_parser)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A console may lack Cyrillic.
            stream.reconfigure(errors="backslashreplace")
    parser = build_parser()
    options = parser.parse_args(arguments)
    if options.version:
        from importlib.metadata import version

        print("orem-forms", version("orem-forms"))
        return 0
    if "command" not in options:
        parser.print_help(sys.stderr)
        return 2
    try:
        status = options.command(options) or 0
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        say("interrupted")
        return 130
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:
        if os.environ.get("OREM_DEBUG"):
            raise
        _explain(error)
        return 2


def command() -> int:
    """For the shell. Collecting a month's garbage on the way out would be time lost."""
    status = main()
    gc.freeze()
    return status


def _explain(error: Exception) -> None:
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
        say(f"error: {error.filename or 'a file operation failed'}: {error.strerror or error}")
    elif isinstance(error, MemoryError):
        say("error: memory ran out; the output is as it was. Try fewer --jobs")
    else:
        say(f"error: a fault of orem itself: {error!r}. Set OREM_DEBUG=1 to see where")
