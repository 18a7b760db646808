"""What an output folder tells of its advances, without reading all its results."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...calc.errors import NOWHERE, Fault, Note, Place
from ...calc.market import Stage
from ...calc.money import NO_MONEY, Money
from ...calc.period import Period
from ...calc.results import Results
from ...calc.sums import sums_by_key
from ...edo.crypto.signature_files import SIGNATURE_ENDINGS
from ...forms import manifest as manifests
from ...forms.manifest import Entry, Manifest, sha256
from ...inputs.report import Report
from ...inputs.source import read_lone_table
from ...inputs.tables.table import Table
from ...kinds import KINDS
from ...kinds.columns import INSTALMENT
from ...kinds.kind import Needs
from ...kinds.month.outputs import rows_by_table
from ...kinds.month.tables import KEPT_TABLES, ORIGIN, OUTPUTS, STAGES
from ...language import tr, tr_plural
from .results_files import FOLDER, records_file, results_path

_ADVANCES = [output for output in OUTPUTS if output.stage is Stage.ADVANCE]
_INSTALMENTS = [output.table for output in _ADVANCES if INSTALMENT in output.table.columns]
# Where every advance came to zero, only the kept input shows that they were worked out.
_TRADE_INPUTS = [
    KEPT_TABLES[table.name]
    for kind in KINDS
    if kind.needs is Needs.CONTRACTS and kind.is_traced
    for table in kind.subjects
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

    @classmethod
    def holding(cls, path: Path) -> "RunFolder":
        """The run's folder, whether `path` names it or its `results`."""
        whole = path.resolve()
        is_inner = whole.name == FOLDER and (whole.parent / manifests.NAME).exists()
        return cls.at(whole.parent if is_inner else path)

    def is_of(self, period: Period) -> bool:
        return self.manifest is not None and self.manifest.period == period

    def has_signed_advances(self) -> bool:
        """Whether its advances bear a signature, even if they have since been corrected.

        Where they have no document here, the signed finals that took them as issued stand for it.
        """
        if not (self.manifest and self.has_issued_advances()):
            return False
        entries = [*self.manifest.documents, *self.manifest.superseded]
        advances = list(filter(self._is_advance, entries))
        if not advances and self._lists(ORIGIN.name):
            return any(map(self._is_signed, self.manifest.documents))
        return any(map(self._is_signed, advances))

    def unsigned_correction(self) -> Entry | None:
        """An advance document that corrects a signed one, and is not signed itself."""
        corrected = {entry.identity for entry in self._superseded() if self._is_advance(entry)}
        corrections = (entry for entry in self._documents() if entry.identity in corrected)
        return next((entry for entry in corrections if not self._is_signed(entry)), None)

    def displaced_advance(self, period: Period) -> Entry | None:
        """A signed advance document of `period` whose record a run of another month replaced."""
        if self.is_of(period) and self.has_issued_advances():
            return None
        entries = (entry for entry in self._superseded() if entry.stage == Stage.ADVANCE)
        return next((entry for entry in entries if entry.period == str(period)), None)

    def has_issued_advances(self) -> bool:
        """Whether advances were issued here. A run of finals alone issues none."""
        if not any(self._lists(each.name) for each in (*_ADVANCES, *_TRADE_INPUTS)):
            return False
        return (
            self._lists(ORIGIN.name)
            or any(map(self._is_advance, self._documents()))
            or Stage.ADVANCE in self.stages()
        )

    def stages(self) -> set[Stage]:
        """The stages that the folder's last run issued."""
        rows = read_lone_table(self.path / results_path(STAGES.name), STAGES, Report())
        return {row["stage"] for _, row in rows.whole()}

    def replacement_warnings(self, results: Results) -> list[Fault]:
        """What to say of the folder's advances before `results` take their place."""
        if self.manifest is None:
            return []
        if not self.is_of(results.market.period):
            if not (self.has_issued_advances() and self.stages() == {Stage.ADVANCE}):
                return []
            message = tr(
                "held the advances of {period}, which that month's finals need. Keep a folder for"
                " each month, and issue those advances again into theirs",
                period=self.manifest.period,
            )
            return [Fault(Place(str(self.path)), message)]
        moved = self.movement(results)
        if moved is None:
            return []
        # To correct advances, or to draft a whole month again, is nothing to warn of.
        is_draft = not self._lists(ORIGIN.name) and Stage.FINAL in self.stages()
        is_meant = results.stages == (Stage.ADVANCE,) or (
            is_draft and not self.has_signed_advances()
        )
        return [Note(NOWHERE, moved) if is_meant else Fault(NOWHERE, moved)]

    def movement(self, results: Results) -> str | None:
        """By how much the advances of `results` differ from the folder's; None if they do not."""
        if not self.is_of(results.market.period):
            return None
        if not any(self._lists(table.name) for table in _INSTALMENTS):
            return None
        old, new = set[_Instalment](), set[_Instalment]()
        for table in _INSTALMENTS:
            rows = rows_by_table(results)[table.name]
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

    def _superseded(self) -> tuple[Entry, ...]:
        return self.manifest.superseded if self.manifest else ()

    def _is_signed(self, entry: Entry) -> bool:
        return any((self.path / (entry.path + ending)).exists() for ending in SIGNATURE_ENDINGS)

    def _files(self) -> dict[str, str]:
        return self.manifest.files if self.manifest else {}

    def _lists(self, table: str) -> bool:
        return results_path(table) in self._files()

    def _is_advance(self, entry: Entry) -> bool:
        return entry.stage == Stage.ADVANCE and self.is_of(Period.parse(entry.period))


def _moved(removed: set[_Instalment], added: set[_Instalment]) -> str:
    cost = sum((x.cost for x in added), NO_MONEY) - sum((x.cost for x in removed), NO_MONEY)
    changes = sums_by_key(
        [*((x.contract, x.total) for x in added), *((x.contract, -x.total) for x in removed)]
    )
    up = sum((change for change in changes.values() if change > 0), NO_MONEY)
    down = sum((change for change in changes.values() if change < 0), NO_MONEY)
    moved = tr_plural(
        "the output folder held other advances. They moved under {count:,} contract, by {cost:+,f}"
        " roubles without VAT and {total:+,f} with it",
        "the output folder held other advances. They moved under {count:,} contracts, by {cost:+,f}"
        " roubles without VAT and {total:+,f} with it",
        len(changes),
        cost=cost,
        total=up + down,
    )
    if up and down:
        return tr(
            "{moved} ({up:+,f} under some, {down:+,f} under others)", moved=moved, up=up, down=down
        )
    return moved
