"""Purchase and commission contracts for energy (Регламент 16, п. 7.6, прил. 38.12а, 38.13а).

Their figures are КО's, and pass as given. Who pays whom follows from прил. 53.3, which we do not
hold, so they give no charges.
"""

from collections.abc import Iterable

from .records import EnergyContract
from .results import EnergyAdvance, EnergyFinal


def energy_advances(contracts: Iterable[EnergyContract]) -> list[EnergyAdvance]:
    """A row for every contract, also for one with no advance."""
    return sorted(
        EnergyAdvance(
            zone=each.zone,
            side=each.side,
            participant=each.participant,
            energy_contract=each.number,
            concluded_on=each.date,
            first_cost=each.first_advance,
            second_cost=each.second_advance,
        )
        for each in contracts
    )


def energy_finals(contracts: Iterable[EnergyContract]) -> list[EnergyFinal]:
    """A row for each contract whose volume and cost are determined and are not zero."""
    return sorted(
        EnergyFinal(
            zone=each.zone,
            side=each.side,
            participant=each.participant,
            energy_contract=each.number,
            concluded_on=each.date,
            volume=each.volume,
            cost=each.cost,
        )
        for each in contracts
        if each.volume and each.cost
    )
