"""What we assume of the non-price zones."""

from ..assumptions import assume

NCZ_OWN_CONSUMPTION = assume(
    "ncz_own_consumption",
    "прил. 56, п. 4.2",
    "В неценовой зоне купленное у самого себя не попадает в документы.",
)
NCZ_UNDELIVERED = assume(
    "ncz_undelivered",
    "прил. 56, п. 6.2",
    "Договор с авансом и без поставки выставляется с нулями, и аванс возвращается.",
)
LAST_SHARE = assume(
    "last_share",
    "прил. 56, п. 6.1",
    "Если согласованные доли дают весь аванс, остаток округления приходится на 28-е число.",
    bears_on_advances=True,
)

NON_PRICE_ASSUMPTIONS = (NCZ_OWN_CONSUMPTION, NCZ_UNDELIVERED, LAST_SHARE)
