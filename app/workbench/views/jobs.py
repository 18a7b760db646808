"""A job's page: its progress, and then its outcome."""

from flask import Blueprint, abort, jsonify, redirect, render_template, url_for
from werkzeug import Response

from ..downloads import file_download, zip_download
from ..jobs import Job
from ..state import ended_job, page_of, workbench
from ..wording import shown
from ..work.checking import RECEIVED, Checked, PassphraseNeeded
from ..work.outcomes import Cancelled, Failed
from ..work.sending import EXTRACTED, Delivery, Extracted, KeysMade, MonthSigned
from ..work.settling import Proposed, Settled

pages = Blueprint("jobs", __name__)

_TEMPLATES: dict[type, str] = {
    Cancelled: "cancelled.html",
    Failed: "failed.html",
    Proposed: "proposed.html",
    Checked: "checked.html",
    PassphraseNeeded: "passphrase.html",
    KeysMade: "keys_made.html",
    MonthSigned: "signed.html",
    Delivery: "delivery.html",
    Extracted: "extracted.html",
}
_FOLDERS = {RECEIVED: "Документы из писем", EXTRACTED: "Выгрузка из архива"}


@pages.get("/jobs/<job_id>")
def show(job_id: str) -> str | Response:
    job = _job(job_id)
    if not job.ended.is_set():
        return render_template("running.html", job=job, status=_status(job))
    if isinstance(job.outcome, Settled):
        return redirect(url_for("settling.month", month=job.outcome.month, job=job.id), 303)
    return render_template(f"outcomes/{_TEMPLATES[type(job.outcome)]}", job=job, it=job.outcome)


@pages.get("/jobs/<job_id>/progress")
def progress(job_id: str) -> Response:
    job = _job(job_id)
    done, total, _ = job.progress or (0, None, "")
    return jsonify(ended=job.ended.is_set(), done=done, total=total, status=_status(job))


@pages.post("/jobs/<job_id>/cancel")
def cancel(job_id: str) -> Response:
    job = _job(job_id)
    job.cancel()
    return page_of(job)


@pages.get("/jobs/<job_id>/changes")
def all_changes(job_id: str) -> Response:
    job, proposed = ended_job(job_id, Proposed)
    return file_download(workbench().home, job.folder, proposed.changes.file)


@pages.get("/jobs/<job_id>/zip/<name>")
def zipped(job_id: str, name: str) -> Response:
    folder = _job(job_id).folder / name
    if name not in _FOLDERS or not folder.is_dir():
        abort(404)
    return zip_download(workbench().home, folder, _FOLDERS[name])


def _job(job_id: str) -> Job:
    return workbench().jobs.get(job_id) or abort(404)


def _status(job: Job) -> str:
    if job.is_cancelling:
        return "Работа останавливается…"
    if job.progress is None:
        return "Идет чтение и проверка данных…"
    done, total, _ = job.progress
    return f"Готово: {shown(done)} из {shown(total)}" if total else f"Готово: {shown(done)}"
