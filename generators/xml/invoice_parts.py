"""What the УПД and the advance invoice share of the tax service's format 5.03."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, TypeAlias

from lxml import etree
from lxml.builder import E

from ...forms.citations import unpacked
from ...forms.display import Value, display
from ...forms.document import Document
from ...forms.layout import Kind
from ...schemas.validation import Element

Fields: TypeAlias = Mapping[str, Any]

_SIGNER_NAME_PARTS = ("Фамилия", "Имя", "Отчество")
_UNNAMED_SIGNER = "- -"
_AUTHORITY_SHOWN_BY_SIGNATURE = "1"


def lines_of(document: Document) -> list[Fields]:
    """Each row of goods, with the document's fields. `xml_shape` sees that none is lacking."""
    table = document.tables[document.layout.tables[0].name]
    rows = zip(*table.values(), strict=True)
    return [{**document.fields, **dict(zip(table, row, strict=True))} for row in rows]


def invoice_file(name: str, kind: Mapping[str, Value], fields: Fields, *body: Element) -> bytes:
    """The whole file. `kind` has the attributes that tell what document it is."""
    attributes = {
        "КНД": "1115131",
        **kind,
        "ДатаИнфПр": fields.get("made_on") or fields["issued_on"],
        "ВремИнфПр": "00.00.00",  # The real time would make each run's bytes differ.
        "НаимЭконСубСост": fields["seller_full_name"],
    }
    content = element("Документ", attributes, *body, _signer(fields["seller_signer"]))
    root = element("Файл", {"ИдФайл": name, "ВерсФорм": "5.03", "ВерсПрог": "orem-forms"}, content)
    text = etree.tostring(root, encoding="windows-1251", xml_declaration=False, pretty_print=True)
    return b'<?xml version="1.0" encoding="windows-1251"?>\n' + text


def heading(fields: Fields, day: date, shipment: Element | None, more: Element | None) -> Element:
    """Lines 1 to 7. `shipment` is line 5а, and `more` the further circumstances."""

    def children() -> Iterator[Element | None]:
        if correction := fields.get("correction"):
            yield element("ИспрДок", {"НомИспр": correction, "ДатаИспр": fields["made_on"]})
        yield _party("СвПрод", fields, "seller")
        for order in unpacked(fields.get("payments")):
            yield element("СвПРД", {"НомерПРД": order.number or None, "ДатаПРД": order.day})
        yield shipment
        yield _party("СвПокуп", fields, "buyer")
        yield element("ДенИзм", {"КодОКВ": "643", "НаимОКВ": "Российский рубль"})
        yield more

    present = (child for child in children() if child is not None)
    return element("СвСчФакт", {"НомерДок": fields["invoice_number"], "ДатаДок": day}, *present)


def goods_line(attributes: Mapping[str, Value], tax: Decimal | None) -> Element:
    return element(
        "СведТов", attributes, E("Акциз", E("БезАкциз", "без акциза")), vat("СумНал", tax)
    )


def vat(tag: str, amount: Decimal | None) -> Element:
    if amount is None:
        return E(tag, E("БезНДС", "без НДС"))
    return E(tag, E("СумНал", _text(amount)))


def reference(tag: str, *, name: str, number: str, day: date) -> Element:
    """An element that cites another document."""
    return element(tag, {"РеквНаимДок": name, "РеквНомерДок": number, "РеквДатаДок": day})


def element(tag: str, attributes: Mapping[str, Value], *children: Element) -> Element:
    """An element without those of the attributes that are None."""
    given = {name: _text(value) for name, value in attributes.items() if value is not None}
    return E(tag, given, *children)


def _party(tag: str, fields: Fields, side: str) -> Element:
    name, inn, kpp, text = (fields[f"{side}_{x}"] for x in ("full_name", "inn", "kpp", "address"))
    company = element("СвЮЛУч", {"НаимОрг": name, "ИННЮЛ": inn, "КПП": kpp})
    address = element("АдрИнф", {"КодСтр": "643", "НаимСтран": "Россия", "АдрТекст": text})
    return E(tag, E("ИдСв", company), E("Адрес", address))


def _signer(full_name: str | None) -> Element:
    words = (full_name or _UNNAMED_SIGNER).split(" ", maxsplit=2)
    name = element("ФИО", dict(zip(_SIGNER_NAME_PARTS, words, strict=False)))
    return element("Подписант", {"СпосПодтПолном": _AUTHORITY_SHOWN_BY_SIGNATURE}, name)


def _text(value: Value) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else display(value, Kind.TEXT)
