"""Warnings of figures that are possible but implausible, such as kW typed for MW."""

from collections.abc import Mapping

from ..report import Report
from ..rows import Rows


def warn_of_slips(tables: Mapping[str, Rows], report: Report) -> None:
    """Warn of each likely slip of unit in `tables`, which are keyed by name."""
