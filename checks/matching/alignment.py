"""Walking down a document and its form together."""

from functools import cache

from ...forms.layout import Block, Layout, Role, Table, Text
from ..findings import Findings, Rule, Spot
from ..readers.grids import Grid, filled
from ..reading import Reading
from .bodies import BodyReader
from .headers import SEARCH_DEPTH, Header, header_row, read_header
from .texts import read_texts
from .wording import key


def align(grid: Grid, layout: Layout, findings: Findings) -> Reading:
    reading = Reading(grid.typed)
    blocks = _blocks_present(grid, layout)
    tables = [block for block in blocks if isinstance(block, Table)]
    row, texts = 0, list[Text]()
    for block in blocks:
        if isinstance(block, Text):
            texts.append(block)
            continue
        top = (header_row if block.header else _first_label)(grid, row, block)
        if top is None:
            findings.add(Rule.TABLE, grid.spot(row, 0), "; ".join(_marks(block)), "")
            continue
        reading.fields |= read_texts(grid, range(row, top), texts, findings)
        if block.header:
            header = read_header(grid, top, block, findings)
        else:
            left = filled(grid.rows[top])[0]
            header = Header(top, {index: left + index for index in range(len(block.columns))})
        body = BodyReader(grid, layout, block, header, findings)
        body.read(is_last=block is tables[-1])
        reading.listings.append(body.listing)
        reading.fields |= body.fields
        row, texts = body.end, []
    reading.fields |= read_texts(grid, range(row, len(grid.rows)), texts, findings)
    for sheet in grid.other_sheets:
        findings.add(Rule.EXTRA_TEXT, Spot(sheet, "A1"), "", f"sheet {sheet}")
    return reading


def _blocks_present(grid: Grid, layout: Layout) -> list[Block]:
    """A section that may be left out is there if any wording of its own is."""
    sections = _own_marks(layout)
    if not sections:
        return list(layout.blocks)
    found = {key(cell) for row in grid.rows for cell in row if isinstance(cell, str)}
    present = {name for name, marks in sections.items() if marks & found} or {min(sections)}
    return [block for block in layout.blocks if not block.when or block.when in present]


@cache
def _own_marks(layout: Layout) -> dict[str, set[str]]:
    marks: dict[str, set[str]] = {}
    for block in layout.blocks:
        is_footnote = isinstance(block, Text) and block.role is Role.NOTE
        marks.setdefault(block.when, set()).update(() if is_footnote else map(key, _marks(block)))
    return {
        name: own.difference(*(theirs for other, theirs in marks.items() if other != name))
        for name, own in marks.items()
        if name
    }


def _marks(block: Block) -> list[str]:
    if isinstance(block, Text):
        return [block.template]
    labels = [cell.text for line in (*block.record, *block.total) for cell in line]
    return [text for text in (*(column.caption for column in block.columns), *labels) if text]


def _first_label(grid: Grid, start: int, table: Table) -> int | None:
    """Where a table with no header begins."""
    labels = set(map(key, _marks(table)))
    for index in range(start, min(len(grid.rows), start + SEARCH_DEPTH)):
        if any(isinstance(cell, str) and key(cell) in labels for cell in grid.rows[index]):
            while index > start and len(filled(grid.rows[index - 1])) > 1:
                index -= 1  # Its first labels may be the damaged ones.
            return index
    return None
