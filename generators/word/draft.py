"""A form's docxtpl template, made from its declaration."""

from itertools import groupby

from ...forms.layout import SIGNATURE_BLANKS, Layout, Role, Text
from ..packages import pack
from ..paper import page_for, share_width
from .frame import package_parts, text_style, twips
from .paragraphs import paragraph, with_tags
from .tables import column_needs, table_xml


def draft_template(layout: Layout) -> bytes:
    """A .docx file with the form's wording and tables, and a tag wherever a value goes."""
    needs = {table: column_needs(table) for table in layout.tables}
    page, font_size = page_for(list(needs.values()))
    body: list[str] = []
    for required_table, blocks in groupby(layout.paper_blocks, key=lambda block: block.when):
        if required_table:
            # Not a message.
            body.append(paragraph("{%p if tables." + required_table + ".rows %}"))
        for block in blocks:
            if isinstance(block, Text):
                body.append(_text_xml(block))
            else:
                ems = share_width(needs[block], page.text_width / font_size)
                widths = [twips(each * font_size) for each in ems]
                body += [paragraph("", "FormGap"), table_xml(block, widths)]
        if required_table:
            # Not a message.
            body.append(paragraph("{%p endif %}"))
    return pack(package_parts("".join(body), page, font_size))


def _text_xml(text: Text) -> str:
    content = with_tags(text.template)
    if text.role is Role.SIGNATURE:
        content += f"  {SIGNATURE_BLANKS}"
    return paragraph(content, text_style(text.role))
