"""What the pages of one workbench share."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from flask import abort, current_app, redirect, request, url_for
from werkzeug import Response

from .folder import WorkFolder
from .jobs import Job, Jobs
from .memory import Memory

T = TypeVar("T")


class Workbench(NamedTuple):
    home: WorkFolder
    jobs: Jobs
    memory: Memory


def workbench() -> Workbench:
    return current_app.extensions["orem"]


def known_month(name: str) -> str:
    return name if name in workbench().home.months() else abort(404)


def chosen_month() -> str | None:
    """The month that the address names, or else the latest, if there is any."""
    if name := request.args.get("month"):
        return known_month(name)
    return next(iter(workbench().home.months()), None)


def start_job(
    section: str, title: str, back: str, work_in: Callable[[Path], Callable[[], object]]
) -> Response:
    return page_of(workbench().jobs.start(section, title, back, work_in))


def page_of(job: Job) -> Response:
    return redirect(url_for("jobs.show", job_id=job.id), 303)


def ended_job(job_id: str, outcome_type: type[T]) -> tuple[Job, T]:
    job = workbench().jobs.get(job_id)
    if job is None or not isinstance(job.outcome, outcome_type):
        abort(404)
    return job, job.outcome


def start_sequel(preview: Job, section: str, title: str, work: Callable[[], object]) -> Response:
    """Carry out what was previewed. Confirming it again only shows how that went."""
    jobs = workbench().jobs
    if (sequel := jobs.get(preview.sequel)) is None:
        sequel = jobs.start(section, title, preview.back, lambda _: work)
        preview.sequel = sequel.id
    return page_of(sequel)
