"""What we assume of lost revenue."""

from ..assumptions import assume

OTHER_CAPACITY = assume(
    "other_capacity",
    "Методика, пп. 2.2, 3.3",
    "Вне КОМ стоимость и штраф считаются по заданным цене и ставке.",
    forms=["lr-7.1", "lr-7.2", "lr-7.3", "lr-8.1", "lr-8.2", "lr-8.3"],
)
HOUR_PRICE = assume(
    "hour_price",
    "Методика, пп. 4, 5",
    "Электроэнергия оценивается по цене часа, без заявок. Объем ниже планового план не снижает.",
    forms=["lr-4", "lr-5", "lr-6"],
)
OTHER_SHORTFALL = assume(
    "other_shortfall",
    "Методика, пп. 3.1, 3.2",
    "Собственная генерация покрывает недопоставку по РД в той же доле, что и прочую покупку"
    " участника. Недопоставка ГТП вне КОМ целиком покупается по цене зоны.",
    forms=["lr-8.4"],
)

LOST_REVENUE_ASSUMPTIONS = (OTHER_CAPACITY, HOUR_PRICE, OTHER_SHORTFALL)
