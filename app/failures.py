"""Exceptions as messages, for the terminal and for the workbench."""

from ..calc.errors import OremError
from ..language import joined, tr
from ..language.system_errors import cause_of
from ..system.paths import without_prefix


def is_our_fault(error: Exception) -> bool:
    return not isinstance(error, OremError | OSError | MemoryError)


def what_failed(error: Exception) -> str:
    if isinstance(error, OremError):
        return str(error)
    if isinstance(error, OSError):
        place = (
            without_prefix(str(error.filename)) if error.filename else tr("a file operation failed")
        )
        return joined(": ", [place, cause_of(error)])
    if isinstance(error, MemoryError):
        if notes_on(error):
            return tr("memory ran out. Try fewer --jobs")
        return tr("memory ran out; the output is as it was. Try fewer --jobs")
    return tr(
        "a fault of orem itself, not of your input: {error}. Set OREM_DEBUG=1 to see where",
        error=repr(error),
    )


def notes_on(error: BaseException) -> list[str]:
    return getattr(error, "__notes__", [])
