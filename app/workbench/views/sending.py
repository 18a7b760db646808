"""«Отправка»: signing, a preview of who gets what, and the confirmation."""

import sys
from collections.abc import Callable
from functools import partial

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug import Response

from ... import OremError
from ...providers import shipped_provider
from ..state import chosen_month, ended_job, known_month, start_job, start_sequel, workbench
from ..work import sending
from .months import states_of

pages = Blueprint("sending", __name__)


@pages.get("/send")
def index() -> str:
    if (month := chosen_month()) is None:
        return render_template("no_months.html", section="sending")
    state = states_of([month])[0]
    if isinstance(state, str):
        raise OremError(state)
    return render_template(
        "sending.html", month=month, state=state, has_own_cryptography=sys.platform != "win32"
    )


@pages.post("/send/<month>/keys")
def trial_keys(month: str) -> Response:
    work = partial(sending.make_trial_keys, workbench().home, known_month(month))
    return _start("Создание учебных ключей", month, work)


@pages.post("/send/<month>/cryptopro")
def use_cryptopro(month: str) -> Response:
    back = url_for(".index", month=known_month(month))
    workbench().home.adopt_provider(shipped_provider("cryptopro"))
    return redirect(back, 303)


@pages.post("/send/<month>/no-provider")
def leave_provider(month: str) -> Response:
    back = url_for(".index", month=known_month(month))
    workbench().home.leave_provider()
    return redirect(back, 303)


@pages.post("/send/<month>/sign")
def sign(month: str) -> Response:
    form = request.form
    if not (senders := form.getlist("senders")):
        raise OremError("Отметьте, чьи документы подписать.")
    work = partial(
        sending.sign_month,
        workbench().home,
        known_month(month),
        senders=senders,
        again="again" in form,
        passphrase=form.get("passphrase", ""),
    )
    return _start("Подписание", month, work)


@pages.post("/send/<month>/preview")
def preview(month: str) -> Response:
    home, form = workbench().home, request.form
    plan = sending.Plan(
        month=known_month(month),
        smtp=form.get("smtp", "").strip() or None,
        reissue="reissue" in form,
        tell_withdrawn="tell_withdrawn" in form,
        accept_certificates=form.get("accept_certificates", ""),
    )
    home.remember_mail_server(plan.smtp or "")
    return _start("Подготовка к отправке", month, partial(sending.preview, home, plan))


@pages.post("/send/confirm/<job_id>")
def confirm(job_id: str) -> Response:
    job, previewed = ended_job(job_id, sending.Delivery)
    if previewed.fingerprint is None:
        abort(404)
    if "confirmed" not in request.form:
        raise OremError("Ничего не отправлено: отметьте, что список проверен.")
    work = partial(
        sending.send,
        workbench().home,
        previewed.plan,
        previewed.fingerprint,
        user=request.form.get("user", ""),
        password=request.form.get("password", ""),
    )
    return start_sequel(job, "sending", "Отправка", work)


def _start(title: str, month: str, work: Callable[[], object]) -> Response:
    return start_job("sending", title, url_for(".index", month=month), lambda _: work)
