"""The subcommands: each module declares its arguments and prints its outcome."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TypeAlias

from ...language import tr
from ..arguments import as_names

AddParser: TypeAlias = Callable[..., ArgumentParser]


def add_command(
    add_parser: AddParser, name: str, about: str, command: Callable[[Namespace], int | None]
) -> ArgumentParser:
    parser = add_parser(name, help=about, description=about[0].upper() + about[1:] + ".")
    parser.set_defaults(command=command)
    return parser


def add_list(parser: ArgumentParser, flag: str, metavar: str, about: str) -> None:
    """An option that takes names with commas between them, and may be repeated."""
    parser.add_argument(
        flag, type=as_names, action="extend", default=[], metavar=metavar, help=about
    )


def add_own_forms(parser: ArgumentParser) -> None:
    about = tr("a folder of your own forms, editions and catalogue rows")
    parser.add_argument("--forms", dest="own_forms", metavar=tr("FOLDER"), help=about)


def add_strict(parser: ArgumentParser) -> None:
    about = tr("treat warnings as faults: exit 2, and write nothing")
    parser.add_argument("--strict", action="store_true", help=about)


def add_jobs(parser: ArgumentParser) -> None:
    about = tr("processes; by default, one a core")
    parser.add_argument("--jobs", type=int, metavar=tr("N"), help=about)


def add_rendering_options(parser: ArgumentParser) -> None:
    add_jobs(parser)
    parser.add_argument(
        "--templates", metavar=tr("FOLDER"), help=tr("restyled Word and HTML templates")
    )
    add_own_forms(parser)


def add_keys(parser: ArgumentParser) -> None:
    parser.add_argument("--keys", required=True, metavar=tr("KEYS"), help=tr("a folder of keys"))
    parser.add_argument(
        "--ca", metavar=tr("FILE"), help=tr("whom to trust; KEYS/ca.pem by default")
    )
    parser.add_argument("--crl", metavar=tr("FILE"), help=tr("their revocation lists"))


def add_provider(parser: ArgumentParser) -> None:
    about = tr("a TOML file of your provider's commands, which then do all the cryptography")
    parser.add_argument("--provider", metavar=tr("FILE"), help=about)
