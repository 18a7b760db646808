"""Finding a table's header on a sheet."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...calc.errors import HeadedSheet, Heading
from ...language import Text, joined, tr
from ..files.delimited import HEADER_DEPTH
from ..files.sheet import Raw, Sheet, column_letter, is_blank
from ..report import Report, nearest
from .table import Column, Table, caption_key
from .tiers import joined_captions

_MAX_HEADER_CELLS = 500
_MAX_HEADER_ROWS = 3


class Header(NamedTuple):
    row: int
    """The index of its last row on the sheet, from zero."""
    positions: dict[str, int]
    """The index of each column that is there."""
    captions: Sequence[Raw] = ()
    spelt: Sequence[Raw] = ()
    """The captions of several rows as they read downwards. Empty for a header of one row."""


def with_headings(sheet: Sheet, header: Header, table: Table) -> Sheet:
    """The sheet, whose places name each column as its header does.

    A column that it lacks goes by its name in English, and by its caption in Russian.
    """
    name = HeadedSheet(sheet.place.sheet)
    headings: dict[str, Heading] = {}
    spelt = header.spelt or header.captions
    for index, cell in enumerate(header.captions):
        if caption := " ".join(str(spelt[index]).split()):
            column = table.column_for(cell)
            heading = Heading(caption=caption, letter=column_letter(index))
            headings.setdefault(column.name if column else str(cell).strip(), heading)
    for column in table.columns:
        if column.name not in headings:
            caption = Text(column.name, column.caption or column.name)
            headings[column.name] = Heading(caption=caption, letter="")
    name.headings = headings
    return replace(sheet, place=sheet.place._replace(sheet=name))


def header_row(sheet: Sheet, table: Table) -> tuple[int, int]:
    """The index of the header's last row, and how many of the table's captions it has."""
    header = _find_captions(sheet, table)
    return header.row, _count_known(header.captions, table)


def _find_captions(sheet: Sheet, table: Table) -> Header:
    """The header, as yet without the positions of its columns.

    It is the first row with the most of the table's captions, and those next to it that add more.
    """
    rows = sheet.rows[:HEADER_DEPTH]
    counts = [_count_known(row, table) for row in rows]
    if not any(counts):
        return Header(row=0, positions={})
    most = max(counts)
    main = last = counts.index(most)
    captions = rows[main]
    spelt: Sequence[Raw] = ()
    merged_down_to = {merge.bottom for merge in sheet.merges if merge.top == main}
    for height in range(2, _MAX_HEADER_ROWS + 1):
        for top in range(max(0, main - height + 1), min(main, len(rows) - height) + 1):
            bottom = top + height - 1
            tiers = [row[:_MAX_HEADER_CELLS] for row in rows[top : bottom + 1]]
            together, in_order, found = joined_captions(tiers, table)
            if found > most or (found == most and bottom > last and bottom in merged_down_to):
                last, captions, spelt, most = bottom, together, in_order, found
    return Header(row=last, positions={}, captions=captions, spelt=spelt)


def _count_known(captions: Sequence[Raw], table: Table) -> int:
    columns = map(table.column_for, captions[:_MAX_HEADER_CELLS])
    return len({column.name for column in columns if column})


def read_header(sheet: Sheet, table: Table, report: Report) -> Header | None:
    """The table's header, or None. Reports columns that are missing, doubled or unknown."""
    header = _find_captions(sheet, table)
    captions = header.captions
    if not captions:
        names = joined(", ", [column.title for column in table.columns if column.required])
        problem = tr("is empty", sense="table") if sheet.is_empty else tr("has no header")
        report.fault(
            sheet.place,
            tr(
                "{problem}; its first row must name the columns {names}",
                problem=problem,
                names=names,
            ),
        )
        return None

    place = with_headings(sheet, header, table).place._replace(row=header.row + 1)
    positions: dict[str, int] = {}
    unknown_captions: list[str] = []
    for index, cell in enumerate(captions):
        column = table.column_for(cell)
        if column and column.name in positions:
            first, second = column_letter(positions[column.name]), column_letter(index)
            report.fault(
                place.at(column.name),
                tr("stands twice, in {first} and {second}; keep one", first=first, second=second),
            )
        elif column:
            positions[column.name] = index
        elif not is_blank([cell]):
            unknown_captions.append(str(cell).strip())

    absent = {
        spelling: column
        for spelling, column in table.by_spelling.items()
        if column.name not in positions
    }
    misspelt: set[str] = set()
    for caption in unknown_captions:
        if meant := _meant_by(caption, absent):
            misspelt.add(meant.name)
            both = Text(f"{meant.name} («{meant.caption}»)", meant.title.russian)
            report.fault(
                place.at(caption),
                tr(
                    "is not a column; did you mean {meant}? Correct it, or give it an"
                    " unrelated name",
                    meant=both,
                ),
            )
        else:
            report.warn(place.at(caption), tr("is not a column of this table and is ignored"))
    for column in table.columns:
        if column.required and column.name not in {*positions, *misspelt}:
            report.fault(
                place.at(column.name),
                tr("is missing; add it («{caption}»)", caption=column.caption),
            )
    return header._replace(positions=positions)


def _meant_by(caption: str, absent: dict[str, Column]) -> Column | None:
    """The absent column of which an unknown caption is probably a misspelling, if any."""
    key = caption_key(caption)
    # A known caption with another unit, such as kW for MW, must not pass for a note.
    bare = caption_key(caption.replace("(", ",").split(",")[0])
    guess = bare if bare in absent else nearest(key, absent)
    return absent[guess] if guess else None
