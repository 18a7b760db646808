"""Word documents, from docxtpl templates."""

import io
import re
import zipfile
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, TypedDict, cast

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

_PART_WITH_TAGS = re.compile(r"word/(document|header\d*|footer\d*)\.xml")


class _CompiledTemplate(NamedTuple):
    parts: dict[str, bytes]
    """All the parts of the .docx file, by name."""
    tagged_parts: dict[str, Template]
    """Those that may hold tags."""


class _Listing(TypedDict):
    """A table, or one of its groups, as a template sees it: displayed values, by field."""

    rows: list[dict[str, str]]
    total: dict[str, str]


class _TableListing(_Listing):
    groups: list[_Listing]


class _Sandbox(SandboxedEnvironment):
    """Keeps a template from reaching Python. With no loader, nothing can be included."""

    def getattr(self, obj: Any, attribute: str) -> Any:
        """Tries a dict's key first. Jinja would try the attribute, and fail, for every cell."""
        if type(obj) is dict and attribute in obj:
            return cast("object", obj[attribute])
        return super().getattr(obj, attribute)


_JINJA = _Sandbox(autoescape=True, undefined=StrictUndefined)


def generate(document: Document, templates: Mapping[str, bytes] | None = None) -> bytes:
    """The filled Word file. The user's template for the layout, if any, replaces ours."""
    layout = document.layout
    users_template = (templates or {}).get(layout.key)
    try:
        template = _compiled(template_of(layout) if users_template is None else users_template)
        context = _context(document)
        filled = {
            name: part.render(context).encode() for name, part in template.tagged_parts.items()
        }
        if users_template:
            for xml in filled.values():
                etree.fromstring(xml, safe_parser())  # A misplaced tag can break the XML.
    except (
        TemplateError,
        TypeError,
        ValueError,
        zipfile.BadZipFile,
        etree.XMLSyntaxError,
    ) as error:
        raise DocumentError(f"the template {layout.key}.docx is broken: {error}") from None
    return pack(template.parts | filled)


@lru_cache(maxsize=256)
def template_of(layout: Layout) -> bytes:
    """The template that we ship for the layout, or else one made from its declaration."""
    packaged = TEMPLATES / f"{layout.key}.docx"
    return packaged.read_bytes() if packaged.is_file() else draft_template(layout)


@lru_cache(maxsize=256)
def _compiled(template: bytes) -> _CompiledTemplate:
    """The template with docxtpl's tags translated into Jinja's, and compiled.

    `DocxTemplate.render` would translate them anew for each document, and would change a user's
    text that looks like one of its escapes. So we use only its translation, once.
    """
    parts = unpack(template)
    if "word/document.xml" not in parts:
        raise ValueError("it is not a Word file")
    relations = [part for name, part in parts.items() if name.endswith(".rels")]
    if any(b'TargetMode="External"' in part for part in relations):
        raise ValueError("it links to a file or an address outside itself; embed or remove it")
    docxtpl: Any = DocxTemplate(io.BytesIO(template))  # It has no types.
    translate: Callable[[str], str] = docxtpl.patch_xml
    tagged_parts = {
        name: _JINJA.from_string(translate(part.decode()))
        for name, part in parts.items()
        if _PART_WITH_TAGS.fullmatch(name)
    }
    return _CompiledTemplate(parts=parts, tagged_parts=tagged_parts)


def _context(document: Document) -> dict[str, object]:
    """The names that a template can use: each of the document's fields, and `tables`."""
    kinds = document.layout.kinds
    fields = {name: display(value, kinds[name]) for name, value in document.fields.items()}
    tables = {table.name: _table_listing(document, table) for table in document.layout.tables}
    return {**fields, "tables": tables}


def _table_listing(document: Document, table: Table) -> _TableListing:
    kinds = document.layout.kinds | _kinds_in(table)
    whole = _listing(document.tables[table.name], kinds)
    groups = [_listing(group, kinds) for group in document.groups(table)] if table.group_by else []
    return _TableListing(rows=whole["rows"], total=whole["total"], groups=groups)


def _kinds_in(table: Table) -> dict[str, Kind]:
    lines = (*table.record, table.subtotal, *table.total)
    return {cell.field: cell.kind for line in lines for cell in line if cell.field}


def _listing(data: Columns, kinds: Mapping[str, Kind]) -> _Listing:
    texts = [[display(value, kinds[field]) for value in column] for field, column in data.items()]
    numeric_fields = [field for field in data if kinds[field] in PLACES]
    return _Listing(
        rows=[dict(zip(data, row, strict=True)) for row in zip(*texts, strict=True)],
        total={field: display(total(data[field]), kinds[field]) for field in numeric_fields},
    )
