"""A table of a Word template: its header, and rows with docxtpl's tags for loops and fields."""

from collections.abc import Iterator, Sequence

from ...forms.citations import DASH
from ...forms.layout import Cell, Kind, Line, Table, blanks
from ..paper import CELL_PADDING, Need, alignment, caption_needs, padded_needs, placed_cells
from ..typeface import width
from .paragraphs import paragraph, with_tags

# A template is made before the figures are known, so its columns are sized for these.
_WIDEST_VALUES = {
    Kind.DATE: "00.00.0000",
    Kind.INTEGER: "00000",
    Kind.MONEY: "-00 000 000 000,00",
    Kind.MW: "00 000,000",
    Kind.KWH: "00 000 000 000",
    Kind.EXACT_KWH: "00 000 000,000",
    Kind.PERCENT: "00,00",
    Kind.PRICE: "000 000 000,00000000000",  # With room for a wider substitute font.
    Kind.FACTOR: "000,0000",
    Kind.CODE: "KOMNF-0-000000",
    Kind.TEXT: "ПАО «Энергосбыт»",
}
# Widths in ems.
_PADDING = 2 * CELL_PADDING + 0.2
_TEXT_FIELD_WISH = 20
_WORDING_WITH_FIELDS_WISH = 30
_WIDEST_WISH = 45

_CAPTION_LINES = 4
_SHADING = '<w:shd w:val="clear" w:color="auto" w:fill="F2F2F2"/>'
# By the rows that a header cell takes. With none, it is the lower part of the cell above.
_VERTICAL_MERGES = {0: "<w:vMerge/>", 1: "", 2: '<w:vMerge w:val="restart"/>'}


def column_needs(table: Table) -> list[Need]:
    """The width that each column needs for its caption and for any likely value."""
    least, wish = caption_needs(table, _CAPTION_LINES)
    for line in (*table.record, *table.total):
        for column, cell in placed_cells(line):
            if cell.span == 1 and (cell.field or cell.text):
                is_fixed = cell.text.isdigit() or cell.text == DASH
                widest = cell.text if is_fixed else _WIDEST_VALUES[cell.kind]
                least[column] = max(least[column], width(widest, bold=bool(table.total)))
                wish[column] = max(wish[column], min(_wished_width(cell), _WIDEST_WISH))
    return padded_needs(least, wish, _PADDING)


def _wished_width(cell: Cell) -> float:
    if not cell.text:
        return _TEXT_FIELD_WISH if cell.kind is Kind.TEXT else 0
    if blanks(cell.text):
        return max(width(cell.text), _WORDING_WITH_FIELDS_WISH)
    return width(cell.text)


def table_xml(table: Table, widths: Sequence[int]) -> str:
    """The table's `w:tbl` element, with columns of these widths in twips."""
    style = "FormRuled" if table.ruled else "FormPlain"
    grid = "".join(f'<w:gridCol w:w="{each}"/>' for each in widths)
    rows = "".join([*_header_rows(table, widths), *_body_rows(table, widths)])
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/>'
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>'
        f"{rows}</w:tbl>"
    )


def _header_rows(table: Table, widths: Sequence[int]) -> Iterator[str]:
    for index, own_cells in enumerate(table.header):
        cells = list(own_cells)
        if index > 0:
            from_above = [cell for cell in table.header[0] if cell.rows > index]
            cells += [cell._replace(text="", rows=0) for cell in from_above]
        cells.sort(key=lambda cell: cell.column)
        xml = "".join(
            _cell(
                widths[cell.column : cell.column + cell.span],
                paragraph(cell.text, "CellCaption", keep_with_next=True),
                properties=_VERTICAL_MERGES[cell.rows] + _SHADING,
            )
            for cell in cells
        )
        yield _row(xml, properties="<w:tblHeader/>")


def _body_rows(table: Table, widths: Sequence[int]) -> Iterator[str]:
    """A loop over the records, inside one over the groups if there are any; then the totals."""
    data = f"tables.{table.name}"
    if table.group_by:
        # Not a message.
        yield _tag_row(f"for group in {data}.groups", widths)
    if table.record:
        # Not a message.
        yield _tag_row(f"for row in {'group' if table.group_by else data}.rows", widths)
        for line in table.record:
            contents = _contents(line, field_prefix="row.", wording_prefix="row.")
            is_last = line is table.record[-1]
            yield _line_row(table, line, contents, widths, keep_with_next=not is_last)
        yield _tag_row("endfor", widths)
    if table.group_by:
        if table.subtotal:
            contents = _contents(table.subtotal, field_prefix="group.total.")
            yield _line_row(table, table.subtotal, contents, widths)
        yield _tag_row("endfor", widths)
    for line in table.total:
        yield _line_row(table, line, _contents(line, field_prefix=f"{data}.total."), widths)


def _contents(line: Line, field_prefix: str, wording_prefix: str = "") -> list[str]:
    """For each cell, the tag of its field, or its wording with a tag for each blank."""
    return [
        "{{ " + field_prefix + cell.field + " }}"
        if cell.field
        else with_tags(cell.text, wording_prefix)
        for cell in line
    ]


def _line_row(
    table: Table,
    line: Line,
    contents: Sequence[str],
    widths: Sequence[int],
    keep_with_next: bool = False,
) -> str:
    style_family = "Bold" if table.stands_out(line) else "Cell"
    cells: list[str] = []
    for (column, cell), text in zip(placed_cells(line), contents, strict=True):
        style = style_family + alignment(cell.kind).title()
        content = paragraph(text, style, keep_with_next)
        cells.append(_cell(widths[column : column + cell.span], content))
    return _row("".join(cells))


def _tag_row(statement: str, widths: Sequence[int]) -> str:
    """A row that docxtpl replaces with a Jinja statement."""
    return _row(_cell(widths, paragraph("{%tr " + statement + " %}")))


def _row(cells: str, properties: str = "") -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{cells}</w:tr>"


def _cell(column_widths: Sequence[int], content: str, properties: str = "") -> str:
    """A cell across the columns of these widths."""
    span = f'<w:gridSpan w:val="{len(column_widths)}"/>' if len(column_widths) > 1 else ""
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{sum(column_widths)}" w:type="dxa"/>'
        f'{span}{properties}<w:vAlign w:val="center"/></w:tcPr>{content}</w:tc>'
    )
