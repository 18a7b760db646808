"""Warnings of figures that are possible but implausible, such as kW typed for MW."""

from collections.abc import Mapping

from ..report import Report
from ..tables.rows import Rows
from . import capacity, creditors, lost_revenue, metering, must_run, ncz
from .figures import Review

# A table comes after those it is compared with, since a doubted figure is no measure of others.
_CHECKS = (
    *capacity.CHECKS,
    *must_run.CHECKS,
    *ncz.CHECKS,
    *lost_revenue.CHECKS,
    *creditors.CHECKS,
    *metering.CHECKS,
)


def warn_of_slips(tables: Mapping[str, Rows], report: Report) -> None:
    """Warn of each likely slip of unit in `tables`, which are keyed by name.

    Absent tables, absent columns and faulty cells are passed over.
    """
    review = Review(tables, report)
    for check in _CHECKS:
        check(review)
