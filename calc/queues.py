"""The order in which a debtor's obligations are paid (Регламент 16, пп. 2.3.1, 2.3.3)."""

from datetime import date
from typing import NamedTuple

from ..language import tr_constant
from .dated import Dated

AHEAD_OF_ALL = 0
FIRST_QUEUED_PERIOD = date(2013, 7, 1)


class Queues(NamedTuple):
    """The places in the order of payment of one kind of debt and of its late fee."""

    debt: int
    late_fee: int | None = None
    """None where the regulation has no late fee on such a debt."""


_OLDEST = {
    "refund_day_ahead": Queues(debt=AHEAD_OF_ALL),
    "refund_balancing": Queues(debt=AHEAD_OF_ALL),
    "refund_ncz_commission": Queues(debt=AHEAD_OF_ALL),
    # П. 12.1 charges a late fee and п. 2.3.3 б names no queue for it: it joins the other refunds'.
    "refund_flow": Queues(debt=AHEAD_OF_ALL, late_fee=16),
    "refund_kom": Queues(debt=AHEAD_OF_ALL, late_fee=16),
    "refund_kom_losses": Queues(debt=AHEAD_OF_ALL, late_fee=16),
    "refund_single_buyer": Queues(debt=1),
    "refund_four_party": Queues(debt=1),
    "refund_dpm": Queues(debt=1, late_fee=13),
    "refund_nuclear_hydro": Queues(debt=1, late_fee=14),
    "refund_renewable": Queues(debt=1, late_fee=15),
    "refund_must_run": Queues(debt=1, late_fee=16),
    "fine_dpm": Queues(debt=2),
    "fine_nuclear_hydro": Queues(debt=3),
    "fine_renewable": Queues(debt=4),
    "fine_waste": Queues(debt=4),
    "fine_agency": Queues(debt=5),
    "fine_kom": Queues(debt=6),
    "fine_must_run": Queues(debt=6),
    "refusal_kom": Queues(debt=6),
    "refusal_ngo": Queues(debt=6),
    "refusal_demand_response": Queues(debt=6),
    "refusal_must_run": Queues(debt=6),
    "fine_disciplinary": Queues(debt=7),
    "system_operator": Queues(debt=8, late_fee=1),
    "commercial_operator": Queues(debt=9, late_fee=2),
    "cfr_agency": Queues(debt=10, late_fee=3),
    "cfr_services": Queues(debt=11, late_fee=4),
    "cfr_commission": Queues(debt=12, late_fee=5),
    "representation": Queues(debt=13, late_fee=6),
    "dpm": Queues(debt=14, late_fee=7),
    "nuclear_hydro": Queues(debt=15, late_fee=8),
    "renewable": Queues(debt=16, late_fee=9),
    "kom": Queues(debt=17, late_fee=12),
    "kom_losses": Queues(debt=17, late_fee=12),
    "must_run": Queues(debt=17, late_fee=12),
    "regulated": Queues(debt=18, late_fee=17),
    "energy_losses": Queues(debt=19, late_fee=18),
    "ncz_bilateral": Queues(debt=20, late_fee=19),
    "restructured": Queues(debt=21, late_fee=20),
    "single_buyer": Queues(debt=22, late_fee=21),
    "four_party": Queues(debt=22, late_fee=21),
    "ncz_energy": Queues(debt=23, late_fee=22),
    "day_ahead": Queues(debt=24, late_fee=10),
    "balancing": Queues(debt=25, late_fee=11),
}
_ADDED_WITH_NGO = {
    "refund_ngo": Queues(debt=AHEAD_OF_ALL, late_fee=16),
    "refund_ngo_losses": Queues(debt=AHEAD_OF_ALL, late_fee=16),
    "fine_ngo": Queues(debt=6),
    "ngo": Queues(debt=17, late_fee=12),
    "ngo_losses": Queues(debt=17, late_fee=12),
    "flow": Queues(debt=17, late_fee=12),
}

KINDS = _OLDEST | _ADDED_WITH_NGO
QUEUES = Dated(
    tr_constant("the order of repayment"),
    "Регламент 16, п. 2.3.3",
    {FIRST_QUEUED_PERIOD: _OLDEST, date(2017, 12, 1): KINDS},
)
