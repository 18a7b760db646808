"""Release 0.1 made `Results` from tables, by position or as `Results(…, finals=rows)`."""

from collections.abc import Mapping
from dataclasses import fields, replace
from functools import wraps
from importlib import import_module
from typing import Any

from .former_tuples import as_whole

# The release's fields after `market` and `stages`.
_POSITIONS = (
    "sales", "purchases", "advances", "finals", "fines", "flow", "flow_points", "flow_finals",
    "ngo_prices", "refusal_sums", "surcharges", "must_run", "ncz_matrix", "ncz_advances",
    "ncz_finals", "settlements", "bilateral", "payments", "balances", "capacity_claims",
    "capacity_losses", "free_contract_losses", "hour_losses", "meter_hours", "section_hours",
    "district_hours", "inquiries", "creditor_claims", "answers", "given", "assumptions", "warnings",
)  # fmt: skip


def owners_of_tables(base: type[Any]) -> dict[str, type[Any]]:
    """The class of results that holds each table."""
    import_module("..kinds", __package__)  # So that every such class is defined.
    return {table.name: owner for owner in base.__subclasses__() for table in fields(owner)}


def take_tables_by_name(results: type[Any], base: type[Any]) -> None:
    """Let the constructor, and so `dataclasses.replace`, put each table into its kind's part."""
    construct, own_fields = results.__init__, {each.name for each in fields(results)}

    @wraps(construct)
    def construct_with_tables(self: Any, *arguments: Any, **named: Any) -> None:
        tables = arguments[2:]
        if 0 < len(tables) <= len(_POSITIONS) and not isinstance(tables[0], Mapping):
            named = dict(**dict(zip(_POSITIONS, tables, strict=False)), **named)
            arguments = arguments[:2]
        if "given" in named:
            named["kept_input"] = named.pop("given")
        if names := named.keys() - own_fields:
            owners, parts = owners_of_tables(base), dict(named.get("parts", {}))
            for name in names & owners.keys():
                part = parts.get(owners[name]) or owners[name]()
                parts[owners[name]] = replace(part, **{name: as_whole(name, named.pop(name))})
            named["parts"] = parts
        construct(self, *arguments, **named)

    results.__init__ = construct_with_tables
