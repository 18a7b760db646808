"""A month in a few figures, for the summary and for its page."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from ...calc.errors import Fault
from ...calc.market import Stage
from ...calc.money import Money
from ...calc.payments import PaymentDates, payment_dates
from ...calc.period import Period
from ...calc.rates import LAST_YEAR_OF_RULES
from ...calc.results import Results
from ...calc.sums import sums_by_key
from ...forms.library import Library


@dataclass(frozen=True)
class Overview:
    period: Period
    stages: tuple[Stage, ...]
    warnings: Sequence[Fault]
    sums: Mapping[str, Mapping[str, Money]]
    """Under contracts, by what they are and by zone."""
    payments: PaymentDates | None
    form_names: Mapping[str, str]
    advances_folder: str | None = None
    """Where the advances were issued: empty for this folder, None if this run worked them out."""

    @property
    def has_older_rules(self) -> bool:
        """Whether the period is later than the regulations that we hold."""
        return self.period.year > LAST_YEAR_OF_RULES


def overview_of(results: Results, library: Library) -> Overview:
    market, day = results.market, results.market.period.first_day
    finals = [*results.finals, *results.ncz_finals]
    sums = {
        "Advances": _by_zone([*results.advances, *results.ncz_advances], "cost"),
        "Finals": _by_zone(finals, "cost"),
        "Finals with VAT": _by_zone(finals, "total"),
        "Flow": _by_zone(results.flow_finals, "cost"),
        "Must-run": _by_zone(results.must_run, "cost"),
        "Bilateral": _by_zone(results.bilateral, "cost"),
        "Fines": _by_zone(results.fines, "fine"),
        "Refusal sums": _by_zone(results.refusal_sums, "amount"),
    }
    sums = {name: by_zone for name, by_zone in sums.items() if by_zone}
    dates = payment_dates(market.period, market.calendar) if sums else None
    if dates and (issued := results.issued_advances):  # The days off may have changed since.
        dates = payment_dates(market.period, issued.market.calendar)._replace(final=dates.final)
    return Overview(
        period=market.period,
        stages=results.stages,
        warnings=results.warnings,
        sums=sums,
        payments=dates,
        form_names={n: (f.in_force(day) or f.editions[-1]).name for n, f in library.forms.items()},
        advances_folder=results.advances_folder if results.issued_advances else None,
    )


def _by_zone(rows: Iterable[Any], field: str) -> dict[str, Money]:
    return sums_by_key(map(attrgetter("zone", field), filter(attrgetter("contract"), rows)))
