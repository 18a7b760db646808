"""Finding the tables in a folder or a workbook."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ..calc.errors import Fault, InputError, Place
from ..language import Text, joined, tr, tr_constant
from ..system.lock_files import is_office_lock
from .files.delimited import read_delimited
from .files.formulas import restored
from .files.limits import UnreadableError, read_limited
from .files.sheet import Sheet
from .files.workbooks import is_workbook, read_workbook
from .hidden import warn_of_doubtful_formulas, warn_of_hidden_cells
from .messages.finding import MaketFiles, find_maket_files
from .report import Report, nearest
from .settings import SETTINGS
from .tables.cells import folded
from .tables.header import header_row
from .tables.rows import Rows, read_rows
from .tables.table import Table

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", *WORKBOOK_SUFFIXES)
_HIDDEN_SHEET_IGNORED = tr_constant("is a hidden sheet and is ignored")


class Source:
    """The sheets that hold each of the known tables."""

    def __init__(
        self,
        path: Path,
        tables: Iterable[Table],
        report: Report,
        defused: bool = False,
        attached: Collection[str] = (),
    ) -> None:
        """`defused` says that text was guarded against becoming a formula, as in our results.

        Files of a folder that end in one of `attached` are not tables, and go into `attachments`.
        If any suffix is named, so do the other metering files of the folder and its subfolders.
        """
        self.attachments: list[Path] = []
        self.found = MaketFiles()
        self.taken: dict[str, Rows] = {}
        self.place, self.report, self._defused = Place(str(path)), report, defused
        self._tables = {folded(n): table for table in tables for n in (table.name, table.caption)}
        self._sheets: dict[str, Sheet] = {}
        self._unreadable: set[str] = set()
        self._unknown: list[tuple[str, Place]] = []
        if path.is_dir():
            self._add_folder(path, attached)
        elif path.suffix.lower() in WORKBOOK_SUFFIXES and path.exists():
            self._add_workbook(path)
            report.raise_faults()
        else:
            problem = tr("is not a folder or a workbook") if path.exists() else tr("does not exist")
            advice = tr(
                "name the folder that holds the tables, or a workbook with a sheet for each"
            )
            raise InputError([Fault(self.place, joined("; ", [problem, advice]))])
        self._report_unknown()

    def has(self, table: Table) -> bool:
        return table.name in self._sheets or table.name in self._unreadable

    def read(self, table: Table, required: bool = True) -> Rows:
        """A table's rows, which are read only once. An absent table has none."""
        if table.name in self.taken:
            return self.taken[table.name]
        if sheet := self._sheets.get(table.name):
            warn_of_hidden_cells(sheet, self.report)
            warn_of_doubtful_formulas(sheet, self.report)
            sheet = _restored(sheet) if self._defused else sheet
            self.taken[table.name] = read_rows(sheet, table, self.report)
            return self.taken[table.name]
        if required and not self.has(table):
            self.report.fault(
                self.place,
                tr(
                    "has no table {table}; add {table}.csv, or a sheet of that name",
                    table=table.title,
                ),
            )
        return Rows(table, self.place)

    def has_other_than(self, tables: Iterable[Table]) -> bool:
        return bool(self._sheets.keys() - {table.name for table in tables})

    def table_named(self, file: Path) -> Table | None:
        """The table that a file's name stands for."""
        return self._tables.get(folded(file.stem))

    def _add_folder(self, folder: Path, attached: Collection[str]) -> None:
        others: list[Path] = []
        for file in sorted(folder.iterdir()):
            # Office leaves lock files, and macOS hidden ones.
            if is_office_lock(file.name) or file.name.startswith("."):
                continue
            if file.is_dir():
                others.append(file)
            elif Path(file.name.lower().removesuffix(".gz")).suffix in attached:
                self.attachments.append(file)
            elif self.table_named(file) or file.suffix.lower() in TABLE_SUFFIXES:
                self._add_file(file)
            else:
                others.append(file)
        if attached:
            self.found = find_maket_files(
                folder, others, _has_settings, lambda file: bool(self.table_named(file))
            )
            self.attachments += self.found.files

    def _add_file(self, file: Path) -> None:
        suffix = file.suffix.lower()
        table = self.table_named(file)
        if table and suffix in TABLE_SUFFIXES:
            try:
                self._keep(table, read_table_file(file, table, self.report))
            except UnreadableError as error:
                self._unreadable.add(table.name)
                self.report.fault(Place(str(file)), str(error))
        elif suffix in WORKBOOK_SUFFIXES:
            self._add_workbook(file)
        else:
            self._unknown.append((file.stem, Place(str(file))))

    def _add_workbook(self, file: Path) -> None:
        try:
            sheets = read_workbook(read_limited(file), str(file))
        except UnreadableError as error:
            self.report.fault(Place(str(file)), str(error))
            return
        if not any(folded(sheet.place.sheet) in self._tables for sheet in sheets):
            self._unknown.append((file.stem, Place(str(file))))
            return
        for sheet in sorted(sheets, key=lambda sheet: sheet.is_hidden):
            table = self._tables.get(folded(sheet.place.sheet))
            if table and not sheet.is_hidden:
                self._keep(table, sheet)
            elif table and self.has(table):
                self.report.warn(sheet.place, str(_HIDDEN_SHEET_IGNORED))
            elif table:
                self._unreadable.add(table.name)
                self.report.fault(sheet.place, tr("is a hidden sheet; unhide it, or delete it"))
            elif not sheet.is_empty:
                self._unknown.append((sheet.place.sheet, sheet.place))

    def _keep(self, table: Table, sheet: Sheet) -> None:
        first = self._sheets.setdefault(table.name, sheet)
        if first is not sheet:
            self.report.fault(
                sheet.place,
                tr(
                    "is a second {table} table, after {first}", table=table.title, first=first.place
                ),
            )

    def _report_unknown(self) -> None:
        """Fault each unknown file or sheet that looks like a misspelt table; warn of the rest."""
        absent = {name: table for name, table in self._tables.items() if not self.has(table)}
        for name, place in self._unknown:
            if guess := nearest(folded(name), absent, cutoff=0.8):
                self._unreadable.add(absent[guess].name)
                self.report.fault(
                    place,
                    tr(
                        "is not a table; did you mean {table}, as .csv, .xlsx or .xls?",
                        table=absent[guess].title,
                    ),
                )
            else:
                self.report.warn(place, tr("is not a known table and is ignored"))


