"""Finding a run's contracts by a part of their number, or by a party."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ...forms.display import OPERATOR_NAMES
from ...inputs.files.formulas import restored
from ...inputs.market import CONTRACTS, PARTICIPANTS
from ..runs.results_files import FOLDER

# КОМ-1 is typed in Cyrillic as often as in Latin letters.
_LOOK_ALIKES = str.maketrans("ёавекмнорстух", "eabekmhopctyx")


class Listed(NamedTuple):
    number: str
    zone: str
    seller: str
    buyer: str


class ContractList:
    """Takes the tables as they stand. Checking them would take ten times as long as a page may."""

    def __init__(self, folder: Path) -> None:
        self.names = party_names(folder)
        self.contracts = [Listed(*row) for row in _columns(folder, CONTRACTS.name, Listed._fields)]
        words = {code: _plain(f"{code} {name}") for code, name in self.names.items()}
        self._texts = [
            f"{_plain(each.number)} {words.get(each.seller)} {words.get(each.buyer)}"
            for each in self.contracts
        ]

    def find(self, query: str) -> list[Listed]:
        """The contract with that very number, or else those that have each of the words."""
        if exact := [each for each in self.contracts if each.number == query.strip()]:
            return exact
        found = list(zip(self._texts, self.contracts, strict=True))
        for word in _plain(query).split():
            found = [pair for pair in found if word in pair[0]]
        return [contract for _, contract in found]


def party_names(folder: Path) -> dict[str, str]:
    """The names of a run's participants and of the operators, by code."""
    parties = _columns(folder, PARTICIPANTS.name, ("code", "name"))
    return OPERATOR_NAMES | {row[0]: row[1] for row in parties}


def _columns(folder: Path, table: str, names: Sequence[str]) -> list[list[str]]:
    file = folder / FOLDER / f"{table}.csv"
    if not file.is_file():
        return []
    with file.open(encoding="utf-8-sig", errors="replace", newline="") as stream:
        return [[restored(row.get(name) or "") for name in names] for row in csv.DictReader(stream)]


def _plain(text: str) -> str:
    return text.casefold().translate(_LOOK_ALIKES)
