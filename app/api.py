"""One function for each command. Each imports what it needs, so that `orem` starts quickly."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from ..calc.errors import OremError
from ..calc.market import Stage
from ..calc.money import exactly
from ..calc.period import Period
from .arguments import PathName, as_date, as_money, as_path, as_period, form_name

if TYPE_CHECKING:
    from ..calc.repayment import Repayment
    from ..forms.catalogue import CatalogueRow
    from ..forms.form import Edition
    from .checking import CheckReport
    from .extracting import Extracted
    from .issuing import Issued
    from .options import Options
    from .timetable import Timetable


@exactly
def run(
    source: PathName,
    out: PathName,
    *,
    stage: str | None = None,
    also: Iterable[str] = (),
    jobs: int | None = None,
    templates: PathName | None = None,
) -> "Issued":
    """Settle what `source` holds and write every document due into `out`."""
    from .issuing import issue, settled

    options = _options(also, jobs, templates)
    return issue(settled(Path(source), _stage(stage)), Path(out), options)


@exactly
def render(
    results: PathName,
    out: PathName,
    *,
    stage: str | None = None,
    also: Iterable[str] = (),
    jobs: int | None = None,
    templates: PathName | None = None,
) -> "Issued":
    """Write the documents for a `results` folder, with no calculation."""
    from .issuing import issue
    from .results_files import stored_results

    options = _options(also, jobs, templates)
    return issue(stored_results(Path(results), _stage(stage)), Path(out), options)


@exactly
def print_documents(
    folder: PathName,
    out: PathName,
    *,
    recipients: Iterable[str] = (),
    forms: Iterable[str] = (),
    formats: Iterable[str] = ("pdf",),
    jobs: int | None = None,
    templates: PathName | None = None,
) -> list[Path]:
    """Write paper copies of a run's documents for some recipients or forms."""
    from . import printing

    options = _options(formats, jobs, templates)
    if options.requested or not options.copies:
        raise OremError("choose the formats from pdf, docx and xlsx")
    chosen = list(recipients), [form_name(form) for form in forms]
    return printing.print_documents(Path(folder), Path(out), *chosen, options)


@exactly
def check(
    *paths: PathName,
    form: str | None = None,
    period: str | Period | None = None,
    schema: PathName | None = None,
    days_off: PathName | None = None,
) -> "CheckReport":
    """Tell each file's form and find where it departs from it. Paths may be folders or zips."""
    from .checking import run_check

    return run_check(
        [Path(path) for path in paths],
        form and form_name(form),
        None if period is None else as_period(period),
        as_path(schema),
        as_path(days_off),
    )


@exactly
def extract(*paths: PathName, out: PathName, form: str | None = None) -> "Extracted":
    """Merge the rows of many documents into one .csv or .xlsx file."""
    from .extracting import extract_rows

    return extract_rows([Path(path) for path in paths], Path(out), form and form_name(form))


def blank(
    form: str, out: PathName, *, period: str | Period | None = None, formats: Iterable[str] = ()
) -> list[Path]:
    """Write a form with nothing filled in; by default, in the format that it is prescribed in."""
    from .printing import write_blanks

    return write_blanks(form_name(form), _day(period), list(formats), Path(out))


def template(form: str, out: PathName, *, period: str | Period | None = None) -> list[Path]:
    """Write a form's Word templates, for a clerk to restyle."""
    from .printing import write_templates

    return write_templates(form_name(form), _day(period), Path(out))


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


def calendar(period: str | Period, *, days_off: PathName | None = None) -> "Timetable":
    """Every deadline and payment date of a month."""
    from ..calc.workdays import Calendar
    from ..forms.library import load_library
    from ..inputs.market import read_calendar
    from .timetable import timetable

    days = Calendar() if days_off is None else read_calendar(Path(days_off))
    return timetable(as_period(period), days, load_library())


@exactly
def repay(
    source: PathName, money: str | Decimal, on: str | date, *, rates: PathName | None = None
) -> "Repayment":
    """Share the money on a debtor's account among its creditors, as of a day."""
    from ..calc import repayment
    from ..inputs.repayment import read_debtor

    obligations, fee_rates, warnings = read_debtor(Path(source), as_path(rates))
    done = repayment.repay(obligations, as_money(money), as_date(on), fee_rates)
    return done._replace(warnings=[*warnings, *done.warnings])


def _options(also: Iterable[str], jobs: int | None, templates: PathName | None) -> "Options":
    from .options import checked_options

    return checked_options(also, jobs, as_path(templates))


def _day(period: str | Period | None) -> date:
    return date.today() if period is None else as_period(period).first_day


def _stage(stage: str | None) -> Stage | None:
    if stage is not None and stage not in tuple(Stage):
        raise OremError(f"there is no stage {stage}; choose from {', '.join(Stage)}")
    return None if stage is None else Stage(stage)
