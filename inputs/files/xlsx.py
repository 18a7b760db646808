"""The sheets of an .xlsx file, transitional or strict.

The parts are read as streams, and only for what gives a cell its value. Libraries build every
empty cell, refuse a file for a flaw in its fills, and do not tell a formula's dummy from a value.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple
from xml.parsers import expat

from ...calc.errors import Place
from ...language import tr
from .cells import (
    MAX_COLUMNS,
    NOT_CALCULATED,
    FilledCells,
    error_cell,
    moment_cell,
)
from .limits import MEGABYTE, UnreadableError, check_archive, check_filled
from .sheet import BrokenCell, Merge, Raw, Sheet
from .xml import is_true, parse_xml

if TYPE_CHECKING:
    from lxml.etree import _Element as Element  # pyright: ignore[reportPrivateUsage]

# Hot path: rows of cells that are only styled are cut out before the parser sees them. A row
# goes only if the next states its own number, so nothing moves.
_EMPTY_ROWS = re.compile(
    rb"(?:<row [^<>]*+>(?:(?<=/>)|(?:<c [^<>]*+>(?:(?<=/>)|</c>))*+</row>)\s*+(?=<row r=))++"
)
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")  # Excel writes control characters as _x000D_.
_DIGITS = "0123456789"
_DUMMY = re.compile(r"\s*(?:0(?:\.0*)?\s*)?")  # What a program stores when it cannot calculate.


class _Link(NamedTuple):
    kind: str
    part: str


@dataclass(frozen=True)
class _Book:
    """What all the sheets of a workbook share."""

    strings: list[str]
    date_styles: dict[int, bool]
    """The styles that show a number as a date, and whether each shows a duration."""
    counts_from_1904: bool
    awaits_calculation: bool
    """Whether it asks to be calculated on opening, as the programs that cannot calculate do."""
    is_partly_calculated: bool


def xlsx_sheets(data: bytes, file: str) -> Iterator[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_archive(archive)
        refuse_entities(archive)
        package = _Package(archive)
        main = _part_of_kind(package.links(""), "officeDocument") or "xl/workbook.xml"
        workbook, links = package.root(main), package.links(main)
        if _local(str(workbook.tag)) != "workbook":
            raise ValueError(tr("it holds no workbook"))
        book = _read_book(package, workbook, links)
        readers: list[tuple[Element, _SheetReader]] = []
        for entry in workbook.iterfind("{*}sheets/{*}sheet"):
            link = next(links[id_] for name, id_ in entry.items() if name.endswith("}id"))
            if link.kind == "worksheet":
                reader = _SheetReader(book)
                package.stream(link.part, reader)
                readers.append((entry, reader))
    has_results = any(reader.has_results for _, reader in readers)
    for entry, reader in readers:
        is_hidden = entry.get("state", "visible") != "visible"
        yield reader.sheet(Place(file, entry.get("name", "")), is_hidden, has_results)


def refuse_entities(package: zipfile.ZipFile) -> None:
    """Refuses an Office file with a DOCTYPE, which could declare entities. Office writes none."""
    for name in package.namelist():
        if name.endswith((".xml", ".rels")):
            with package.open(name) as part:
                if b"<!DOCTYPE" in part.read(65_536).replace(b"\0", b""):
                    raise UnreadableError(
                        tr("has a DOCTYPE in {part}, which is not read", part=name)
                    )


class _Package:
    """The parts of an Office file. Their names match in any case, and with either slash."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {_part_key(name): name for name in archive.namelist()}

    def has(self, part: str) -> bool:
        return _part_key(part) in self._names

    def root(self, part: str) -> "Element":
        return parse_xml(self._archive.read(self._name(part)))

    def links(self, part: str) -> dict[str, _Link]:
        """The parts that a part refers to, by the ids of its relationships."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if not self.has(listing):
            return {}
        return {
            link.get("Id", ""): _Link(
                kind=posixpath.basename(link.get("Type", "")),
                part=posixpath.normpath(posixpath.join(folder, link.get("Target", ""))),
            )
            for link in self.root(listing).iterfind("{*}Relationship")
        }

    def stream(self, part: str, reader: "_TextReader") -> None:
        def refuse_doctype(*_: object) -> None:
            raise UnreadableError(tr("has a DOCTYPE in {part}, which is not read", part=part))

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = refuse_doctype
        parser.StartElementHandler = reader.start
        parser.EndElementHandler = reader.end
        parser.CharacterDataHandler = reader.characters
        with self._archive.open(self._name(part)) as source:
            for chunk in iter(partial(source.read, MEGABYTE), b""):
                parser.Parse(_EMPTY_ROWS.sub(b"", chunk), False)
        parser.Parse(b"", True)

    def _name(self, part: str) -> str:
        if not self.has(part):
            raise ValueError(tr("it has no part {part}", part=part))
        return self._names[_part_key(part)]


def _part_key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()


def _part_of_kind(links: dict[str, _Link], kind: str) -> str | None:
    return next((link.part for link in links.values() if link.kind == kind), None)


def _read_book(package: _Package, workbook: "Element", links: dict[str, _Link]) -> _Book:
    strings = _StringsReader()
    strings_part = _part_of_kind(links, "sharedStrings") or "xl/sharedStrings.xml"
    if package.has(strings_part):
        package.stream(strings_part, strings)
    styles_part = _part_of_kind(links, "styles") or "xl/styles.xml"
    return _Book(
        strings=strings.strings,
        date_styles=_date_styles(package.root(styles_part)) if package.has(styles_part) else {},
        counts_from_1904=any(
            is_true(options.get("date1904")) for options in workbook.iterfind("{*}workbookPr")
        ),
        awaits_calculation=any(
            is_true(options.get("fullCalcOnLoad")) for options in workbook.iterfind("{*}calcPr")
        ),
        is_partly_calculated=any(
            not is_true(options.get("calcCompleted", "1"))
            for options in workbook.iterfind("{*}calcPr")
        ),
    )


def _date_styles(styles: "Element") -> dict[int, bool]:
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format

    codes = dict(BUILTIN_FORMATS)
    for own in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(own.get("numFmtId", "0"))] = own.get("formatCode", "")
    used = (
        codes.get(int(style.get("numFmtId", "0")), "")
        for style in styles.iterfind("{*}cellXfs/{*}xf")
    )
    return {
        index: bool(is_timedelta_format(code))
        for index, code in enumerate(used)
        if is_date_format(code)
    }


def _local(tag: str) -> str:
    """A tag without its prefix or namespace."""
    return tag.rpartition("}")[2].rpartition(":")[2]


@cache
def _column_index(letters: str) -> int:
    from openpyxl.utils.cell import column_index_from_string

    return column_index_from_string(letters) - 1


def _position(address: str) -> tuple[int, int]:
    """The row and the column of an address such as B7, from zero."""
    letters = address.rstrip(_DIGITS)
    return int(address[len(letters) :]) - 1, _column_index(letters)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x00" in text else text


class _TextReader:
    """Gathers the text of values and of runs, without their phonetic guides."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._is_in_text = self._is_in_guide = self._has_value = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = _local(tag)
        if tag in {"v", "t"}:
            self._is_in_text, self._has_value = not self._is_in_guide, True
        elif tag == "rPh":
            self._is_in_guide = True
        else:
            self._open(tag, attributes)

    def end(self, tag: str) -> None:
        if ":" in tag:
            tag = _local(tag)
        self._is_in_text = False
        if tag == "rPh":
            self._is_in_guide = False
        elif tag in {"c", "si"}:
            self._take("".join(self._pieces))
            self._pieces.clear()
            self._has_value = False

    def characters(self, text: str) -> None:
        if self._is_in_text:
            self._pieces.append(text)

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        """Notes the start of an element that holds no text of its own."""

    def _take(self, text: str) -> None:
        """Keeps the text of a cell or of a shared string."""
        raise NotImplementedError


