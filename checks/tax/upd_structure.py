"""What a УПД must hold: always, and by its function."""

from ...language import tr, tr_constant
from ..findings import Findings, Rule
from ..matching.wording import key
from ..readers.elements import Element
from .nodes import (
    check_choice,
    check_order,
    check_pattern,
    date_at,
    has,
    require,
    require_throughout,
    spot_of,
)

TAX_FORM_CODE = "1115131"
_INVOICES, _TRANSFERS = ("СЧФ", "СЧФДОП"), ("СЧФДОП", "ДОП")
_FUNCTIONS = ("СЧФ", "СЧФДОП", "ДОП", "СвРК", "СвЗК")
_PARTIES = ("СвПрод", "СвПокуп", "ГрузОтпр", "ГрузПолуч", "СвФактор")
_REFERENCES = ("ДокПодтвОтгрНом", "ОснПер", "СопрДокФХЖ", "СопрДокТов", "ОснУстДенТреб")
_NEEDS = {
    "Файл": "@ВерсПрог",
    "Документ": "@КНД @Функция @ДатаИнфПр @ВремИнфПр СвСчФакт Подписант",
    "СвСчФакт": "@НомерДок @ДатаДок СвПрод СвПокуп ДенИзм",
    "ИспрДок": "@НомИспр @ДатаИспр",
    "ГрузОт": "ГрузОтпр|ОнЖе",
    **dict.fromkeys(_PARTIES, "ИдСв"),
    "ИдСв": "СвЮЛУч|СвИП|СвИнНеУч|СвФЛУч",
    "СвЮЛУч": "@НаимОрг @ИННЮЛ",
    "СвИП": "@ИННФЛ ФИО",
    "СвИнНеУч": "@КодСтр @Наим @Идентиф|@ИныеСвед",
    "ФИО": "@Фамилия @Имя",
    "Адрес": "АдрРФ|АдрГАР|АдрИнф",
    "АдрРФ": "@КодРегион @НаимРегион",
    "АдрГАР": "@ИдНом Регион НаимРегион",
    "АдрИнф": "@КодСтр @НаимСтран @АдрТекст",
    **dict.fromkeys(_REFERENCES, "@РеквНаимДок @РеквНомерДок @РеквДатаДок"),
    "ДенИзм": "@КодОКВ @НаимОКВ",
    "ТаблСчФакт": "СведТов ВсегоОпл",
    "СведТов": "@НомСтр @НалСт СумНал/СумНал|СумНал/БезНДС",
    "Акциз": "СумАкциз|БезАкциз",
    "ВсегоОпл": "СумНалВсего/СумНал|СумНалВсего/БезНДС",
    "СвПродПер": "СвПер",
    "СвПер": "@СодОпер ОснПер|БезДокОснПер",
    "ПредОргПер": "@ИННЮЛПер|ОснДоверОргПер",
    "ФЛПер": "@ИННФЛПер|ОснДоверФЛ",
    "Подписант": "@СпосПодтПолном ФИО",
}
# Each function has its own attribute for special circumstances.
_CIRCUMSTANCES = {"СЧФ": "СпОбстФСЧФ", "СЧФДОП": "СпОбстФСЧФДОП", "ДОП": "СпОбстФДОП"}
# The power of attorney that goes with a way of confirming a signer's authority.
_POWERS = {"3": "СвДоверЭл", "5": "СвДоверБум"}

# Every document is held to these, so they are worded once.
_A_TIME = tr_constant("a time such as 10.00.00")
_A_CURRENCY = tr_constant("a code of 3 digits")
_A_UNIT = tr_constant("a code of 3 or 4 digits")
_A_CORRECTION = tr_constant("from 1 to 999")
_A_PRICE = tr_constant("a price above 0")
_UNIT_HAS_CODE = tr_constant("the unit has a code")
_GOODS_HAVE_KIND = tr_constant("the goods have КодВидПр")
_LINE_HAS_UNIT = tr_constant("the line has a unit")
_LINE_HAS_QUANTITY = tr_constant("the line has a quantity")
_FOR_SHIPMENT = tr_constant("line 5а of an invoice for a shipment")
_FUNCTION_IS = {name: tr_constant("the function is {name}", name=name) for name in _FUNCTIONS}
_GOES_WITH = {way: tr_constant("it goes with СпосПодтПолном {way}", way=way) for way in _POWERS}


def is_advance(document: Element) -> bool:
    return document.find("СвСчФакт/ДопСвФХЖ1[@СпОбстФСЧФ='2']") is not None


def check_structure(root: Element, document: Element, findings: Findings) -> None:
    """Reports the parts that a УПД lacks, or may not have."""
    require_throughout(root, _NEEDS, findings)
    check_choice(document, "КНД", [TAX_FORM_CODE], findings)
    check_choice(document, "Функция", _FUNCTIONS, findings)
    time = r"([01][0-9]|2[0-3])(\.[0-5][0-9]){2}"
    check_pattern(document, "ВремИнфПр", time, _A_TIME, findings)
    for currency in document.iter("ДенИзм"):
        check_pattern(currency, "КодОКВ", "[0-9]{3}", _A_CURRENCY, findings)
    for address in document.iter("АдрГАР"):
        if address.findtext("Регион") != "99":  # Байконур has no municipal districts.
            require(address, "МуниципРайон", findings)
    _check_signers(document, findings)
    _check_correction(document, findings)
    _check_goods(document, findings)
    function = document.get("Функция", "")
    if function in _FUNCTIONS:
        _check_function(document, function, findings)
    if function in _INVOICES:
        _check_invoice(document, function, findings)
    if function in _TRANSFERS:
        _check_transfer(document, function, findings)
    if function == "СЧФДОП":
        _check_own_shipment(document, findings)


