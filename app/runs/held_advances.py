"""What an output folder tells of its advances, without reading all its results."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...calc.errors import NOWHERE, Note
from ...calc.market import Stage
from ...calc.money import NO_MONEY, Money
from ...calc.period import Period
from ...calc.results import Results
from ...calc.sums import sums_by_key
from ...forms import manifest as manifests
from ...forms.manifest import SIGNATURE_SUFFIX, Entry, Manifest, sha256
from ...inputs.issued_advances import ORIGIN
from ...inputs.report import Report
from ...inputs.result_tables import RESULT_TABLES, STAGES
from ...inputs.source import read_lone_table
from ...inputs.tables.table import Table
from ..terminal import count
from .results_files import records_file, results_path

_INSTALMENTS = [
    each.table for each in RESULT_TABLES if each.table.name in ("advances", "ncz_advances")
]


class _Instalment(NamedTuple):
    contract: str
    number: int
    cost: Money
    total: Money


class RunFolder(NamedTuple):
    """An output folder as it was when we looked; with no manifest, it holds no run."""

    path: Path
    manifest: Manifest | None

    @classmethod
    def at(cls, path: Path) -> "RunFolder":
        has_manifest = (path / manifests.NAME).exists()
        return cls(path, manifests.read_manifest(path) if has_manifest else None)

    def is_of(self, period: Period) -> bool:
        return self.manifest is not None and self.manifest.period == period

    def has_signed_advances(self) -> bool:
        """Also true if the signed ones have since been corrected."""
        superseded = self.manifest.superseded if self.manifest else ()
        return self.has_issued_advances() and any(
            self._is_advance(entry) and (self.path / (entry.path + SIGNATURE_SUFFIX)).exists()
            for entry in (*self._documents(), *superseded)
        )

    def has_issued_advances(self) -> bool:
        """False after a run of finals alone, which works advances out but issues none."""
        if not any(map(self._lists, ("advances", "ncz_advances", "ncz_matrix", "input_positions"))):
            return False
        return (
            self._lists(ORIGIN.name)
            or any(map(self._is_advance, self._documents()))
            or Stage.ADVANCE in self.stages()
        )

    def stages(self) -> set[Stage]:
        """Those of the last run."""
        rows = read_lone_table(self.path / results_path(STAGES.name), STAGES, Report())
        return {row["stage"] for _, row in rows.whole()}

    def movement(self, results: Results) -> Note | None:
        """By how much the advances of `results` differ from the folder's; None if they do not."""
        if not self.is_of(results.market.period):
            return None
        if not any(self._lists(table.name) for table in _INSTALMENTS):
            return None
        old, new = set[_Instalment](), set[_Instalment]()
        for table in _INSTALMENTS:
            rows = getattr(results, table.name)
            path, content = records_file(table, rows)
            if self._files().get(path) != sha256(content):  # Or a whole market is read for nothing.
                old.update(self._instalments(table))
                new.update(
                    _Instalment(
                        contract=r.contract, number=r.instalment, cost=r.cost, total=r.total
                    )
                    for r in rows
                    if r.contract
                )
        return _moved(old - new, new - old) if old != new else None

    def _instalments(self, table: Table) -> Iterator[_Instalment]:
        if self._lists(table.name):
            file = self.path / results_path(table.name)
            for _, row in read_lone_table(file, table, Report(), defused=True).whole():
                if row["contract"]:
                    yield _Instalment(
                        contract=row["contract"],
                        number=row["instalment"],
                        cost=row["cost"],
                        total=row["total"],
                    )

    def _documents(self) -> tuple[Entry, ...]:
        return self.manifest.documents if self.manifest else ()

    def _files(self) -> dict[str, str]:
        return self.manifest.files if self.manifest else {}

    def _lists(self, table: str) -> bool:
        return results_path(table) in self._files()

    def _is_advance(self, entry: Entry) -> bool:
        return entry.stage == Stage.ADVANCE and self.is_of(Period.parse(entry.period))


def _moved(removed: set[_Instalment], added: set[_Instalment]) -> Note:
    cost = sum((x.cost for x in added), NO_MONEY) - sum((x.cost for x in removed), NO_MONEY)
    changes = sums_by_key(
        [*((x.contract, x.total) for x in added), *((x.contract, -x.total) for x in removed)]
    )
    up = sum((change for change in changes.values() if change > 0), NO_MONEY)
    down = sum((change for change in changes.values() if change < 0), NO_MONEY)
    both_ways = f" ({up:+,f} under some, {down:+,f} under others)" if up and down else ""
    return Note(
        NOWHERE,
        f"the output folder held other advances. They moved under {count(len(changes), 'contract')}"
        f", by {cost:+,f} roubles without VAT and {up + down:+,f} with it{both_ways}",
    )
