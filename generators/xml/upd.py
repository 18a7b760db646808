"""The tax service's УПД, format 5.03: function СЧФДОП, or ДОП for a sale outside VAT."""

from collections.abc import Sequence

from lxml.builder import E

from ...forms.citations import unpacked
from ...forms.document import Document, total
from ...schemas.validation import Element
from .invoice_parts import (
    Fields,
    element,
    goods_line,
    heading,
    invoice_file,
    lines_of,
    reference,
    vat,
)

_DOCUMENT_NAME = "Универсальный передаточный документ"
_NAME_BY_EVENT = "Документ об отгрузке товаров (выполнении работ), передаче имущественных прав (документ об оказании услуг)"  # noqa: E501
_ADVANCE_INVOICE = "АСЧФ"


def generate(document: Document) -> bytes:
    lines = lines_of(document)
    fields = lines[0]
    is_taxed = any(line["vat"] is not None for line in lines)
    kind = {
        "Функция": "СЧФДОП" if is_taxed else "ДОП",
        "ПоФактХЖ": _NAME_BY_EVENT,
        "НаимДокОпр": _DOCUMENT_NAME,
    }
    body = _heading(fields), _goods_table(lines), _transfer_act(fields)
    return invoice_file(document.envelope.name, kind, fields, *body)


def _heading(fields: Fields) -> Element:
    number, day = fields["invoice_number"], fields["period_end"]
    shipment = reference("ДокПодтвОтгрНом", name=_DOCUMENT_NAME, number=number, day=day)
    advances = [
        reference("СопрДокФХЖ", name=_ADVANCE_INVOICE, number=each.number, day=each.day)
        for each in unpacked(fields.get("advance_invoices"))
    ]
    return heading(fields, day, shipment, E("ДопСвФХЖ1", *advances) if advances else None)


def _goods_table(lines: Sequence[Fields]) -> Element:
    cost, tax, with_tax = (total([line[x] for line in lines]) for x in ("cost", "vat", "total"))
    sums = {"СтТовБезНДСВсего": cost, "СтТовУчНалВсего": with_tax}
    goods = (_goods(number, line) for number, line in enumerate(lines, start=1))
    return E("ТаблСчФакт", *goods, element("ВсегоОпл", sums, vat("СумНалВсего", tax)))


def _goods(number: int, line: Fields) -> Element:
    measure = {
        "ОКЕИ_Тов": line["unit_code"],
        "НаимЕдИзм": line["unit"],
        "КолТов": line["volume"],
        "ЦенаТов": line["price"],
    }
    attributes = {
        "НомСтр": number,
        "НаимТов": line["goods"],
        **(measure if line["volume"] else {}),
        "СтТовБезНДС": line["cost"],
        "НалСт": line["vat_rate"],
        "СтТовУчНал": line["total"],
    }
    return goods_line(attributes, line["vat"])


def _transfer_act(fields: Fields) -> Element:
    transfer = {
        "СодОпер": "Товары переданы",
        "ДатаПер": fields["period_end"],
        "ДатаНачПер": fields["period_start"],
        "ДатаОконПер": fields["period_end"],
    }
    basis = reference(
        "ОснПер", name="Договор", number=fields["contract"], day=fields["contract_date"]
    )
    return E("СвПродПер", element("СвПер", transfer, basis))
