"""What is wrong with a template, and on which of its lines."""

import re
from html import unescape
from urllib.parse import unquote

from ...language import text_of, tr
from ..template_errors import weasyprint_problem

STYLE = re.compile(r"<style\b[^>]*>(.*?)</style", re.DOTALL | re.IGNORECASE)
_LONGEST_ADDRESS = 80
_SHORTEST_SURE_CLUE = 4  # A shorter one may stand on a line by chance.
_DATA_ADDRESS = re.compile(r"(data:[^\s'\"]{40})[^\s'\"]+")
_PLACE_IN_CSS = re.compile(r" at (\d+):\d+")
_QUOTED = re.compile(r"`(.+)`|'(.+?)'", re.DOTALL)


class TemplateFaultError(Exception):
    """A fault, with what is known of its place.

    That is its `line`; or a `clue`, a piece of the template to look for; or its `css_line`, counted
    from the start of a style sheet.
    """

    def __init__(
        self, problem: str, *, line: int | None = None, clue: str = "", css_line: int | None = None
    ) -> None:
        # Such an address holds a whole picture.
        super().__init__(text_of(problem).map(lambda text: _DATA_ADDRESS.sub(r"\1…", text)))
        self._line, self._clue, self._css_line = line, _plain(clue), css_line

    def line_in(self, source: str) -> int | None:
        """Its line in the template, if that can be told."""
        if self._line:
            return self._line
        if self._clue:
            lines = enumerate(source.split("\n"), start=1)
            found = [number for number, line in lines if self._clue in _plain(line)]
            if len(found) == 1 or (found and len(self._clue) >= _SHORTEST_SURE_CLUE):
                return found[0]
        styles = list(STYLE.finditer(source))
        if self._css_line and len(styles) == 1:
            return line_at(source, styles[0].start(1)) + self._css_line - 1
        return None


def line_at(source: str, position: int) -> int:
    return source.count("\n", 0, position) + 1


def outside_reference(address: str) -> TemplateFaultError:
    """The fault of referring to a file or to the network."""
    return TemplateFaultError(
        tr(
            'it refers to "{address}", outside itself; put styles in <style>, and give a picture'
            " or a font as a data: address",
            address=unquote(address)[:_LONGEST_ADDRESS],
        ),
        clue=address,
    )


def cmyk_fault(line: int | None = None) -> TemplateFaultError:
    """PDF/A allows CMYK only with a printer's own profile."""
    return TemplateFaultError(
        tr("a colour or a picture is in CMYK, which this PDF/A cannot hold; give it in RGB"),
        line=line,
    )


def logged_fault(message: str) -> TemplateFaultError:
    """The fault that WeasyPrint tells of in its log before it carries on."""
    place, quoted = _PLACE_IN_CSS.search(message), _QUOTED.search(message)
    return TemplateFaultError(
        tr(
            "WeasyPrint says: {message}", message=weasyprint_problem(_PLACE_IN_CSS.sub("", message))
        ),
        clue=(quoted[1] or quoted[2]) if quoted else "",
        css_line=int(place[1]) if place else None,
    )


def _plain(text: str) -> str:
    """The text without what parsers change in it: escapes, quotes, spaces and case."""
    return re.sub(r"""[\s'"\\]""", "", unquote(unescape(text))).lower()
