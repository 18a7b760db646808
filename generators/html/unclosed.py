"""What a template opens and never closes. A browser's rules would silently drop all after it."""

import re

from ...language import tr
from .faults import STYLE, TemplateFaultError, line_at

_JINJA_COMMENT = re.compile(r"\{#.*?#\}", re.DOTALL)
_OPENING = re.compile(r"<!--|<(style|title|textarea)(?=[\s>])", re.IGNORECASE)
_BRACE_OR_QUOTED = re.compile(r"""/\*.*?\*/|"[^"\n]*"|'[^'\n]*'|\\.|/\*|[{}]""", re.DOTALL)


def check_closed(source: str) -> None:
    """Refuses a comment, a title, a style sheet or one of its rules that has no end."""
    source = _JINJA_COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), source)
    position = 0
    while found := _OPENING.search(source, position):
        tag = found[1]
        end = re.compile(f"</{tag}" if tag else "-->", re.IGNORECASE).search(source, found.end())
        if not end:
            opening, closing = (f"<{tag}>", f"</{tag}>") if tag else ("<!--", "-->")
            raise _unclosed(opening, closing, line_at(source, found.start()))
        if style := STYLE.match(source, found.start()):
            _check_style(source, *style.span(1))
        position = end.end()


def _check_style(source: str, start: int, end: int) -> None:
    open_braces: list[int] = []
    for found in _BRACE_OR_QUOTED.finditer(source, start, end):
        if found[0] == "/*":
            raise _unclosed("/*", "*/", line_at(source, found.start()))
        if found[0] == "{":
            open_braces.append(found.start())
        elif found[0] == "}" and open_braces:
            open_braces.pop()
    if open_braces:
        raise _unclosed("{", "}", line_at(source, open_braces[-1]))


def _unclosed(opening: str, closing: str, line: int) -> TemplateFaultError:
    problem = tr("{opening!r} is not closed; add {closing!r}", opening=opening, closing=closing)
    return TemplateFaultError(problem, line=line)
