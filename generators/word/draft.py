"""A form's docxtpl template, drawn from its declaration."""

from collections.abc import Iterator, Sequence
from html import escape

from ...forms.layout import SIGNATURE_BLANKS, Kind, Layout, Line, Role, Table, Text, blanks
from ..packages import pack
from ..paper import CELL_PADDING, Need, alignment, page_for, shared_out
from ..typeface import width
from .frame import package_parts, text_style, twips

# A template is made before the figures are known, so its columns are sized for these.
_WIDEST = {
    Kind.DATE: "00.00.0000",
    Kind.INTEGER: "00000",
    Kind.MONEY: "-00 000 000 000,00",
    Kind.MW: "00 000,000",
    Kind.KWH: "00 000 000 000",
    Kind.EXACT_KWH: "00 000 000,000",
    Kind.PERCENT: "00,00",
    Kind.PRICE: "0 000 000,00000000000",
    Kind.FACTOR: "000,0000",
    Kind.CODE: "KOMNF-0-000000",
    Kind.TEXT: "ПАО «Энергосбыт»",
}
_SIDES = 2 * CELL_PADDING + 0.2


def draft_template(layout: Layout) -> bytes:
    needs = {table: _needs(table) for table in layout.tables}
    page, size = page_for(list(needs.values()))
    body: list[str] = []
    condition = ""
    for block in layout.paper_blocks:
        if block.when != condition:
            body += [_paragraph("{%p endif %}")] if condition else []
            body += [_paragraph(f"{{%p if tables.{block.when}.rows %}}")] if block.when else []
            condition = block.when
        if isinstance(block, Text):
            text = _tagged(block.template, "")
            text += f"  {SIGNATURE_BLANKS}" if block.role is Role.SIGNATURE else ""
            body.append(_paragraph(text, text_style(block.role)))
        else:
            widths = [twips(ems * size) for ems in shared_out(needs[block], page.text_width / size)]
            body += [_paragraph("", "FormGap"), _table(block, widths)]
    body += [_paragraph("{%p endif %}")] if condition else []
    return pack(package_parts("".join(body), page, size))


def _needs(table: Table) -> list[Need]:
    least = [max((width(w, True) for w in text.split()), default=0) for text in table.captions]
    wish = [width(text, True) / 4 for text in table.captions]
    for line in (*table.record, *table.total):
        for start, cell in zip(_starts(line), line, strict=True):
            if cell.span == 1 and (cell.field or cell.text):
                widest = cell.text if cell.text.isdigit() else _WIDEST[cell.kind]
                least[start] = max(least[start], width(widest, bool(table.total)))
                text = width(cell.text) if cell.text else 20 * (cell.kind is Kind.TEXT)
                text = max(text, 30) if blanks(cell.text) else text
                wish[start] = max(wish[start], min(text, 45))
    return [Need(a + _SIDES, max(a, b) + _SIDES) for a, b in zip(least, wish, strict=True)]


def _starts(line: Line) -> list[int]:
    return [sum(cell.span for cell in line[:index]) for index in range(len(line))]


def _table(table: Table, widths: Sequence[int]) -> str:
    def cell(start: int, span: int, paragraph: str, more: str = "") -> str:
        merged = f'<w:gridSpan w:val="{span}"/>' if span > 1 else ""
        return (
            f'<w:tc><w:tcPr><w:tcW w:w="{sum(widths[start : start + span])}" w:type="dxa"/>'
            f'{merged}{more}<w:vAlign w:val="center"/></w:tcPr>{paragraph}</w:tc>'
        )

    def row(cells: str, more: str = "") -> str:
        return f"<w:tr><w:trPr><w:cantSplit/>{more}</w:trPr>{cells}</w:tr>"

    def tag(text: str) -> str:
        return row(cell(0, len(widths), _paragraph(f"{{%tr {text} %}}")))

    def line(cells: Line, figures: str, texts: str, keep: bool = False) -> str:
        style = "Bold" if table.stands_out(cells) else "Cell"
        contents = [
            f"{{{{ {figures}{c.field} }}}}" if c.field else _tagged(c.text, texts) for c in cells
        ]
        return row(
            "".join(
                cell(start, c.span, _paragraph(text, style + alignment(c.kind).title(), keep))
                for start, c, text in zip(_starts(cells), cells, contents, strict=True)
            )
        )

    def header() -> Iterator[str]:
        shade = '<w:shd w:val="clear" w:color="auto" w:fill="F2F2F2"/>'
        for index, own in enumerate(table.header):
            above = [c._replace(text="", rows=0) for c in table.header[0] if 0 < index < c.rows]
            merge = {0: "<w:vMerge/>", 1: "", 2: '<w:vMerge w:val="restart"/>'}
            cells = (
                cell(
                    c.column, c.span, _paragraph(c.text, "CellCaption", True), merge[c.rows] + shade
                )
                for c in sorted([*own, *above], key=lambda c: c.column)
            )
            yield row("".join(cells), "<w:tblHeader/>")

    data = f"tables.{table.name}"
    rows = [line(each, "row.", "row.", each is not table.record[-1]) for each in table.record]
    if rows:
        rows = [tag(f"for row in {'group' if table.group_by else data}.rows"), *rows, tag("endfor")]
    if table.group_by:
        subtotal = [line(table.subtotal, "group.total.", "")] if table.subtotal else []
        rows = [tag(f"for group in {data}.groups"), *rows, *subtotal, tag("endfor")]
    rows += [line(each, f"{data}.total.", "") for each in table.total]
    grid = "".join(f'<w:gridCol w:w="{each}"/>' for each in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{"FormRuled" if table.ruled else "FormPlain"}"/>'
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>'
        f"{''.join([*header(), *rows])}</w:tbl>"
    )


def _tagged(template: str, prefix: str) -> str:
    return template.format_map({name: f"{{{{ {prefix}{name} }}}}" for name in blanks(template)})


def _paragraph(text: str, style: str = "Normal", keep_with_next: bool = False) -> str:
    keep = "<w:keepNext/>" if keep_with_next else ""
    run = f'<w:r><w:t xml:space="preserve">{escape(text, False)}</w:t></w:r>' if text else ""
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{keep}</w:pPr>{run}</w:p>'
