"""Validating any XML against a user's XSD."""

from functools import cache
from pathlib import Path
from typing import Any

from lxml import etree

from ...calc.errors import OremError
from ...schemas.validation import safe_parser, violations
from ..findings import Findings, Rule, Spot

_SCHEMATRON = "{http://purl.oclc.org/dsdl/schematron}"
_EXTENSIONS = "http://www.unisoftware.ru/schematron-extensions"


@cache
def load_schema(file: Path, changed: float) -> tuple[Any, etree.XMLSchema]:
    """`changed` keeps the cache from serving an older version of the file."""
    try:
        tree = etree.parse(str(file), safe_parser())
        return tree, etree.XMLSchema(tree)
    except (OSError, etree.XMLSyntaxError, etree.XMLSchemaParseError) as error:
        raise OremError(f"{file} is not a usable XSD: {error}") from None


def check_against(root: Any, name: str, file: Path, findings: Findings) -> None:
    tree, schema = load_schema(file, file.stat().st_mtime)
    findings.clause = file.name
    for line, message in violations(root, schema):
        findings.add(Rule.SCHEMA, Spot(line=line), file.name, message)

    # The tax service's schemas carry Schematron rules, which XSD validators pass over.
    functions: Any = {
        (_EXTENSIONS, "iif"): lambda _, test, then, otherwise: then if test else otherwise,
        (_EXTENSIONS, "getFileName"): lambda _: name,
    }
    for assertion in tree.iter(f"{_SCHEMATRON}assert"):
        test, context = (
            " ".join(assertion.get("test", "").split()),
            assertion.getparent().get("context"),
        )
        try:
            holds = etree.XPath(
                f"boolean({test})", namespaces={"usch": _EXTENSIONS}, extensions=functions
            )
            broken = [node for node in root.xpath(f"//{context}") if not holds(node)]
        except (etree.XPathError, TypeError):
            findings.add(Rule.UNCHECKED, Spot(), test, "a Schematron rule that we cannot evaluate")
            continue
        for node in broken:
            findings.add(Rule.ASSERTION, Spot(cell=node.tag, line=node.sourceline), test, "false")
