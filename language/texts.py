"""Making messages. Each function takes its English as a literal, and its values by name."""

from collections.abc import Callable, Iterable
from functools import partial

from .choice import ENGLISH, RUSSIAN, SPOKEN, current_language
from .russian import RussianFormatter, catalogue

_IN_RUSSIAN = RussianFormatter()


class Text(str):
    """A message. It is a string in the language that was spoken when it was made.

    It also holds both wordings, so that a run's page is Russian whatever the terminal's language.
    `str`, `+`, `joined` and being a value of another message keep both; all else gives one.
    """

    english: str
    russian: str

    def __new__(cls, english: str, russian: str, language: str | None = None) -> "Text":
        is_russian = (language or current_language()) == RUSSIAN
        text = super().__new__(cls, russian if is_russian else english)
        text.english, text.russian = english, russian
        return text

    def __reduce__(self) -> tuple[type["Text"], tuple[str, str, str]]:
        return Text, (self.english, self.russian, ENGLISH if self == self.english else RUSSIAN)

    def __str__(self) -> "Text":
        return Text(self.english, self.russian)

    def __format__(self, format_spec: str) -> str:
        return format(self.russian if current_language() == RUSSIAN else self.english, format_spec)

    def __add__(self, other: str) -> "Text":
        return joined("", [self, other])

    def __radd__(self, other: str) -> "Text":
        return joined("", [other, self])

    def map(self, change: Callable[[str], str]) -> "Text":
        """The message with each wording changed, as by a capital letter or a cut."""
        return Text(change(self.english), change(self.russian))


def tr(template: str, /, *, sense: str = "", **values: object) -> Text:
    """The message, with its values filled in as `str.format` does.

    `sense` tells apart two messages that read the same in English but not in Russian.
    """
    return _filled(template, _russian_for(template, sense), values)


def tr_plural(one: str, many: str, count: int, /, **values: object) -> Text:
    """`tr` for a message whose words depend on a number, which it calls `{count}`."""
    english = one if count == 1 else many
    return _filled(english, catalogue().ngettext(one, many, count), {"count": count, **values})


def tr_constant(template: str, /, *, sense: str = "", **values: object) -> Text:
    """`tr` for a module's constants, which must not depend on when it was imported.

    As a bare string it is English. Through `str`, `print` or another message it is in the
    language spoken then.
    """
    text = _filled(template, _russian_for(template, sense), values)
    return Text(text.english, text.russian, ENGLISH)


def translated(english: str) -> Text:
    """The message for a text that comes as data, such as the name of a figure. It has no values."""
    return Text(english, _russian_for(english, ""))


def text_of(value: object) -> Text:
    """Any value as a message would show it, such as a number, a date, a place or an exception."""
    return _filled("{value}", "{value}", {"value": value})


def joined(separator: str, values: Iterable[object]) -> Text:
    """`separator.join`, for messages and for any other values."""
    between, texts = _as_text(separator), list(map(_as_text, values))
    return Text(
        between.english.join([text.english for text in texts]),
        between.russian.join([text.russian for text in texts]),
    )


def _as_text(value: object) -> Text:
    if isinstance(value, Text):
        return value
    return Text(value, value) if type(value) is str else text_of(value)


def _russian_for(english: str, sense: str) -> str:
    if not english:  # Under that key gettext keeps the catalogue's header.
        return ""
    return catalogue().pgettext(sense, english) if sense else catalogue().gettext(english)


def _filled(english: str, russian: str, values: dict[str, object]) -> Text:
    return Text(
        _said_in(ENGLISH, partial(english.format_map, values)),
        _said_in(RUSSIAN, partial(_IN_RUSSIAN.vformat, russian, (), values)),
    )


def _said_in(language: str, say: Callable[[], str]) -> str:
    """What `say` gives in a language. `speaking` would take twice as long, for each message."""
    before = SPOKEN.set(language)
    try:
        return say()
    finally:
        SPOKEN.reset(before)
