"""Messages in English and in Russian. Documents never pass through here."""

from .choice import LANGUAGES, VARIABLE, asked_language, current_language, speaking, system_language
from .texts import Text, joined, text_of, tr, tr_constant, tr_plural, translated

__all__ = [
    "LANGUAGES",
    "VARIABLE",
    "Text",
    "asked_language",
    "current_language",
    "joined",
    "speaking",
    "system_language",
    "text_of",
    "tr",
    "tr_constant",
    "tr_plural",
    "translated",
]
