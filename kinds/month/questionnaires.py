"""The input tables that forms declare for themselves."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from ...forms.form import Blank, Form
from ...forms.layout import PLACES, Kind
from ...forms.library import Library
from ...inputs.files.sheet import Raw
from ...inputs.market import PARTICIPANT
from ...inputs.tables import cells
from ...inputs.tables.dates import read_date
from ...inputs.tables.hours import DATE
from ...inputs.tables.table import REQUIRED, Column, Table
from ...language import tr
from .answers import AnswerTable

# For the forms whose numbers have Latin letters. A sheet's name holds 31 characters.
_CAPTIONS = {
    "5g": "Заявление о документах учета",
    "8.1a": "Форма 8.1А",
    "8.1a-notice": "Уведомление по форме 8.1А",
    "deferral": "Уведомление об отсрочке",
    "deferral-intent": "Намерение об отсрочке",
    "lr-1": "Заявление о расчете выручки",
    "termination": "Прекращение договора",
    "x3": "Заявление о регистрации ГТП",
}


def answer_tables(library: Library) -> list[AnswerTable]:
    return [_table(form) for form in library.forms.values() if form.questionnaire]


def _table(form: Form) -> AnswerTable:
    assert form.questionnaire
    name, blanks, details, date_order = form.questionnaire
    variants = [variant for edition in form.editions for variant in edition.variants]
    per = ("participant", *variants[-1].per)
    listed = {field for each in variants for table in each.layout.tables for field in table.fields}
    columns = (PARTICIPANT, DATE, *map(_column, blanks))
    joined = variants[-1].layout.joined
    once = tuple(blank.field for blank in blanks if blank.field not in {*listed, *per, *joined})
    key = tuple(column.name for column in columns if column.name not in once)
    if joined and not listed:  # What is joined cannot stand in two documents of one day.
        key = (PARTICIPANT.name, DATE.name, *joined)
    table = Table(name, _CAPTIONS.get(form.form, f"Форма {form.form}"), columns, key)

    def is_in_force(day: date) -> bool:
        return bool(form.in_force(day))

    return AnswerTable(
        table=table,
        form=form.form,
        per=per,
        once=once,
        details=details,
        is_in_force=is_in_force,
        splits=bool(joined),
        date_order=date_order,
    )


def _column(blank: Blank) -> Column:
    readers: dict[Kind, Callable[[Raw], object]] = {
        Kind.TEXT: cells.text,
        Kind.CODE: cells.identifier,
        Kind.DATE: read_date,
        Kind.PERCENT: _percent,
    }
    read = readers.get(blank.kind) or cells.Number(PLACES[blank.kind], digits=13, signed=True)
    if blank.choices:
        read = cells.Choice({choice.split("|")[0]: choice for choice in blank.choices})
    elif blank.digits:
        read = cells.Digits(blank.digits)
    default: object = None
    if blank.default is None:
        default = REQUIRED
    elif blank.kind in (Kind.TEXT, Kind.CODE):
        default = blank.default
    return Column(name=blank.field, captions=blank.caption, read=read, default=default)


def _percent(raw: Raw) -> Decimal:
    is_marked = isinstance(raw, str) and raw.rstrip().endswith("%")
    value = cells.Number(PLACES[Kind.PERCENT], digits=2)(
        str(raw).rstrip("% ") if is_marked else raw
    )
    if 0 < value < 1 and not is_marked:
        raise ValueError(
            tr(
                "{value} may be a share or a percentage; write it as 17 or as text, 17%",
                value=value,
            )
        )
    return value
