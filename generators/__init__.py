"""One module per file format, each turning a `Document` into bytes. None knows a form."""

from collections.abc import Mapping
from importlib import import_module

from ..forms.document import Document, DocumentError
from ..forms.layout import FORMATS, Layout
from ..language import joined, tr

COPY_FORMATS = ("pdf", "docx", "xlsx")


def generate(
    document: Document, file_format: str, templates: Mapping[str, bytes] | None = None
) -> bytes:
    """The document as a file of that format.

    `templates` are the user's own: for Word by the layout's key, for PDF by `html_template_name`.
    """
    if file_format not in FORMATS:
        raise DocumentError(
            tr(
                "there is no format {file_format}; choose from {formats}",
                file_format=file_format,
                formats=", ".join(FORMATS),
            )
        )
    try:
        return _generate(document, file_format, templates)
    except DocumentError as error:
        raise DocumentError(
            joined(": ", [f"{document.envelope.name}.{file_format}", error])
        ) from None


def html_template_name(layout: Layout) -> str:
    """The file name of a layout's HTML template."""
    return f"{layout.key}.html"


def _generate(document: Document, file_format: str, templates: Mapping[str, bytes] | None) -> bytes:
    # A format's libraries are slow to import, so each waits until it is asked for.
    match file_format, document.layout.xml_format:
        case "xls", _:
            from .excel import xls

            return xls.generate(document)
        case "xlsx", _:
            from .excel import xlsx

            return xlsx.generate(document)
        case "docx", _:
            from .word import docx

            return docx.generate(document, templates)
        case "pdf", _ if templates and (name := html_template_name(document.layout)) in templates:
            from .html import printing

            return printing.generate(document, name, templates[name])
        case "pdf", _:
            from . import pdf

            return pdf.generate(document)
        case "xml", "":
            from . import xml

            return xml.generate(document)
        case _, own_format:  # The XML of another authority, which has a module of its name.
            return import_module(f".xml.{own_format}", __name__).generate(document)
