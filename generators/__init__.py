"""One module per file format, each turning a `Document` into bytes. None knows a form."""

from importlib import import_module

from ..forms.document import Document

FORMATS = ("xls", "xlsx", "xml")
COPY_FORMATS = ("xlsx",)


def generate(document: Document, file_format: str) -> bytes:
    """A format's libraries are imported only when it is first asked for."""
    if file_format not in FORMATS:
        raise ValueError(f"no generator for {file_format}")
    return import_module(f".{file_format}", __name__).generate(document)
