"""What a check can find. Rule ids are stable: other programs rely on them."""

from collections import Counter
from dataclasses import dataclass, field
from enum import Enum, StrEnum
from typing import NamedTuple

MOST_OF_A_RULE = 200
LONGEST_QUOTE = 700


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class _About(NamedTuple):
    id: str
    severity: Severity
    message: str
    russian: str


_E, _W = Severity.ERROR, Severity.WARNING


class Rule(Enum):
    # fmt: off
    UNREADABLE = _About("file.unreadable", _E, "The file cannot be read", "Файл не читается")
    UNCHECKED = _About("file.unchecked", _W, "The content was not checked", "Содержимое не проверено")
    UNKNOWN_FORM = _About("form.unknown", _E, "No prescribed form matches", "Форма не распознана")
    OTHER_FORM = _About("form.other", _E, "It is another form", "Документ другой формы")
    EDITION = _About("form.edition", _E, "The edition is not in force for the period", "Редакция не действует в этом периоде")
    FORMAT = _About("form.format", _E, "The catalogue prescribes another format", "Формат не предусмотрен каталогом")
    COPY = _About("form.copy", _W, "It is a copy in another format", "Копия в другом формате")
    TITLE = _About("layout.title", _E, "The title is not the prescribed one", "Заголовок отличается от формы")
    PARTY = _About("layout.party", _E, "A party is missing or wrong", "Сторона не указана или указана неверно")
    PERIOD = _About("layout.period", _E, "The period is missing or wrong", "Период не указан или указан неверно")
    TEXT = _About("layout.text", _E, "Prescribed text is missing or reworded", "Текст формы пропущен или изменен")
    SPELLING = _About("layout.spelling", _W, "It differs in case, spacing, ё or quotes", "Отличие в регистре, пробелах, ё или кавычках")
    LABEL = _About("layout.label", _W, "The appendix number is missing or wrong", "Номер приложения пропущен или неверен")
    EXTRA_TEXT = _About("layout.extra-text", _W, "The form has no such text", "Текст, которого нет в форме")
    TABLE = _About("layout.table", _E, "A table or one of its lines is missing", "Пропущена таблица или ее строка")
    CAPTION_MISSING = _About("caption.missing", _E, "A column is missing", "Пропущена графа")
    CAPTION_EXTRA = _About("caption.extra", _E, "The form has no such column", "Лишняя графа")
    CAPTION_REWORDED = _About("caption.reworded", _E, "A caption is reworded", "Название графы изменено")
    CAPTION_ORDER = _About("caption.order", _E, "A column is out of order", "Нарушен порядок граф")
    COLUMN_NUMBERS = _About("caption.numbers", _E, "The row of column numbers is missing or wrong", "Номера граф пропущены или неверны")
    EMPTY = _About("cell.empty", _E, "A cell is empty", "Ячейка не заполнена")
    TYPE = _About("cell.type", _E, "A value is of the wrong type", "Значение неверного типа")
    PRECISION = _About("cell.precision", _E, "A number has too many decimals", "Лишние знаки после запятой")
    STORED_AS_TEXT = _About("cell.stored-as-text", _W, "Numbers or dates are stored as text", "Числа или даты записаны текстом")
    NEGATIVE = _About("cell.negative", _E, "A figure is negative", "Отрицательное значение")
    NO_ROWS = _About("rows.none", _E, "The table has no rows", "В таблице нет строк")
    NUMBERING = _About("rows.numbering", _E, "Rows are not numbered in order", "Нарушена нумерация строк")
    DUPLICATE = _About("rows.duplicate", _E, "A row is repeated", "Строка повторяется")
    CONSTANT = _About("rows.constant", _E, "A row is about another zone, period or party", "Строка относится к другой зоне, периоду или стороне")
    SUM = _About("figures.sum", _E, "The figures of a line do not add up", "Суммы в строке не сходятся")
    VAT = _About("figures.vat", _E, "VAT is not at the period's rate", "НДС не соответствует ставке периода")
    PRICE = _About("figures.price", _E, "Price × volume is not the cost", "Цена × объем не равны стоимости")
    TOTAL = _About("figures.total", _E, "A total is not the sum of its rows", "Итог не равен сумме строк")
    PAYMENT_DATE = _About("dates.payment", _E, "It is not the period's payment date", "Неверная дата платежа")
    CALENDAR = _About("dates.calendar", _W, "The payment date cannot be confirmed: the year's calendar is not known", "Дата платежа не подтверждена: календарь года неизвестен")
    SCHEMA = _About("xml.schema", _E, "The XML breaks its XSD", "XML не соответствует схеме")
    ASSERTION = _About("xml.assertion", _W, "The XML breaks a rule that ЭДО operators enforce", "Нарушено правило, которое проверяют операторы ЭДО")
    DISAGREEMENT = _About("set.disagreement", _E, "Documents disagree on a contract", "Документы расходятся по договору")
    OMISSION = _About("set.omission", _E, "A contract that other documents list is missing", "Пропущен договор, указанный в других документах")
    SUCCESSION = _About("set.succession", _E, "The list is not last month's, less the removed and plus the added", "Перечень не равен прошлому за вычетом исключенных и с учетом новых")
    READINGS = _About("metering.readings", _E, "A reading is missing, repeated or malformed", "Показание пропущено, повторяется или записано неверно")
    DOUBTFUL = _About("metering.doubtful", _W, "A run would warn of these readings", "При расчете эти показания вызовут предупреждение")
    REPLACED = _About("metering.replaced", _W, "A later message in the archive replaces readings of this one", "Показания заменены более поздним сообщением из того же архива")
    NOT_EXTRACTED = _About("metering.not-extracted", _W, "It is a metering message, whose hours `orem run` gives", "Это макет 80020: его часы рассчитывает orem run")
    MANIFEST_MISSING = _About("manifest.missing", _E, "A file of the manifest is missing", "Нет файла из манифеста")
    MANIFEST_CHANGED = _About("manifest.changed", _E, "The file is not what the manifest says", "Файл не совпадает с манифестом")
    MANIFEST_UNLISTED = _About("manifest.unlisted", _W, "The manifest does not list the file", "Файла нет в манифесте")
    # fmt: on


class Spot(NamedTuple):
    """A cell such as `J12`, a place in a Word file, or a line of XML."""

    sheet: str = ""
    cell: str = ""
    line: int = 0

    def __str__(self) -> str:
        return ", ".join(filter(None, [f"line {self.line}" if self.line else "", self.cell]))


WHOLE_FILE = Spot()


class Finding(NamedTuple):
    rule: Rule
    spot: Spot
    expected: str
    found: str
    clause: str = ""
    note: str = ""

    @property
    def severity(self) -> Severity:
        return self.rule.value.severity


@dataclass
class Findings:
    """One file's findings. Past a limit, those of one rule are only counted."""

    clause: str = ""
    items: list[Finding] = field(default_factory=list[Finding])
    counts: Counter[Rule] = field(default_factory=Counter[Rule])

    def add(
        self,
        rule: Rule,
        spot: Spot,
        expected: object,
        found: object,
        note: str = "",
        clause: str = "",
    ) -> None:
        self.counts[rule] += 1
        if self.counts[rule] <= MOST_OF_A_RULE:
            quotes = (str(text)[:LONGEST_QUOTE] for text in (expected, found))
            self.items.append(
                Finding(rule, spot, next(quotes), next(quotes), clause or self.clause, note)
            )

    def count(self, severity: Severity) -> int:
        return sum(count for rule, count in self.counts.items() if rule.value.severity is severity)
