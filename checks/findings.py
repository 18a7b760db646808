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


class _RuleText(NamedTuple):
    id: str
    severity: Severity
    message: str
    russian: str


_ERROR, _WARNING = Severity.ERROR, Severity.WARNING


class Rule(Enum):
    # fmt: off
    UNREADABLE = _RuleText("file.unreadable", _ERROR, "The file cannot be read", "Файл не читается")
    UNCHECKED = _RuleText("file.unchecked", _WARNING, "The content was not checked", "Содержимое не проверено")
    UNKNOWN_FORM = _RuleText("form.unknown", _ERROR, "No prescribed form matches", "Форма не распознана")
    OTHER_FORM = _RuleText("form.other", _ERROR, "It is another form", "Документ другой формы")
    EDITION = _RuleText("form.edition", _ERROR, "The edition is not in force for the period", "Редакция не действует в этом периоде")
    FORMAT = _RuleText("form.format", _ERROR, "The catalogue prescribes another format", "Формат не предусмотрен каталогом")
    COPY = _RuleText("form.copy", _WARNING, "It is a copy in another format", "Копия в другом формате")
    TITLE = _RuleText("layout.title", _ERROR, "The title is not the prescribed one", "Заголовок отличается от формы")
    PARTY = _RuleText("layout.party", _ERROR, "A party is missing or wrong", "Сторона не указана или указана неверно")
    PERIOD = _RuleText("layout.period", _ERROR, "The period is missing or wrong", "Период не указан или указан неверно")
    TEXT = _RuleText("layout.text", _ERROR, "Prescribed text is missing or reworded", "Текст формы пропущен или изменен")
    SPELLING = _RuleText("layout.spelling", _WARNING, "It differs in case, spacing, ё or quotes", "Отличие в регистре, пробелах, ё или кавычках")
    LABEL = _RuleText("layout.label", _WARNING, "The appendix number is missing or wrong", "Номер приложения пропущен или неверен")
    EXTRA_TEXT = _RuleText("layout.extra-text", _WARNING, "The form has no such text", "Текст, которого нет в форме")
    TABLE = _RuleText("layout.table", _ERROR, "A table or one of its lines is missing", "Пропущена таблица или ее строка")
    CAPTION_MISSING = _RuleText("caption.missing", _ERROR, "A column is missing", "Пропущена графа")
    CAPTION_EXTRA = _RuleText("caption.extra", _ERROR, "The form has no such column", "Лишняя графа")
    CAPTION_REWORDED = _RuleText("caption.reworded", _ERROR, "A caption is reworded", "Название графы изменено")
    CAPTION_ORDER = _RuleText("caption.order", _ERROR, "A column is out of order", "Нарушен порядок граф")
    COLUMN_NUMBERS = _RuleText("caption.numbers", _ERROR, "The row of column numbers is missing or wrong", "Номера граф пропущены или неверны")
    EMPTY = _RuleText("cell.empty", _ERROR, "A cell is empty", "Ячейка не заполнена")
    TYPE = _RuleText("cell.type", _ERROR, "A value is of the wrong type", "Значение неверного типа")
    PRECISION = _RuleText("cell.precision", _ERROR, "A number has too many decimals", "Лишние знаки после запятой")
    STORED_AS_TEXT = _RuleText("cell.stored-as-text", _WARNING, "Numbers or dates are stored as text", "Числа или даты записаны текстом")
    NEGATIVE = _RuleText("cell.negative", _ERROR, "A figure is negative", "Отрицательное значение")
    HIDDEN = _RuleText("looks.hidden", _ERROR, "A row, column, sheet or cell that holds something is hidden", "Скрыты строка, столбец, лист или ячейка с данными")
    INVISIBLE = _RuleText("looks.invisible", _ERROR, "A value has the colour of its background, or is too small to read", "Значение сливается с фоном или набрано слишком мелко")
    NUMBER_FORMAT = _RuleText("looks.format", _ERROR, "A cell's format shows another value than it holds", "Формат ячейки показывает не то значение, которое в ней записано")
    NARROW = _RuleText("looks.narrow", _ERROR, "A column is too narrow to show a number or a date", "Столбец слишком узок: число или дата в нем не видны")
    CONDITIONAL = _RuleText("looks.conditional", _WARNING, "A conditional format may hide a value or show another", "Условное форматирование может скрыть значение или показать другое")
    LOOKS_UNCHECKED = _RuleText("looks.unchecked", _WARNING, "Colours, fonts and number formats were not checked", "Цвета, шрифты и форматы ячеек не проверены")
    NO_ROWS = _RuleText("rows.none", _ERROR, "The table has no rows", "В таблице нет строк")
    NUMBERING = _RuleText("rows.numbering", _ERROR, "Rows are not numbered in order", "Нарушена нумерация строк")
    DUPLICATE = _RuleText("rows.duplicate", _ERROR, "A row is repeated", "Строка повторяется")
    CONSTANT = _RuleText("rows.constant", _ERROR, "A row is about another zone, period or party", "Строка относится к другой зоне, периоду или стороне")
    SUM = _RuleText("figures.sum", _ERROR, "The figures of a line do not add up", "Суммы в строке не сходятся")
    VAT = _RuleText("figures.vat", _ERROR, "VAT is not at the rate that applies", "НДС не соответствует ставке")
    PRICE = _RuleText("figures.price", _ERROR, "Price × volume is not the cost", "Цена × объем не равны стоимости")
    FINE = _RuleText("figures.fine", _ERROR, "A fine is not at the rate of the other rows", "Штраф рассчитан не по той ставке, что в других строках")
    FINE_RATE = _RuleText("figures.fine-rate", _WARNING, "The fines are not at the rate that we assume", "Ставка штрафов отличается от принятой по умолчанию")
    TOTAL = _RuleText("figures.total", _ERROR, "A total is not the sum of its rows", "Итог не равен сумме строк")
    PAYMENT_DATE = _RuleText("dates.payment", _ERROR, "It is not the period's payment date", "Неверная дата платежа")
    DATE_ORDER = _RuleText("dates.order", _ERROR, "A date is before one that it must follow", "Нарушен порядок дат")
    CALENDAR = _RuleText("dates.calendar", _WARNING, "The payment date cannot be confirmed: the year's calendar is not known", "Дата платежа не подтверждена: календарь года неизвестен")
    SCHEMA = _RuleText("xml.schema", _ERROR, "The XML breaks its XSD", "XML не соответствует схеме")
    ASSERTION = _RuleText("xml.assertion", _ERROR, "The XML breaks a rule that ЭДО operators enforce", "Нарушено правило, которое проверяют операторы ЭДО")
    REQUIRED = _RuleText("xml.required", _ERROR, "A required element or attribute is missing", "Нет обязательного элемента или атрибута")
    PRACTICE = _RuleText("xml.practice", _WARNING, "The schema allows it, but an operator or an accountant may refuse it", "Схема это допускает, но оператор ЭДО или бухгалтер может отклонить документ")
    DISAGREEMENT = _RuleText("set.disagreement", _ERROR, "Documents disagree on a contract", "Документы расходятся по договору")
    OMISSION = _RuleText("set.omission", _ERROR, "A contract that other documents list is missing", "Пропущен договор, указанный в других документах")
    ADVANCED = _RuleText("set.advanced", _WARNING, "A contract that had an advance is missing from the final notice", "В итоговом уведомлении нет договора, по которому начислен аванс")
    FINED = _RuleText("set.fined", _WARNING, "A contract that has a fine is missing from the final notice", "В итоговом уведомлении нет договора, по которому начислен штраф")
    BALANCE = _RuleText("set.balance", _ERROR, "Documents disagree on a participant's total", "Документы расходятся в итогах участника")
    SUCCESSION = _RuleText("set.succession", _ERROR, "The list is not last month's, less the removed and plus the added", "Перечень не равен прошлому за вычетом исключенных и с учетом новых")
    READINGS = _RuleText("metering.readings", _ERROR, "A reading is missing, repeated or malformed", "Показание пропущено, повторяется или записано неверно")
    DOUBTFUL = _RuleText("metering.doubtful", _WARNING, "A run would warn of these readings", "При расчете эти показания вызовут предупреждение")
    REPLACED = _RuleText("metering.replaced", _WARNING, "A later message in the archive replaces readings of this one", "Показания заменены более поздним сообщением из того же архива")
    NOT_EXTRACTED = _RuleText("metering.not-extracted", _WARNING, "It is a metering message, whose hours `orem run` gives", "Это макет 80020: его часы рассчитывает orem run")
    MANIFEST_MISSING = _RuleText("manifest.missing", _ERROR, "A file of the manifest is missing", "Нет файла из манифеста")
    MANIFEST_CHANGED = _RuleText("manifest.changed", _ERROR, "The file is not what the manifest says", "Файл не совпадает с манифестом")
    MANIFEST_UNLISTED = _RuleText("manifest.unlisted", _WARNING, "The manifest does not list the file", "Файла нет в манифесте")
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
    """One departure from a rule, at one place in a file."""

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
    """What the file is held to. A finding with no clause of its own cites this one."""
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
        if self.counts[rule] > MOST_OF_A_RULE:
            return
        finding = Finding(
            rule=rule,
            spot=spot,
            expected=str(expected)[:LONGEST_QUOTE],
            found=str(found)[:LONGEST_QUOTE],
            clause=clause or self.clause,
            note=note,
        )
        self.items.append(finding)

    @property
    def not_shown(self) -> int:
        """How many findings were counted but not kept."""
        return self.counts.total() - len(self.items)

    def count(self, severity: Severity) -> int:
        return sum(count for rule, count in self.counts.items() if rule.value.severity is severity)
