"""Offline HTML pages. Every value is escaped, and a page loads nothing."""

from functools import cache
from pathlib import Path
from typing import Any


def page(name: str, **values: Any) -> bytes:
    return template(name).render(values).encode(errors="replace")


@cache
def template(name: str) -> Any:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    pages = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return pages.get_template(name)
