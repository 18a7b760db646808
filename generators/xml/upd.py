"""The tax service's VAT invoice with transfer act: УПД, format 5.03, function СЧФДОП."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from lxml import etree
from lxml.builder import E

from ...forms.display import Value, display
from ...forms.document import Document
from ...forms.layout import Kind
from ...schemas.validation import Element

_DOCUMENT_NAME = "Счет-фактура и документ об отгрузке товаров (выполнении работ), передаче имущественных прав (документ об оказании услуг)"  # noqa: E501
_NAME_BY_EVENT = "Документ об отгрузке товаров (выполнении работ), передаче имущественных прав (документ об оказании услуг)"  # noqa: E501
_SIGNER_NAME_PARTS = ("Фамилия", "Имя", "Отчество")
_UNNAMED_SIGNER = "- -"
_AUTHORITY_SHOWN_BY_SIGNATURE = "1"


class _Party(NamedTuple):
    full_name: str
    inn: str
    kpp: str
    address: str


class _Goods(NamedTuple):
    name: str
    unit: str
    unit_code: str
    volume: Decimal
    price: Decimal
    cost: Decimal
    vat_rate: str
    vat: Decimal | None
    total: Decimal


class _Invoice(NamedTuple):
    number: str
    issued_on: date
    period_start: date
    period_end: date
    contract: str
    contract_date: date
    seller: _Party
    buyer: _Party
    signer: str | None
    goods: _Goods


def generate(document: Document) -> bytes:
    invoice = _read_invoice(document)
    content = _element(
        "Документ",
        {
            "КНД": "1115131",
            "Функция": "СЧФДОП",
            "ПоФактХЖ": _NAME_BY_EVENT,
            "НаимДокОпр": _DOCUMENT_NAME,
            "ДатаИнфПр": invoice.issued_on,
            "ВремИнфПр": "00.00.00",  # The real time would make each run's bytes differ.
            "НаимЭконСубСост": invoice.seller.full_name,
        },
        _invoice_heading(invoice),
        _goods_table(invoice.goods),
        _transfer_act(invoice),
        _signer(invoice.signer),
    )
    root = _element(
        "Файл",
        {"ИдФайл": document.envelope.name, "ВерсФорм": "5.03", "ВерсПрог": "orem-forms"},
        content,
    )
    body = etree.tostring(root, encoding="windows-1251", xml_declaration=False, pretty_print=True)
    return b'<?xml version="1.0" encoding="windows-1251"?>\n' + body


def _read_invoice(document: Document) -> _Invoice:
    """The document's fields and its one row. `xml_shape` sees that a layout has all of these."""
    (table,) = document.tables.values()
    fields = {name: column[0] for name, column in table.items()}
    for name, value in document.fields.items():
        fields.setdefault(name, value)
    return _Invoice(
        number=fields["invoice_number"],
        issued_on=fields["issued_on"],
        period_start=fields["period_start"],
        period_end=fields["period_end"],
        contract=fields["contract"],
        contract_date=fields["contract_date"],
        seller=_Party(
            full_name=fields["seller_full_name"],
            inn=fields["seller_inn"],
            kpp=fields["seller_kpp"],
            address=fields["seller_address"],
        ),
        buyer=_Party(
            full_name=fields["buyer_full_name"],
            inn=fields["buyer_inn"],
            kpp=fields["buyer_kpp"],
            address=fields["buyer_address"],
        ),
        signer=fields["seller_signer"],
        goods=_Goods(
            name=fields["goods"],
            unit=fields["unit"],
            unit_code=fields["unit_code"],
            volume=fields["volume"],
            price=fields["price"],
            cost=fields["cost"],
            vat_rate=fields["vat_rate"],
            vat=fields["vat"],
            total=fields["total"],
        ),
    )


def _invoice_heading(invoice: _Invoice) -> Element:
    return _element(
        "СвСчФакт",
        {"НомерДок": invoice.number, "ДатаДок": invoice.period_end},
        _party("СвПрод", invoice.seller),
        _reference(
            "ДокПодтвОтгрНом",
            name="Универсальный передаточный документ",
            number=invoice.number,
            day=invoice.period_end,
        ),
        _party("СвПокуп", invoice.buyer),
        _element("ДенИзм", {"КодОКВ": "643", "НаимОКВ": "Российский рубль"}),
    )


def _party(tag: str, party: _Party) -> Element:
    company = {"НаимОрг": party.full_name, "ИННЮЛ": party.inn, "КПП": party.kpp}
    address = {"КодСтр": "643", "НаимСтран": "Россия", "АдрТекст": party.address}
    return E(tag, E("ИдСв", _element("СвЮЛУч", company)), E("Адрес", _element("АдрИнф", address)))


def _goods_table(goods: _Goods) -> Element:
    line = {
        "НомСтр": "1",
        "НаимТов": goods.name,
        "ОКЕИ_Тов": goods.unit_code,
        "НаимЕдИзм": goods.unit,
        "КолТов": goods.volume,
        "ЦенаТов": goods.price,
        "СтТовБезНДС": goods.cost,
        "НалСт": goods.vat_rate,
        "СтТовУчНал": goods.total,
    }
    totals = {"СтТовБезНДСВсего": goods.cost, "СтТовУчНалВсего": goods.total}
    no_excise = E("Акциз", E("БезАкциз", "без акциза"))
    return E(
        "ТаблСчФакт",
        _element("СведТов", line, no_excise, _vat("СумНал", goods.vat)),
        _element("ВсегоОпл", totals, _vat("СумНалВсего", goods.vat)),
    )


def _vat(tag: str, amount: Decimal | None) -> Element:
    if amount is None:
        return E(tag, E("БезНДС", "без НДС"))
    return E(tag, E("СумНал", _text(amount)))


def _transfer_act(invoice: _Invoice) -> Element:
    transfer = {
        "СодОпер": "Товары переданы",
        "ДатаПер": invoice.period_end,
        "ДатаНачПер": invoice.period_start,
        "ДатаОконПер": invoice.period_end,
    }
    basis = _reference("ОснПер", name="Договор", number=invoice.contract, day=invoice.contract_date)
    return E("СвПродПер", _element("СвПер", transfer, basis))


def _signer(full_name: str | None) -> Element:
    words = (full_name or _UNNAMED_SIGNER).split(" ", maxsplit=2)
    name = _element("ФИО", dict(zip(_SIGNER_NAME_PARTS, words, strict=False)))
    return _element("Подписант", {"СпосПодтПолном": _AUTHORITY_SHOWN_BY_SIGNATURE}, name)


def _reference(tag: str, *, name: str, number: str, day: date) -> Element:
    """An element that cites another document."""
    return _element(tag, {"РеквНаимДок": name, "РеквНомерДок": number, "РеквДатаДок": day})


def _element(tag: str, attributes: Mapping[str, Value], *children: Element) -> Element:
    return E(tag, {name: _text(value) for name, value in attributes.items()}, *children)


def _text(value: Value) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else display(value, Kind.TEXT)
