"""Layouts of the first release, whose copies still pass: the УПД, the act, and forms 74 and 75."""

import tomllib
from functools import cache

from ...forms.declarations import build_form
from ...forms.library import HERE
from .identify import Candidate

# Not a message.
_UPD = """
form = "upd"

[[editions]]
name = "VAT invoice with transfer act (УПД 5.03)"
russian = "Универсальный передаточный документ"
clause = "Договоры Д 11 и Д 12, п. 6.7"
derived = true
on_request = true
stage = "final"
source = "tax_invoices"
sender = "seller"
to = "buyer"
per = ["contract"]
format = "xml"
body = [
  { title = "Универсальный передаточный документ № {invoice_number} от {period_end}" },
  { caption = "Представление электронного документа за расчетный период {period}" },
  { line = "Продавец: {seller_full_name}, ИНН/КПП {seller_inn}/{seller_kpp}" },
  { line = "Адрес продавца: {seller_address}" },
  { line = "Покупатель: {buyer_full_name}, ИНН/КПП {buyer_inn}/{buyer_kpp}" },
  { line = "Адрес покупателя: {buyer_address}" },
  { line = "Основание передачи: договор № {contract} от {contract_date}" },
  { table = "goods" },
]

[editions.fields]
invoice_number = { kind = "text" }
goods = { kind = "text" }
unit = { kind = "code" }
unit_code = { kind = "code" }
vat_rate = { kind = "code" }
seller_inn = { kind = "code" }
seller_kpp = { kind = "code" }
seller_address = { kind = "text" }
seller_signer = { kind = "text" }
buyer_inn = { kind = "code" }
buyer_kpp = { kind = "code" }
buyer_address = { kind = "text" }

[editions.tables.goods]
xml_only = ["unit_code", "seller_signer"]
columns = [
  { field = "goods", caption = "Наименование товара" },
  { field = "unit", caption = "Единица измерения" },
  { field = "volume", caption = "Количество" },
  { field = "price", caption = "Цена за единицу, руб." },
  { field = "cost", caption = "Стоимость без налога, руб." },
  { field = "vat_rate", caption = "Налоговая ставка" },
  { field = "vat", caption = "Сумма налога, руб." },
  { field = "total", caption = "Стоимость с налогом, руб." },
]
"""

_ACT = """
form = "act"

[[editions]]
name = "Reconciliation act"
russian = "Акт сверки"
clause = "Договоры Д 11 и Д 12, п. 6.9"
derived = true
on_request = true
stage = "final"
source = "act_lines"
sender = "seller"
to = "buyer"
per = ["contract"]
format = "pdf"
body = [
  { title = "Акт сверки расчетов" },
  { caption = "по договору № {contract} от {contract_date}" },
  { caption = "за расчетный период {period}" },
  { line = "Продавец: {seller_full_name} ({seller})" },
  { line = "Покупатель: {buyer_full_name} ({buyer})" },
  { table = "entries" },
  { line = "По данным Продавца на {closing_date} {conclusion}." },
  { signature = "От Продавца" },
  { signature = "От Покупателя" },
]

[editions.fields]
reason = { kind = "text" }
charged = { kind = "money", optional = true }
paid = { kind = "money", optional = true }
balance = { kind = "money" }
closing_date = { kind = "date" }
conclusion = { kind = "text" }

[editions.tables.entries]
columns = [
  { field = "n", caption = "№ п/п" },
  { field = "date", caption = "Дата" },
  { field = "reason", caption = "Основание" },
  { field = "charged", caption = "Начислено с НДС, руб." },
  { field = "paid", caption = "Оплачено с НДС, руб." },
  { field = "balance", caption = "Задолженность Покупателя, руб." },
]
total = [[{ text = "Обороты за период", span = 3 }, "charged", "paid", ""]]
"""


def _with_former_title(form: str) -> str:
    """The declaration of form 74 or 75, with the title that lacked the word «мощности»."""
    text = (HERE / "layouts" / f"{form}.toml").read_text(encoding="utf-8")
    return text.replace("сверх объемов мощности, поставленных", "сверх объемов, поставленных")


@cache
def former_candidates() -> tuple[Candidate, ...]:
    """The layouts that a file may be read by, though nothing is issued in them."""
    common = tomllib.loads((HERE / "common.toml").read_text(encoding="utf-8"))
    declarations = (_UPD, _ACT, _with_former_title("74"), _with_former_title("75"))
    forms = [build_form(tomllib.loads(text), common) for text in declarations]
    editions = [edition for form in forms for edition in form.editions]
    return tuple(Candidate(edition, each) for edition in editions for each in edition.variants)
