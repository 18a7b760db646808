"""Getting a field from rows of results, directly or through the parties and contracts."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import cache
from operator import itemgetter
from typing import Any, NamedTuple

from ..calc.market import Market, Role
from ..calc.period import Period
from ..language import tr, tr_constant
from .display import OPERATOR_NAMES, Value, date_in_words, display, in_genitive, period_in_words
from .keys import DeclarationError
from .layout import Kind

# A row with a `seller` also gives `seller_name`, and so on. `full_name` is tried before `name`.
PARTY_DETAILS = ("full_name", "name", "role", "inn", "kpp", "address", "addressee", "signer")
# Fields with these last words hold the codes of other things than parties.
_NOT_PARTIES = ("zone", "contract", "gtp", "station", "point", "section", "region", "name")
_PARTICIPANTS = tr_constant("participants", sense="a table's name")
_CONTRACTS = tr_constant("contracts", sense="a table's name")


class PeriodFields(NamedTuple):
    year: int
    period: str
    period_start: date
    period_end: date
    period_start_in_words: str
    period_end_in_words: str


@cache
def period_fields(period: Period) -> Mapping[str, Value]:
    return PeriodFields(
        year=period.year,
        period=period_in_words(period),
        period_start=period.first_day,
        period_end=period.last_day,
        period_start_in_words=date_in_words(period.first_day),
        period_end_in_words=date_in_words(period.last_day),
    )._asdict()


class Lookup:
    """Gives a column for each field of a row, and for each that `derived_types` adds to them."""

    def __init__(self, market: Market) -> None:
        self.issued_on = market.settings.issued_on
        self._contract_dates = {number: each.date for number, each in market.contracts.items()}
        self._details = {
            detail: {code: getattr(party, detail) for code, party in market.participants.items()}
            for detail in PARTY_DETAILS
        }
        self._details["name"] |= OPERATOR_NAMES
        full_names, addressees = self._details["full_name"], self._details["addressee"]
        for code, name in self._details["name"].items():
            full_names[code] = full_names.get(code) or name
            addressees[code] = addressees.get(code) or in_genitive(full_names[code])
        self._period_fields = period_fields(market.period)

    def detail(self, party: str, detail: str) -> str:
        """One of the `PARTY_DETAILS` of the party with this code."""
        return self._details[detail][party]

    def column(self, rows: Sequence[Any], field: str) -> Sequence[Any]:
        """The field's value for each row. The rows are named tuples of one class."""
        if not rows or field in rows[0]._fields:
            return list(map(itemgetter(rows[0]._fields.index(field)), rows)) if rows else []
        row_fields: tuple[str, ...] = rows[0]._fields
        derived = _DERIVED.get(field)
        if derived and all(name in row_fields for name in derived.needs):
            return derived.column(self, rows)
        if field in self._period_fields:
            return [self._period_fields[field]] * len(rows)
        for detail, by_party in self._details.items():
            party = field.removesuffix(f"_{detail}")
            if party in row_fields:
                return _looked_up(self.column(rows, party), by_party, field, _PARTICIPANTS)
        raise DeclarationError(
            tr("no field {field} among {fields}", field=field, fields=", ".join(row_fields))
        )

    def contract_dates(self, rows: Sequence[Any]) -> list[date]:
        numbers = self.column(rows, "contract")
        return _looked_up(numbers, self._contract_dates, "contract_date", _CONTRACTS)

    def zone_numbers(self, rows: Sequence[Any]) -> list[int]:
        zones = self.column(rows, "zone")
        if unnumbered := [zone for zone in set(zones) if not str(zone).isdecimal()]:
            raise DeclarationError(tr("no zone_number for the zone {zone!r}", zone=min(unnumbered)))
        return list(map(int, zones))

    def trading_hours(self, rows: Sequence[Any]) -> list[str]:
        days = {day: display(day, Kind.DATE) for day in set(self.column(rows, "date"))}
        return [f"{days[row.date]} {row.hour}" for row in rows]


class _Derived(NamedTuple):
    """A field that is worked out from others of the row."""

    value_type: type
    needs: tuple[str, ...]
    column: Callable[[Lookup, Sequence[Any]], Sequence[Value]]


_DERIVED = {
    "contract_date": _Derived(value_type=date, needs=("contract",), column=Lookup.contract_dates),
    "zone_number": _Derived(value_type=int, needs=("zone",), column=Lookup.zone_numbers),
    "trading_hour": _Derived(value_type=str, needs=("date", "hour"), column=Lookup.trading_hours),
}


def derived_types(row: Mapping[str, object]) -> dict[str, object]:
    """The fields that a `Lookup` adds to a row with these fields and types, with their types."""
    types: dict[str, object] = {}
    for party in party_fields(row):
        for detail in PARTY_DETAILS:
            types[f"{party}_{detail}"] = Role if detail == "role" else str
    types |= PeriodFields.__annotations__
    for name, derived in _DERIVED.items():
        if all(needed in row for needed in derived.needs):
            types[name] = derived.value_type
    return types


def party_fields(row: Mapping[str, object]) -> list[str]:
    """The fields of a row that may hold a party's code."""
    texts = [name for name, value_type in row.items() if value_type is str]
    return [name for name in texts if name.rpartition("_")[2] not in _NOT_PARTIES]


def _looked_up(keys: Sequence[str], values: Mapping[str, Any], field: str, table: str) -> list[Any]:
    try:
        return list(map(values.__getitem__, keys))
    except KeyError as error:
        raise DeclarationError(
            tr(
                "no {field} for {key!r}, which is not in the {table} table",
                field=field,
                key=error.args[0],
                table=table,
            )
        ) from None
