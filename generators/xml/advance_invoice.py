"""The tax service's VAT invoice for an advance: format 5.03, function СЧФ."""

from lxml.builder import E

from ...forms.document import Document
from .invoice_parts import element, goods_line, heading, invoice_file, lines_of, vat

_FOR_PAYMENT_AHEAD = "2"


def generate(document: Document) -> bytes:
    (fields,) = lines_of(document)
    circumstances = element("ДопСвФХЖ1", {"СпОбстФСЧФ": _FOR_PAYMENT_AHEAD})
    line = {
        "НомСтр": 1,
        "НаимТов": fields["goods"],
        "НалСт": fields["vat_rate"],
        "СтТовУчНал": fields["total"],
    }
    sums = element(
        "ВсегоОпл", {"СтТовУчНалВсего": fields["total"]}, vat("СумНалВсего", fields["vat"])
    )
    return invoice_file(
        document.envelope.name,
        {"Функция": "СЧФ"},
        fields,
        heading(fields, fields["invoice_date"], shipment=None, more=circumstances),
        E("ТаблСчФакт", goods_line(line, fields["vat"]), sums),
    )
