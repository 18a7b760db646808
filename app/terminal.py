"""Plain text for the terminal."""

import errno
import io
import json
import os
import sys
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, cast

from ..calc.errors import Note
from ..language import Text, current_language, text_of, tr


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
    if isinstance(error, OSError) and error.errno == errno.EINVAL and sys.platform == "win32":
        return error.filename is None and error.winerror is None  # So it tells of one.
    return isinstance(error, BrokenPipeError)


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        if isinstance(warning, Note):
            say(tr("note: {message}", message=warning))
        else:
            say(tr("warning: {message}", message=warning))


def printable(text: str) -> str:
    """The text with control characters escaped, so that it cannot steer the terminal."""
    return "".join(c if c.isprintable() or c in "\n\xa0" else ascii(c)[1:-1] for c in text)


def print_json(data: Any) -> None:
    unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    if current_language() == "ru":
        data = _spoken(data)
    print(json.dumps(data, ensure_ascii=not unicode, indent=1, default=_json_value))


def _spoken(data: object) -> object:
    """The data with its messages in the language spoken now. A constant's would stay English."""
    if isinstance(data, dict):
        return {key: _spoken(value) for key, value in cast(dict[object, object], data).items()}
    if isinstance(data, list | tuple):
        return [_spoken(each) for each in cast(Sequence[object], data)]
    return str(data) if isinstance(data, Text) else data


def _json_value(value: object) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def text_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """The rows as aligned columns: numbers to the right, the rest to the left."""
    numeric = [any(isinstance(row[i], int | Decimal) for row in rows) for i in range(len(header))]
    lines = [[_shown(value) for value in row] for row in (header, *rows)]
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
        return amount_text(Decimal(value))
    if isinstance(value, date):
        return text_of(value)
    return "–" if value is None else printable(str(value))


def amount_text(amount: Decimal) -> Text:
    """The number with spaces between its thousands."""
    return Text(f"{amount:,f}".replace(",", " "), text_of(amount).russian)
