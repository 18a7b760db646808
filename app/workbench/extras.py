"""What a person may tick for a run: the forms that are issued on request, and copies."""

from functools import partial

from ...forms.library import Library
from .. import OremError
from ..arguments import as_library
from ..pages.form_labels import russian_name
from .folder import fingerprint
from .state import Workbench

_FAMILIAR_CAPTIONS = {  # These go first. Any other form goes by its Russian name.
    "upd": "УПД (счета-фактуры)",
    "advance-invoice": "Счета-фактуры на аванс",
    "act": "Акты сверки",
}
_COPIES = {"pdf": "Копии в PDF", "xlsx": "Копии в Excel (.xlsx)", "docx": "Копии в Word"}


def extras_of(state: Workbench) -> dict[str, str]:
    """The caption of each tick, by the name that `also` takes."""
    forms = _library(state).on_request()
    familiar = {name: caption for name, caption in _FAMILIAR_CAPTIONS.items() if name in forms}
    others = {name: russian_name(form) for name, form in forms.items() if name not in familiar}
    return familiar | others | _COPIES


def _library(state: Workbench) -> Library:
    try:
        own = state.home.own_forms
        return state.memory.begin("library", fingerprint(own), partial(as_library, own)).result()
    except OremError:  # A run reports the faulty declaration, on a page that has these ticks too.
        return as_library(None)
