"""Declaring the tables of a `results` folder. One declaration serves writing and reading."""

from collections.abc import Callable
from enum import StrEnum

from ..calc.market import ATS, CFR
from ..inputs.files.sheet import Raw
from ..inputs.market import BUYER, SELLER
from ..inputs.tables import cells
from ..inputs.tables.dates import read_date
from ..inputs.tables.table import Column, Table


def result_table(name: str, *columns: Column, key: tuple[str, ...] = ()) -> Table:
    """A table of results. `key` names the columns that no two rows share."""
    return Table(name=name, caption=name, columns=columns, key=key, is_stored=True)


def column(name: str, read: Callable[[Raw], object]) -> Column:
    """A column that a file can head only by its name. Its kind's .toml has a caption to show."""
    return Column(name=name, captions="", read=read)


def columns(read: Callable[[Raw], object], *names: str) -> list[Column]:
    """Columns that are read alike."""
    return [column(name, read) for name in names]


def choice_of(values: type[StrEnum]) -> Callable[[Raw], object]:
    return cells.Choice({value: value.value for value in values})


def party_or_operator(raw: Raw) -> str:
    """Reads a column that may name АТС or ЦФР as well as a participant."""
    return raw if raw in (ATS, CFR) and isinstance(raw, str) else cells.participant_code(raw)


PARTIES = (column("contract", cells.identifier).optional(""), SELLER, BUYER)
PAYMENT_DATE = column("payment_date", read_date)
COST = column("cost", cells.MONEY)
VAT = column("vat", cells.MONEY).optional()
TOTAL = column("total", cells.MONEY)
SUMS = (COST, VAT, TOTAL)
PRICE = column("price", cells.CALCULATED_PRICE)
INSTALMENT = column("instalment", cells.Choice({1: "1", 2: "2"})).optional()
