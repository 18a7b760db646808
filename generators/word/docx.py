"""Word documents, from docxtpl templates."""

import io
import re
import zipfile
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from docxtpl import DocxTemplate
from jinja2 import StrictUndefined, Template, TemplateError
from jinja2.sandbox import SandboxedEnvironment
from lxml import etree

from ...forms.display import display
from ...forms.document import Columns, Document, DocumentError, total
from ...forms.layout import PLACES, Kind, Layout, Table
from ...forms.library import TEMPLATES
from ...schemas.validation import safe_parser
from ..packages import pack, unpack
from .draft import draft_template

_WITH_TAGS = re.compile(r"word/(document|header\d*|footer\d*)\.xml")


class _Sandbox(SandboxedEnvironment):
    """It keeps a template from reaching Python. With no loader, nothing can be included."""

    def getattr(self, obj: Any, attribute: str) -> Any:
        """Jinja would try the attribute first, and fail, for each cell of a table."""
        if type(obj) is dict and attribute in obj:
            return obj[attribute]
        return super().getattr(obj, attribute)


_JINJA = _Sandbox(autoescape=True, undefined=StrictUndefined)


def generate(document: Document, templates: Mapping[str, bytes] | None = None) -> bytes:
    """The user's template for the layout, if there is one, takes the place of ours."""
    layout = document.layout
    restyled = (templates or {}).get(layout.key)
    try:
        parts, bodies = _compiled(template_of(layout) if restyled is None else restyled)
        context = _context(document)
        filled = {name: body.render(context).encode() for name, body in bodies.items()}
        for xml in filled.values() if restyled else ():
            etree.fromstring(xml, safe_parser())
    except (
        TemplateError,
        TypeError,
        ValueError,
        zipfile.BadZipFile,
        etree.XMLSyntaxError,
    ) as error:
        raise DocumentError(f"the template {layout.key}.docx is broken: {error}") from None
    return pack(parts | filled)


@lru_cache(maxsize=256)
def template_of(layout: Layout) -> bytes:
    packaged = TEMPLATES / f"{layout.key}.docx"
    return packaged.read_bytes() if packaged.is_file() else draft_template(layout)


@lru_cache(maxsize=256)
def _compiled(template: bytes) -> tuple[dict[str, bytes], dict[str, Template]]:
    """`DocxTemplate.render` would translate the tags anew for each document, and would change
    a user's text that looks like one of its escapes. So we use its translation alone, once."""
    parts = unpack(template)
    if "word/document.xml" not in parts:
        raise ValueError("it is not a Word file")
    if any(
        b'TargetMode="External"' in part for name, part in parts.items() if name.endswith(".rels")
    ):
        raise ValueError("it links to a file or an address outside itself; embed or remove it")
    translate = DocxTemplate(io.BytesIO(template)).patch_xml
    names = filter(_WITH_TAGS.fullmatch, parts)
    return parts, {name: _JINJA.from_string(translate(parts[name].decode())) for name in names}


def _context(document: Document) -> dict[str, Any]:
    kinds = document.layout.kinds
    fields = {name: display(value, kinds[name]) for name, value in document.fields.items()}
    tables: dict[str, Any] = {}
    for table in document.layout.tables:
        own_kinds = kinds | _kinds_in(table)
        groups = document.groups(table) if table.group_by else ()
        tables[table.name] = _listing(document.tables[table.name], own_kinds) | {
            "groups": [_listing(group, own_kinds) for group in groups]
        }
    return fields | {"tables": tables}


def _kinds_in(table: Table) -> dict[str, Kind]:
    lines = (*table.record, table.subtotal, *table.total)
    return {cell.field: cell.kind for line in lines for cell in line if cell.field}


def _listing(data: Columns, kinds: dict[str, Kind]) -> dict[str, Any]:
    texts = ([display(value, kinds[field]) for value in column] for field, column in data.items())
    summed = [field for field in data if kinds[field] in PLACES]
    return {
        "rows": [dict(zip(data, row, strict=True)) for row in zip(*texts, strict=True)],
        "total": {field: display(total(data[field]), kinds[field]) for field in summed},
    }
