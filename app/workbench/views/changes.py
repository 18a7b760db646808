"""«Изменения»: what a recalculation would replace, and the person's word on it."""

from functools import partial

from flask import Blueprint, redirect, render_template, url_for
from werkzeug import Response

from ..state import ended_job, page_of, start_sequel, workbench
from ..work.outcomes import Cancelled
from ..work.settling import Proposed, carry_out

pages = Blueprint("changes", __name__)


@pages.get("/changes")
def index() -> str | Response:
    for job in workbench().jobs.latest_first():
        if isinstance(job.outcome, Proposed) and not job.sequel:
            return page_of(job)
    return render_template("changes.html")


@pages.post("/changes/<job_id>/accept")
def accept(job_id: str) -> Response:
    job, it = ended_job(job_id, Proposed)
    work = partial(carry_out, workbench().home, it.request, it.month, it.month_fingerprint)
    return start_sequel(job, "settling", "Пересчет", work)


@pages.post("/changes/<job_id>/decline")
def decline(job_id: str) -> Response:
    job, it = ended_job(job_id, Proposed)
    if not job.sequel:
        job.outcome = Cancelled()
    return redirect(url_for("settling.month", month=it.month), 303)
