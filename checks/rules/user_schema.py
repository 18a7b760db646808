"""Validating any XML against a user's XSD."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from lxml import etree

from ...calc.errors import OremError
from ...schemas.schema import Schema, UnusableSchemaError
from ...schemas.validation import safe_parser
from ..findings import WHOLE_FILE, Findings, Rule, Spot
from ..readers.elements import Element, attribute_spot

_SCHEMATRON = "{http://purl.oclc.org/dsdl/schematron}"
_EXTENSIONS = "http://www.unisoftware.ru/schematron-extensions"


def load_schema(file: Path, changed: float) -> "tuple[etree.ElementTree, etree.XMLSchema | None]":
    """An XSD, parsed, and as lxml compiles it: None if it takes xmlschema. Refuses a broken one."""
    tree, schema = _loaded(file, changed)
    return tree, schema.fast


@cache
def _loaded(file: Path, changed: float) -> "tuple[etree.ElementTree, Schema]":
    """An XSD, parsed and compiled. `changed`, its modification time, keeps the cache fresh."""
    try:
        schema = Schema.of_file(file)
        return etree.parse(str(file), safe_parser()), schema
    except (OSError, etree.XMLSyntaxError, UnusableSchemaError) as error:
        raise OremError(f"{file} is not a usable XSD: {error}") from None


def check_against(root: Element, name: str, file: Path, findings: Findings) -> None:
    """Reports where the XML called `name` breaks the XSD in `file`, or its Schematron rules."""
    tree, schema = _loaded(file, file.stat().st_mtime)
    findings.clause = file.name
    for line, message, advice in schema.breaches(root):
        findings.add(Rule.SCHEMA, Spot(line=line), file.name, message, note=advice)

    # The tax service's schemas carry Schematron rules, which XSD validators pass over.
    for assertion in tree.iter(f"{_SCHEMATRON}assert"):
        _check_assertion(root, name, assertion, findings)


def _check_assertion(root: Element, name: str, assertion: Element, findings: Findings) -> None:
    test = " ".join(assertion.get("test", "").split())
    context = next(assertion.iterancestors()).get("context")
    try:
        holds = etree.XPath(
            f"boolean({test})", namespaces={"usch": _EXTENSIONS}, extensions=_xpath_functions(name)
        )
        broken: list[Element] = [node for node in root.xpath(f"//{context}") if not holds(node)]
    except (etree.XPathError, TypeError):
        findings.add(Rule.UNCHECKED, WHOLE_FILE, test, "a Schematron rule that we cannot evaluate")
        return
    for node in broken:
        findings.add(Rule.ASSERTION, attribute_spot(node, str(node.tag)), test, "false")


def _xpath_functions(name: str) -> dict[tuple[str | None, str], Callable[..., object]]:
    """The functions that the tax service's rules add to XPath."""

    def iif(_context: object, test: object, then: object, otherwise: object) -> object:
        return then if test else otherwise

    def file_name(_context: object) -> str:
        return name

    return {(_EXTENSIONS, "iif"): iif, (_EXTENSIONS, "getFileName"): file_name}
