"""«Расчет»: an upload, and then the month."""

from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from flask import Blueprint, abort, render_template, request, url_for
from werkzeug import Response

from ...pages.month import stored_page_body
from ..downloads import file_download
from ..extras import extras_of
from ..state import known_month, start_job, workbench
from ..uploads import save_uploads
from ..work.settling import Request, Settled, settle
from .months import states_of

pages = Blueprint("settling", __name__)

_STAGES = {"advance": "Расчет аванса", "final": "Расчет по факту", "both": "Расчет месяца"}


@pages.app_context_processor
def _extras() -> dict[str, object]:
    return {"extras": partial(extras_of, workbench())}


@pages.get("/settle")
def index() -> str:
    return render_template("settling.html")


@pages.post("/settle")
def upload() -> Response:
    home, form = workbench().home, request.form
    if (stage := form.get("stage", "")) not in _STAGES:
        abort(400)

    def work_in(folder: Path) -> partial[object]:
        wanted = Request(
            upload=save_uploads(request.files.getlist("files"), folder / "upload"),
            stage=None if stage == "both" else stage,
            also=form.getlist("also"),
            layout=form.get("layout"),
            strict="strict" in form,
        )
        return partial(settle, home, wanted)

    back = f"{url_for('.index')}?{urlencode(form.to_dict(flat=False), doseq=True)}"
    return start_job("settling", _STAGES[stage], back, work_in)


@pages.get("/months/<month>/")
def month(month: str) -> str:
    home, jobs = workbench().home, workbench().jobs
    job = jobs.get(request.args.get("job", ""))
    return render_template(
        "month.html",
        month=known_month(month),
        state=states_of([month])[0],
        body=stored_page_body(home.out(month)),
        inputs=sorted(file.name for file in home.input(month).glob("*") if file.is_file()),
        settled=job.outcome if job and isinstance(job.outcome, Settled) else None,
    )


@pages.get("/months/<month>/<path:name>")
def document(month: str, name: str) -> Response:
    home = workbench().home
    return file_download(home, home.out(known_month(month)), name)
