"""A document's table as one row for each contract, so that documents can be compared."""

import sys
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from ...forms.catalogue import OPERATORS
from ...forms.layout import PLACES, ROW_NUMBER, Kind
from ..matching.identify import Candidate
from ..reading import Cells, Listing, Value
from ..single import CheckedFile

AgreedValues: TypeAlias = dict[str, dict[str, Value]]
"""What most documents say, by field and then by contract."""


class ContractList(NamedTuple):
    """One table of one file, with a row for each contract."""

    file: CheckedFile
    candidate: Candidate
    columns: dict[str, Cells]
    contracts: list[str]


def contract_list(file: CheckedFile, candidate: Candidate, listing: Listing) -> ContractList:
    """The table's comparable columns, with the heading's zone and recipient as further ones."""
    # A price follows from cost and volume, and a spreadsheet holds only part of it.
    columns = {
        name: cells
        for name, cells in listing.columns.items()
        if name != ROW_NUMBER and cells.kind is not Kind.PRICE
    }
    if part_fields := tuple(name for name in listing.table.unique if name != "contract"):
        columns = _merged_by_contract(columns, part_fields)

    heading, party, contracts = file.heading, candidate.variant.to, columns["contract"]
    in_heading = {"zone": heading.zone}
    if party not in OPERATORS.values():
        in_heading |= {party: heading.recipient, f"{party}_name": heading.recipient_name}
    for name, value in in_heading.items():
        if value and name not in columns:
            values = [value] * len(contracts.values)
            columns[name] = Cells(kind=Kind.TEXT, values=values, spot=contracts.spot)
    columns.pop("zone_number", None)
    numbers = list(contracts.texts)
    # One object for a contract is found more quickly. An `Invalid` must stay what it is.
    with suppress(TypeError):
        numbers = list(map(sys.intern, numbers))
    return ContractList(file=file, candidate=candidate, columns=columns, contracts=numbers)


def _merged_by_contract(
    columns: dict[str, Cells], part_fields: tuple[str, ...]
) -> dict[str, Cells]:
    """The columns with the rows for a contract's parts, such as its points, merged into one.

    Amounts are added up, and any other value is the first row's. Columns that describe a part
    are dropped.
    """
    rows_by_contract: dict[str, list[int]] = {}
    for index, contract in enumerate(columns["contract"].texts):
        rows_by_contract.setdefault(contract, []).append(index)
    first_rows = [rows[0] for rows in rows_by_contract.values()]

    def merged(cells: Cells) -> Cells:
        figures = list(cells.figures)
        values: list[Value] = [figures[row] for row in first_rows]
        if cells.kind in PLACES and cells.kind is not Kind.INTEGER:
            for index, rows in enumerate(rows_by_contract.values()):
                parts = [figures[row] for row in rows]
                if set(map(type, parts)) == {int}:
                    values[index] = sum(filter(None, parts))
        return Cells(
            kind=cells.kind, values=values, spot=lambda index: cells.spot(first_rows[index])
        )

    return {
        name: merged(cells) for name, cells in columns.items() if not name.startswith(part_fields)
    }
