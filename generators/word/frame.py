"""The parts of a Word file around its body: styles, footer and relations."""

from ...forms.layout import Role
from ..paper import CELL_PADDING, TEXT_STYLES, Page, TextStyle

_OFFICE = "http://schemas.openxmlformats.org"
_RELATION = f"{_OFFICE}/officeDocument/2006/relationships"
_MEDIA = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_NAMESPACES = f'xmlns:w="{_OFFICE}/wordprocessingml/2006/main" xmlns:r="{_RELATION}"'
_KEPT_WITH_NEXT = ("FormTitle", "FormHeading", "FormLine", "FormGap")
_RELATED_PARTS = ("styles", "settings", "footer")


def twips(points: float) -> int:
    """The length in Word's unit, a twentieth of a point."""
    return round(points * 20)


def text_style(role: Role) -> str:
    """The name of the Word style for texts of that role."""
    return f"Form{role.title()}"


def package_parts(body: str, page: Page, table_type: float) -> dict[str, bytes]:
    """All the parts of a Word file with this body. `table_type` is the font size of its tables."""
    parts = {
        "[Content_Types].xml": _content_types(),
        "_rels/.rels": _relations({"officeDocument": "word/document.xml"}),
        "word/document.xml": f"<w:document {_NAMESPACES}><w:body>{body}{_section(page)}"
        "</w:body></w:document>",
        "word/_rels/document.xml.rels": _relations(
            {name: f"{name}.xml" for name in _RELATED_PARTS}
        ),
        "word/styles.xml": _styles(table_type),
        "word/settings.xml": f"<w:settings {_NAMESPACES}><w:compat><w:compatSetting"
        ' w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
        "</w:compat></w:settings>",
        "word/footer.xml": _footer(),
    }
    declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    return {name: (declaration + xml).encode() for name, xml in parts.items()}


def _content_types() -> str:
    types = {"document": "document.main"} | {name: name for name in _RELATED_PARTS}
    overrides = "".join(
        f'<Override PartName="/word/{name}.xml" ContentType="{_MEDIA}.{kind}+xml"/>'
        for name, kind in types.items()
    )
    return (
        f'<Types xmlns="{_OFFICE}/package/2006/content-types"><Default Extension="rels"'
        ' ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
    )


def _relations(targets: dict[str, str]) -> str:
    relations = "".join(
        f'<Relationship Id="{kind}" Type="{_RELATION}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return (
        f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">{relations}</Relationships>'
    )


def _footer() -> str:
    page_number = _text_with_field("Страница ", "PAGE") + _text_with_field(" из ", "NUMPAGES")
    return (
        f'<w:ftr {_NAMESPACES}><w:p><w:pPr><w:pStyle w:val="FormFooter"/></w:pPr>'
        f"{page_number}</w:p></w:ftr>"
    )


def _text_with_field(text: str, field: str) -> str:
    """Text, followed by a field that Word fills in."""
    return (
        f'<w:r><w:t xml:space="preserve">{text}</w:t></w:r>'
        f'<w:fldSimple w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
    )


def _section(page: Page) -> str:
    orientation = "landscape" if page.width > page.height else "portrait"
    margins = (
        f'w:top="{twips(page.top)}" w:right="{twips(page.right)}"'
        f' w:bottom="{twips(page.bottom)}" w:left="{twips(page.left)}"'
    )
    return (
        '<w:sectPr><w:footerReference w:type="default" r:id="footer"/>'
        f'<w:pgSz w:w="{twips(page.width)}" w:h="{twips(page.height)}" w:orient="{orientation}"/>'
        f'<w:pgMar {margins} w:header="400" w:footer="400" w:gutter="0"/></w:sectPr>'
    )


def _styles(table_font_size: float) -> str:
    """The named styles. All formatting is in them, so one change in Word restyles a whole form."""
    paragraphs = {text_style(role): style for role, style in TEXT_STYLES.items()}
    paragraphs["FormFooter"] = TextStyle(align="center", size=8, before=0)
    paragraphs["FormGap"] = TextStyle(size=3, before=0)
    in_cell = TextStyle(size=table_font_size, before=0)
    paragraphs["CellCaption"] = in_cell._replace(align="center", bold=True)
    for family, bold in (("Cell", False), ("Bold", True)):
        for align in ("left", "center", "right"):
            paragraphs[family + align.title()] = in_cell._replace(align=align, bold=bold)

    all_sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    styles = [
        *(_paragraph_style(name, style) for name, style in paragraphs.items()),
        _table_style("FormRuled", all_sides, colour="000000", font_size=table_font_size),
        _table_style(
            "FormPlain", ("bottom", "insideH"), colour="DDDDDD", font_size=table_font_size
        ),
    ]
    return (
        f"<w:styles {_NAMESPACES}><w:docDefaults><w:rPrDefault><w:rPr>"
        '<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/><w:sz w:val="18"/>'
        '<w:lang w:val="ru-RU"/></w:rPr></w:rPrDefault></w:docDefaults>'
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>'
        f"</w:style>{''.join(styles)}</w:styles>"
    )


def _paragraph_style(name: str, style: TextStyle) -> str:
    keep = "<w:keepNext/>" if name in _KEPT_WITH_NEXT else ""
    bold = "<w:b/>" if style.bold else ""
    half_points = round(2 * style.size)
    return (
        f'<w:style w:type="paragraph" w:customStyle="1" w:styleId="{name}">'
        f'<w:name w:val="{name}"/><w:basedOn w:val="Normal"/><w:qFormat/>'
        f'<w:pPr>{keep}<w:spacing w:before="{twips(style.before)}" w:after="0"/>'
        f'<w:jc w:val="{style.align}"/></w:pPr>'
        f'<w:rPr>{bold}<w:sz w:val="{half_points}"/></w:rPr></w:style>'
    )


def _table_style(name: str, sides: tuple[str, ...], colour: str, font_size: float) -> str:
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="{colour}"/>' for side in sides)
    padding = twips(CELL_PADDING * font_size)
    margins = "".join(
        f'<w:{side} w:w="{size}" w:type="dxa"/>'
        for side, size in (("top", 25), ("left", padding), ("bottom", 25), ("right", padding))
    )
    return (
        f'<w:style w:type="table" w:customStyle="1" w:styleId="{name}"><w:name w:val="{name}"/>'
        f"<w:tblPr><w:tblBorders>{borders}</w:tblBorders><w:tblCellMar>{margins}</w:tblCellMar>"
        "</w:tblPr></w:style>"
    )
