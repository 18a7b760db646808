"""PDF for paper, laid out by WeasyPrint a few pages at a time."""

import contextlib
import io
import os
import threading
from collections.abc import Generator, Sequence
from functools import cache
from html import escape
from typing import Any

from ...forms.document import Document, DocumentError
from ..paper import CELL_PADDING, TEXT_STYLES, Page
from ..typeface import BOLD_FONT, REGULAR_FONT
from .pages import TABLE_GAP, Pages, paginate
from .tables import LINE_HEIGHT, ROW_PADDING, RULE

PAGES_AT_ONCE = 8
_ONE_AT_A_TIME = threading.Lock()  # A worker's threads share the fonts and the environment.


def generate(document: Document) -> bytes:
    pages = paginate(document)
    title = escape(document.text(document.layout.title))
    sections = [
        f'<section data-page="Страница {number} из {len(pages.bodies)}">{body}</section>'
        for number, body in enumerate(pages.bodies, start=1)
    ]
    starts = range(0, len(sections), PAGES_AT_ONCE)
    parts = [_render(title, sections[at : at + PAGES_AT_ONCE], pages) for at in starts]
    return parts[0] if len(parts) == 1 else _joined(parts)


def _render(title: str, sections: Sequence[str], pages: Pages) -> bytes:
    html = f'<html lang="ru"><title>{title}</title><body>{"".join(sections)}'
    with _ONE_AT_A_TIME, _frozen_clock():
        weasyprint, fetcher, fonts = _engine()
        laid_out = weasyprint.HTML(string=html, url_fetcher=fetcher).render(
            stylesheets=[_stylesheet(pages.page, pages.table_type)], font_config=fonts
        )
        if len(laid_out.pages) != len(sections):
            raise DocumentError("a row is taller than an A4 page; shorten its text")
        return laid_out.write_pdf()


def _joined(parts: Sequence[bytes]) -> bytes:
    from pypdf import PdfReader, PdfWriter

    writer = PdfWriter(clone_from=PdfReader(io.BytesIO(parts[0])))
    for part in parts[1:]:
        writer.append(io.BytesIO(part))
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()


@cache
def _engine() -> tuple[Any, Any, Any]:
    """WeasyPrint, a fetcher that gives it our fonts and nothing else, and the fonts loaded."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # It prints its own, longer advice.
            import weasyprint
            from weasyprint.text.fonts import FontConfiguration
            from weasyprint.urls import URLFetcher, URLFetcherResponse
    except OSError as error:
        raise DocumentError(
            "PDF needs the system library Pango. On Debian or Ubuntu: apt install libpango-1.0-0"
            " libpangoft2-1.0-0 libharfbuzz-subset0. On macOS: brew install pango. On Windows:"
            f" MSYS2's mingw-w64-x86_64-pango ({str(error).split(':')[0]})"
        ) from None

    class FontFetcher(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            file = {"font:regular": REGULAR_FONT, "font:bold": BOLD_FONT}[url]
            return URLFetcherResponse(url, file.read_bytes(), {"Content-Type": "font/ttf"})

    fetcher, fonts = FontFetcher(fail_on_errors=True), FontConfiguration()
    faces = """
        @font-face { font-family: Form; src: url(font:regular) }
        @font-face { font-family: Form; src: url(font:bold); font-weight: bold }"""
    weasyprint.CSS(string=faces, font_config=fonts, url_fetcher=fetcher)
    return weasyprint, fetcher, fonts


@cache
def _stylesheet(page: Page, table_font_size: float) -> Any:
    paragraphs = "".join(
        f"p.{role} {{ text-align: {style.align}; font-size: {style.size}pt;"
        f" font-weight: {'bold' if style.bold else 'normal'}; padding-top: {style.before}pt }}"
        for role, style in TEXT_STYLES.items()
    )
    css = f"""
        @page {{
          size: {page.width}pt {page.height}pt;
          margin: {page.top}pt {page.right}pt {page.bottom}pt {page.left}pt;
          @bottom-center {{ content: string(page); font: 8pt Form }}
        }}
        body {{
          margin: 0; font-family: Form; line-height: {LINE_HEIGHT}; white-space: pre;
          font-kerning: none; font-variant-ligatures: none;
        }}
        section {{ string-set: page attr(data-page) }}
        section + section {{ break-before: page }}
        p {{ margin: 0 }}
        {paragraphs}
        table {{
          table-layout: fixed; width: 100%; border-spacing: 0; font-size: {table_font_size}pt;
          margin-top: {TABLE_GAP}pt; border: {RULE / 2}pt solid black;
        }}
        td, th {{
          padding: {ROW_PADDING}pt {CELL_PADDING}em; vertical-align: middle;
          border: {RULE / 2}pt solid black; /* Four like sides are the quickest to draw. */
        }}
        th {{ background: #f2f2f2; text-align: center }}
        .plain, .plain td {{ border-color: transparent }}
        .plain td {{ border-bottom: {RULE}pt solid #ddd; border-top: none }}
        .right {{ text-align: right }} .center {{ text-align: center }}
        .bold {{ font-weight: bold }}
    """
    weasyprint, fetcher, _ = _engine()
    return weasyprint.CSS(string=css, url_fetcher=fetcher)


@contextlib.contextmanager
def _frozen_clock() -> Generator[None]:
    """Fixes the date that fontTools, when HarfBuzz has no subsetter, puts in an embedded font."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before
