"""One function for each command. Each imports what it needs, so that `orem` starts quickly.

Where a function takes several names, a string is one name, or several with commas between them.
"""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ..calc.errors import OremError
from ..calc.market import Stage
from ..calc.money import exactly
from ..calc.period import Period
from ..language import tr
from ..system.paths import user_path
from .arguments import (
    PathName,
    as_date,
    as_library,
    as_library_to_check,
    as_money,
    as_names,
    as_path,
    as_period,
    form_name,
)

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ..calc.repayment import Repayment
    from ..forms.catalogue import CatalogueRow
    from ..forms.form import Edition
    from .checking import CheckReport
    from .extracting import Extracted
    from .inquiry.comparing import Difference
    from .inquiry.explaining import Explanation
    from .runs.issuing import Issued, Written
    from .runs.options import Options


_LONG_INPUT_BYTES = 300_000


@exactly
def run(
    source: PathName,
    out: PathName,
    *,
    stage: str | None = None,
    also: Iterable[str] = (),
    jobs: int | None = None,
    scheduler: "str | Executor | None" = None,
    templates: PathName | None = None,
    own_forms: PathName | None = None,
    advances: PathName | None = None,
    strict: bool = False,
    layout: str | None = None,
) -> "Issued":
    """Settle what `source` holds and write every document due into `out`.

    `scheduler` is the address of a Dask scheduler, or any executor. `advances` is the folder in
    which the period's advances were issued, if that is not `out`. With `strict`, a warning is a
    fault. With `layout="ats"`, a buyer's forms get the names and cells of АТС's own reports.
    """
    from .runs.issuing import issue
    from .runs.planning import plan_run, stage_of_run
    from .runs.workers import workers_for

    options, earlier = _options(also, templates, own_forms, strict, layout), as_path(advances)
    wanted = stage_of_run(_stage(stage), earlier)
    with workers_for(jobs, scheduler, _is_long(user_path(source), options)) as workers:
        return issue(
            plan_run(user_path(source), user_path(out), wanted, earlier, options), options, workers
        )


@exactly
def run_months(
    sources: PathName | Iterable[PathName],
    out: PathName,
    *,
    stage: str | None = None,
    also: Iterable[str] = (),
    jobs: int | None = None,
    scheduler: "str | Executor | None" = None,
    templates: PathName | None = None,
    own_forms: PathName | None = None,
    advances: PathName | None = None,
    strict: bool = False,
    layout: str | None = None,
) -> "list[Written]":
    """Do `run` for each source, into `out/<period>`, with the advances of `advances/<period>`.

    No folder changes until every month is ready. If putting them in place then fails, a note on
    the exception names the months that were written.
    """
    from .runs.months import issue_months
    from .runs.planning import stage_of_run
    from .runs.workers import workers_for

    options, earlier = _options(also, templates, own_forms, strict, layout), as_path(advances)
    paths, wanted = _paths(sources), stage_of_run(_stage(stage), earlier)
    with workers_for(jobs, scheduler, is_long=True) as workers:
        return issue_months(paths, user_path(out), wanted, options, workers, earlier)


@exactly
def render(
    results: PathName,
    out: PathName,
    *,
    stage: str | None = None,
    also: Iterable[str] = (),
    jobs: int | None = None,
    scheduler: "str | Executor | None" = None,
    templates: PathName | None = None,
    own_forms: PathName | None = None,
    strict: bool = False,
    layout: str | None = None,
) -> "Issued":
    """Write the documents for a `results` folder, with no calculation."""
    from .runs.issuing import issue
    from .runs.planning import plan_rendering
    from .runs.results_files import results_folder
    from .runs.workers import workers_for

    options = _options(also, templates, own_forms, strict, layout)
    folder = results_folder(user_path(results))
    with workers_for(jobs, scheduler, _is_long(folder, options)) as workers:
        return issue(
            plan_rendering(folder, user_path(out), _stage(stage), options), options, workers
        )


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
    own_forms: PathName | None = None,
) -> list[Path]:
    """Write paper copies of a run's documents for some recipients or forms."""
    from .runs import printing
    from .runs.workers import workers_for

    options = _options(formats, templates, own_forms)
    if options.requested or not options.copies:
        raise OremError(tr("choose the formats from pdf, docx and xlsx"))
    with workers_for(jobs, None, is_long=True) as workers:
        return printing.print_documents(
            user_path(folder),
            user_path(out),
            recipients=as_names(recipients),
            forms=[form_name(form) for form in as_names(forms)],
            options=options,
            workers=workers,
        )


@exactly
def explain(
    folder: PathName,
    *,
    contract: str | None = None,
    gtp: str | None = None,
    own_forms: PathName | None = None,
) -> "Explanation":
    """The chain from the input to the figures of one contract, or of one point, of a run."""
    from .inquiry import explaining

    if (contract is None) == (gtp is None):
        raise OremError(tr("name either a contract or a point"))
    field, wanted = ("contract", contract) if contract is not None else ("gtp", gtp or "")
    return explaining.explain(user_path(folder), field, wanted.strip(), as_library(own_forms))


