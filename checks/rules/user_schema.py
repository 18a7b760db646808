"""Validating any XML against a user's XSD."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from lxml import etree

from ...calc.errors import OremError
from ...language import tr, tr_constant
from ...schemas.retelling import quoting_library
from ...schemas.schema import Schema, UnusableSchemaError
from ...schemas.validation import safe_parser
from ..findings import WHOLE_FILE, Findings, Rule
from ..readers.elements import Element, attribute_spot
from ..readers.xml_files import report_breaches

_SCHEMATRON = "{http://purl.oclc.org/dsdl/schematron}"
_EXTENSIONS = "http://www.unisoftware.ru/schematron-extensions"
_FALSE = tr_constant("false", sense="a condition")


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
    except UnusableSchemaError as error:
        cause = str(error)
    except (OSError, etree.XMLSyntaxError) as error:
        cause = quoting_library(str(error))
    raise OremError(tr("{file} is not a usable XSD: {cause}", file=file, cause=cause))


def check_against(root: Element, name: str, file: Path, findings: Findings) -> None:
    """Reports where the XML called `name` breaks the XSD in `file`, or its Schematron rules."""
    tree, schema = _loaded(file, file.stat().st_mtime)
    findings.clause = file.name
    report_breaches(root, schema, file.name, findings)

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
        found = tr("a Schematron rule that we cannot evaluate")
        findings.add(Rule.UNCHECKED, WHOLE_FILE, test, found)
        return
    for node in broken:
        findings.add(Rule.ASSERTION, attribute_spot(node, str(node.tag)), test, _FALSE)


def _xpath_functions(name: str) -> dict[tuple[str | None, str], Callable[..., object]]:
    """The functions that the tax service's rules add to XPath."""

    def iif(_context: object, test: object, then: object, otherwise: object) -> object:
        return then if test else otherwise

    def file_name(_context: object) -> str:
        return name

    return {(_EXTENSIONS, "iif"): iif, (_EXTENSIONS, "getFileName"): file_name}
