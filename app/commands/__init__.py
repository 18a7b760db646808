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


def comma_list(text: str) -> list[str]:
    return [item.strip() for item in text.split(",") if item.strip()]
