"""Reading and checking a reconciliation act in the tax service's format 5.01."""

from collections.abc import Sequence
from decimal import Decimal, localcontext

from ...calc.money import EXACT, NO_MONEY
from ...forms.layout import Kind, Layout
from ...language import tr, tr_constant
from ..findings import Findings, Rule
from ..readers.elements import Element
from ..reading import Cells, Found, Listing, Reading
from . import nodes
from .identifiers import check_file_id, check_party_numbers
from .nodes import date_at, number_at, spot_of

_VERSION, _TAX_FORM_CODE = "5.01", "1110332"
_SUMS = ("СальдоНачДеб", "СальдоНачКр", "ОборотДеб", "ОборотКр", "СальдоКонДеб", "СальдоКонКр")
_ALL_SUMS = " ".join(f"@{name}" for name in _SUMS)
_NEEDS = {
    "Файл": "@ВерсПрог",
    "Документ": "@КНД @ДатаИнфОтпр @ВрИнфОтпр @ДатаНачПер @ДатаОкПер @НомерАкт"
    " СвДокКрАкт ТаблАкт Подписант",
    "СвДокКрАкт": "@КодОКВ СвОтпр СвПол",
    "СвОтпр": "ИдСв Контакт",
    "СвПол": "ИдСв Контакт",
    "ИдСв": "СвЮЛУч|СвИП|СвИнНеУч|СвФЛ",
    "СвЮЛУч": "@НаимОрг @ИННЮЛ @КПП @ОГРН",
    "СвИП": "@ИННФЛ @ОГРНИП ФИО",
    "СвФЛ": "@ИННФЛ ФИО",
    "СвИнНеУч": "@НаимОрг @Идентиф",
    "ФИО": "@Фамилия @Имя",
    "ТаблАкт": f"{_ALL_SUMS} ДогСв",
    "ДогСв": _ALL_SUMS,
    "ДокСв": "@НаимДок @НомДок @ДатаДок СвОпер",
    "СвОпер": "@НомСтр @ДатаОпер @НаимОпер @СумДебет|@СумКредит",
    "Подписант": "ФИО",
}
# For each turnover, the field of `extract` and the attribute of an operation that it adds up.
_SIDES = {"ОборотДеб": ("charged", "@СумДебет"), "ОборотКр": ("paid", "@СумКредит")}
_OF_CONTRACTS = tr_constant("the sum of the contracts")


def is_act(root: Element) -> bool:
    paths = (f"Документ[@КНД='{_TAX_FORM_CODE}']", "Документ/СвДокКрАкт")
    return root.tag == "Файл" and any(nodes.has(root, path) for path in paths)


def read_act(root: Element, name: str, layout: Layout, findings: Findings) -> Reading:
    """The last month and the operations of an act, checked. `name` is its file's, less suffix."""
    document = root.findall("Документ")[0]
    if (version := root.get("ВерсФорм", "")) != _VERSION:
        findings.add(Rule.EDITION, spot_of(root, "ВерсФорм"), _VERSION, version)
    check_file_id(root, name, date_at(document, "ДатаИнфОтпр"), findings)
    check_party_numbers(root, findings)
    nodes.require_throughout(root, _NEEDS, findings)
    nodes.check_choice(document, "КНД", [_TAX_FORM_CODE], findings)
    nodes.check_dates(root, findings)
    nodes.check_order(date_at(document, "ДатаНачПер"), document, "ДатаОкПер", findings)

    operations = list(document.iter("СвОпер"))
    listing = Listing(table=layout.tables[0], spot=spot_of(document), count=len(operations))
    listing.columns["date"] = Cells(
        kind=Kind.DATE,
        values=[date_at(each, "ДатаОпер") for each in operations],
        spot=nodes.spots_of(operations, "ДатаОпер"),
    )
    listing.columns["reason"] = Cells(
        kind=Kind.TEXT,
        values=[each.get("НаимОпер") for each in operations],
        spot=nodes.spots_of(operations, "НаимОпер"),
    )
    for field, path in _SIDES.values():
        amounts = [number_at(each, path, findings) for each in operations]
        listing.columns[field] = nodes.figure_column(operations, path, amounts, Kind.MONEY)
    with localcontext(EXACT):
        for table in document.iterfind("ТаблАкт"):
            _check_table(table, findings)

    reading = Reading(typed=False, listings=[listing])
    if last_day := date_at(document, "ДатаОкПер"):
        reading.fields["period"] = Found(f"{last_day:%Y-%m}", spot_of(document, "ДатаОкПер"))
    return reading


def _check_table(table: Element, findings: Findings) -> None:
    whole = _checked_sums(table, findings)
    contracts: list[dict[str, Decimal] | None] = []
    for contract in table.iterfind("ДогСв"):
        contracts.append(sums := _checked_sums(contract, findings))
        if sums:
            _check_turnovers(contract, sums, findings)
    readable = [sums for sums in contracts if sums]
    if whole and contracts and len(readable) == len(contracts):
        _check_whole(table, whole, readable, findings)


def _balance(sums: dict[str, Decimal], name: str) -> Decimal:
    """Debit less credit: what the recipient owes."""
    return sums[f"{name}Деб"] - sums[f"{name}Кр"]


def _shown_balance(balance: Decimal) -> str:
    if balance < 0:
        return tr("credit {sum}", sum=-balance)
    return tr("debit {sum}", sum=balance)


def _checked_sums(element: Element, findings: Findings) -> dict[str, Decimal] | None:
    """The balances and turnovers, if all can be read. Reports a wrong closing balance."""
    read = {name: number_at(element, f"@{name}", findings) for name in _SUMS}
    sums = {name: number for name, number in read.items() if number is not None}
    if len(sums) < len(read):
        return None
    expected = _balance(sums, "СальдоНач") + _balance(sums, "Оборот")
    if expected != (found := _balance(sums, "СальдоКон")):
        spot = spot_of(element, "СальдоКонКр" if expected < 0 else "СальдоКонДеб")
        note = tr("opening balance + debit − credit")
        findings.add(Rule.SUM, spot, _shown_balance(expected), _shown_balance(found), note)
    return sums


def _check_turnovers(contract: Element, sums: dict[str, Decimal], findings: Findings) -> None:
    for name, (_, path) in _SIDES.items():
        malformed = Findings()  # They were reported when the operations were read.
        amounts = [number_at(each, path, malformed) for each in contract.iter("СвОпер")]
        expected = sum(filter(None, amounts), NO_MONEY)
        if not malformed.items and expected != sums[name]:
            note = tr("the sum of the contract's operations")
            findings.add(Rule.TOTAL, spot_of(contract, name), expected, sums[name], note)


def _check_whole(
    table: Element,
    whole: dict[str, Decimal],
    contracts: Sequence[dict[str, Decimal]],
    findings: Findings,
) -> None:
    """Balances are compared net, since an act may set one contract off against another."""
    for name in _SIDES:
        if (expected := sum(sums[name] for sums in contracts)) != whole[name]:
            findings.add(Rule.TOTAL, spot_of(table, name), expected, whole[name], _OF_CONTRACTS)
    for name in ("СальдоНач", "СальдоКон"):
        due = sum((_balance(sums, name) for sums in contracts), NO_MONEY)
        if due != (found := _balance(whole, name)):
            spot = spot_of(table, f"{name}Деб")
            findings.add(
                Rule.TOTAL, spot, _shown_balance(due), _shown_balance(found), _OF_CONTRACTS
            )
