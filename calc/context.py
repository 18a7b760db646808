"""What a kind is given, besides its own records, when it is settled."""

from dataclasses import dataclass, field

from .contracts import ContractBook
from .errors import Fault
from .market import Market, Stage
from .results import Part, Results


@dataclass(frozen=True)
class Context:
    results: Results
    """So far: those of the kinds before this one."""
    book: ContractBook
    refunds_undelivered: bool = False
    """Whether an advance with no delivery is to be refunded.

    False before the finals, and for an input that holds no trade under contracts at all.
    """
    warnings: list[Fault] = field(default_factory=list[Fault])
    """For the kind to add to."""

    @property
    def market(self) -> Market:
        return self.results.market

    @property
    def stages(self) -> tuple[Stage, ...]:
        return self.results.stages

    def issued(self, kind: type[Part]) -> Part | None:
        """A kind's advances as they were issued; None if they are to be calculated."""
        issued = self.results.issued_advances
        return issued.of(kind) if issued else None
