"""«Отправка», its second tab: searching the archive."""

from functools import partial
from typing import Any

from flask import Blueprint, render_template, request, url_for
from werkzeug import Response

from ... import archive_find
from ..folder import stamp
from ..state import start_job, workbench
from ..wording import form_meant
from ..work.sending import extract_found

pages = Blueprint("archive", __name__)

MOST_LISTED = 200
_FIELDS = ("period", "recipient", "form", "contract")


@pages.get("/archive")
def index() -> str:
    archive, search = workbench().home.archive, _search()
    found = None
    if archive.exists() and search:
        version = (stamp(archive), *search.items())
        found = workbench().memory.get("archive", version, partial(archive_find, archive, **search))
    return render_template(
        "archive.html", has_archive=archive.exists(), search=search, found=found, most=MOST_LISTED
    )


@pages.post("/archive")
def extract() -> Response:
    work, back = partial(extract_found, workbench().home, _search()), url_for(".index", **_search())
    return start_job("sending", "Выгрузка из архива", back, lambda at: partial(work, at))


def _search() -> dict[str, Any]:
    search = {name: text for name in _FIELDS if (text := request.args.get(name, "").strip())}
    if "form" in search:
        search["form"] = form_meant(search["form"])
    return search
