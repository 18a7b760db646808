"""The words of a reconciliation act."""
# pyright: reportUnknownVariableType=false

import re

from ...calc.money import Money
from ...calc.reconciliation import Entry, Event
from ...forms.display import display
from ...forms.layout import Kind

NO_NUMBER = "б/н"
_DATE = re.compile(r"(?:\bот\s*)?\b\d{1,2}[./]\d{1,2}[./]\d{2,4}\b|\bот\s.*", re.IGNORECASE)
_AFTER_SIGN = re.compile(r"(?:№|\bNo?\b\.?)\s*([^\s,;]+)")
_WITH_DIGIT = re.compile(r"(?:\w+-)*\d[\w/-]*")


def reason(entry: Entry, period: str) -> str:
    if entry.event is Event.PAYMENT:
        action = "Возврат" if entry.amount > 0 else "Оплата"
        return f"{action}, {entry.document}" if entry.document else action
    return f"Поставка за {period}" if entry.event is Event.DELIVERY else "Сальдо на начало периода"


def conclusion(balance: Money) -> str:
    if not balance:
        return "задолженность отсутствует"
    creditor = "Продавца" if balance > 0 else "Покупателя"
    return f"задолженность в пользу {creditor} составляет {display(abs(balance), Kind.MONEY)} руб"


def in_words(amount: Money) -> str:
    """The sum without its sign, as in «Двадцать одна тысяча два рубля 05 копеек»."""
    from num2words import num2words  # It loads every language, so it waits until it is needed.

    kopecks = int(abs(amount).scaleb(2))
    words = str(
        num2words(kopecks, lang="ru", to="currency", currency="RUB", cents=False, separator="")
    )
    return words.capitalize()


def payment_number(document: str) -> str:
    """The number in a text such as «п/п № 401 от 14.04.2026», or «б/н» if it has none."""
    text = _DATE.sub("", document)
    if found := _AFTER_SIGN.search(text):
        return found[1]
    found = _WITH_DIGIT.search(text)
    return found[0] if found else NO_NUMBER
