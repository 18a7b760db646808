"""The subcommands: each module declares its arguments and prints its outcome."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TypeAlias

AddParser: TypeAlias = Callable[..., ArgumentParser]


def add_command(
    add_parser: AddParser, name: str, about: str, command: Callable[[Namespace], int | None]
) -> ArgumentParser:
    parser = add_parser(name, help=about, description=about[0].upper() + about[1:] + ".")
    parser.set_defaults(command=command)
    return parser


def _comma_list(text: str) -> list[str]:
    return [item.strip() for item in text.split(",") if item.strip()]


def add_list(parser: ArgumentParser, flag: str, metavar: str, about: str) -> None:
    """An option that takes names with commas between them, and may be repeated."""
    parser.add_argument(
        flag, type=_comma_list, action="extend", default=[], metavar=metavar, help=about
    )


def add_own_forms(parser: ArgumentParser) -> None:
    about = "a folder of your own forms, editions and catalogue rows"
    parser.add_argument("--forms", dest="own_forms", metavar="FOLDER", help=about)


def add_strict(parser: ArgumentParser) -> None:
    about = "treat warnings as faults: exit 2, and write nothing"
    parser.add_argument("--strict", action="store_true", help=about)


def add_rendering_options(parser: ArgumentParser) -> None:
    parser.add_argument("--jobs", type=int, metavar="N", help="processes; by default, one a core")
    parser.add_argument("--templates", metavar="FOLDER", help="restyled Word templates")
    add_own_forms(parser)
