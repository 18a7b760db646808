"""What settling a month yields: each kind's own results, and what they all share."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from .charges import Charge, ChargesByType, Nature
from .errors import Fault
from .former_results import owners_of_tables, take_tables_by_name
from .former_tuples import as_released
from .market import Market, Stage


@dataclass(frozen=True)
class KindResults:
    """The base of each kind's results. Every field of one is a table of the `results` folder."""

    def charges(self, market: Market) -> ChargesByType:
        """Who owes whom what by these results."""
        return {}


Part = TypeVar("Part", bound=KindResults)


class Assumed(NamedTuple):
    """An assumed rule that bore on the figures."""

    rule: str


@dataclass(frozen=True)
class Results:
    market: Market
    stages: tuple[Stage, ...]
    """The stages whose documents are due."""
    parts: Mapping[type[KindResults], KindResults] = field(
        default_factory=dict[type[KindResults], KindResults]
    )
    """Each kind's results, by their class. Read them with `of`."""
    answers: Mapping[str, Sequence[Any]] = field(default_factory=dict[str, Sequence[Any]])
    """The rows of the tables that forms are filled from as they are, by table."""
    kept_input: Mapping[str, Sequence[Mapping[str, Any]]] = field(
        default_factory=dict[str, Any], compare=False
    )
    """The input's rows that the contracts' figures come from, by table."""
    assumptions: Sequence[Assumed] = ()
    warnings: Sequence[Fault] = ()
    issued_advances: "Results | None" = None
    """The earlier run whose advances these results took as a fact, without its finals."""
    advances_folder: str = ""
    """The name of that run's folder, if it is not the one that these results went into."""
    gone_contracts: Sequence[str] = ()
    """Those that had an advance and are no longer in the input."""

    def of(self, kind: type[Part]) -> Part:
        """One kind's results, which are empty if the month has none."""
        return cast(Part, self.parts[kind]) if kind in self.parts else kind()

    def charges(self, nature: Nature | None = None) -> Iterator[Charge]:
        """Every kind's charges, or only those of one nature."""
        for part in self.parts.values():
            for charge_type, charges in part.charges(self.market).items():
                if nature in (None, charge_type.nature):
                    yield from charges

    def of_stage(self, stage: Stage | None) -> "Results":
        """What a stage's documents are made from: for issued advances, the run that issued them."""
        return self.issued_advances if self.issued_advances and stage is Stage.ADVANCE else self

    def with_part(self, part: KindResults) -> "Results":
        return replace(self, parts={**self.parts, type(part): part})

    def with_warnings(self, warnings: Iterable[Fault]) -> "Results":
        return replace(self, warnings=[*self.warnings, *warnings])

    if not TYPE_CHECKING:  # Hidden from the type checker, so that our own code has to use `of`.

        def __getattr__(self, name: str) -> Any:
            """Any table by its name, as in `results.finals`, for users' programs."""
            if name == "all_finals":
                return [*self.finals, *self.flow_finals, *self.ncz_finals]
            if name == "given":
                return self.kept_input
            for part in vars(self).get("parts", {}).values():
                if name in vars(part):
                    return as_released(name, getattr(part, name))
            if not name.startswith("_") and name in owners_of_tables(KindResults):
                return ()
            # For programmers.
            raise AttributeError(f"the results have no table {name}")

        def plus(self, **rows: Iterable[Any]) -> "Results":
            """A copy with rows added to the named tables, for users' programs."""
            tables = {name: [*getattr(self, name), *more] for name, more in rows.items()}
            return replace(self, **tables)


if not TYPE_CHECKING:
    take_tables_by_name(Results, KindResults)
