"""From an uploaded input to a month: at once, or after a preview if documents would be replaced."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ....inputs.source import TABLE_SUFFIXES
from ....system.open_files import require_closed
from ... import InputError, OremError, diff, run, sample, subject_of
from ...arguments import as_library
from ...month_states import documents_of
from ...runs.issuing import Issued, NothingToAddError
from ...runs.previewing import copy_for_trial, would_replace
from ..folder import WorkFolder, fingerprint, moment_in_name, remove_scratch
from .changes import Changes, changes_of
from .outcomes import MOST_REMARKS, Failed, Picture, Remark, remarks_on

_SAMPLE_PARTICIPANTS = 16
_NO_ADVANCES = (
    "Аванс за этот месяц здесь не выпускался. Доплаты и возвраты посчитаны от авансов, заново"
    " рассчитанных по этой книге. Проверьте период в книге и сверьте авансы с выставленными."
)
_FINALS_OUTDATED = (
    "Пересчет аванса снимает все документы факта, потому что доплаты зависят от аванса. После него"
    " рассчитайте факт заново и только потом подписывайте и отправляйте. Если аванс исправлять не"
    " нужно, нажмите «Оставить как было»."
)


class Request(NamedTuple):
    upload: Path
    stage: str | None
    also: Sequence[str] = ()
    layout: str | None = None
    strict: bool = False


@dataclass(frozen=True)
class Settled:
    month: str
    remarks: Sequence[Remark]
    pictures: Sequence[Picture]


@dataclass(frozen=True)
class Proposed:
    """A recalculation that waits for the person's word."""

    month: str
    request: Request
    changes: Changes
    remarks: Sequence[Remark]
    pictures: Sequence[Picture]
    month_fingerprint: str


def write_workbook(folder: Path, kind: str, period: str | None) -> Path:
    """A workbook with invented data, to be written over."""
    size = None if kind in ("metering", "border") else _SAMPLE_PARTICIPANTS
    return sample(folder, kind=kind, period=period, participants=size, format="xlsx")[0]


def settle_sample(home: WorkFolder, folder: Path) -> Settled | Proposed | Failed:
    upload = write_workbook(folder / "upload", "capacity", None).parent
    return settle(home, Request(upload=upload, stage=None))


def settle(home: WorkFolder, request: Request) -> Settled | Proposed | Failed:
    try:
        _require_tables(request.upload)
        period, kinds = subject_of(request.upload, own_forms=home.own_forms)
        month = home.month_for(str(period), kinds)
        also = _with_earlier_extras(home, request, month)
        while True:
            act = _propose if would_replace(home.out(month), request.stage) else _issue
            try:
                return act(home, request._replace(also=also), month)
            except NothingToAddError as error:
                if not error.forms <= set(also).difference(request.also):
                    raise
                # Nobody ticked these now, and the corrected input no longer calls for them.
                also = [name for name in also if name not in error.forms]
    except InputError as error:
        return _refused(request, error)


def carry_out(
    home: WorkFolder, request: Request, month: str, month_fingerprint: str
) -> Settled | Failed:
    if fingerprint(home.out(month)) != month_fingerprint:
        raise OremError(
            "После просмотра изменений месяц пересчитали, подписали или отправили. Ничего не"
            " заменено: загрузите книгу снова и посмотрите изменения заново."
        )
    try:
        return _issue(home, request, month)
    except InputError as error:
        return _refused(request, error)


def _require_tables(upload: Path) -> None:
    if not any(file.suffix.lower() in TABLE_SUFFIXES for file in upload.iterdir()):
        raise OremError("Это не книга Excel. Загрузите файл xlsx или xls, или таблицы csv.")


def _with_earlier_extras(home: WorkFolder, request: Request, month: str) -> list[str]:
    """A tick that was forgotten must not withdraw the forms on request that the month has."""
    if not home.manifest(month).exists():
        return list(request.also)
    # A run refuses a form that belongs to a stage which it does not settle.
    earlier = {
        entry.form
        for entry in documents_of(home.out(month))
        if request.stage is None or (entry.stage == "advance") == (request.stage == "advance")
    }
    earlier &= as_library(home.own_forms).on_request().keys()
    return sorted({*request.also, *earlier})


def _run(home: WorkFolder, request: Request, out: Path) -> Issued:
    return run(
        request.upload,
        out,
        stage=request.stage,
        also=request.also,
        layout=request.layout,
        strict=request.strict,
        templates=home.templates,
        own_forms=home.own_forms,
    )


def _issue(home: WorkFolder, request: Request, month: str) -> Settled:
    overview = _run(home, request, home.out(month)).overview
    remarks, pictures = remarks_on(request.upload, (), overview.warnings)
    if (
        request.stage == "final"
        and overview.advances_folder is None
        and overview.sums.get("Advances")
    ):
        remarks.append(Remark(text=_NO_ADVANCES, severity="warning"))
    return Settled(month, [*remarks, *_keep_input(home, request.upload, month)], pictures)


def _propose(home: WorkFolder, request: Request, month: str) -> Proposed:
    out, folder = home.out(month), request.upload.parent
    trial, before = folder / "trial" / month, fingerprint(out)
    require_closed(out)  # Or the trial would name its own copy of the document.
    try:
        copy_for_trial(out, trial)
        warnings = _run(home, request, trial).overview.warnings
        changes = changes_of(diff(out, trial), home, month, folder)
    finally:
        remove_scratch(trial.parent)
    remarks, pictures = remarks_on(request.upload, (), warnings)
    if request.stage == "advance" and any(entry.stage == "final" for entry in documents_of(out)):
        remarks.insert(0, Remark(text=_FINALS_OUTDATED, severity="warning"))
    return Proposed(
        month=month,
        request=request,
        changes=changes,
        remarks=[_of_folder(remark, trial, out) for remark in remarks],
        pictures=pictures,
        month_fingerprint=before,
    )


def _of_folder(remark: Remark, trial: Path, out: Path) -> Remark:
    """A remark on the trial folder, as the real run will make it."""
    text, place = (each.replace(str(trial), str(out)) for each in (remark.text, remark.place))
    return remark._replace(text=text, place=place)


def _refused(request: Request, error: InputError) -> Failed:
    failed = Failed(*remarks_on(request.upload, error.faults, error.warnings))
    return replace(failed, not_shown=max(0, len(error.faults) - MOST_REMARKS))


def _keep_input(home: WorkFolder, upload: Path, month: str) -> list[Remark]:
    """Make the upload the month's input, and set the last one aside. Returns any warning."""
    current = home.input(month)
    aside = home.earlier_inputs(month) / moment_in_name()
    if current.exists():
        aside.parent.mkdir(parents=True, exist_ok=True)
        try:
            current.rename(aside)
        except OSError:
            shutil.copytree(upload, aside)
            text = (
                f"Документы выпущены, но папка {current} занята другой программой и осталась"
                f" прежней. Данные этого расчета сохранены в {aside}."
            )
            return [Remark(text=text, severity="warning")]
    shutil.copytree(upload, current)
    return []
