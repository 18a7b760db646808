"""Exceptions as messages, for the terminal and for the workbench."""

from ..calc.errors import OremError
from ..language import tr
from ..system.paths import without_prefix


def is_our_fault(error: Exception) -> bool:
    return not isinstance(error, OremError | OSError | MemoryError)


def what_failed(error: Exception) -> str:
    if isinstance(error, OremError):
        return str(error)
    if isinstance(error, OSError):
        place = without_prefix(str(error.filename or "a file operation failed"))
        return f"{place}: {error.strerror or error}"
    if isinstance(error, MemoryError):
        outcome = "" if notes_on(error) else "; the output is as it was"
        return f"memory ran out{outcome}. Try fewer --jobs"
    return tr(
        "a fault of orem itself, not of your input: {error}. Set OREM_DEBUG=1 to see where",
        error=repr(error),
    )


def notes_on(error: BaseException) -> list[str]:
    return getattr(error, "__notes__", [])