@exactly
def diff(before: PathName, after: PathName) -> "Difference":
    """The figures that changed between two runs, and the documents to issue again."""
    from .inquiry.comparing import compare

    return compare(user_path(before), user_path(after))


@exactly
def check(
    *paths: PathName,
    form: str | None = None,
    period: str | Period | None = None,
    schema: PathName | None = None,
    days_off: PathName | None = None,
    own_forms: PathName | None = None,
    jobs: int | None = 1,
) -> "CheckReport":
    """Tell each file's form and find where it departs from it. Paths may be folders or zips."""
    from .checking import run_check

    return run_check(
        [user_path(path) for path in paths],
        as_library_to_check(own_forms),
        form and form_name(form),
        None if period is None else as_period(period),
        as_path(schema),
        as_path(days_off),
        jobs,
    )


@exactly
def extract(
    *paths: PathName,
    out: PathName,
    form: str | None = None,
    own_forms: PathName | None = None,
    jobs: int | None = 1,
) -> "Extracted":
    """Merge the rows of many documents into one .csv or .xlsx file."""
    from .extracting import extract_rows

    return extract_rows(
        [user_path(path) for path in paths],
        user_path(out),
        form and form_name(form),
        as_library(own_forms),
        jobs,
    )


def blank(
    form: str,
    out: PathName,
    *,
    period: str | Period | None = None,
    formats: Iterable[str] = (),
    own_forms: PathName | None = None,
) -> list[Path]:
    """Write a form with nothing filled in; by default, in the format that it is prescribed in."""
    from .runs.printing import write_blanks

    return write_blanks(
        form_name(form), _day(period), as_names(formats), user_path(out), as_library(own_forms)
    )


def template(
    form: str,
    out: PathName,
    *,
    period: str | Period | None = None,
    own_forms: PathName | None = None,
    formats: Iterable[str] = ("docx",),
) -> list[Path]:
    """Write a form's templates to restyle: docx for Word, html for PDF."""
    from .runs.printing import write_templates

    return write_templates(
        form_name(form), _day(period), user_path(out), as_library(own_forms), as_names(formats)
    )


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
    return write_sample(user_path(folder), kind, month, participants, seed, format)


def forms(
    period: str | Period | None = None, *, own_forms: PathName | None = None
) -> "list[Edition]":
    """The editions in force for a period; by default, today."""

    return as_library(own_forms).in_force(_day(period))


def catalogue(
    period: str | Period | None = None, *, own_forms: PathName | None = None, derived: bool = False
) -> "list[CatalogueRow]":
    """The rows of the ЭДО catalogue in force for a period; by default, today.

    With `derived`, the rows that we derive for forms with no printed one follow them.
    """
    library, day = as_library(own_forms), _day(period)
    printed = list(library.catalogue.in_force(day).values())
    return printed + library.derived_rows(day) if derived else printed


@exactly
def repay(
    source: PathName,
    money: str | Decimal,
    on: str | date,
    *,
    rates: PathName | None = None,
    strict: bool = False,
) -> "Repayment":
    """Share the money on a debtor's account among its creditors, as of a day."""
    from ..calc import repayment
    from ..kinds.repayment import read_debtor
    from .strictness import refuse_warnings

    obligations, fee_rates, warnings = read_debtor(user_path(source), as_path(rates))
    done = repayment.repay(obligations, as_money(money), as_date(on), fee_rates)
    done = done._replace(warnings=[*warnings, *done.warnings])
    if strict:
        refuse_warnings(done.warnings)
    return done


def _options(
    also: Iterable[str],
    templates: PathName | None,
    own_forms: PathName | None,
    strict: bool = False,
    layout: str | None = None,
) -> "Options":
    from .runs.options import checked_options

    return checked_options(
        as_library(own_forms), as_names(also), as_path(templates), strict, layout
    )


def _paths(sources: PathName | Iterable[PathName]) -> list[Path]:
    """The sources as a list. A lone path is one source, even with a comma in it."""
    if isinstance(sources, str | PathLike):
        return [user_path(sources)]
    return [user_path(source) for source in sources]


def _is_long(source: Path, options: "Options") -> bool:
    """Whether more processes will pay for their start."""
    files = [file for file in (source.iterdir() if source.is_dir() else [source]) if file.is_file()]
    if "pdf" in options.copies and any(name.endswith(".html") for name in options.templates):
        return True  # WeasyPrint takes long over the shortest input.
    slowness = 3 if "pdf" in options.copies else 1
    return sum(file.stat().st_size for file in files) * slowness > _LONG_INPUT_BYTES


def _day(period: str | Period | None) -> date:
    return date.today() if period is None else as_period(period).first_day


def _stage(stage: str | None) -> Stage | None:
    if stage is not None and stage not in tuple(Stage):
        raise OremError(
            tr(
                "there is no stage {stage}; choose from {known}",
                stage=stage,
                known=", ".join(Stage),
            )
        )
    return None if stage is None else Stage(stage)
