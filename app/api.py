"""One function for each command. Each imports what it needs, so that `orem` starts quickly."""

from collections.abc import Iterable
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from ..calc.errors import InputError, OremError
from ..calc.market import Stage
from ..calc.money import exactly
from ..calc.period import Period

if TYPE_CHECKING:
    from ..forms.catalogue import CatalogueRow
    from ..forms.form import Edition
    from .issuing import Issued

__all__ = ["InputError", "OremError", "catalogue", "forms", "render", "run", "sample"]

PathName: TypeAlias = str | PathLike[str]


@exactly
def run(
    source: PathName,
    out: PathName,
    *,
    stage: str | None = None,
    also: Iterable[str] = (),
    jobs: int | None = None,
) -> "Issued":
    """Settle what `source` holds and write every document due into `out`."""
    from ..calc.month import settle
    from ..inputs.month import read_month
    from .issuing import Options, issue

    options = Options.of(also, jobs)
    return issue(settle(read_month(Path(source), _stage(stage))), Path(out), options)


@exactly
def render(
    results: PathName,
    out: PathName,
    *,
    stage: str | None = None,
    also: Iterable[str] = (),
    jobs: int | None = None,
) -> "Issued":
    """Write the documents for a `results` folder, with no calculation."""
    from ..inputs.results import read_results
    from .issuing import Options, issue
    from .results_files import results_folder

    options = Options.of(also, jobs)
    return issue(read_results(results_folder(Path(results)), _stage(stage)), Path(out), options)


@exactly
def sample(
    folder: PathName,
    *,
    kind: str = "capacity",
    period: str | Period | None = None,
    participants: int | None = None,
    seed: int = 1,
    format: str = "csv",
) -> list[Path]:
    """Write an invented input, and return its files."""
    from .sampling import write_sample

    month = None if period is None else as_period(period)
    return write_sample(Path(folder), kind, month, participants, seed, format)


def forms(period: str | Period | None = None) -> "list[Edition]":
    """The editions in force for a period; by default, today."""
    from ..forms.library import load_library

    return load_library().in_force(_day(period))


def catalogue(period: str | Period | None = None) -> "list[CatalogueRow]":
    """The rows of the ЭДО catalogue in force for a period; by default, today."""
    from ..forms.library import load_library

    return list(load_library().catalogue.in_force(_day(period)).values())


def as_period(period: str | Period) -> Period:
    from ..inputs.dates import read_period

    try:
        return period if isinstance(period, Period) else read_period(period)
    except ValueError as error:
        raise OremError(f"period: {error}") from None


def _day(period: str | Period | None) -> date:
    return date.today() if period is None else as_period(period).first_day


def _stage(stage: str | None) -> Stage | None:
    if stage is not None and stage not in tuple(Stage):
        raise OremError(f"there is no stage {stage}; choose from {', '.join(Stage)}")
    return None if stage is None else Stage(stage)
