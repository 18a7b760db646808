"""The part of a file that lies around some of its cells or lines, for a page to draw."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ..calc.errors import Place
from ..checks.readers.gathering import gather
from ..forms.manifest import sha256
from ..inputs.files.delimited import read_delimited
from ..inputs.files.encodings import decode
from ..inputs.files.limits import UnreadableError, read_limited
from ..inputs.files.sheet import BrokenCell, Raw, Sheet, column_letter, is_blank
from ..inputs.files.workbooks import is_workbook, read_workbook
from ..language import text_of

MOST_MARKS = 40
_NEIGHBOURS = 2
_MOST_COLUMNS = 40
_MOST_HEAD_ROWS = 14
_LONGEST_TEXT = 300
_MOST_PLACES = 11


class Mark(NamedTuple):
    """A cell to point at; with no letter, a whole row or line."""

    number: int
    sheet: str
    row: int
    letter: str = ""


class Cell(NamedTuple):
    text: str
    is_number: bool = False
    columns: int = 1
    rows: int = 1
    marks: Sequence[int] = ()


class Row(NamedTuple):
    number: int
    cells: Sequence[Cell]
    marks: Sequence[int]
    """Those of the whole row."""
    follows_gap: bool


class Excerpt(NamedTuple):
    sheet: str
    letters: Sequence[str]
    """Empty for lines of XML."""
    rows: Sequence[Row]

    @property
    def marks(self) -> set[int]:
        return {n for row in self.rows for each in (row, *row.cells) for n in each.marks}


def excerpts_of_file(file: Path, marks: Sequence[Mark]) -> list[Excerpt]:
    try:
        return excerpts_of(read_limited(file), marks)
    except (UnreadableError, OSError):
        return []


def contents_by_hash(paths: Sequence[Path], hashes: Collection[str]) -> Iterator[tuple[str, bytes]]:
    """Yield the files with those hashes, from under the paths and from the archives there."""
    for received in gather(paths):
        if isinstance(content := received.content, bytes) and sha256(content) in hashes:
            yield sha256(content), content


def members_of(file: Path) -> Iterator[tuple[str, bytes]]:
    """Yield the readable files of an archive, by their paths in it; nothing for any other file."""
    for received in gather([file]):
        name = received.path.removeprefix(received.origin).lstrip("/!")
        if name and isinstance(received.content, bytes):
            yield name, received.content


def excerpts_of(content: bytes, marks: Sequence[Mark]) -> list[Excerpt]:
    """An excerpt of each sheet that has marks. None if the file is no table and no XML."""
    try:
        if is_workbook(content):
            sheets = read_workbook(content, file="")
        elif decode(content[:200]).lstrip().startswith("<"):
            return [_lines_around(decode(content), marks[:MOST_MARKS])]
        else:
            sheets = [read_delimited(content, Place(), is_caption=bool)]
    except UnreadableError:
        return []
    return [
        _cells_around(sheet, own[:MOST_MARKS])
        for sheet in sheets
        if (own := [mark for mark in marks if mark.sheet == sheet.place.sheet])
    ]


def _lines_around(text: str, marks: Sequence[Mark]) -> Excerpt:
    lines = re.split(r"\r\n?|\n", text)
    shown = sorted(_near(marks, len(lines)))
    rows = [
        Row(
            number=index + 1,
            cells=[Cell(_shortened(lines[index]))],
            marks=[mark.number for mark in marks if mark.row == index + 1],
            follows_gap=index > 0 and index - 1 not in shown,
        )
        for index in shown
    ]
    return Excerpt(sheet="", letters=(), rows=rows)


def _near(marks: Sequence[Mark], height: int) -> set[int]:
    """The indexes of the marked rows, and of their neighbours that the file has."""
    marked = {mark.row - 1 for mark in marks if mark.row <= height}
    near = {index + step for index in marked for step in range(-_NEIGHBOURS, _NEIGHBOURS + 1)}
    return {index for index in near if 0 <= index < height}


def _cells_around(sheet: Sheet, marks: Sequence[Mark]) -> Excerpt:
    shown = sorted({*_head(sheet), *_near(marks, len(sheet.rows))})
    width = min(max((len(sheet.rows[index]) for index in shown), default=0), _MOST_COLUMNS)
    letters = [column_letter(index) for index in range(width)]
    anchors = _anchors(sheet, shown, width)
    places = [_places(sheet, shown, column) for column in range(width)]
    marked: dict[tuple[int, int] | int, list[int]] = {}
    for mark in marks:
        row = mark.row - 1
        at = (row, letters.index(mark.letter)) if mark.letter in letters else None
        marked.setdefault(anchors.get(at, at) if at else row, []).append(mark.number)

    def cells_of(row: int) -> Iterator[Cell]:
        for column in range(width):
            if anchors.get((row, column), (row, column)) == (row, column):
                value = _value_at(sheet, row, column)
                covered = [at for at, anchor in anchors.items() if anchor == (row, column)]
                yield Cell(
                    text=_shown(value, places[column]),
                    is_number=isinstance(value, float | date),
                    columns=len({each for _, each in covered}) or 1,
                    rows=len({each for each, _ in covered}) or 1,
                    marks=marked.get((row, column), ()),
                )

    rows = [
        Row(
            number=row + 1,
            cells=list(cells_of(row)),
            marks=marked.get(row, ()),
            follows_gap=row > 0 and row - 1 not in shown,
        )
        for row in shown
    ]
    return Excerpt(sheet=sheet.place.sheet, letters=letters, rows=rows)


def _head(sheet: Sheet) -> range:
    """The title and the captions: all down to the first of the top rows that has most cells."""
    top = sheet.rows[:_MOST_HEAD_ROWS]
    counts = [sum(not is_blank([cell]) for cell in row) for row in top]
    return range(counts.index(max(counts)) + 1 if counts else 0)


def _anchors(
    sheet: Sheet, shown: Collection[int], width: int
) -> Mapping[tuple[int, int], tuple[int, int]]:
    """For each shown cell of a merged range, the first shown cell of that range."""
    anchors: dict[tuple[int, int], tuple[int, int]] = {}
    for merge in sheet.merges:
        rows = [row for row in shown if merge.top <= row <= merge.bottom]
        for row in rows:
            for column in range(merge.left, min(merge.right + 1, width)):
                anchors[row, column] = (rows[0], merge.left)
    return anchors


def _value_at(sheet: Sheet, row: int, column: int) -> Raw:
    cells = sheet.rows[row]
    return cells[column] if column < len(cells) else ""


def _places(sheet: Sheet, shown: Sequence[int], column: int) -> int:
    """The most decimal places in a column, so that its figures stand under one another."""
    values = (_value_at(sheet, row, column) for row in shown)
    figures = [_figure(value) for value in values if isinstance(value, float)]
    return max((-int(each.as_tuple().exponent) for each in figures if each.is_finite()), default=0)


def _figure(value: float) -> Decimal:
    return Decimal(f"{value:.15g}")  # The digits that a spreadsheet shows.


def _shown(value: Raw, places: int) -> str:
    if isinstance(value, BrokenCell):
        return "#"
    if isinstance(value, float) and 0 <= places <= _MOST_PLACES:
        return text_of(Decimal(f"{_figure(value):.{places}f}"))
    return _shortened(text_of(_figure(value) if isinstance(value, float) else value))


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"
