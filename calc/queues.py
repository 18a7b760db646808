"""The order in which a debtor's obligations are paid (Регламент 16, пп. 2.3.1, 2.3.3)."""

from datetime import date
from typing import NamedTuple

from .dated import Dated

AHEAD_OF_ALL = 0
FIRST_QUEUED_PERIOD = date(2013, 7, 1)


class Queues(NamedTuple):
    debt: int
    late_fee: int | None = None
    """None where the regulation has no late fee on such a debt."""


_OLDEST = {
    "refund_day_ahead": Queues(AHEAD_OF_ALL),
    "refund_balancing": Queues(AHEAD_OF_ALL),
    "refund_ncz_commission": Queues(AHEAD_OF_ALL),
    # П. 12.1 charges a late fee and п. 2.3.3 б names no queue for it: it joins the other refunds'.
    "refund_flow": Queues(AHEAD_OF_ALL, 16),
    "refund_kom": Queues(AHEAD_OF_ALL, 16),
    "refund_kom_losses": Queues(AHEAD_OF_ALL, 16),
    "refund_single_buyer": Queues(1),
    "refund_four_party": Queues(1),
    "refund_dpm": Queues(1, 13),
    "refund_nuclear_hydro": Queues(1, 14),
    "refund_renewable": Queues(1, 15),
    "refund_must_run": Queues(1, 16),
    "fine_dpm": Queues(2),
    "fine_nuclear_hydro": Queues(3),
    "fine_renewable": Queues(4),
    "fine_waste": Queues(4),
    "fine_agency": Queues(5),
    "fine_kom": Queues(6),
    "fine_must_run": Queues(6),
    "refusal_kom": Queues(6),
    "refusal_ngo": Queues(6),
    "refusal_demand_response": Queues(6),
    "refusal_must_run": Queues(6),
    "fine_disciplinary": Queues(7),
    "system_operator": Queues(8, 1),
    "commercial_operator": Queues(9, 2),
    "cfr_agency": Queues(10, 3),
    "cfr_services": Queues(11, 4),
    "cfr_commission": Queues(12, 5),
    "representation": Queues(13, 6),
    "dpm": Queues(14, 7),
    "nuclear_hydro": Queues(15, 8),
    "renewable": Queues(16, 9),
    "kom": Queues(17, 12),
    "kom_losses": Queues(17, 12),
    "must_run": Queues(17, 12),
    "regulated": Queues(18, 17),
    "energy_losses": Queues(19, 18),
    "ncz_bilateral": Queues(20, 19),
    "restructured": Queues(21, 20),
    "single_buyer": Queues(22, 21),
    "four_party": Queues(22, 21),
    "ncz_energy": Queues(23, 22),
    "day_ahead": Queues(24, 10),
    "balancing": Queues(25, 11),
}
_ADDED_WITH_NGO = {
    "refund_ngo": Queues(AHEAD_OF_ALL, 16),
    "refund_ngo_losses": Queues(AHEAD_OF_ALL, 16),
    "fine_ngo": Queues(6),
    "ngo": Queues(17, 12),
    "ngo_losses": Queues(17, 12),
    "flow": Queues(17, 12),
}

KINDS = _OLDEST | _ADDED_WITH_NGO
QUEUES = Dated(
    "the order of repayment",
    "Регламент 16, п. 2.3.3",
    {FIRST_QUEUED_PERIOD: _OLDEST, date(2017, 12, 1): KINDS},
)
