"""«Месяцы»: the state of each month, and a workbook to fill in."""

import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from flask import Blueprint, abort, redirect, render_template, request, send_from_directory, url_for
from werkzeug import Response

from ... import OremError, archive_delivered, month_state
from ... import pages as run_pages
from ...failures import what_failed
from ...month_states import MonthState
from ..downloads import file_download, zip_download
from ..folder import WorkFolder, stamp
from ..jobs import BusyError
from ..state import known_month, start_job, workbench
from ..work.settling import settle_sample, write_workbook

pages = Blueprint("months", __name__)

WORKBOOKS = {
    "capacity": "Мощность в ценовых зонах",
    "capacity-full": "Мощность: с КОМ НГО, перетоком и отказами",
    "must-run": "Вынужденный режим",
    "ncz": "Неценовые зоны",
    "lost-revenue": "Упущенная выгода",
    "applications": "Заявления и реестр кредиторов",
    "metering": "Коммерческий учет",
    "border": "Перетоки на границе",
}
_SHARED_FILES = ("base.css", "month.css", "month.js")


@pages.get("/")
def index() -> str:
    months = workbench().home.months()
    states = dict(zip(months, states_of(months), strict=True))
    return render_template("months.html", states=states, workbooks=WORKBOOKS)


@pages.get("/workbook")
def workbook() -> Response:
    home, kind = workbench().home, request.args.get("kind", "capacity")
    if kind not in WORKBOOKS:
        abort(404)
    home.scratch.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=home.scratch) as scratch:
        file = write_workbook(Path(scratch), kind, request.args.get("period") or None)
        named = file.rename(file.with_name(f"{WORKBOOKS[kind].replace(':', '')}.xlsx"))
        return file_download(home, named.parent, named.name)


@pages.post("/sample")
def sample() -> Response:
    home = workbench().home
    return start_job(
        "settling", "Расчет учебного месяца", "/", lambda at: partial(settle_sample, home, at)
    )


@pages.get("/pages/<name>")
def shared_file(name: str) -> Response:
    """The styles and the script of a run's own page."""
    if name not in _SHARED_FILES:
        abort(404)
    return send_from_directory(Path(run_pages.__file__).parent, name)


@pages.get("/zip/<month>")
def zipped(month: str) -> Response:
    home = workbench().home
    out = home.out(known_month(month))
    return zip_download(home, out, f"Документы {month}")


@pages.post("/months/<month>/set-aside")
def set_aside(month: str) -> Response:
    if workbench().jobs.running():
        raise BusyError
    workbench().home.set_aside(known_month(month))
    return redirect(url_for(".index"), 303)


@pages.get("/input/<month>/<name>")
def input_file(month: str, name: str) -> Response:
    home = workbench().home
    return file_download(home, home.input(known_month(month)), name)


def states_of(months: Sequence[str]) -> list[MonthState | str]:
    """Each month's state, or why it cannot be told."""
    home, memory = workbench().home, workbench().memory
    archive = stamp(home.archive)
    delivered = memory.begin("delivered", archive, partial(archive_delivered, home.archive))
    # A folder's time changes with each signature that is added to it or removed.
    versions = {month: (archive, *map(stamp, home.out(month).iterdir())) for month in months}
    readers = {month: partial(_state, home, month, delivered.result) for month in months}
    return memory.get_all([(f"state/{m}", versions[m], readers[m]) for m in months])


def _state(
    home: WorkFolder, month: str, delivered: Callable[[], dict[tuple[str, str], str]]
) -> MonthState | str:
    try:
        return month_state(home.out(month), delivered=delivered(), own_forms=home.own_forms)
    except (OremError, OSError) as error:  # One damaged folder must not hide the others.
        return what_failed(error)
