"""The tax service's reconciliation act, as its sender writes it: КНД 1110332, format 5.01."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

from lxml import etree
from lxml.builder import E

from ...forms.display import Value, display
from ...forms.document import Document, total
from ...forms.layout import Kind
from ...schemas.validation import Element

_Row: TypeAlias = Mapping[str, Any]
"""A row's fields with the document's. `xml_shape` sees that a layout has all that are read."""

_SIGNER_NAME_PARTS = ("Фамилия", "Имя", "Отчество")
_UNNAMED_SIGNER = "- -"
_ROUBLE = "643"
_ZERO = Decimal(0)


def generate(document: Document) -> bytes:
    rows = _rows(document)
    act = rows[0]
    parties = _party("СвОтпр", "seller", act), _party("СвПол", "buyer", act)
    content = _element(
        "Документ",
        {
            "КНД": "1110332",
            "ДатаИнфОтпр": act["made_on"],
            "ВрИнфОтпр": "00:00:00",  # The real time would make each run's bytes differ.
            "ДатаНачПер": act["period_start"],
            "ДатаОкПер": act["closing_date"],
            "НомерАкт": act["act_number"],
        },
        _element("СвДокКрАкт", {"КодОКВ": _ROUBLE}, *parties),
        _table(rows),
        _signer(act["seller_signer"]),
    )
    root = _element(
        "Файл",
        {"ИдФайл": document.envelope.name, "ВерсФорм": "5.01", "ВерсПрог": "orem-forms"},
        content,
    )
    body = etree.tostring(root, encoding="windows-1251", xml_declaration=False, pretty_print=True)
    return b'<?xml version="1.0" encoding="windows-1251"?>\n' + body


def _rows(document: Document) -> list[_Row]:
    """The opening balance, and then the operations."""
    (table,) = document.tables.values()
    return [
        {**document.fields, **dict(zip(table, values, strict=True))}
        for values in zip(*table.values(), strict=True)
    ]


def _party(tag: str, side: str, act: _Row) -> Element:
    company = {
        "НаимОрг": act[f"{side}_full_name"],
        "ИННЮЛ": act[f"{side}_inn"],
        "КПП": act[f"{side}_kpp"],
        "ОГРН": act[f"{side}_ogrn"],
    }
    return E(tag, E("ИдСв", _element("СвЮЛУч", company)), E("Контакт"))


def _table(rows: Sequence[_Row]) -> Element:
    def summed(field: str) -> Decimal:
        return total([row[field] for row in rows]) or _ZERO

    opening, *operations = rows
    sums = {
        "СальдоНачДеб": opening["seller_debit"] or _ZERO,
        "СальдоНачКр": opening["seller_credit"] or _ZERO,
        "ОборотДеб": summed("debit"),
        "ОборотКр": summed("credit"),
        "СальдоКонДеб": summed("closing_debit"),
        "СальдоКонКр": summed("closing_credit"),
    }
    # The format demands an operation, even of a month that had none.
    listed = operations or [{**opening, "reason": "Операций за период не было", "debit": _ZERO}]
    documents = [_operation(number, row) for number, row in enumerate(listed, start=1)]
    contract = {"НомДог": opening["contract"], "ДатаДог": opening["contract_date"]}
    return _element("ТаблАкт", sums, _element("ДогСв", contract | sums, *documents))


def _operation(number: int, row: _Row) -> Element:
    operation = {
        "НомСтр": str(number),
        "ДатаОпер": row["date"],
        "НаимОпер": row["reason"],
        "СумДебет": row["debit"],
        "СумКредит": row["credit"],
    }
    document = {
        "НаимДок": row["document_name"],
        "НомДок": row["document_number"],
        "ДатаДок": row["date"],
    }
    return _element("ДокСв", document, _element("СвОпер", operation))


def _signer(full_name: str | None) -> Element:
    words = (full_name or _UNNAMED_SIGNER).split(" ", maxsplit=2)
    return E("Подписант", _element("ФИО", dict(zip(_SIGNER_NAME_PARTS, words, strict=False))))


def _element(tag: str, attributes: Mapping[str, Value], *children: Element) -> Element:
    given = {name: _text(value) for name, value in attributes.items() if value is not None}
    return E(tag, given, *children)


def _text(value: Value) -> str:
    return f"{value:.2f}" if isinstance(value, Decimal) else display(value, Kind.TEXT)
