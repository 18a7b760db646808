"""Parsing XML safely and validating it."""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from lxml import etree

FOLDER = Path(__file__).parent
# lxml has no public name for the class.
Element: TypeAlias = etree._Element  # pyright: ignore[reportPrivateUsage]


class Violation(NamedTuple):
    line: int
    message: str


def safe_parser() -> etree.XMLParser:
    """A parser that expands no entity, loads no DTD and opens no connection."""
    return etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True)


def compile_schema(xsd: bytes) -> etree.XMLSchema:
    return etree.XMLSchema(etree.fromstring(xsd, safe_parser()))


@cache
def packaged_schema(name: str) -> etree.XMLSchema | None:
    """The schema that we ship under that name, or None if there is none."""
    file = FOLDER / f"{name}.xsd"
    return compile_schema(file.read_bytes()) if file.is_file() else None


def violations(root: Element, schema: etree.XMLSchema) -> list[Violation]:
    """Every place at which the tree breaks the schema."""
    if schema.validate(root):
        return []
    return [Violation(line=error.line, message=error.message) for error in schema.error_log]


class _DiscardingTarget:
    """A parser's target that keeps nothing."""

    def close(self) -> None:
        pass


def first_violation(content: bytes, schema: etree.XMLSchema) -> str | None:
    """The first way in which the XML breaks the schema, or None. No tree is kept in memory."""
    target: Any = _DiscardingTarget()  # lxml needs only `close`; its stubs ask for more.
    parser = etree.XMLParser(schema=schema, target=target, resolve_entities=False)
    try:
        etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        return error.msg
    return next((error.message for error in parser.error_log), None)
