"""Libraries' errors, which are in English, with a Russian wording added."""

import re
from collections.abc import Mapping

from ..language import Text

# Not a message: each pattern of a library's English, with its Russian.
_TOML = {
    r"Invalid value": "неверное значение; текст пишется в кавычках",
    r"Invalid statement": "ожидается «ключ = значение» или имя таблицы в квадратных скобках",
    r"Invalid date or datetime": "неверная дата",
    r"Invalid initial character for a key part": "ключ пишется латинскими буквами или в кавычках",
    r"Expected '=' after a key.*": "после ключа нет знака =",
    r"Expected newline or end of document.*": "после значения стоят лишние знаки",
    r"Expected '(]]?)' at the end.*": r"после имени таблицы нет \1",
    r"Unclosed array": "в списке пропущена запятая или скобка ]",
    r"Unclosed inline table": "в таблице пропущена запятая или скобка }",
    r"Unterminated string|Illegal character '\\n'": "не закрыта кавычка",
    r"Unescaped .*": "обратная косая черта в тексте пишется дважды",
    r"Cannot (?:overwrite|declare|redefine|mutate) .*|Duplicate .*": "ключ задан дважды",
    r".*": "нарушен синтаксис TOML",
}
# Not a message.
_TOML_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)$")
# Not a message.
_JSON = {
    r"Object missing required field `(\w+)` - at `\$\.?(.*)`": r"нет ключа \2.\1",
    r"Object missing required field `(\w+)`": r"нет ключа \1",
    r".* - at `\$\.?(.*)`": r"неверное значение ключа \1",
    r".*: line (\d+) column (\d+) \(char \d+\)": r"нарушен синтаксис JSON: строка \1, позиция \2",
    r".*": "содержимое не читается как опись",
}
# Not a message.
_CATALOGUE = {
    r"'utf-8' codec .*": "файл сохранен не в кодировке UTF-8",
    r"'(.*)'": r"нет столбца или недопустимо значение «\1»",
    r"Invalid isoformat string: '(.*)'": r"неверная дата «\1»",
    r"(?:day|month|year) .*": "такой даты не существует",
    r".*": "строка не читается как CSV",
}


def reworded(english: str, wordings: Mapping[str, str]) -> Text:
    """A library's message with the Russian of the first pattern that it matches.

    One that matches none, or that has its Russian already, stays as it is.
    """
    if isinstance(english, Text):
        return english
    for pattern, russian in wordings.items():
        if found := re.fullmatch(pattern, english, re.DOTALL):
            return Text(english, found.expand(russian))
    return Text(english, english)


def toml_problem(error: OSError | ValueError) -> Text:
    english = str(error)
    if isinstance(error, OSError):
        is_denied = isinstance(error, PermissionError)
        return Text(english, "нет доступа к файлу" if is_denied else "не удалось прочитать файл")
    russian = reworded(_TOML_PLACE.sub("", english), _TOML).russian
    if place := _TOML_PLACE.search(english):
        russian += f" (строка {place[1]}, позиция {place[2]})" if place[1] else " (в конце файла)"
    return Text(english, russian)


def manifest_problem(error: Exception) -> Text:
    return reworded(str(error), _JSON)


def catalogue_problem(error: Exception) -> Text:
    return reworded(str(error), _CATALOGUE)
