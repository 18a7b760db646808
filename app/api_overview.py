"""The API's questions about inputs and months, which change nothing."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ..calc.money import exactly
from ..system.paths import user_path
from .arguments import PathName, as_library

if TYPE_CHECKING:
    from .month_states import MonthState
    from .runs.previewing import InputSubject


@exactly
def subject_of(source: PathName, *, own_forms: PathName | None = None) -> "InputSubject":
    """The period of an input and its kinds of settlement, with nothing settled."""
    from .runs import previewing

    return previewing.subject_of(user_path(source), as_library(own_forms))


def archive_delivered(archive: PathName) -> dict[tuple[str, str], str]:
    """The last channel of each delivered document, by its recipient and hash.

    An absent archive has none.
    """
    from .month_states import delivered_documents

    return delivered_documents(user_path(archive))


def month_state(
    folder: PathName,
    *,
    delivered: Mapping[tuple[str, str], str] | None = None,
    own_forms: PathName | None = None,
) -> "MonthState":
    """How many of a run's documents are issued, signed and sent, and its next deadline.

    `delivered` is what `archive_delivered` gives.
    """
    from . import month_states

    return month_states.month_state(user_path(folder), delivered or {}, as_library(own_forms))
