"""The tax service's VAT invoice with transfer act: УПД, format 5.03, function СЧФДОП."""

from datetime import date
from decimal import Decimal
from typing import Any

from lxml import etree
from lxml.builder import E

from ...forms.display import display
from ...forms.document import Document
from ...forms.layout import Kind

_NAME = "Счет-фактура и документ об отгрузке товаров (выполнении работ), передаче имущественных прав (документ об оказании услуг)"  # noqa: E501
_EVENT = "Документ об отгрузке товаров (выполнении работ), передаче имущественных прав (документ об оказании услуг)"  # noqa: E501


def generate(document: Document) -> bytes:
    (goods,) = document.tables.values()
    v: dict[str, Any] = {**document.fields, **{field: cells[0] for field, cells in goods.items()}}
    number, day = v["invoice_number"], v["period_end"]
    invoice = _tag(
        "СвСчФакт",
        {"НомерДок": number, "ДатаДок": day},
        _party("СвПрод", "seller", v),
        _party("СвПокуп", "buyer", v),
        _tag("ДенИзм", {"КодОКВ": "643", "НаимОКВ": "Российский рубль"}),
    )
    invoice.insert(
        1, _reference("ДокПодтвОтгрНом", "Универсальный передаточный документ", number, day)
    )
    transfer = _tag(
        "СвПер",
        {
            "СодОпер": "Товары переданы",
            "ДатаПер": day,
            "ДатаНачПер": v["period_start"],
            "ДатаОконПер": day,
        },
        _reference("ОснПер", "Договор", v["contract"], v["contract_date"]),
    )
    heading = {
        "КНД": "1115131",
        "Функция": "СЧФДОП",
        "ПоФактХЖ": _EVENT,
        "НаимДокОпр": _NAME,
        "ДатаИнфПр": v["issued_on"],
        "ВремИнфПр": "00.00.00",  # The real time would make each run's bytes differ.
        "НаимЭконСубСост": v["seller_full_name"],
    }
    root = _tag(
        "Файл",
        {"ИдФайл": document.envelope.name, "ВерсФорм": "5.03", "ВерсПрог": "orem-forms"},
        _tag("Документ", heading, invoice, _goods(v), E("СвПродПер", transfer), _signer(v)),
    )
    body = etree.tostring(root, encoding="windows-1251", xml_declaration=False, pretty_print=True)
    return b'<?xml version="1.0" encoding="windows-1251"?>\n' + body


def _party(tag: str, side: str, v: dict[str, Any]) -> Any:
    company = {
        "НаимОрг": v[f"{side}_full_name"],
        "ИННЮЛ": v[f"{side}_inn"],
        "КПП": v[f"{side}_kpp"],
    }
    address = {"КодСтр": "643", "НаимСтран": "Россия", "АдрТекст": v[f"{side}_address"]}
    return E(tag, E("ИдСв", _tag("СвЮЛУч", company)), E("Адрес", _tag("АдрИнф", address)))


def _goods(v: dict[str, Any]) -> Any:
    def vat(tag: str) -> Any:
        return E(tag, E("БезНДС", "без НДС") if v["vat"] is None else E("СумНал", _text(v["vat"])))

    line = {
        "НомСтр": "1",
        "НаимТов": v["goods"],
        "ОКЕИ_Тов": v["unit_code"],
        "НаимЕдИзм": v["unit"],
        "КолТов": v["volume"],
        "ЦенаТов": v["price"],
        "СтТовБезНДС": v["cost"],
        "НалСт": v["vat_rate"],
        "СтТовУчНал": v["total"],
    }
    totals = {"СтТовБезНДСВсего": v["cost"], "СтТовУчНалВсего": v["total"]}
    return E(
        "ТаблСчФакт",
        _tag("СведТов", line, E("Акциз", E("БезАкциз", "без акциза")), vat("СумНал")),
        _tag("ВсегоОпл", totals, vat("СумНалВсего")),
    )


def _signer(v: dict[str, Any]) -> Any:
    parts = (v["seller_signer"] or "- -").split(" ", 2)
    name: dict[str, Any] = dict(zip(("Фамилия", "Имя", "Отчество"), parts, strict=False))
    # 1: the authority to sign is shown by the electronic signature itself.
    return _tag("Подписант", {"СпосПодтПолном": "1"}, _tag("ФИО", name))


def _reference(tag: str, name: str, number: str, day: date) -> Any:
    return _tag(tag, {"РеквНаимДок": name, "РеквНомерДок": number, "РеквДатаДок": day})


def _tag(tag: str, attributes: dict[str, Any], *children: Any) -> Any:
    return E(tag, {name: _text(value) for name, value in attributes.items()}, *children)


def _text(value: str | Decimal | date) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else display(value, Kind.TEXT)
