"""HTML to PDF/A by WeasyPrint, with nothing loaded from outside and nothing silently left out."""

import logging
import os
import re
import threading
from collections.abc import Collection, Generator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import Element

from ...language import tr
from .faults import TemplateFaultError, cmyk_fault, logged_fault, outside_reference
from .placement import check_placement
from .weasy import BASE_STYLES, CSS, HTML, Fetcher, Fonts

_ONE_AT_A_TIME = threading.Lock()  # A worker's threads share the log and the environment.
_ADDRESS_ATTRIBUTES = ("src", "srcset", "href", "data", "poster", "background")
# Against this base an address stays as it was written, and so reaches the fetcher.
_NO_BASE = "template:"
_CMYK_PICTURE = re.compile(rb"/ColorSpace\s*/DeviceCMYK")
_HARMLESS_WARNING = "Using fontTools instead of HarfBuzz-Subset"  # Not a message.


def paint(html: str, default_title: str) -> bytes:
    """The PDF. It takes the default title, and Russian for its language, unless it has its own."""
    fetcher = Fetcher()
    page = HTML(string=html, base_url=_NO_BASE, url_fetcher=fetcher)
    _check_elements(page.etree_element)
    with _ONE_AT_A_TIME, _frozen_clock(), _warnings() as warnings:
        fonts = Fonts()  # Anew, or one template's fonts would stay for the next.
        base_styles = CSS(string=BASE_STYLES, font_config=fonts, url_fetcher=fetcher)
        try:
            laid_out = page.render(
                stylesheets=[base_styles], font_config=fonts, presentational_hints=True
            )
            laid_out.metadata.title = laid_out.metadata.title or default_title
            laid_out.metadata.lang = laid_out.metadata.lang or "ru"
            pdf: bytes = laid_out.write_pdf(pdf_variant="pdf/a-2b")
        except Exception as error:  # Rare CSS can break WeasyPrint in any way.
            if fetcher.refused:
                raise outside_reference(fetcher.refused[0]) from None
            raise TemplateFaultError(
                tr("WeasyPrint cannot lay it out: {error}", error=repr(error))
            ) from None
    if fetcher.refused:
        raise outside_reference(fetcher.refused[0])
    if warnings:
        raise logged_fault(warnings[0])
    if _CMYK_PICTURE.search(pdf):
        raise cmyk_fault()
    _check_fonts(laid_out, fonts.families)
    check_placement(laid_out.pages)
    return pdf


def _check_elements(root: Element) -> None:
    """Refuses what WeasyPrint would pass over without asking for it, such as a frame."""
    for element in root.iter():
        for name, value in element.attrib.items():
            is_address = name.rpartition("}")[2] in _ADDRESS_ATTRIBUTES  # Less its namespace.
            if is_address and not value.strip().lower().startswith(("data:", "#")):
                raise outside_reference(value)
        if element.tag == "script":
            raise TemplateFaultError(tr("scripts are not run; use Jinja's tags"), clue="<script")


def _check_fonts(laid_out: Any, own_families: Collection[str]) -> None:
    """Refuses the computer's fonts, with which the document would differ from one to another."""
    for font in laid_out.fonts.values():
        if font.family.lower() not in own_families:
            characters = "".join(font.to_unicode.values())[:20]
            raise TemplateFaultError(
                tr(
                    "the characters {characters!r} would be set in this computer's font {family};"
                    " use the font Form, or one that has them and is given by @font-face as a"
                    " data: address",
                    characters=characters,
                    family=font.family,
                ),
                clue=characters,
            )


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if record.levelno >= logging.WARNING and not message.startswith(_HARMLESS_WARNING):
            self.messages.append(message)


@contextmanager
def _warnings() -> Generator[list[str]]:
    """Gathers WeasyPrint's warnings, each of which tells of something that it left out."""
    logger, collector = logging.getLogger("weasyprint"), _Collector()
    level = logger.level
    logger.setLevel(logging.WARNING)  # The program that calls us may have silenced it.
    logger.addHandler(collector)
    try:
        yield collector.messages
    finally:
        logger.removeHandler(collector)
        logger.setLevel(level)


@contextmanager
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
