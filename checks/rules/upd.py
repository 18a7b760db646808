"""Reading a УПД for its figures. Its structure is for the tax service's XSD to judge."""

from typing import Any

from stdnum.ru import inn

from ...forms.layout import Kind, Layout
from ...inputs.tables.dates import read_date
from ..findings import Findings, Rule, Spot
from ..reading import Cells, Found, Listing, Reading, Sum

_GOODS = {"volume": "КолТов", "price": "ЦенаТов", "cost": "СтТовБезНДС", "total": "СтТовУчНал"}
_TOTALS = {"cost": "СтТовБезНДСВсего", "total": "СтТовУчНалВсего"}


def is_upd(root: Any) -> bool:
    return root.tag == "Файл" and root.find("Документ/СвСчФакт") is not None


def read_upd(root: Any, name: str, layout: Layout, findings: Findings) -> Reading:
    if root.get("ВерсФорм") != "5.03":
        findings.add(Rule.EDITION, _spot(root, "ВерсФорм"), "5.03", root.get("ВерсФорм"))
    if root.get("ИдФайл") != name:
        findings.add(
            Rule.ASSERTION, _spot(root, "ИдФайл"), name, root.get("ИдФайл"), "the file's name"
        )
    for party in root.iter("СвЮЛУч"):
        if not inn.is_valid(party.get("ИННЮЛ", "")):
            findings.add(Rule.PARTY, _spot(party, "ИННЮЛ"), "a valid ИНН", party.get("ИННЮЛ"))

    reading = Reading(typed=False)
    invoice = root.find("Документ/СвСчФакт")
    try:
        month = f"{read_date(invoice.get('ДатаДок', '')):%Y-%m}"
    except ValueError:
        month = invoice.get("ДатаДок", "")
    reading.fields["period"] = Found(month, _spot(invoice, "ДатаДок"))

    lines, totals = list(root.iter("СведТов")), list(root.iter("ВсегоОпл"))
    listing = Listing(layout.tables[0], _spot(invoice, ""), len(lines))
    for field, attribute in _GOODS.items():
        listing.columns[field] = _attribute(lines, attribute, layout.kinds[field])
    listing.columns["vat"] = _vat(lines)
    if totals:
        listing.sums += [Sum(f, _attribute(totals[:1], a, Kind.MONEY)) for f, a in _TOTALS.items()]
        listing.sums.append(Sum("vat", _vat(totals[:1])))
    reading.listings.append(listing)
    return reading


def _attribute(elements: list[Any], name: str, kind: Kind) -> Cells:
    spots = [_spot(element, name) for element in elements]
    return Cells(kind, [element.get(name, "") for element in elements], spots.__getitem__)


def _vat(elements: list[Any]) -> Cells:
    spots = [_spot(element, "СумНал") for element in elements]
    return Cells(Kind.MONEY, [e.findtext("*/СумНал", "") for e in elements], spots.__getitem__)


def _spot(element: Any, attribute: str) -> Spot:
    return Spot(cell=attribute, line=element.sourceline)
