"""Reading and checking a УПД or an advance invoice in the tax service's format."""

from datetime import date
from typing import NamedTuple

from ...calc.period import Period
from ...forms.layout import Layout
from ..findings import Findings, Rule
from ..readers.elements import Element
from ..reading import Found, Listing, Reading
from ..tax.identifiers import check_file_id, check_party_numbers
from ..tax.nodes import check_dates, date_at, has, spot_of
from ..tax.upd_figures import check_figures, check_general_rate, columns_of, read_lines
from ..tax.upd_structure import TAX_FORM_CODE, check_structure, is_advance

_VERSION, _FORMER_VERSION = "5.03", "5.02"
# Assumed: the order that replaced the former version is not among our sources.
_VERSION_SINCE = date(2025, 4, 1)
_INVOICE = "Документ/СвСчФакт"


class InvoiceVersion(NamedTuple):
    """Which invoice a file is, and which correction of it."""

    invoice: tuple[str, ...]
    """Its function, number, date and seller's ИНН, which a correction keeps."""
    correction: int
    """0 for the original."""


def is_upd(root: Element) -> bool:
    paths = (_INVOICE, f"Документ[@КНД='{TAX_FORM_CODE}']")
    return root.tag == "Файл" and any(has(root, path) for path in paths)


def invoice_version(root: Element) -> InvoiceVersion | None:
    """None if the file does not say all that tells one invoice from another."""
    paths = (
        "Документ/@Функция",
        f"{_INVOICE}/@НомерДок",
        f"{_INVOICE}/@ДатаДок",
        f"{_INVOICE}/СвПрод/ИдСв/*/@*[starts-with(name(), 'ИНН')]",
    )
    invoice = tuple(str(root.xpath(f"string({path})")) for path in paths)
    number = str(root.xpath(f"string({_INVOICE}/ИспрДок/@НомИспр)")) or "0"
    if not (all(invoice) and number.isdecimal() and len(number) <= 3):
        return None
    return InvoiceVersion(invoice=invoice, correction=int(number))


def read_upd(root: Element, name: str, layout: Layout, findings: Findings) -> Reading:
    """The period and lines of a УПД, checked. `name` is its file's name, without the suffix."""
    document, invoice = root.findall("Документ")[0], root.find(_INVOICE)
    made_on, dated = date_at(document, "ДатаИнфПр"), date_at(invoice, "ДатаДок")
    version = root.get("ВерсФорм", "")
    was_in_force = version == _FORMER_VERSION and dated is not None and dated < _VERSION_SINCE
    if version != _VERSION and not was_in_force:
        findings.add(Rule.EDITION, spot_of(root, "ВерсФорм"), _VERSION, version)
    check_file_id(root, name, made_on, findings)
    check_party_numbers(root, findings)
    check_structure(root, document, findings)
    check_dates(root, findings)

    lines = read_lines(document, findings)
    check_figures(document, lines, is_advance(document), findings)
    listing = Listing(
        table=layout.tables[0], spot=spot_of(document), count=len(lines), columns=columns_of(lines)
    )
    reading = Reading(typed=False, listings=[listing])
    if invoice is not None and dated:
        reading.fields["period"] = Found(f"{dated:%Y-%m}", spot_of(invoice, "ДатаДок"))
    sold_on = date_at(document.find("СвПродПер/СвПер"), "ДатаПер") or dated
    if sold_on and sold_on.year >= 2000:
        check_general_rate(lines, Period.of(sold_on), findings)
    return reading
