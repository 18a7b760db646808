"""Filling a user's HTML template, and having it painted."""

import re
import traceback
from functools import lru_cache

from jinja2 import FunctionLoader, Template, TemplateSyntaxError

from ...forms.document import Document, DocumentError
from ...language import tr
from ..template_errors import template_problem
from ..templating import UsersSandbox, template_values
from ..typeface import with_stand_ins
from .faults import STYLE, TemplateFaultError, cmyk_fault, line_at
from .painter import paint
from .unclosed import check_closed

MOST_CELLS = 50_000  # WeasyPrint holds all the pages in memory, and these take about a gigabyte.
_JINJA_FILE_NAME = "<template>"  # As a traceback names a template that was given as text.
_CMYK_COLOUR = re.compile(r"device-cmyk\(", re.IGNORECASE)
_CELL = re.compile(r"<t[dh]\b", re.IGNORECASE)


def _refuse_file(name: str) -> None:
    raise TemplateFaultError(tr("it includes {name!r}; a template must be one file", name=name))


_JINJA = UsersSandbox()
_JINJA.loader = FunctionLoader(_refuse_file)


def generate(document: Document, name: str, template: bytes) -> bytes:
    """The PDF that the template, a file of that name, makes of the document."""
    source = ""
    try:
        source = _decoded(template)
        html = with_stand_ins(_filled(source, document), bold=False)
        if (cells := len(_CELL.findall(html))) > MOST_CELLS:
            raise DocumentError(
                tr(
                    "its {cells:,} cells are too many for an HTML template, which takes {most:,};"
                    " print it without {name}",
                    cells=cells,
                    most=MOST_CELLS,
                    name=name,
                )
            )
        return paint(html, default_title=document.text(document.layout.title))
    except TemplateFaultError as fault:
        if line := fault.line_in(source):
            raise DocumentError(
                tr(
                    "the template {name} is broken at line {line}: {fault}",
                    name=name,
                    line=line,
                    fault=fault,
                )
            ) from None
        raise DocumentError(
            tr("the template {name} is broken: {fault}", name=name, fault=fault)
        ) from None


def _decoded(template: bytes) -> str:
    try:
        return template.decode().removeprefix("\N{BYTE ORDER MARK}")
    except UnicodeDecodeError as error:
        line = template.count(b"\n", 0, error.start) + 1
        raise TemplateFaultError(tr("save it in the encoding UTF-8"), line=line) from None


def _filled(source: str, document: Document) -> str:
    template, values = _compiled(source), template_values(document)
    try:
        return template.render(values)
    except Exception as error:  # A template's own expression can raise anything.
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == _JINJA_FILE_NAME]
        # Not a message.
        problem = template_problem(error).map(
            lambda text: text.replace("'dict object' has no attribute", "there is no field")
        )
        raise TemplateFaultError(problem, line=lines[-1] if lines else None) from None


@lru_cache(maxsize=256)
def _compiled(source: str) -> Template:
    check_closed(source)
    if cmyk := _CMYK_COLOUR.search(source):
        raise cmyk_fault(line_at(source, cmyk.start()))
    for style in STYLE.finditer(source):
        # Values are escaped for HTML. In CSS a quote in a name would be garbled.
        if (position := source.find("{{", *style.span(1))) >= 0:
            raise TemplateFaultError(
                tr(
                    "a value cannot stand in <style>; put it in the body, and take it to a page's"
                    " margin with string-set"
                ),
                line=line_at(source, position),
            )
    try:
        return _JINJA.from_string(source)
    except TemplateSyntaxError as error:
        problem = template_problem(error.message or tr("bad syntax"))
        raise TemplateFaultError(problem, line=error.lineno) from None