def read_table_file(file: Path, table: Table, report: Report | None = None) -> Sheet:
    """The sheet of a file that holds one table."""
    data = read_limited(file)
    if is_workbook(data):
        return _visible_sheet_of(table, read_workbook(data, str(file)), report or Report())
    return read_delimited(data, Place(str(file)), lambda cell: bool(table.column_for(cell)))


def read_lone_table(file: Path, table: Table, report: Report, defused: bool = False) -> Rows:
    """A table that is named by itself, in a file of any name."""
    try:
        sheet = read_table_file(file, table, report)
        warn_of_hidden_cells(sheet, report)
        warn_of_doubtful_formulas(sheet, report)
        return read_rows(_restored(sheet) if defused else sheet, table, report)
    except UnreadableError as error:
        report.fault(Place(str(file)), str(error))
        return Rows(table, Place(str(file)))


def _has_settings(folder: Path) -> bool:
    """Whether a folder holds a table of settings, as a file or as a sheet of a workbook."""
    names = {folded(SETTINGS.name), folded(SETTINGS.caption)}
    files = [file for file in folder.iterdir() if file.suffix.lower() in TABLE_SUFFIXES]
    if any(folded(file.stem) in names for file in files):
        return True
    workbooks = (file for file in files if file.suffix.lower() in WORKBOOK_SUFFIXES)
    return any(folded(name) in names for file in workbooks for name in _sheet_names(file))


def _sheet_names(file: Path) -> list[str]:
    try:
        return [sheet.place.sheet for sheet in read_workbook(read_limited(file), str(file))]
    except UnreadableError:
        return []


def _restored(sheet: Sheet) -> Sheet:
    rows = [[restored(c) if isinstance(c, str) else c for c in row] or () for row in sheet.rows]
    return replace(sheet, rows=rows)


def _visible_sheet_of(table: Table, sheets: Sequence[Sheet], report: Report) -> Sheet:
    """The table's sheet among the visible ones. A hidden one is never read in its place."""
    visible = [sheet for sheet in sheets if not sheet.is_hidden]
    most = max((header_row(sheet, table)[1] for sheet in visible), default=0)
    required = sum(1 for column in table.columns if column.required)
    for sheet in sheets:
        if sheet.is_hidden and (found := header_row(sheet, table)[1]):
            if found > most and most < max(required, 1):
                raise UnreadableError(
                    tr(
                        "has the table on the hidden sheet {sheet}; unhide it, or put the table on"
                        " a visible one",
                        sheet=sheet.place.sheet,
                    )
                )
            report.warn(sheet.place, str(_HIDDEN_SHEET_IGNORED))
    return _sheet_of(table, visible)


def _sheet_of(table: Table, sheets: Sequence[Sheet]) -> Sheet:
    """The sheet whose header has the most of the table's columns."""
    if not sheets:
        raise UnreadableError(tr("has no sheets"))
    counts = [header_row(sheet, table)[1] for sheet in sheets]
    best = [sheet for sheet, count in zip(sheets, counts, strict=True) if count == max(counts)]
    named = [s for s in best if folded(s.place.sheet) in map(folded, (table.name, table.caption))]
    if len(best) > 1 and max(counts) and not named:
        names = joined(Text(" and ", " и "), [sheet.place.sheet for sheet in best])
        raise UnreadableError(
            tr(
                "has the table on sheets {names}; name the right one {table}",
                names=names,
                table=table.title,
            )
        )
    return (named or best)[0]
