"""Word documents, from docxtpl templates."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from docxtpl import DocxTemplate
from jinja2 import Environment, Template, TemplateError
from lxml import etree

from ...forms.document import Document, DocumentError
from ...forms.layout import Layout
from ...forms.library import TEMPLATES
from ...language import tr
from ...schemas.validation import safe_parser
from ..packages import pack, unpack
from ..template_errors import template_problem
from ..templating import OwnSandbox, UsersSandbox, escaped_values, template_values
from .draft import draft_template

_PART_WITH_TAGS = re.compile(r"word/(document|header\d*|footer\d*)\.xml")
_TEXTS_IN_A_PIECE = 20_000


class _CompiledTemplate(NamedTuple):
    parts: dict[str, bytes]
    """All the parts of the .docx file, by name."""
    tagged_parts: dict[str, Template]
    """Those that may hold tags."""


_JINJA = OwnSandbox()
_USERS_JINJA = UsersSandbox()


def generate(document: Document, templates: Mapping[str, bytes] | None = None) -> bytes:
    """The filled Word file. The user's template for the layout, if any, replaces ours."""
    layout = document.layout
    users_template = (templates or {}).get(layout.key)
    try:
        if users_template is None:
            template, context = _compiled(template_of(layout), _JINJA), escaped_values(document)
        else:
            template, context = _compiled(users_template, _USERS_JINJA), template_values(document)
        filled = {name: _pieces(part, context) for name, part in template.tagged_parts.items()}
        if users_template:
            filled = {name: _well_formed(pieces) for name, pieces in filled.items()}
        return pack({**template.parts, **filled})
    except (
        TemplateError,
        TypeError,
        ValueError,
        zipfile.BadZipFile,
        etree.XMLSyntaxError,
    ) as error:
        name, fault = f"{layout.key}.docx", template_problem(error)
        raise DocumentError(
            tr("the template {name} is broken: {fault}", name=name, fault=fault)
        ) from None


def _pieces(part: Template, context: Mapping[str, object]) -> Iterator[bytes]:
    """The filled part. A market's registry would take gigabytes as one text."""
    texts = part.generate(context)
    while some := list(islice(texts, _TEXTS_IN_A_PIECE)):
        yield "".join(some).encode()


def _well_formed(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """A user's misplaced tag can break the XML."""
    xml = b"".join(pieces)
    etree.fromstring(xml, safe_parser())
    yield xml


@lru_cache(maxsize=256)
def template_of(layout: Layout) -> bytes:
    """The template that we ship for the layout, or else one made from its declaration."""
    packaged = TEMPLATES / f"{layout.key}.docx"
    return packaged.read_bytes() if packaged.is_file() else draft_template(layout)


@lru_cache(maxsize=256)
def _compiled(template: bytes, jinja: Environment) -> _CompiledTemplate:
    """The template with docxtpl's tags translated into Jinja's, and compiled.

    `DocxTemplate.render` would translate them anew for each document, and would change a user's
    text that looks like one of its escapes. So we use only its translation, once.
    """
    parts = unpack(template)
    if "word/document.xml" not in parts:
        raise ValueError(tr("it is not a Word file"))
    relations = [part for name, part in parts.items() if name.endswith(".rels")]
    if any(b'TargetMode="External"' in part for part in relations):
        raise ValueError(tr("it links to a file or an address outside itself; embed or remove it"))
    docxtpl: Any = DocxTemplate(io.BytesIO(template))  # It has no types.
    translate: Callable[[str], str] = docxtpl.patch_xml
    tagged_parts = {
        name: jinja.from_string(translate(part.decode()))
        for name, part in parts.items()
        if _PART_WITH_TAGS.fullmatch(name)
    }
    return _CompiledTemplate(parts=parts, tagged_parts=tagged_parts)
