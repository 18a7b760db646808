"""The tax service's schema of format 5.03."""

from lxml import etree

SCHEMA = "reference/fns/ON_NSCHFDOPPR_1_997_01_05_03_05.xsd"
EXTENSIONS = "http://www.unisoftware.ru/schematron-extensions"


def broken_rules(schema, file):
    """The Schematron assertions inside the tax service's schema that the file fails."""
    functions = {
        (EXTENSIONS, "iif"): lambda _, test, then, otherwise: then if test else otherwise,
        (EXTENSIONS, "getFileName"): lambda _: file.stem,
    }
    tree, rules = etree.parse(file), list(schema.iter("{*}assert"))
    assert len(rules) == 54
    return [
        rule.get("test")
        for rule in rules
        for node in tree.iter(rule.getparent().get("context"))
        if not node.xpath(rule.get("test"), namespaces={"usch": EXTENSIONS}, extensions=functions)
    ]
