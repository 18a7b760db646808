"""One module per file format, each turning a `Document` into bytes. None knows a form."""

from collections.abc import Mapping
from importlib import import_module

from ..forms.document import Document, DocumentError
from ..forms.layout import FORMATS

COPY_FORMATS = ("pdf", "docx", "xlsx")

_MODULES = {
    "xls": "excel.xls",
    "xlsx": "excel.xlsx",
    "docx": "word.docx",
    "pdf": "pdf",
    "xml": "xml",
}


def generate(
    document: Document, file_format: str, templates: Mapping[str, bytes] | None = None
) -> bytes:
    """A format's libraries are imported only when it is first asked for."""
    if file_format not in FORMATS:
        raise DocumentError(f"there is no format {file_format}; choose from {', '.join(FORMATS)}")
    name = _MODULES[file_format]
    if file_format == "xml" and document.layout.xml_format:
        name = f"xml.{document.layout.xml_format}"
    module = import_module(f".{name}", __name__)
    try:
        return module.generate(document, *([templates] if file_format == "docx" else []))
    except DocumentError as error:
        raise DocumentError(f"{document.envelope.name}.{file_format}: {error}") from None
