"""A form's HTML template, made from its declaration, for a person to read and restyle."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import groupby
from string import Formatter

from ...forms.layout import SIGNATURE_BLANKS, TEXT_KINDS, Layout, Line, Role, Table, Text
from ..paper import CELL_PADDING, POINTS_PER_MM, TEXT_STYLES, Page, alignment, page_for, share_width
from ..word.tables import column_needs

FONT_FAMILY = "Form"
"""The name by which a template asks for the bundled font."""

_ADVICE = """\
{# Шаблон формы для PDF: HTML, CSS и теги Jinja. Сохраняйте его в UTF-8 и под тем же именем.
   Текст и столбцы формы предписаны: меняйте только оформление.
   Шаблон ничего не загружает: картинки и шрифты вставляйте адресами data:. #}"""
# Jinja would take a brace in the wording for the start of a tag.
_BRACES = str.maketrans({"{": "&#123;", "}": "&#125;"})


def draft_template(layout: Layout) -> bytes:
    """A page with the form's wording and tables, and a Jinja tag wherever a value goes."""
    needs = {table: column_needs(table) for table in layout.tables}
    page, font_size = page_for(list(needs.values()))
    body: list[str] = []
    for required_table, blocks in groupby(layout.paper_blocks, key=lambda block: block.when):
        lines: list[str] = []
        for block in blocks:
            if isinstance(block, Text):
                lines.append(_paragraph(block))
            else:
                lines += _table(block, share_width(needs[block], page.text_width / font_size))
        if required_table:
            lines = _statement("if", f"tables.{required_table}.rows", lines)
        body += lines
    head = [
        '<meta charset="utf-8">',
        f"<title>{_with_tags(layout.title)}</title>",
        *_element("style", _style_rules(page, font_size)),
    ]
    html = ['<html lang="ru">', *_element("head", head), *_element("body", body), "</html>"]
    return "\n".join(["<!DOCTYPE html>", _ADVICE, *html, ""]).encode()


def _style_rules(page: Page, table_font_size: float) -> list[str]:
    orientation = "landscape" if page.width > page.height else "portrait"
    sides = (page.top, page.right, page.bottom, page.left)
    margins = " ".join(f"{side / POINTS_PER_MM:.0f}mm" for side in sides)
    paragraphs = [
        f"p.{role} {{ margin-top: {style.before:g}pt; text-align: {style.align};"
        f" font-size: {style.size:g}pt{'; font-weight: bold' if style.bold else ''} }}"
        for role, style in TEXT_STYLES.items()
    ]
    # Not a message.
    return [
        "@page {",
        f"  size: A4 {orientation};",
        f"  margin: {margins};",
        "  @bottom-center {",
        '    content: "Страница " counter(page) " из " counter(pages);',
        "    font-size: 8pt;",
        "  }",
        "}",
        f"html {{ font-family: {FONT_FAMILY}, Arial, sans-serif; font-size: 9pt }}",
        "body { margin: 0; line-height: 1.2; overflow-wrap: break-word }",
        "",
        "p { margin: 0 }",
        *paragraphs,
        "p.title, p.heading { break-after: avoid }",
        "p.signature, p.hint, tr.continued, tr.total { break-before: avoid }",
        "",
        "table { width: 100%; margin-top: 5pt; border-collapse: collapse }",
        f"th, td {{ padding: 1.5pt {CELL_PADDING}em; font-size: {table_font_size:g}pt }}",
        "th { background: #f2f2f2; text-align: center }",
        "tr { break-inside: avoid }",
        "tr.bold { font-weight: bold }",
        "table.ruled th, table.ruled td { border: 0.5pt solid black }",
        "table.plain td { border-bottom: 0.5pt solid #ddd }",
        "td.right { text-align: right; white-space: nowrap }",
        "td.center { text-align: center; white-space: nowrap }",
    ]


def _paragraph(text: Text) -> str:
    content = _with_tags(text.template)
    if text.role is Role.SIGNATURE:
        content += f" {SIGNATURE_BLANKS}"
    return f'<p class="{text.role}">{content}</p>'


def _table(table: Table, widths: Sequence[float]) -> list[str]:
    columns = [f'<col style="width: {100 * width / sum(widths):.1f}%">' for width in widths]
    header = _element("thead", _header_rows(table)) if table.header else []
    content = [*_element("colgroup", columns), *header, *_element("tbody", _body_rows(table))]
    return _element("table", content, classes=["ruled" if table.ruled else "plain"])


def _header_rows(table: Table) -> Iterator[str]:
    for row in table.header:
        cells = [f"<th{_spans(cell.span, cell.rows)}>{_literal(cell.text)}</th>" for cell in row]
        yield from _element("tr", cells)


def _body_rows(table: Table) -> list[str]:
    """A loop over the records, inside one over the groups if there are any; then the totals."""
    data = f"tables.{table.name}"
    rows: list[str] = []
    for index, line in enumerate(table.record):
        classes = ["continued"] if index else []
        rows += _row(table, line, classes, field_prefix="row.", wording_prefix="row.")
    if rows:
        # Not a message.
        rows = _statement("for", f"row in {'group' if table.group_by else data}.rows", rows)
    if table.group_by:
        if table.subtotal:
            rows += _row(table, table.subtotal, ["total"], field_prefix="group.total.")
        # Not a message.
        rows = _statement("for", f"group in {data}.groups", rows)
    for line in table.total:
        rows += _row(table, line, ["total"] if table.record else [], field_prefix=f"{data}.total.")
    return rows


def _row(
    table: Table, line: Line, classes: Sequence[str], field_prefix: str, wording_prefix: str = ""
) -> list[str]:
    cells: list[str] = []
    for cell in line:
        content = (
            _tag(field_prefix + cell.field) if cell.field else _with_tags(cell.text, wording_prefix)
        )
        align = "" if cell.kind in TEXT_KINDS else f' class="{alignment(cell.kind)}"'
        cells.append(f"<td{align}{_spans(cell.span)}>{content}</td>")
    return _element("tr", cells, [*classes, "bold"] if table.stands_out(line) else classes)


def _spans(columns: int, rows: int = 1) -> str:
    spans = {"colspan": columns, "rowspan": rows}
    return "".join(f' {name}="{count}"' for name, count in spans.items() if count > 1)


def _with_tags(wording: str, prefix: str = "") -> str:
    """The wording as HTML, with each `{field}` turned into a tag for it, after the prefix."""
    return "".join(
        _literal(text) + (_tag(prefix + name) if name else "")
        for text, name, _, _ in Formatter().parse(wording)
    )


def _literal(text: str) -> str:
    return escape(text, quote=False).translate(_BRACES)


def _tag(name: str) -> str:
    return "{{ " + name + " }}"


def _element(name: str, lines: Iterable[str], classes: Sequence[str] = ()) -> list[str]:
    attribute = f' class="{" ".join(classes)}"' if classes else ""
    return [f"<{name}{attribute}>", *_indented(lines), f"</{name}>"]


def _statement(keyword: str, subject: str, lines: Iterable[str]) -> list[str]:
    return [f"{{% {keyword} {subject} %}}", *_indented(lines), f"{{% end{keyword} %}}"]


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" if line else "" for line in lines]
