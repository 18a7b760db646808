"""What Jinja and the readers of a template say of its faults, with a Russian wording added."""

from lxml import etree

from ..forms.foreign_errors import reworded
from ..language import Text

# Not a message: each pattern of a library's English, with its Russian.
_WORDINGS = {
    r"'(.+)' is undefined": r"нет поля «\1»",
    r"'.+ object' has no attribute '(.+)'": r"нет поля «\1»",
    r"access to attribute '(.+?)' .* is unsafe\.": r"обращаться к «\1» из шаблона нельзя",
    r"No filter named '(.+?)'.*": r"нет фильтра «\1»",
    r"No test named '(.+?)'.*": r"нет проверки «\1»",
    r"Encountered unknown tag '(.+?)'.*": r"тег «\1» неизвестен или стоит не на месте",
    r"Unexpected end of template.* needs to be closed is '(\w+)'\.": r"не закрыт тег «\1»",
    r"[Uu]nexpected end of template.*": "шаблон оборвался внутри тега",
    r"Missing end of comment tag": "не закрыт комментарий",
    r"unexpected (?:char )?'(.+?)'.*": r"неожиданный знак в теге: «\1»",
    r"expected token .*|Expected an expression.*": "тег не закрыт или записан неверно",
    r"no loader for this environment specified": "шаблон не может включать другие файлы",
    r"division by zero": "деление на ноль",
    r"File is not a zip file": "это не файл Word (.docx)",
}


def template_problem(error: Exception | str) -> Text:
    if isinstance(error, etree.XMLSyntaxError):
        return Text(str(error), "тег стоит не на месте и нарушает разметку документа")
    return reworded(str(error), _WORDINGS)
