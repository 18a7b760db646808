"""Reading a УПД for its figures. Its structure is for the tax service's XSD to judge."""

from contextlib import suppress

from stdnum.ru import inn

from ...forms.layout import Kind, Layout
from ...inputs.tables.dates import read_date
from ..findings import Findings, Rule
from ..readers.elements import Element, attribute_spot
from ..reading import Cells, Found, Listing, Reading, Sum

_VERSION = "5.03"
_INVOICE = "Документ/СвСчФакт"
# The attribute that holds each field, in a line of goods and in the totals.
_GOODS = {"volume": "КолТов", "price": "ЦенаТов", "cost": "СтТовБезНДС", "total": "СтТовУчНал"}
_TOTALS = {"cost": "СтТовБезНДСВсего", "total": "СтТовУчНалВсего"}


def is_upd(root: Element) -> bool:
    return root.tag == "Файл" and root.find(_INVOICE) is not None


def read_upd(root: Element, name: str, layout: Layout, findings: Findings) -> Reading:
    """The period, lines and totals of a УПД. `name` is its file's name, without the suffix."""
    _check_identifiers(root, name, findings)
    invoice = root.findall(_INVOICE)[0]
    month = invoice.get("ДатаДок", "")
    with suppress(ValueError):  # An unreadable date is reported later, as a wrong period.
        month = f"{read_date(month):%Y-%m}"
    period = Found(value=month, spot=attribute_spot(invoice, "ДатаДок"))

    lines = list(root.iter("СведТов"))
    listing = Listing(table=layout.tables[0], spot=attribute_spot(invoice), count=len(lines))
    for field, attribute in _GOODS.items():
        listing.columns[field] = _attribute_column(lines, attribute, layout.kinds[field])
    listing.columns["vat"] = _vat_column(lines)
    if (totals := next(root.iter("ВсегоОпл"), None)) is not None:
        for field, attribute in _TOTALS.items():
            cell = _attribute_column([totals], attribute, Kind.MONEY)
            listing.sums.append(Sum(field=field, cell=cell))
        listing.sums.append(Sum(field="vat", cell=_vat_column([totals])))
    return Reading(typed=False, fields={"period": period}, listings=[listing])


def _check_identifiers(root: Element, name: str, findings: Findings) -> None:
    """Reports a wrong version of the format, file identifier or ИНН."""
    if (version := root.get("ВерсФорм")) != _VERSION:
        findings.add(Rule.EDITION, attribute_spot(root, "ВерсФорм"), _VERSION, version)
    if (file_id := root.get("ИдФайл")) != name:
        spot = attribute_spot(root, "ИдФайл")
        findings.add(Rule.ASSERTION, spot, name, file_id, note="the file's name")
    for party in root.iter("СвЮЛУч"):
        if not inn.is_valid(party.get("ИННЮЛ", "")):
            spot = attribute_spot(party, "ИННЮЛ")
            findings.add(Rule.PARTY, spot, "a valid ИНН", party.get("ИННЮЛ"))


def _attribute_column(elements: list[Element], attribute: str, kind: Kind) -> Cells:
    values = [element.get(attribute, "") for element in elements]
    spots = [attribute_spot(element, attribute) for element in elements]
    return Cells(kind=kind, values=values, spot=spots.__getitem__)


def _vat_column(elements: list[Element]) -> Cells:
    values = [element.findtext("*/СумНал", "") for element in elements]
    spots = [attribute_spot(element, "СумНал") for element in elements]
    return Cells(kind=Kind.MONEY, values=values, spot=spots.__getitem__)
