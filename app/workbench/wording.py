"""Values and names as the pages write them."""

import os
import re
from collections.abc import Callable, Iterable
from datetime import date, datetime
from decimal import Decimal
from typing import Any, TypeVar, cast
from urllib.parse import parse_qs, urlsplit

from babel import Locale

from ...calc.formulas import figure_text
from ...kinds.month.library import load_library
from ...language import text_of
from .. import OremError
from ..arguments import as_period
from ..captions import column_caption, table_caption
from ..exchange import MOSCOW
from ..inquiry.step_wording import footing_name, formula_text
from ..pages.form_labels import label_of
from ..runs.previewing import kinds_in
from ..wording import channel_name
from .state import workbench

T = TypeVar("T")

NAMES: dict[str, Any] = {
    "channel_name": channel_name,
    "footing_name": footing_name,
    "table_caption": table_caption,
    "column_caption": column_caption,
    "today": lambda: datetime.now(MOSCOW).date(),
}
_CONTROLS = {  # Not a message: the keys.
    r" \(--stage advance\)| или задайте --address \S+=…": "",
    r"задайте --address \S+=…": "укажите адрес на листе «Настройки» и пересчитайте месяц",
    "добавьте --tell-withdrawn": "при отправке отметьте «Сообщить об отозванных документах»",
    "добавьте --reissue": "при отправке отметьте это в «Особых случаях»",
    "добавьте --again": "отметьте «Заменить прежние подписи»",
    ": --accept-certificate ": ": при отправке впишите в «Особых случаях» код ",
    "см. --smtp-ca": "положите в рабочую папку сертификат его УЦ под именем smtp-ca.pem",
}
_PLURAL_FORMS = ("one", "few", "many")


def shown(value: object) -> str:
    """A number, a date or a period in Russian. Nothing is a dash."""
    if value is None:
        return "—"
    if isinstance(value, int | Decimal):
        return text_of(Decimal(value)).russian.replace("-", "−")
    return text_of(value).russian


def figure(value: Decimal) -> str:
    """A step's result, as the formulas that use it write it."""
    return formula_text(figure_text(value), {}).russian


def signed(change: Decimal) -> str:
    return f"+{shown(change)}" if change > 0 else shown(change)


def counted(number: int, *forms: str) -> str:
    """The number with its noun, which is given as it stands after 1, 2 and 5."""
    return f"{shown(number)}\xa0{forms[_PLURAL_FORMS.index(Locale('ru').plural_form(number))]}"


def documents(number: int) -> str:
    return counted(number, "документ", "документа", "документов")


def month_name(folder: str) -> str:
    """«Июль 2018» for 2018-07 or 2018-07_2. A folder that a command made may have any name."""
    try:
        return sentence(as_period(folder.partition("_")[0]).in_russian())
    except OremError:
        return folder


def kinds_of(folder: str) -> str:
    """What is settled in a month's folder."""
    return ", ".join(kinds_in(workbench().home.out(folder)))


def form_label(name: str) -> str:
    form = load_library().forms.get(name)
    return label_of(form) if form else name


def form_meant(typed: str) -> str:
    """The form for 59,2, 29А or «Акт сверки». Anything else, such as a code, stays as it is."""
    forms = {form_label(name).strip("«»").casefold(): name for name in load_library().forms}
    plain = typed.strip("«»").casefold()
    return forms.get(plain) or forms.get(plain.replace(",", "."), typed)


def advice(message: str) -> str:
    """A message as a sentence that names the page's controls in place of the commands' flags."""
    text = sentence(message)
    for flags, controls in _CONTROLS.items():
        text = re.sub(flags, controls, text)
    return text


def day(iso: str | None) -> str:
    """A date in ISO 8601, or the Moscow date and time of a moment."""
    if iso and "T" in iso:
        return shown(datetime.fromisoformat(iso).astimezone(MOSCOW))
    return shown(date.fromisoformat(iso) if iso else None)


def sentence(text: str) -> str:
    """The text with a capital letter, unless it starts with a name in Latin letters."""
    text = f"{text}"
    return text if text[:1].isascii() else text[0].upper() + text[1:]


def within_folder(text: str) -> str:
    """The text with its paths told from the workbench's folder."""
    return text.replace(f"{workbench().home.root}{os.sep}", "")


def choices_in(address: str) -> dict[str, list[str]]:
    """What was chosen on a form, from the address that leads back to it."""
    return parse_qs(urlsplit(address).query)


def by_form(listed: Iterable[T], part: str = "") -> list[T]:
    """In the order of their forms' numbers: 41, 59, 59.2, 108. `part` is where the form is kept."""

    def place(each: T) -> list[str]:
        form: str = (getattr(each, part) if part else cast("Any", each)).form
        return [piece.zfill(3) for piece in form.split(".")]

    return sorted(listed, key=place)


_FILTERS = (
    shown,
    figure,
    signed,
    counted,
    documents,
    month_name,
    kinds_of,
    form_label,
    advice,
    day,
    sentence,
    within_folder,
    choices_in,
    by_form,
)
FILTERS: dict[str, Callable[..., object]] = {each.__name__: each for each in _FILTERS}
