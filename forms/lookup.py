"""Getting a field from rows of results, directly or through the parties and contracts."""

from collections.abc import Mapping, Sequence
from functools import cache
from operator import attrgetter
from typing import Any

from ..calc.market import Market
from ..calc.period import Period
from .display import OPERATOR_NAMES, Value, date_in_words, display, in_genitive, period_in_words
from .keys import DeclarationError
from .layout import Kind

_PARTY_DETAILS = ("full_name", "name", "role", "inn", "kpp", "address", "addressee", "signer")


@cache
def period_fields(period: Period) -> Mapping[str, Value]:
    return {
        "year": period.year,
        "period": period_in_words(period),
        "period_start": period.first_day,
        "period_end": period.last_day,
        "period_start_in_words": date_in_words(period.first_day),
        "period_end_in_words": date_in_words(period.last_day),
    }


class Lookup:
    def __init__(self, market: Market) -> None:
        self.issued_on = market.settings.issued_on
        self._contract_dates = {number: each.date for number, each in market.contracts.items()}
        self._details = {
            detail: {code: getattr(party, detail) for code, party in market.participants.items()}
            for detail in _PARTY_DETAILS
        }
        self._details["name"] |= OPERATOR_NAMES
        full_names, addressees = self._details["full_name"], self._details["addressee"]
        for code, name in self._details["name"].items():
            full_names[code] = full_names.get(code) or name
            addressees[code] = addressees.get(code) or in_genitive(full_names[code])
        self._of_period = period_fields(market.period)

    def detail(self, party: str, detail: str) -> str:
        return self._details[detail][party]

    def column(self, rows: Sequence[Any], field: str) -> Sequence[Any]:
        if not rows or field in rows[0]._fields:
            return list(map(attrgetter(field), rows))
        if field == "contract_date":
            return list(map(self._contract_dates.__getitem__, self.column(rows, "contract")))
        if field == "zone_number":
            return [int(row.zone) for row in rows]
        if field == "trading_hour":
            days = {day: display(day, Kind.DATE) for day in set(self.column(rows, "date"))}
            return [f"{days[row.date]} {row.hour}" for row in rows]
        if field in self._of_period:
            return [self._of_period[field]] * len(rows)
        for detail, values in self._details.items():
            party = field.removesuffix(f"_{detail}")
            if party in rows[0]._fields:
                return list(map(values.__getitem__, self.column(rows, party)))
        raise DeclarationError(f"no field {field} among {', '.join(rows[0]._fields)}")
