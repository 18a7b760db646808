"""The parts of an .xlsx workbook around its sheets: styles, the list of sheets and relations.

Elements stand in the order of the ECMA-376 schema, since Excel refuses any other. These parts
depend on the layout alone, so each is made once for many documents.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from html import escape
from typing import NamedTuple

from .plan import FONT, Look

_OFFICE = "http://schemas.openxmlformats.org"
_RELATION = f"{_OFFICE}/officeDocument/2006/relationships"
_MEDIA = "application/vnd.openxmlformats-officedocument.spreadsheetml"
NAMESPACE = f"{_OFFICE}/spreadsheetml/2006/main"
DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'

_BUILT_IN_FORMATS = {"General": 0, "0": 1, "#,##0": 3, "#,##0.00": 4, "@": 49}
_FIRST_OWN_FORMAT = 164
# Columns are measured in the digits of the first font. This one is Excel's default.
_FIRST_FONT = '<font><sz val="11"/><name val="Calibri"/><family val="2"/></font>'
_FILLS = (
    '<fill><patternFill patternType="none"/></fill>',  # Excel reserves the first two.
    '<fill><patternFill patternType="gray125"/></fill>',
    '<fill><patternFill patternType="solid"><fgColor rgb="FFF2F2F2"/></patternFill></fill>',
)
_NO_FILL, _SHADED_FILL = 0, 2
_BORDERS = (
    "<border><left/><right/><top/><bottom/><diagonal/></border>",
    '<border><left style="thin"/><right style="thin"/><top style="thin"/><bottom style="thin"/>'
    "<diagonal/></border>",
)
_NO_BORDER, _THIN_BORDER = 0, 1
_PLAIN_STYLE = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"'


class SheetEntry(NamedTuple):
    """What the workbook tells of one of its sheets."""

    name: str
    repeated_rows: range


class Styles(NamedTuple):
    part: bytes
    indexes: Mapping[Look, int]


@lru_cache(maxsize=256)
def styles_of(looks: tuple[Look, ...]) -> Styles:
    """The style sheet, with a style for each look after the default one."""
    own_formats = sorted({look.number_format for look in looks} - _BUILT_IN_FORMATS.keys())
    format_ids = _BUILT_IN_FORMATS | {
        code: number for number, code in enumerate(own_formats, start=_FIRST_OWN_FORMAT)
    }
    formats = [
        f'<numFmt numFmtId="{format_ids[code]}" formatCode="{escape(code)}"/>'
        for code in own_formats
    ]
    fonts = list(dict.fromkeys([_FIRST_FONT, *map(_font, looks)]))
    styles = [
        _style(look, format_id=format_ids[look.number_format], font_id=fonts.index(_font(look)))
        for look in looks
    ]
    lists = (
        counted("numFmts", formats),
        counted("fonts", fonts),
        counted("fills", _FILLS),
        counted("borders", _BORDERS),
        counted("cellStyleXfs", [f"{_PLAIN_STYLE}/>"]),
        counted("cellXfs", [f'{_PLAIN_STYLE} xfId="0"/>', *styles]),
        counted("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    )
    part = f'{DECLARATION}<styleSheet xmlns="{NAMESPACE}">{"".join(lists)}</styleSheet>'
    indexes = {look: index for index, look in enumerate(looks, start=1)}
    return Styles(part=part.encode(), indexes=indexes)


def counted(tag: str, items: Sequence[str]) -> str:
    """A list with its count, or nothing if it has no items: Excel refuses an empty list."""
    return f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>' if items else ""


def _font(look: Look) -> str:
    bold = "<b/>" if look.bold else ""
    return f'<font>{bold}<sz val="{look.size}"/><name val="{FONT}"/><family val="2"/></font>'


def _style(look: Look, format_id: int, font_id: int) -> str:
    fill_id = _SHADED_FILL if look.shaded else _NO_FILL
    border_id = _THIN_BORDER if look.ruled else _NO_BORDER
    wrap = ' wrapText="1"' if look.wrap else ""
    return (
        f'<xf numFmtId="{format_id}" fontId="{font_id}" fillId="{fill_id}" borderId="{border_id}"'
        ' xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1"'
        f' applyAlignment="1"><alignment horizontal="{look.align}" vertical="center"{wrap}/></xf>'
    )


def sheet_part_name(number: int) -> str:
    """The name of a sheet's part within the folder `xl`. Sheets are counted from one."""
    return f"worksheets/sheet{number}.xml"


@lru_cache(maxsize=256)
def workbook_parts(sheets: tuple[SheetEntry, ...]) -> Mapping[str, bytes]:
    """The workbook's own part, and those that tell what the others are."""
    # Sheets come first, so that a sheet's relation has the sheet's number.
    kinds = {sheet_part_name(number): "worksheet" for number in range(1, len(sheets) + 1)}
    kinds |= {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
    parts = {
        "[Content_Types].xml": _content_types({"workbook.xml": "sheet.main"} | kinds),
        "_rels/.rels": _relations({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": _workbook(sheets),
        "xl/_rels/workbook.xml.rels": _relations(kinds),
    }
    return {name: (DECLARATION + xml).encode() for name, xml in parts.items()}


def _workbook(sheets: Sequence[SheetEntry]) -> str:
    entries = "".join(
        f'<sheet name="{escape(sheet.name)}" sheetId="{number}" r:id="rId{number}"/>'
        for number, sheet in enumerate(sheets, start=1)
    )
    titles = "".join(
        _print_titles(sheet, index) for index, sheet in enumerate(sheets) if sheet.repeated_rows
    )
    names = f"<definedNames>{titles}</definedNames>" if titles else ""
    return (
        f'<workbook xmlns="{NAMESPACE}" xmlns:r="{_RELATION}"><workbookPr/>'
        f"<bookViews><workbookView/></bookViews><sheets>{entries}</sheets>{names}</workbook>"
    )


def _print_titles(sheet: SheetEntry, index: int) -> str:
    name, rows = escape(sheet.name.replace("'", "''")), sheet.repeated_rows
    return (
        f'<definedName name="_xlnm.Print_Titles" localSheetId="{index}">'
        f"'{name}'!${rows.start + 1}:${rows.stop}</definedName>"
    )


def _content_types(kinds: Mapping[str, str]) -> str:
    overrides = "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_MEDIA}.{kind}+xml"/>'
        for name, kind in kinds.items()
    )
    return (
        f'<Types xmlns="{_OFFICE}/package/2006/content-types"><Default Extension="rels"'
        ' ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
    )


def _relations(kinds: Mapping[str, str]) -> str:
    relations = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATION}/{kind}" Target="{target}"/>'
        for number, (target, kind) in enumerate(kinds.items(), start=1)
    )
    return (
        f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">{relations}</Relationships>'
    )
