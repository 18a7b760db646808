"""What a shell does on Linux and nobody does on Windows, and the other way round."""

import glob
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..language import tr
from .lock_files import is_office_lock
from .paths import user_path

_PLAIN_WORD = re.compile(r"[\w.:/\\@+-]+")


class Launch(NamedTuple):
    """What to give `subprocess.run`: its first argument, and more variables for `env`."""

    command: list[str] | str
    variables: dict[str, str]


def launch_of(words: Sequence[str]) -> Launch:
    """How to start a program so that each word reaches it as text. Raises ValueError if none does.

    Windows runs a .bat or .cmd file through cmd.exe, to which `&` and `%` are orders.
    """
    if sys.platform != "win32":
        return Launch(list(words), {})
    program = shutil.which(words[0]) or words[0]
    if not program.rstrip(". ").lower().endswith((".bat", ".cmd")):
        return Launch(list(words), {})
    if not Path(program).is_file():
        raise ValueError(tr("there is no such file"))
    # cmd.exe expands a variable once, and takes what is then between quotes as it is.
    arguments = [str(Path(program).absolute()), *words[1:]]
    variables = {f"OREM_WORD_{n}": _batch_argument(word) for n, word in enumerate(arguments)}
    line = " ".join(f"%{name}%" for name in variables)
    shell = Path(os.environ["SYSTEMROOT"], "System32", "cmd.exe")
    return Launch(f'"{shell}" /d /v:off /s /c "{line}"', variables)


def _batch_argument(word: str) -> str:
    if re.search(r'["\r\n]', word):
        raise ValueError(
            tr("a batch file cannot be given a quote or a line break, as in {word!r}", word=word)
        )
    if _PLAIN_WORD.fullmatch(word):
        return word
    # A program would take a backslash and the closing quote for a quote of the text.
    last_backslashes = word[len(word.rstrip("\\")) :]
    return f'"{word}{last_backslashes}"'


def quoted(word: str) -> str:
    """The word as a user must type it at this system's prompt."""
    if sys.platform != "win32":
        return shlex.quote(word)
    is_plain = _PLAIN_WORD.fullmatch(word)
    return word if is_plain else '"' + subprocess.list2cmdline([word]).strip('"') + '"'


def with_wildcards_expanded(names: Iterable[str]) -> list[str]:
    """The names, with `*` and `?` expanded on Windows, whose shells leave that to the program."""
    if sys.platform != "win32":
        return list(names)
    return [match for name in names for match in _matches(name) or [name]]


def _matches(name: str) -> list[str]:
    """What a pattern matches, less hidden files and Office's lock files. A bracket is text."""
    path = user_path(name)
    wild = [index for index, part in enumerate(path.parts) if re.search(r"[*?]", part)]
    if not wild:
        return []
    folder = type(path)(*path.parts[: wild[0]])
    pattern = "/".join(path.parts[wild[0] :]).replace("[", glob.escape("["))
    return [
        str(found)
        for found in sorted(folder.glob(re.sub(r"\*+", "*", pattern)))
        if not (found.name.startswith(".") or is_office_lock(found.name))
    ]