class _StringsReader(_TextReader):
    def __init__(self) -> None:
        super().__init__()
        self.strings: list[str] = []

    def _take(self, text: str) -> None:
        self.strings.append(_unescaped(text))
        check_filled(len(self.strings))


class _SheetReader(_TextReader):
    def __init__(self, book: _Book) -> None:
        super().__init__()
        self._book = book
        self._cells = FilledCells()
        self._row = self._column = -1
        self._attributes: dict[str, str] = {}
        self._is_formula = False
        self._results: list[tuple[int, int]] = []
        self._possible_dummies: list[tuple[int, int]] = []  # Formulas that store 0 or empty text.
        self._awaits_calculation = book.awaits_calculation or book.is_partly_calculated
        self._merges: list[Merge] = []
        self._hidden_rows: list[int] = []
        self._hidden_columns: set[int] = set()

    @property
    def has_results(self) -> bool:
        """Whether a formula stores a value that is no dummy, so that something calculated it."""
        return bool(self._results)

    def sheet(self, place: Place, is_hidden: bool, book_has_results: bool) -> Sheet:
        doubtful = list(self._results) if self._book.is_partly_calculated else []
        if self._awaits_calculation and book_has_results:
            doubtful += self._possible_dummies
        elif self._awaits_calculation:
            for row, column in self._possible_dummies:
                self._cells.put(row, column, NOT_CALCULATED)
        return Sheet(
            place=place,
            rows=self._cells.rows(),
            merges=self._merges,
            is_hidden=is_hidden,
            hidden_rows=self._hidden_rows,
            hidden_columns=sorted(self._hidden_columns),
            doubtful_formulas=sorted(doubtful),
        )

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        # A row or a cell with no address follows the one before it.
        if tag == "c":
            self._attributes, self._is_formula = attributes, False
            if address := attributes.get("r"):
                self._row, self._column = _position(address)
            else:
                self._column += 1
        elif tag == "row":
            self._row = int(float(attributes["r"])) - 1 if "r" in attributes else self._row + 1
            self._column = -1
            if _is_hidden(attributes, size="ht"):
                self._hidden_rows.append(self._row)
        elif tag == "f":
            self._is_formula = True
        elif tag == "col" and _is_hidden(attributes, size="width"):
            last = min(int(attributes["max"]), MAX_COLUMNS)
            self._hidden_columns.update(range(max(int(attributes["min"]) - 1, 0), last))
        elif tag == "mergeCell" and ":" in attributes["ref"]:
            (top, left), (bottom, right) = map(_position, attributes["ref"].split(":"))
            self._merges.append(Merge(top=top, bottom=bottom, left=left, right=right))
        elif tag == "sheetCalcPr" and is_true(attributes.get("fullCalcOnLoad")):
            self._awaits_calculation = True

    def _take(self, text: str) -> None:
        kind = self._attributes.get("t", "n")
        if text:
            self._cells.put(self._row, self._column, self._value(kind, text))
        if not self._is_formula:
            return
        if not _DUMMY.fullmatch(text):
            self._results.append((self._row, self._column))
        elif text.strip() or (self._has_value and kind == "str"):
            self._possible_dummies.append((self._row, self._column))
        else:
            self._cells.put(self._row, self._column, NOT_CALCULATED)

    def _value(self, kind: str, text: str) -> Raw:
        if kind == "s":
            if not 0 <= int(text) < len(self._book.strings):
                raise ValueError(tr("it has no shared string {text}", text=text))
            return self._book.strings[int(text)]
        if kind == "n" and text.strip():
            number = int(text) if text.lstrip("-").isdigit() else float(text)
            style = int(self._attributes.get("s") or 0)
            return self._date(number, style) if style in self._book.date_styles else number
        if kind == "b":
            return is_true(text)
        if kind == "e":
            return error_cell(text)
        if kind == "d" and text[4:5] == "-":
            return moment_cell(datetime.fromisoformat(text).replace(tzinfo=None))
        return _unescaped(text)

    def _date(self, number: float, style: int) -> Raw:
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        epoch = MAC_EPOCH if self._book.counts_from_1904 else WINDOWS_EPOCH
        try:
            value = from_excel(number, epoch, timedelta=self._book.date_styles[style])
        except (OverflowError, ValueError):
            value = None
        if value is None:
            return BrokenCell(
                tr("the number {number} formatted as a date; change its format", number=number)
            )
        return moment_cell(value)


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    """Whether a row or a column is hidden, or has no height or width."""
    return is_true(attributes.get("hidden")) or float(attributes.get(size) or 1) == 0
