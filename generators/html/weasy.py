# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false
"""WeasyPrint, with the bundled font and no way out. Importing it fails plainly without Pango."""

import contextlib
import io
from typing import Any

from ...forms.document import DocumentError
from ...language import tr_constant
from ..typeface import BOLD_FONT, REGULAR_FONT
from .draft import FONT_FAMILY

try:
    with contextlib.redirect_stdout(io.StringIO()):  # It prints its own, longer advice.
        import weasyprint
        from weasyprint.formatting_structure import boxes
        from weasyprint.text.fonts import FontConfiguration
        from weasyprint.urls import URLFetcher, URLFetcherResponse
except OSError as error:
    raise DocumentError(
        tr_constant(
            "an HTML template needs the system library Pango; PDF without a template does not. On"
            " Windows: install MSYS2 (msys2.org) in C:\\msys64, and in its window run pacman -S"
            " mingw-w64-ucrt-x86_64-pango. On Debian or Ubuntu: apt install libpango-1.0-0"
            " libpangoft2-1.0-0 libharfbuzz-subset0. On macOS: brew install pango ({error})",
            error=str(error).split(":")[0],
        )
    ) from None

# Its own types are incomplete.
HTML: Any = weasyprint.HTML
CSS: Any = weasyprint.CSS
TextBox: Any = boxes.TextBox
LineBox: Any = boxes.LineBox
CellBox: Any = boxes.TableCellBox
MarginBox: Any = boxes.MarginBox

_FONT_FILES = {"font:regular": REGULAR_FONT, "font:bold": BOLD_FONT}
# Not a message.
BASE_STYLES = f"""
    @font-face {{ font-family: {FONT_FAMILY}; src: url(font:regular); font-weight: normal }}
    @font-face {{ font-family: {FONT_FAMILY}; src: url(font:bold); font-weight: bold }}
    html {{ font-family: {FONT_FAMILY} }}
    @page {{ font-family: {FONT_FAMILY} }}
    * {{ image-rendering: crisp-edges !important }} /* PDF/A forbids smoothing a picture. */
"""


class Fetcher(URLFetcher):
    """Gives the bundled font and what a data: address holds. Notes and refuses all else."""

    def __init__(self) -> None:
        super().__init__(allowed_protocols={"data"})
        self.refused: list[str] = []

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        if url in _FONT_FILES:
            return URLFetcherResponse(url, _FONT_FILES[url].read_bytes())
        if url.lower().startswith("data:"):
            return super().fetch(url, headers)
        self.refused.append(url)
        # For programmers: the user is told of `refused`.
        raise ValueError("outside the template")


class Fonts(FontConfiguration):
    """Notes the families that @font-face gives, to tell them from the computer's own."""

    def __init__(self) -> None:
        super().__init__()
        self.families: set[str] = set()

    def add_font_face(self, rule_descriptors: Any, url_fetcher: Any) -> Any:
        self.families.add(rule_descriptors["font_family"].lower())
        return super().add_font_face(rule_descriptors, url_fetcher)
