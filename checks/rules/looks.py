"""What a spreadsheet holds but does not show, or shows as something else."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from ...inputs.files.sheet import column_letter
from ..findings import Finding, Findings, Rule, Severity, Spot
from ..readers.gaps import positions
from ..readers.grids import Sheet, as_text, cell_at, filled
from ..readers.looks import LEAST_POINTS, Colour, Style
from ..reading import RawCell
from .looks_formats import plain_places, section_for, sections, shows_truly

_LEAST_CONTRAST = 40  # Of 255, in at least one of red, green and blue.


def check_looks(sheets: Iterable[Sheet], findings: Findings) -> None:
    """Reports hidden content, and values that are shown otherwise than they are held."""
    faulty = {each.spot for each in findings.items if each.severity is Severity.ERROR}
    for sheet in sheets:
        if sheet.looks.is_hidden:
            spot = Spot(sheet=sheet.name, cell="A1")
            findings.add(Rule.HIDDEN, spot, "a visible sheet", f"sheet {sheet.name} is hidden")
            continue
        for each in (*_hidden_lines(sheet), *_covered_cells(sheet), *_misshown_cells(sheet)):
            if each.rule is not Rule.NUMBER_FORMAT or each.spot not in faulty:
                findings.add(each.rule, each.spot, each.expected, each.found)


def _hidden_lines(sheet: Sheet) -> Iterator[Finding]:
    """Yields a finding for each hidden row and column that holds something."""
    looks = sheet.looks
    if not looks.hidden_rows and not looks.hidden_columns:
        return
    merges = {(merge.top, merge.left): merge for merge in looks.merges}
    reported: set[str] = set()
    for index, cells in enumerate(sheet.rows):
        for position in filled(cells):
            row, column = sheet.kept.rows[index], sheet.kept.columns[position]
            merge = merges.get((row, column))  # A merged cell shows while any part of it does.
            bottom, right = (merge.bottom, merge.right) if merge else (row, column)
            if looks.hidden_rows.issuperset(range(row, min(bottom, row + 1000) + 1)):
                line = f"row {row + 1}"
            elif looks.hidden_columns.issuperset(range(column, right + 1)):
                line = f"column {column_letter(column)}"
            else:
                continue
            if line not in reported:
                reported.add(line)
                spot = sheet.spot(index, position)
                yield Finding(
                    Rule.HIDDEN, spot, expected="visible cells", found=f"{line} is hidden"
                )


def _covered_cells(sheet: Sheet) -> Iterator[Finding]:
    """Yields a finding for each value that lies under a merged cell with another value."""
    for merge in sheet.looks.merges:
        rows = _between(sheet.kept.rows, merge.top, merge.bottom)
        columns = _between(sheet.kept.columns, merge.left, merge.right)
        for row in range(rows.start, min(rows.stop, len(sheet.rows))):
            cells = sheet.rows[row][columns.start : columns.stop]
            for offset in filled(cells):
                if cells[offset] != cell_at(sheet.rows[rows.start], columns.start):
                    found = f"{as_text(cells[offset])} lies under a merged cell"
                    spot = sheet.spot(row, columns.start + offset)
                    yield Finding(Rule.HIDDEN, spot, expected="a visible cell", found=found)


def _between(lines: Sequence[int], first: int, last: int) -> range:
    return range(bisect_left(lines, first), bisect_right(lines, last))


def _misshown_cells(sheet: Sheet) -> Iterator[Finding]:
    """Yields a finding for each cell whose colour, size or number format misleads."""
    looks, grid = sheet.looks, sheet.rows
    rows, columns = looks.cell_rows, looks.cell_columns
    if sheet.kept.has_gaps:
        rows = map(positions(sheet.kept.rows).__getitem__, rows)
        columns = map(positions(sheet.kept.columns).__getitem__, columns)
    styles = {i: looks.styles[i] for i in set(looks.cell_styles) if i < len(looks.styles)}
    legible = {index: style for index, style in styles.items() if _is_always_legible(style)}
    for_texts = {i for i, style in legible.items() if shows_truly(style.number_format, "text")}
    for_dates = {i for i, style in legible.items() if shows_truly(style.number_format, date.min)}
    scales = {
        index: 10.0**places
        for index, style in legible.items()
        if (places := plain_places(style.number_format)) is not None
    }
    for row, column, index in zip(rows, columns, looks.cell_styles, strict=True):
        try:
            value = grid[row][column]
        except IndexError:  # It holds no value after all.
            continue
        # Hot path: the style alone clears nearly every cell.
        if type(value) is str:
            if index in for_texts:
                continue
        elif type(value) is float or type(value) is int:
            scale = scales.get(index)
            if scale and value >= 0 and (value * scale + 0.5) // 1 / scale == value:
                continue
        elif index in for_dates:
            continue
        if index in styles and filled([value]) and (fault := _fault(styles[index], value)):
            rule, found = fault
            yield Finding(rule, sheet.spot(row, column), expected=as_text(value), found=found)


def _is_always_legible(style: Style) -> bool:
    inks = [style.ink, *(part.colour for part in sections(style.number_format) if part.colour)]
    return style.points >= LEAST_POINTS and not any(_blends(ink, style.paper) for ink in inks)


def _fault(style: Style, value: RawCell) -> tuple[Rule, str] | None:
    """The rule that a cell's style breaks, and what is found in place of its value."""
    ink = section_for(style.number_format, value).colour or style.ink
    if style.paper and _blends(ink, style.paper):
        return Rule.INVISIBLE, f"#{bytes(ink).hex()} on #{bytes(style.paper).hex()}"
    if style.points < LEAST_POINTS:
        return Rule.INVISIBLE, f"a font of {style.points:g} pt"
    if not shows_truly(style.number_format, value):
        return Rule.NUMBER_FORMAT, f"the format {style.number_format}"
    return None


def _blends(ink: Colour, paper: Colour | None) -> bool:
    return paper is not None and all(
        abs(one - other) < _LEAST_CONTRAST for one, other in zip(ink, paper, strict=True)
    )
