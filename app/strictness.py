"""`--strict`: warnings as faults."""

from collections.abc import Sequence

from ..calc.errors import Fault, InputError, Note


def refuse_warnings(remarks: Sequence[Fault]) -> None:
    """Raises InputError with the warnings among `remarks`, if there are any. Notes stay notes."""
    if warnings := [remark for remark in remarks if not isinstance(remark, Note)]:
        raise InputError(warnings, [remark for remark in remarks if isinstance(remark, Note)])