def _forbid(element: Element, path: str, note: str, findings: Findings) -> None:
    if has(element, path):
        name = path.lstrip("@")
        expected = tr("no {name}", sense="in XML", name=name)
        findings.add(Rule.ASSERTION, spot_of(element, path), expected, name, note)


def _check_signers(document: Element, findings: Findings) -> None:
    for signer in document.iterfind("Подписант"):
        check_choice(signer, "СпосПодтПолном", list("123456"), findings)
        for way, power in _POWERS.items():
            note = _GOES_WITH[way]
            if signer.get("СпосПодтПолном") == way:
                require(signer, power, findings, note)
            else:
                _forbid(signer, power, note, findings)


def _check_correction(document: Element, findings: Findings) -> None:
    for correction in document.iterfind("СвСчФакт/ИспрДок"):
        check_pattern(correction, "НомИспр", "0*[1-9][0-9]{0,2}", _A_CORRECTION, findings)
        check_order(date_at(correction.getparent(), "ДатаДок"), correction, "ДатаИспр", findings)


def _check_goods(document: Element, findings: Findings) -> None:
    for line in document.iter("СведТов"):
        if has(line, "@ОКЕИ_Тов"):
            require(line, "@НаимЕдИзм", findings, _UNIT_HAS_CODE)
            check_pattern(line, "ОКЕИ_Тов", "[0-9]{3,4}", _A_UNIT, findings)
        if has(line, "ДопСведТов[@КодВидПр]"):
            require(line, "Акциз", findings, _GOODS_HAVE_KIND)


def _check_function(document: Element, function: str, findings: Findings) -> None:
    note = _FUNCTION_IS[function]
    if function == "СЧФ":
        _forbid(document, "@НаимДокОпр", note, findings)
    else:
        require(document, "@НаимДокОпр", findings, note)
    for details in document.iterfind("СвСчФакт/ДопСвФХЖ1"):
        check_choice(details, "СпОбстФСЧФ", list("123456"), findings)
        for other, attribute in _CIRCUMSTANCES.items():
            if other != function:
                _forbid(details, f"@{attribute}", note, findings)


def _check_invoice(document: Element, function: str, findings: Findings) -> None:
    note, on_advance = _FUNCTION_IS[function], is_advance(document)
    require(document, "ТаблСчФакт", findings, note)
    for party in document.iter(*_PARTIES):
        require(party, "Адрес", findings, note)
    for invoice in document.iterfind("СвСчФакт"):
        if on_advance and not has(invoice, "СвПРД"):
            why = tr("an advance invoice names the payment, unless it was not in money")
            findings.add(Rule.PRACTICE, spot_of(invoice, "СвПРД"), "СвПРД", "", why)
        if function == "СЧФ" and not on_advance:
            require(invoice, "ДокПодтвОтгрНом", findings, _FOR_SHIPMENT)
    for line in document.iter("СведТов"):
        require(line, "@НаимТов @СтТовУчНал", findings, note)
        if not on_advance:
            require(line, "@СтТовБезНДС", findings, note)
        if has(line, "@ОКЕИ_Тов"):
            require(line, "@КолТов", findings, _LINE_HAS_UNIT)
        if has(line, "@КолТов"):
            require(line, "@ЦенаТов", findings, _LINE_HAS_QUANTITY)
            check_pattern(line, "ЦенаТов", r"(?s).*[^0.+\s].*", _A_PRICE, findings)
    for totals in document.iter("ВсегоОпл"):
        require(totals, "@СтТовУчНалВсего", findings, note)
        if not on_advance:
            require(totals, "@СтТовБезНДСВсего", findings, note)


def _check_transfer(document: Element, function: str, findings: Findings) -> None:
    note = _FUNCTION_IS[function]
    require(document, "СвПродПер", findings, note)
    for transfer in document.iter("СвПер"):
        require(transfer, "@ДатаПер|@ДатаНачПер", findings, note)
        if has(transfer, "@ДатаНачПер"):
            require(transfer, "@ДатаПер|@ДатаОконПер", findings, note)
        check_order(date_at(transfer, "ДатаНачПер"), transfer, "ДатаОконПер", findings)
    if function != "ДОП":
        return
    names = "@НаимТов|ДопСведТов[@ХарактерТов]|ДопСведТов[@АртикулТов]|ДопСведТов[@КодТов]"
    for line in document.iter("СведТов"):
        require(line, names, findings, note)
    if not has(document, "СвСчФакт/ДопСвФХЖ1[@СпОбстФДОП]"):
        for line in document.iter("СведТов"):
            require(line, "@СтТовБезНДС|@СтТовУчНал", findings, note)
        for totals in document.iter("ВсегоОпл"):
            require(totals, "@СтТовБезНДСВсего|@СтТовУчНалВсего", findings, note)


def _check_own_shipment(document: Element, findings: Findings) -> None:
    """Warns if line 5а does not name this document, which is itself the one of shipment."""
    invoice = document.find("СвСчФакт")
    if invoice is None:
        return
    own = [document.get("НаимДокОпр", ""), invoice.get("НомерДок", ""), invoice.get("ДатаДок", "")]
    references = invoice.findall("ДокПодтвОтгрНом")
    named = [
        [each.get(name, "") for name in ("РеквНаимДок", "РеквНомерДок", "РеквДатаДок")]
        for each in references
    ]
    if all(own) and not any(list(map(key, each)) == list(map(key, own)) for each in named):
        spot = spot_of(references[0] if references else invoice, "ДокПодтвОтгрНом")
        note = tr("line 5а repeats this document's name, number and date")
        findings.add(Rule.PRACTICE, spot, ", ".join(own), "; ".join(map(", ".join, named)), note)
