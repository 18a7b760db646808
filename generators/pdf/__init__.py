"""PDF for paper and for archives, painted directly from the font's measures."""

from ...forms.document import Document
from .file import PdfFile
from .pages import footer, painted_pages

PAGES_AT_ONCE = 8  # Without effect; programs written for release 0.1 may set it.


def generate(document: Document) -> bytes:
    page, bodies = painted_pages(document)
    file = PdfFile(page)
    for body in bodies:
        file.add_page(body)
    count = file.page_count
    return file.finish(
        title=document.text(document.layout.title) or document.envelope.name,
        footers=[footer(page, number, count) for number in range(1, count + 1)],
    )
