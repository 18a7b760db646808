"""What we assume of capacity."""

from ..assumptions import assume

HYDRO_ADVANCE = assume(
    "hydro_advance",
    "Регламент 13.2, п. 9.1.2",
    "Аванс ГЭС вне декабря считается от предельного объема. Его заменяет столбец"
    " «Авансовый объем».",
    bears_on_advances=True,
)
FINE_RATE = assume(
    "fine_rate", "п. 13.2.3 а", "Ставка штрафа равна 0,25. Ее заменяет настройка «Ставка штрафа»."
)
NO_FINE = assume("no_fine", "п. 13.2.3 а", "Если мощность купила только ФСК, штраф не начисляется.")
REFUSAL_RATE = assume(
    "refusal_rate",
    "п. 13.2.3 б, в",
    "Ставка денежной суммы за отказ равна 0,25. Ее заменяет настройка «Ставка денежной суммы».",
)
RESPONSE_REFUSAL = assume(
    "response_refusal",
    "п. 13.2.3 в",
    "Сумма за отказ от ценозависимого снижения равна произведению ставки, цены, объема и 12.",
)
ANNUITY = assume(
    "annuity",
    "прил. 129, пп. 2, 3",
    "Плата за присоединение к газу возвращается равными платежами. Их заменяет столбец «Цена».",
    bears_on_advances=True,
)
CONTRACT_LISTS = assume(
    "contract_lists",
    "п. 13.1.8",
    "Реестры 92 и 92.1 выпускаются в XML и включают договоры ФСК.",
    forms=["92", "92.1"],
)

CAPACITY_ASSUMPTIONS = (
    HYDRO_ADVANCE,
    FINE_RATE,
    NO_FINE,
    REFUSAL_RATE,
    RESPONSE_REFUSAL,
    ANNUITY,
    CONTRACT_LISTS,
)
