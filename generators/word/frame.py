"""The parts of a Word file around its body: styles, footer and relations."""

from ...forms.layout import Role
from ..paper import CELL_PADDING, TEXT_STYLES, Page

_OFFICE = "http://schemas.openxmlformats.org"
_RELATION = f"{_OFFICE}/officeDocument/2006/relationships"
_MEDIA = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_NAMESPACES = f'xmlns:w="{_OFFICE}/wordprocessingml/2006/main" xmlns:r="{_RELATION}"'
_KEPT_WITH_NEXT = ("FormTitle", "FormHeading", "FormLine", "FormGap")
_PARTS = ("styles", "settings", "footer")


def twips(points: float) -> int:
    return round(points * 20)


def text_style(role: Role) -> str:
    return f"Form{role.title()}"


def package_parts(body: str, page: Page, table_type: float) -> dict[str, bytes]:
    types = {"document": "document.main"} | {name: name for name in _PARTS}
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_OFFICE}/package/2006/content-types">'
        '<Default Extension="rels"'
        ' ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        + "".join(
            f'<Override PartName="/word/{name}.xml" ContentType="{_MEDIA}.{kind}+xml"/>'
            for name, kind in types.items()
        )
        + "</Types>",
        "_rels/.rels": _relations({"officeDocument": "word/document.xml"}),
        "word/document.xml": f"<w:document {_NAMESPACES}><w:body>{body}{_section(page)}"
        "</w:body></w:document>",
        "word/_rels/document.xml.rels": _relations({name: f"{name}.xml" for name in _PARTS}),
        "word/styles.xml": _styles(table_type),
        "word/settings.xml": f"<w:settings {_NAMESPACES}><w:compat><w:compatSetting"
        ' w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
        "</w:compat></w:settings>",
        "word/footer.xml": f'<w:ftr {_NAMESPACES}><w:p><w:pPr><w:pStyle w:val="FormFooter"/>'
        f"</w:pPr>{_counted('Страница ', 'PAGE')}{_counted(' из ', 'NUMPAGES')}</w:p></w:ftr>",
    }
    declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    return {name: (declaration + xml).encode() for name, xml in parts.items()}


def _relations(targets: dict[str, str]) -> str:
    relations = "".join(
        f'<Relationship Id="{kind}" Type="{_RELATION}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return (
        f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">{relations}</Relationships>'
    )


def _counted(before: str, field: str) -> str:
    return (
        f'<w:r><w:t xml:space="preserve">{before}</w:t></w:r>'
        f'<w:fldSimple w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
    )


def _section(page: Page) -> str:
    orientation = "landscape" if page.width > page.height else "portrait"
    margins = " ".join(
        f'w:{side}="{twips(getattr(page, side))}"' for side in ("top", "right", "bottom", "left")
    )
    return (
        '<w:sectPr><w:footerReference w:type="default" r:id="footer"/>'
        f'<w:pgSz w:w="{twips(page.width)}" w:h="{twips(page.height)}" w:orient="{orientation}"/>'
        f'<w:pgMar {margins} w:header="400" w:footer="400" w:gutter="0"/></w:sectPr>'
    )


def _styles(table_type: float) -> str:
    """All formatting is in named styles, so that one change in Word restyles a whole form."""
    styles = [
        *(_style(text_style(role), *style) for role, style in TEXT_STYLES.items()),
        _style("FormFooter", "center", 8),
        _style("FormGap", "left", 3),
        _style("CellCaption", "center", table_type, bold=True),
        *(
            _style(f"{name}{align.title()}", align, table_type, bold=name == "Bold")
            for name in ("Cell", "Bold")
            for align in ("left", "center", "right")
        ),
        _table_style(
            "FormRuled",
            ("top", "left", "bottom", "right", "insideH", "insideV"),
            "000000",
            table_type,
        ),
        _table_style("FormPlain", ("bottom", "insideH"), "DDDDDD", table_type),
    ]
    return (
        f"<w:styles {_NAMESPACES}><w:docDefaults><w:rPrDefault><w:rPr>"
        '<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/><w:sz w:val="18"/>'
        '<w:lang w:val="ru-RU"/></w:rPr></w:rPrDefault></w:docDefaults>'
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>'
        f"</w:style>{''.join(styles)}</w:styles>"
    )


def _style(name: str, align: str, size: float, bold: bool = False, before: float = 0) -> str:
    keep = "<w:keepNext/>" if name in _KEPT_WITH_NEXT else ""
    return (
        f'<w:style w:type="paragraph" w:customStyle="1" w:styleId="{name}">'
        f'<w:name w:val="{name}"/><w:basedOn w:val="Normal"/><w:qFormat/>'
        f'<w:pPr>{keep}<w:spacing w:before="{twips(before)}" w:after="0"/><w:jc w:val="{align}"/>'
        f'</w:pPr><w:rPr>{"<w:b/>" if bold else ""}<w:sz w:val="{round(2 * size)}"/></w:rPr>'
        "</w:style>"
    )


def _table_style(name: str, sides: tuple[str, ...], colour: str, table_type: float) -> str:
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="{colour}"/>' for side in sides)
    across = twips(CELL_PADDING * table_type)
    margins = "".join(
        f'<w:{side} w:w="{size}" w:type="dxa"/>'
        for side, size in (("top", 25), ("left", across), ("bottom", 25), ("right", across))
    )
    return (
        f'<w:style w:type="table" w:customStyle="1" w:styleId="{name}"><w:name w:val="{name}"/>'
        f"<w:tblPr><w:tblBorders>{borders}</w:tblBorders><w:tblCellMar>{margins}</w:tblCellMar>"
        "</w:tblPr></w:style>"
    )
