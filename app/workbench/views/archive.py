"""«Отправка», its second tab: searching the archive."""

from functools import partial
from itertools import pairwise
from typing import Any

from flask import Blueprint, render_template, request, url_for
from werkzeug import Response

from ... import archive_find
from ...month_states import identity_of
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
    in_order = pairwise(found or ())  # A document's versions stand together, the oldest first.
    return render_template(
        "archive.html",
        has_archive=archive.exists(),
        search=search,
        found=found,
        replaced={each.id for each, after in in_order if _is_replaced_by(each, after)},
        most=MOST_LISTED,
    )


@pages.post("/archive")
def extract() -> Response:
    work, back = partial(extract_found, workbench().home, _search()), url_for(".index", **_search())
    return start_job("sending", "Выгрузка из архива", back, lambda at: partial(work, at))


def _is_replaced_by(document: Any, other: Any) -> bool:
    is_same = identity_of(document.name) == identity_of(other.name)
    return is_same and other.version > document.version


def _search() -> dict[str, Any]:
    search = {name: text for name in _FIELDS if (text := request.args.get(name, "").strip())}
    if "form" in search:
        search["form"] = form_meant(search["form"])
    return search
