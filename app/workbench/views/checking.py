"""«Проверка»: received files and mail, and each finding at its cell."""

from functools import partial
from pathlib import Path

from flask import Blueprint, abort, render_template, request, url_for
from werkzeug import Response

from ..state import ended_job, known_month, start_job, workbench
from ..uploads import save_uploads
from ..work.checking import Checked, PassphraseNeeded, check_month, check_upload

pages = Blueprint("checking", __name__)

_TITLE = "Проверка документов"


@pages.get("/check")
def index() -> str:
    return render_template("checking.html")


@pages.post("/check")
def upload() -> Response:
    def work_in(folder: Path) -> partial[object]:
        saved = save_uploads(request.files.getlist("files"), folder / "upload")
        return partial(check_upload, workbench().home, saved, folder, None)

    return start_job("checking", _TITLE, url_for(".index"), work_in)


@pages.post("/check/<job_id>/unlock")
def unlock(job_id: str) -> Response:
    job, waiting = ended_job(job_id, PassphraseNeeded)
    work = partial(check_upload, workbench().home, waiting.upload)
    passphrase, back = request.form.get("passphrase", ""), url_for("jobs.show", job_id=job.id)
    return start_job("checking", _TITLE, back, lambda at: partial(work, at, passphrase))


@pages.post("/check/month/<month>")
def month(month: str) -> Response:
    work = partial(check_month, workbench().home, known_month(month))
    return start_job("checking", _TITLE, url_for("settling.month", month=month), lambda _: work)


@pages.get("/check/<job_id>/<int:index>")
def file(job_id: str, index: int) -> str:
    job, checked = ended_job(job_id, Checked)
    if index >= len(checked.files):
        abort(404)
    return render_template("checked_file.html", job=job, file=checked.files[index])
