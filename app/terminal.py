"""Plain text for the terminal."""

import errno
import io
import json
import os
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from ..calc.errors import Note


def prepare_streams() -> None:
    """Make piped output UTF-8. Windows would use a code page, which may lack Cyrillic."""
    is_chosen = bool(os.environ.get("PYTHONIOENCODING"))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if is_chosen or stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def can_ask() -> bool:
    """Whether there is a terminal at which a user could type an answer."""
    if sys.platform == "win32":  # There NUL, which a scheduled task reads, passes for a terminal.
        import ctypes
        import msvcrt

        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(0)), ctypes.c_ulong()
        if not ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(mode)):
            return False
    return sys.stdin.isatty()


def is_closed_pipe(error: BaseException) -> bool:
    """Whether the reader of our output, such as `head` or `more`, has seen enough."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None and error.winerror is None  # So it tells of one.
    return isinstance(error, BrokenPipeError)


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        say(f"{'note' if isinstance(warning, Note) else 'warning'}: {warning}")


def printable(text: str) -> str:
    """The text with control characters escaped, so that it cannot steer the terminal."""
    return "".join(c if c.isprintable() or c in "\n\xa0" else ascii(c)[1:-1] for c in text)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def print_json(data: Any) -> None:
    unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    print(json.dumps(data, ensure_ascii=not unicode, indent=1, default=_json_value))


def _json_value(value: object) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def text_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """The rows as aligned columns: numbers to the right, the rest to the left."""
    numeric = [any(isinstance(row[i], int | Decimal) for row in rows) for i in range(len(header))]
    lines = [header, *([_shown(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(
            text.rjust(width) if right else text.ljust(width)
            for text, width, right in zip(line, widths, numeric, strict=True)
        ).rstrip()
        for line in lines
    )


def _shown(value: object) -> str:
    if isinstance(value, int | Decimal):
        return f"{Decimal(value):,f}".replace(",", " ")
    return "–" if value is None else printable(str(value))
