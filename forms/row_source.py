"""Where a form's rows come from: what its declaration names as `source`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Generic, Protocol, TypeVar

from ..calc.errors import Fault
from ..calc.results import Results

Row = TypeVar("Row", bound=tuple[object, ...], covariant=True)


@dataclass(frozen=True)
class RowSource(Generic[Row]):
    row: type[Row]
    """A NamedTuple. Declarations are checked against its fields when they are loaded."""
    rows: Callable[[Results], Sequence[Row]]
    warnings: Callable[[Results], Sequence[Fault]] | None = None
    """What to tell a user who asks for a form over these rows."""


class _OfContract(Protocol):
    @property
    def contract(self) -> str: ...


ContractRow = TypeVar("ContractRow", bound=_OfContract)

_CONTRACT_ORDER = attrgetter("zone", "seller", "buyer", "contract")


def under_contract(rows: Iterable[ContractRow]) -> list[ContractRow]:
    """The rows in the order of documents, without own consumption (Регламент 16, п. 13.1.6)."""
    return sorted((row for row in rows if row.contract), key=_CONTRACT_ORDER)
