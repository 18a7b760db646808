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
    r"can only concatenate str .*|unsupported operand type.*": (
        "значения полей — текст, считать с ними в шаблоне нельзя"
    ),
    r"division by zero": "деление на ноль",
    r"File is not a zip file": "это не файл Word (.docx)",
}
# Not a message.
_WEASYPRINT = {
    r"Ignored `(.+)`, unknown property\.": r"в «\1» неизвестное свойство",
    r"Ignored `(.+)`, invalid value\.": r"в «\1» неверное значение",
    r"Invalid or unsupported selector.*?'(.+?)'.*": r"неверный селектор «\1»",
    r"Failed to load (?:image|inline SVG).*": "картинка не читается",
    r"@import rule .*": "шаблон не может включать другие файлы",
    r"Expected a media type, got '(.+)'": r"условие «\1» в @media не поддерживается",
    r"Parse error.*": "нарушен синтаксис CSS",
}


def weasyprint_problem(message: str) -> Text:
    return reworded(message, _WEASYPRINT)


def template_problem(error: Exception | str) -> Text:
    if isinstance(error, etree.XMLSyntaxError):
        return Text(str(error), "тег стоит не на месте и нарушает разметку документа")
    return reworded(str(error), _WORDINGS)
