"""Our choices where the regulations are silent or their formula is lost."""

from dataclasses import dataclass

from .rule import ASSUMED, Rule


@dataclass(frozen=True, eq=False)
class Assumption(Rule):
    key: str
    russian: str
    forms: tuple[str, ...]
    """It bears on a month in which any of these is issued."""


ASSUMPTIONS: dict[str, Assumption] = {}


def _assume(key: str, clause: str, russian: str, forms: str = "") -> Assumption:
    source = f"Регламент 16, {clause}" if clause.startswith("п") else clause
    ASSUMPTIONS[key] = Assumption(source, ASSUMED, key, russian, tuple(forms.split()))
    return ASSUMPTIONS[key]


SPREAD = _assume(
    "spread",
    "прил. 56, п. 3.2, вместо прил. 90",
    "При распределении суммы остаток округления относится на наибольшую долю. Мощность"
    " округляется до 0,001 МВт.",
)
CAPACITY_MATRIX = _assume(
    "capacity_matrix",
    "прил. 56, п. 5",
    "Матрица прикреплений по мощности строится и балансируется так же, как в неценовых зонах.",
)
MENDED_CELL = _assume(
    "mended_cell",
    "прил. 56, п. 5.2",
    "Стоимость, попавшая в ячейку матрицы без объема, переносится на другие ячейки покупателя.",
)
HALVES = _assume(
    "halves", "п. 13.1.3.2; прил. 56, п. 6.1", "Аванс уплачивается равными половинами."
)
HYDRO_ADVANCE = _assume(
    "hydro_advance",
    "Регламент 13.2, п. 9.1.2",
    "Аванс ГЭС вне декабря считается от предельного объема. Его заменяет столбец advance_volume.",
)
FINE_RATE = _assume(
    "fine_rate", "п. 13.2.3 а", "Ставка штрафа равна 0,25. Ее заменяет настройка fine_rate."
)
NO_FINE = _assume(
    "no_fine", "п. 13.2.3 а", "Если мощность купила только ФСК, штраф не начисляется."
)
REFUSAL_RATE = _assume(
    "refusal_rate",
    "п. 13.2.3 б, в",
    "Ставка денежной суммы за отказ равна 0,25. Ее заменяет настройка refusal_rate.",
)
RESPONSE_REFUSAL = _assume(
    "response_refusal",
    "п. 13.2.3 в",
    "Сумма за отказ от ценозависимого снижения равна произведению ставки, цены, объема и 12.",
)
ANNUITY = _assume(
    "annuity",
    "прил. 129, пп. 2, 3",
    "Плата за присоединение к газу возвращается равными платежами. Их заменяет столбец price.",
)
MUST_RUN = _assume(
    "must_run",
    "прил. 40.1",
    "В вынужденном режиме цена и НДС считаются по каждой строке, а оплата идет вместе с итоговой.",
)
NCZ_OWN_CONSUMPTION = _assume(
    "ncz_own_consumption",
    "прил. 56, п. 4.2",
    "В неценовой зоне купленное у самого себя не попадает в документы.",
)
NCZ_UNDELIVERED = _assume(
    "ncz_undelivered",
    "прил. 56, п. 6.2",
    "Договор с авансом и без поставки выставляется с нулями, и аванс возвращается.",
)
LAST_SHARE = _assume(
    "last_share",
    "прил. 56, п. 6.1",
    "Если согласованные доли дают весь аванс, остаток округления приходится на 28-е число.",
)
_assume(
    "contract_lists",
    "п. 13.1.8",
    "Реестры 92 и 92.1 выпускаются в XML и включают договоры ФСК.",
    "92 92.1",
)
_assume(
    "upd",
    "Договоры Д 11 и Д 12, п. 6.7",
    "УПД датируется последним днем периода и нумеруется по договору и периоду.",
    "upd",
)
_assume(
    "other_capacity",
    "Методика, пп. 2.2, 3.3",
    "Вне КОМ стоимость и штраф считаются по заданным цене и ставке.",
    "lr-7.1 lr-7.2 lr-7.3 lr-8.1 lr-8.2 lr-8.3",
)
_assume(
    "hour_price",
    "Методика, пп. 4, 5",
    "Электроэнергия оценивается по цене часа, без заявок. Объем ниже планового план не снижает.",
    "lr-4 lr-5 lr-6",
)
_assume(
    "other_shortfall",
    "Методика, пп. 3.1, 3.2",
    "Собственная генерация покрывает недопоставку по РД в той же доле, что и прочую покупку"
    " участника. Недопоставка ГТП вне КОМ целиком покупается по цене зоны.",
    "lr-8.4",
)
_assume("term_start", "п. 23.1.2", "День присвоения статуса в срок 24 дня не входит.", "108")
_assume(
    "carried_remainder",
    "Регламент 11, п. 7.4",
    "Остаток округления переносится через сутки и месяцы. Потери округляются до 0,001 кВт·ч.",
    "metering",
)
