"""Rates and coefficients, with the dates they are in force."""

from datetime import date
from decimal import Decimal

from ..language import tr_constant
from .dated import Dated

VAT = Dated(
    tr_constant("the VAT rate"),
    "НК РФ, ст. 164, п. 3",
    {
        date(2004, 1, 1): Decimal("0.18"),
        date(2019, 1, 1): Decimal("0.20"),
        date(2026, 1, 1): Decimal("0.22"),
    },
)

# The last amendments that we hold are of this year.
LAST_YEAR_OF_RULES = 2019

NGO_TRADES_FROM = date(2017, 12, 1)

NGO_TOLERANCE = Dated(
    tr_constant("the most that an НГО plant sells, as a share of its selected capacity"),
    "Регламент 13.2, п. 9.1.3",
    {NGO_TRADES_FROM: Decimal("1.1")},
)

NGO_DUE_SHARE = Dated(
    tr_constant("χ, the share of selected capacity that an НГО plant must have ready"),
    "Регламент 13.2, п. 6.1.1",
    {
        NGO_TRADES_FROM: Decimal(0),
        date(2018, 6, 1): Decimal("0.75"),
        date(2018, 11, 1): Decimal("0.9"),
    },
)

# Assumed, since the formula that held it is lost. The setting `fine_rate` replaces it.
ASSUMED_FINE_RATE = Decimal("0.25")
# Assumed to be the share that survives in the formula for НГО. The setting replaces it.
ASSUMED_REFUSAL_RATE = Decimal("0.25")

NGO_REFUSAL_RATE = Decimal("0.25")
NGO_REFUSAL_PRICE = Dated(
    tr_constant("the formula of the sum for refusing an НГО contract"),
    "Регламент 16, п. 13.2.3 г",
    {date(2018, 6, 1): Decimal(2_115_000)},
)
FIRST_YEAR_OF_DEMAND_RESPONSE = 2020

# Регламент 16, прил. 129.
CONNECTION_MONTHS = 180
RETURN_ON_CAPITAL = Decimal("0.14")
DEFAULT_PROFIT_TAX = Decimal("0.155")
FEDERAL_PROFIT_TAX = Dated(
    tr_constant("the federal part of the profit tax"),
    "Регламент 16, прил. 129, п. 4",
    {
        date(2009, 1, 1): Decimal("0.02"),
        date(2017, 1, 1): Decimal("0.03"),
        date(2021, 1, 1): Decimal("0.02"),
    },
)
