"""The kinds of a debtor's obligations, in the words of Регламент 16, пп. 2.3.1 and 2.3.3."""

from ..calc.queues import KINDS
from ..inputs.tables.cells import Choice
from ..inputs.tables.table import Column, Table

_LABELS = {
    "refund_day_ahead": "возврат по договору комиссии на РСВ",
    "refund_balancing": "возврат по договору комиссии на БР",
    "refund_ncz_commission": "возврат аванса по договору комиссии НЦЗ",
    "refund_flow": "возврат по перетоку",
    "refund_kom": "возврат аванса КОМ",
    "refund_kom_losses": "возврат аванса КОМ (потери)",
    "refund_ngo": "возврат аванса КОМ НГО",
    "refund_ngo_losses": "возврат аванса КОМ НГО (потери)",
    "refund_single_buyer": "возврат аванса за электроэнергию для ЕЗ",
    "refund_four_party": "возврат аванса по четырехстороннему договору",
    "refund_dpm": "возврат аванса ДПМ",
    "refund_nuclear_hydro": "возврат аванса новых АЭС и ГЭС",
    "refund_renewable": "возврат аванса ДПМ ВИЭ",
    "refund_must_run": "возврат аванса в вынужденном режиме",
    "fine_dpm": "штраф ДПМ",
    "fine_nuclear_hydro": "штраф новых АЭС и ГЭС",
    "fine_renewable": "штраф ДПМ ВИЭ",
    "fine_waste": "штраф ДПМ ТБО",
    "fine_agency": "штраф по агентскому договору",
    "fine_kom": "штраф КОМ",
    "fine_ngo": "штраф КОМ НГО",
    "fine_must_run": "штраф в вынужденном режиме",
    "refusal_kom": "сумма за отказ КОМ",
    "refusal_ngo": "сумма за отказ КОМ НГО",
    "refusal_demand_response": "сумма за отказ от ценозависимого снижения",
    "refusal_must_run": "сумма за отказ в вынужденном режиме",
    "fine_disciplinary": "штраф дисциплинарной комиссии",
    "system_operator": "услуги СО",
    "commercial_operator": "услуги КО",
    "cfr_agency": "агентское вознаграждение ЦФР",
    "cfr_services": "услуги ЦФР",
    "cfr_commission": "услуги комиссионера ЦФР",
    "representation": "коммерческое представительство",
    "dpm": "ДПМ",
    "nuclear_hydro": "новые АЭС и ГЭС",
    "renewable": "ДПМ ВИЭ",
    "kom": "КОМ",
    "kom_losses": "КОМ (потери)",
    "ngo": "КОМ НГО",
    "ngo_losses": "КОМ НГО (потери)",
    "flow": "переток",
    "must_run": "вынужденный режим",
    "regulated": "регулируемый договор",
    "energy_losses": "электроэнергия для компенсации потерь",
    "ncz_bilateral": "двусторонний договор НЦЗ",
    "restructured": "соглашение о реструктуризации",
    "single_buyer": "электроэнергия для ЕЗ",
    "four_party": "четырехсторонний договор",
    "ncz_energy": "электроэнергия в НЦЗ",
    "day_ahead": "РСВ",
    "balancing": "БР",
}

DEBT_KIND = Column("kind", "Вид", Choice({kind: f"{kind}|{_LABELS[kind]}" for kind in KINDS}))
# Too many for a cell's own drop-down list, so a workbook has them on a sheet, which is never read.
DEBT_KINDS = Table("debt_kinds", "Справочник видов", (DEBT_KIND,))
