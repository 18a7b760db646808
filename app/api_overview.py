"""The API's questions about inputs and months, which change nothing."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from ..calc.money import exactly
from ..calc.period import Period
from ..system.paths import user_path
from .arguments import PathName, as_library

if TYPE_CHECKING:
    from .month_states import MonthState


@exactly
def period_of(source: PathName, *, own_forms: PathName | None = None) -> Period:
    """The period of an input, with nothing settled."""
    from .runs import previewing

    return previewing.period_of(user_path(source), as_library(own_forms))


def archive_delivered(archive: PathName) -> set[tuple[str, str]]:
    """The recipient and the hash of each delivered document. An absent archive has none."""
    from .month_states import delivered_documents

    return delivered_documents(user_path(archive))


def month_state(
    folder: PathName,
    *,
    delivered: Collection[tuple[str, str]] = (),
    own_forms: PathName | None = None,
) -> "MonthState":
    """How many of a run's documents are issued, signed and sent, and its next deadline.

    `delivered` is what `archive_delivered` gives.
    """
    from . import month_states

    return month_states.month_state(user_path(folder), delivered, as_library(own_forms))
