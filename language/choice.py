"""Which language is spoken."""

import os
import re
import sys
from collections.abc import Generator
from contextlib import contextmanager
from contextvars import ContextVar

ENGLISH, RUSSIAN = LANGUAGES = ("en", "ru")
VARIABLE = "OREM_LANG"
_LOCALE_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")  # In gettext's order.
_WINDOWS_RUSSIAN = 0x19  # LANG_RUSSIAN, in the low ten bits of a language's id.

SPOKEN: ContextVar[str | None] = ContextVar("language", default=None)


@contextmanager
def speaking(language: str) -> Generator[None]:
    """Give the block's messages in `en` or `ru`, whatever the environment says."""
    if language not in LANGUAGES:
        raise ValueError(f"there is no language {language!r}")  # For programmers.
    before = SPOKEN.set(language)
    try:
        yield
    finally:
        SPOKEN.reset(before)


def current_language() -> str:
    """That of the nearest `speaking` block, else that of the variable, else English."""
    return SPOKEN.get() or (RUSSIAN if asked_language() == RUSSIAN else ENGLISH)


def asked_language() -> str:
    """What the variable asks for, which may be a language that we lack; empty if it is unset."""
    return _code(os.environ.get(VARIABLE, ""))


def system_language() -> str:
    """Russian on a Russian system, and English on any other."""
    for name in _LOCALE_VARIABLES:
        if locale := os.environ.get(name):
            return RUSSIAN if _code(locale) == RUSSIAN else ENGLISH
    if sys.platform == "win32":
        import ctypes

        if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_RUSSIAN:
            return RUSSIAN
    return ENGLISH


def _code(locale: str) -> str:
    """`ru` for `ru_RU.UTF-8`, `ru:en` or `RU`."""
    return re.split(r"[-_.:@]", locale.strip().lower())[0] if locale else ""
