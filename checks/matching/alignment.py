"""Matching a document's rows to its form's texts and tables, from top to bottom."""

from functools import cache

from ...forms.layout import Block, Layout, Role, Table, Text
from ..findings import Findings, Rule, Spot
from ..phrases import extra_sheet, prescribed
from ..readers.grids import Grid, filled
from ..reading import Reading
from .bodies import BodyReader
from .headers import SEARCH_DEPTH, Header, header_row, read_header
from .texts import read_texts
from .wording import key


def align(grid: Grid, layout: Layout, findings: Findings) -> Reading:
    """What the grid holds in each field of the layout. Reports where the two differ."""
    reading = Reading(typed=grid.typed)
    blocks = _blocks_present(grid, layout)
    tables = [block for block in blocks if isinstance(block, Table)]
    row = 0
    texts: list[Text] = []  # Those expected between `row` and the next table.
    for block in blocks:
        if isinstance(block, Text):
            texts.append(block)
            continue
        top = (
            header_row(grid, row, block) if block.header else _first_labelled_row(grid, row, block)
        )
        if top is None:
            findings.add(Rule.TABLE, grid.spot(row, 0), prescribed("; ".join(_wording(block))), "")
            continue
        reading.fields |= read_texts(grid, range(row, top), texts, findings)
        if block.header:
            header = read_header(grid, top, block, findings)
        else:
            left = filled(grid.rows[top])[0]
            columns = {index: left + index for index in range(len(block.columns))}
            header = Header(end=top, columns=columns)
        body = BodyReader(grid, layout, block, header, findings)
        body.read(is_last=block is tables[-1])
        reading.listings.append(body.listing)
        reading.fields |= body.fields
        row, texts = body.end, []
    reading.fields |= read_texts(grid, range(row, len(grid.rows)), texts, findings)
    for sheet in grid.other_sheets:
        findings.add(Rule.EXTRA_TEXT, Spot(sheet=sheet, cell="A1"), "", extra_sheet(sheet))
    return reading


def _blocks_present(grid: Grid, layout: Layout) -> list[Block]:
    """The blocks to expect in this document.

    An optional section is expected if any wording that only it has is found. If no section's
    is, the first by name is expected, so that its absence is reported.
    """
    sections = _distinctive_wording(layout)
    if not sections:
        return list(layout.blocks)
    found = {key(cell) for row in grid.rows for cell in row if isinstance(cell, str)}
    present = {name for name, wording in sections.items() if wording & found} or {min(sections)}
    return [block for block in layout.blocks if not block.when or block.when in present]


@cache
def _distinctive_wording(layout: Layout) -> dict[str, set[str]]:
    """For each optional section, the keys of the wording that the rest of the form lacks."""
    by_section: dict[str, set[str]] = {}
    for block in layout.blocks:
        keys = by_section.setdefault(block.when, set())
        is_footnote = isinstance(block, Text) and block.role is Role.NOTE
        if not is_footnote:
            keys.update(map(key, _wording(block)))
    distinctive: dict[str, set[str]] = {}
    for section, keys in by_section.items():
        if section:
            elsewhere = [theirs for other, theirs in by_section.items() if other != section]
            distinctive[section] = keys.difference(*elsewhere)
    return distinctive


def _wording(block: Block) -> list[str]:
    """A text's template, or a table's captions and labels."""
    if isinstance(block, Text):
        return [block.template]
    labels = [cell.text for line in (*block.record, *block.total) for cell in line]
    return [text for text in (*(column.caption for column in block.columns), *labels) if text]


def _first_labelled_row(grid: Grid, start: int, table: Table) -> int | None:
    """Where a table with no header begins."""
    labels = set(map(key, _wording(table))) - {""}
    for index in range(start, min(len(grid.rows), start + SEARCH_DEPTH)):
        if any(isinstance(cell, str) and key(cell) in labels for cell in grid.rows[index]):
            while index > start and len(filled(grid.rows[index - 1])) > 1:
                index -= 1  # Its first labels may be the damaged ones.
            return index
    return None
