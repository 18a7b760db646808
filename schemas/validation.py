"""Parsing XML safely and validating it."""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from lxml import etree

FOLDER = Path(__file__).parent


class Violation(NamedTuple):
    line: int
    message: str


def safe_parser() -> etree.XMLParser:
    """No entities, no DTD and no network."""
    return etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True)


def compile_schema(xsd: bytes) -> etree.XMLSchema:
    return etree.XMLSchema(etree.fromstring(xsd, safe_parser()))


@cache
def packaged_schema(name: str) -> etree.XMLSchema | None:
    file = FOLDER / f"{name}.xsd"
    return compile_schema(file.read_bytes()) if file.is_file() else None


def violations(root: Any, schema: etree.XMLSchema) -> list[Violation]:
    if schema.validate(root):
        return []
    return [Violation(error.line, error.message) for error in schema.error_log]


class _Discard:
    def close(self) -> None:
        """A parser's target that keeps nothing."""


def first_violation(content: bytes, schema: etree.XMLSchema) -> str | None:
    """Validates while it parses, with no tree in memory."""
    target: Any = _Discard()
    parser = etree.XMLParser(schema=schema, target=target, resolve_entities=False)
    try:
        etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        return error.msg
    return next((error.message for error in parser.error_log), None)
