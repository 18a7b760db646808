"""A month in a few figures, for the summary and for its page."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from operator import attrgetter

from ...calc.charges import FINAL, ChargeType
from ...calc.errors import Fault
from ...calc.market import Stage
from ...calc.money import NO_MONEY, Money
from ...calc.payments import PaymentDates, payment_dates
from ...calc.period import Period
from ...calc.rates import LAST_YEAR_OF_RULES
from ...calc.results import Results
from ...calc.top_ups import TopUpResults
from ...forms.library import Library
from ...language import Text

_WITH_VAT = "Finals with VAT"  # Not a message: a key of `sums`, with its Russian in `captions`.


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
    captions: Mapping[str, str] = field(default_factory=dict[str, str])
    """The Russian for each key of `sums`."""
    top_ups: Money | None = None
    """With VAT, as are the refunds; None before the finals."""
    refunds: Money = NO_MONEY

    @property
    def has_older_rules(self) -> bool:
        """Whether the period is later than the regulations that we hold."""
        return self.period.year > LAST_YEAR_OF_RULES


def overview_of(results: Results, library: Library) -> Overview:
    market, day = results.market, results.market.period.first_day
    costs, finals_with_vat = _sums_by_type(results)
    sums: dict[str, Mapping[str, Money]] = {}
    captions: dict[str, str] = {}
    for charge_type in sorted(costs, key=attrgetter("nature")):
        sums[charge_type.name], captions[charge_type.name] = costs[charge_type], charge_type.russian
        if charge_type == FINAL:
            sums[_WITH_VAT], captions[_WITH_VAT] = finals_with_vat, "Итоговая стоимость с НДС"
    top_ups = [row.total for row in results.of(TopUpResults).settlements if row.contract]
    dates = payment_dates(market.period, market.calendar) if sums else None
    if dates and (issued := results.issued_advances):  # The days off may have changed since.
        dates = payment_dates(market.period, issued.market.calendar)._replace(final=dates.final)
    editions = [(n, form.in_force_or_latest(day)) for n, form in library.forms.items()]
    return Overview(
        period=market.period,
        stages=results.stages,
        warnings=results.warnings,
        sums=sums,
        payments=dates,
        form_names={form: Text(each.name, each.russian or each.name) for form, each in editions},
        advances_folder=results.advances_folder if results.issued_advances else None,
        captions=captions,
        top_ups=sum((total for total in top_ups if total > 0), NO_MONEY) if top_ups else None,
        refunds=sum((-total for total in top_ups if total < 0), NO_MONEY),
    )


def _sums_by_type(results: Results) -> tuple[dict[ChargeType, dict[str, Money]], dict[str, Money]]:
    """The costs of each type of charge by zone, and the finals with VAT by zone."""
    costs: defaultdict[ChargeType, dict[str, Money]] = defaultdict(dict)
    finals_with_vat: dict[str, Money] = {}
    for charge in results.charges():
        zones = costs[charge.type]
        zones[charge.zone] = zones.get(charge.zone, NO_MONEY) + charge.cost
        if charge.type is FINAL:
            finals_with_vat[charge.zone] = finals_with_vat.get(charge.zone, NO_MONEY) + charge.total
    return costs, finals_with_vat
