"""The web application: its pages, and what a person sees when something goes wrong."""

from collections.abc import Iterable
from typing import Any

from flask import Flask, render_template, request
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from ...language import speaking
from .. import OremError
from . import wording
from .guard import guard
from .jobs import BusyError
from .memory import NotReadyError
from .state import Workbench
from .uploads import MOST_BYTES, MOST_FILES
from .views import archive, changes, checking, contracts, jobs, months, sending, settling
from .work.outcomes import failure_of

_REFUSALS = {
    404: "Такой страницы нет. Итоги работ хранятся, пока программа не закрыта.",
    405: "Эта страница открывается только кнопкой. Начните с раздела в меню.",
    413: f"За один раз можно загрузить до {MOST_BYTES // 2**20} МБ и до {MOST_FILES} файлов.",
}


def make_site(state: Workbench, token: str, port: int) -> Flask:
    site = _RussianSite(__name__)
    site.extensions["orem"] = state
    site.config.from_mapping(MAX_CONTENT_LENGTH=MOST_BYTES, MAX_FORM_PARTS=MOST_FILES + 20)
    site.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    pages: Any = site.jinja_env
    pages.filters.update(wording.FILTERS)
    pages.globals.update(
        wording.NAMES, workbench=state, most_bytes=MOST_BYTES, most_files=MOST_FILES
    )
    guard(site, token, port)
    for view in (months, settling, contracts, changes, checking, sending, archive, jobs):
        site.register_blueprint(view.pages)
    site.register_error_handler(Exception, _error_page)
    return site


class _RussianSite(Flask):
    def wsgi_app(self, environ: Any, start_response: Any) -> Iterable[bytes]:
        with speaking("ru"):
            return super().wsgi_app(environ, start_response)


def _error_page(error: Exception) -> tuple[str, int]:
    if isinstance(error, NotReadyError):
        return render_template("waiting.html"), 202
    if isinstance(error, BusyError):
        return _message("Сейчас идет другая работа. Дождитесь ее конца или отмените ее."), 409
    if isinstance(error, HTTPException):
        if error.code == 403:
            return render_template("refused.html"), 403
        status = error.code or 500
        return _message(_REFUSALS.get(status, "Запрос не понят. Повторите его.")), status
    failure = failure_of(error)
    page = render_template("error.html", remarks=failure.remarks, back=request.referrer)
    return page, 400 if isinstance(error, OremError) else 500


def _message(text: str) -> str:
    remarks = failure_of(OremError(text)).remarks
    return render_template("error.html", remarks=remarks, back=request.referrer)
