"""What a spreadsheet holds but does not show, or shows as something else."""

from collections.abc import Iterable, Iterator

from ...inputs.files.sheet import column_letter
from ...language import tr, tr_constant
from ..findings import Finding, Findings, Rule, Severity, Spot
from ..readers.gaps import between
from ..readers.grids import Sheet, cell_at, filled, quoted
from .looks_conditions import conditional_faults
from .looks_screening import doubtful_cells
from .looks_styles import style_fault
from .looks_widths import Widths

_VISIBLE_CELL, _VISIBLE_CELLS = tr_constant("a visible cell"), tr_constant("visible cells")


def check_looks(sheets: Iterable[Sheet], findings: Findings) -> None:
    """Reports hidden content, and values that are shown otherwise than they are held."""
    faulty = {each.spot for each in findings.items if each.severity is Severity.ERROR}
    for sheet in sheets:
        if sheet.looks.is_hidden:
            spot = Spot(sheet=sheet.name, cell="A1")
            found = tr("sheet {name} is hidden", sense="found", name=sheet.name)
            findings.add(Rule.HIDDEN, spot, tr("a visible sheet"), found)
            continue
        steps = (_hidden_lines, _covered_cells, _misshown_cells, conditional_faults)
        for each in (finding for step in steps for finding in step(sheet)):
            if each.rule not in (Rule.NUMBER_FORMAT, Rule.NARROW) or each.spot not in faulty:
                findings.add(each.rule, each.spot, each.expected, each.found)


def _hidden_lines(sheet: Sheet) -> Iterator[Finding]:
    """Yields a finding for each hidden row and column that holds something."""
    looks = sheet.looks
    if not looks.hidden_rows and not looks.hidden_columns:
        return
    merges = {(merge.top, merge.left): merge for merge in looks.merges}
    reported_rows, reported_columns = set[int](), set[int]()
    for index, cells in enumerate(sheet.rows):
        for position in filled(cells):
            row, column = sheet.kept.rows[index], sheet.kept.columns[position]
            merge = merges.get((row, column))  # A merged cell shows while any part of it does.
            bottom, right = (merge.bottom, merge.right) if merge else (row, column)
            if looks.hidden_rows.issuperset(range(row, min(bottom, row + 1000) + 1)):
                if row in reported_rows:
                    continue
                reported_rows.add(row)
                found = tr("row {number} is hidden", sense="found", number=row + 1)
            elif looks.hidden_columns.issuperset(range(column, right + 1)):
                if column in reported_columns:
                    continue
                reported_columns.add(column)
                found = tr("column {letter} is hidden", sense="found", letter=column_letter(column))
            else:
                continue
            yield Finding(Rule.HIDDEN, sheet.spot(index, position), _VISIBLE_CELLS, found)


def _covered_cells(sheet: Sheet) -> Iterator[Finding]:
    """Yields a finding for each value that lies under a merged cell with another value."""
    for merge in sheet.looks.merges:
        rows = between(sheet.kept.rows, merge.top, merge.bottom)
        columns = between(sheet.kept.columns, merge.left, merge.right)
        for row in range(rows.start, min(rows.stop, len(sheet.rows))):
            cells = sheet.rows[row][columns.start : columns.stop]
            for offset in filled(cells):
                if cells[offset] != cell_at(sheet.rows[rows.start], columns.start):
                    found = tr("{value} lies under a merged cell", value=quoted(cells[offset]))
                    spot = sheet.spot(row, columns.start + offset)
                    yield Finding(Rule.HIDDEN, spot, expected=_VISIBLE_CELL, found=found)


def _misshown_cells(sheet: Sheet) -> Iterator[Finding]:
    """Yields a finding for each cell whose colour, size, number format or width misleads."""
    looks, grid = sheet.looks, sheet.rows
    widths, lines = Widths(looks), sheet.kept.columns
    for row, column, style in doubtful_cells(sheet):
        value = cell_at(grid[row], column) if row < len(grid) else ""
        if not filled([value]):
            continue
        if fault := style_fault(style, value):
            rule, found = fault
        elif found := widths.fault(style, value, sheet.kept.rows[row], lines[column]):
            rule = Rule.NARROW
        else:
            continue
        yield Finding(rule, sheet.spot(row, column), expected=quoted(value), found=found)
