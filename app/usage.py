"""The language of the command line: how it is chosen, and argparse's own words in it."""

import argparse
import os
from collections.abc import Generator, Sequence
from contextlib import contextmanager
from itertools import pairwise, takewhile
from typing import Any

from ..language import LANGUAGES, VARIABLE, asked_language, tr
from .terminal import warn

_FLAG = "--lang"


class Parser(argparse.ArgumentParser):
    """A parser that takes `--lang`, as do the parsers of its commands."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        about = tr("the language of messages; by default OREM_LANG, else the system's")
        self.add_argument(_FLAG, choices=LANGUAGES, default=argparse.SUPPRESS, help=about)


def language_asked_for(arguments: Sequence[str]) -> str | None:
    """That of the flag, else of the variable. It is needed before the arguments can be parsed."""
    words = list(takewhile(lambda word: word != "--", arguments))
    values = [
        following if word == _FLAG else word.partition("=")[2]
        for word, following in pairwise([*words, ""])
        if word.partition("=")[0] == _FLAG
    ]
    return next((each for each in [*values[::-1], asked_language()] if each in LANGUAGES), None)


def warn_of_unknown_language() -> None:
    if asked_language() not in ("", *LANGUAGES):
        value = os.environ[VARIABLE]
        warn([tr("OREM_LANG is {value!r}, but only en and ru are known", value=value)])


@contextmanager
def argparse_translated() -> Generator[None]:
    """argparse asks gettext's global domain for its words, and we may not take that over."""
    names, words = argparse.__dict__, _words_of_argparse()
    before = names["_"]

    def translate(english: str | None) -> str | None:
        return words.get(english or "", english)

    names["_"] = translate
    try:
        yield
    finally:
        names["_"] = before


def _words_of_argparse() -> dict[str, str]:
    texts = (
        tr("usage: "),
        tr("positional arguments"),
        tr("options"),
        tr("show this help message and exit"),
        tr("%(prog)s: error: %(message)s\n"),
        tr("argument %(argument_name)s: %(message)s"),
        tr("the following arguments are required: %s"),
        tr("one of the arguments %s is required"),
        tr("unrecognized arguments: %s"),
        tr("not allowed with argument %s"),
        tr("ambiguous option: %(option)s could match %(matches)s"),
        tr("ignored explicit argument %r"),
        tr("expected one argument"),
        tr("expected at most one argument"),
        tr("expected at least one argument"),
        tr("invalid %(type)s value: %(value)r"),
        tr("invalid choice: %(value)r (choose from %(choices)s)"),
        tr("unknown parser %(parser_name)r (choices: %(choices)s)"),
    )
    return {text.english: f"{text}" for text in texts}
