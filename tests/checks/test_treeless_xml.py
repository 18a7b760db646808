"""A registry that is read with no tree must give the rows and findings that its tree does."""

import re
from random import Random

import pytest

from orem.checks import single
from orem.checks.readers import xml_rows, xml_uniform
from orem.checks.single import Expectation, check_file
from orem.kinds.month.library import load_library


def _last(content, old, new):
    return new.join(content.rsplit(old, 1))


CHANGES = {
    "none": (lambda xml: xml, None),
    "a wrong figure": (lambda xml: _last(xml, b' qnt="', b' qnt="1'), "figures.price"),
    "no number": (lambda xml: _last(xml, b' qnt="', b' qnt="x'), "xml.schema"),
    "an extra attribute": (lambda xml: _last(xml, b" qnt=", b' more="1" qnt='), "xml.schema"),
    "no attribute": (lambda xml: _last(xml, b" qnt=", b" qty="), "cell.empty"),
    "text between rows": (lambda xml: _last(xml, b"<row", b"x<row"), "xml.schema"),
    "a comment": (lambda xml: _last(xml, b"<row", b"<!-- x --><row"), None),
    "an entity": (lambda xml: _last(xml, b' qnt="', b' qnt="&x;'), "file.unreadable"),
    "a doctype": (lambda xml: xml.replace(b"<pack", b"<!DOCTYPE a><pack"), "file.unreadable"),
    "references": (lambda xml: _last(xml, b'r-name="', b'r-name="&amp;lt;&quot;&apos;'), None),
    "VAT only at the end": (
        lambda xml: re.sub(rb' vat-amount="[^"]*"', b"", xml, count=xml.count(b" vat-") - 1),
        "figures.sum",
    ),
    "a numbered reference": (lambda xml: _last(xml, b'r-name="', b'r-name="&#128;'), None),
    "a tab in a value": (lambda xml: _last(xml, b'r-name="', b'r-name="a\tb'), None),
    "a line in a value": (lambda xml: _last(xml, b'r-name="', b'r-name="a\r\nb'), None),
    "a bracket": (lambda xml: _last(xml, b'r-name="', b'r-name="<'), "file.unreadable"),
    "no character": (
        lambda xml: _last(xml, b'r-name="', b'r-name="\xef\xbf\xbf'),
        "file.unreadable",
    ),
    "another order": (
        lambda xml: re.sub(rb'( qnt="[^"]*")( [^ ]*)(.*\s*</)', rb"\2\1\3", xml),
        None,
    ),
    "Windows lines": (
        lambda xml: _last(xml, b' qnt="', b' qnt="1').replace(b"\n", b"\r\n"),
        "figures.price",
    ),
    "one line": (
        lambda xml: _last(xml, b' qnt="', b' qnt="1').replace(b"\n", b""),
        "figures.price",
    ),
    "windows-1251": (
        lambda xml: xml.replace(b"UTF-8", b"windows-1251").decode().encode("cp1251"),
        None,
    ),
    "rows in a comment": (
        lambda xml: _last(xml.replace(b"<row", b"<!--<row", 1), b"</pack", b"--></pack"),
        "rows.none",
    ),
    "cut off": (lambda xml: xml[:-5], "file.unreadable"),
}


UNIFORM = {
    "none",
    "a wrong figure",
    "no number",
    "VAT only at the end",
    "references",
    "Windows lines",
    "one line",
    "windows-1251",
}


@pytest.fixture
def registry(issued, monkeypatch):
    for module in (xml_rows, xml_uniform):
        monkeypatch.setattr(module, "_PIECE_BYTES", 2500)
    return max((file.read_bytes() for file in issued.glob("CFR/*xml_fact_liab.xml")), key=len)


def _outcome(content):
    file = check_file("a.xml", content, Expectation(load_library()))
    columns = [list(c.values) for each in file.listings for c in each.columns.values()]
    return file.findings.items, file.form, columns


def _outcome_by_tree(content):
    with pytest.MonkeyPatch.context() as patch:
        for reader in ("parse_uniform_registry", "parse_long_registry"):
            patch.setattr(single, reader, lambda _: None)
        return _outcome(content)


@pytest.mark.parametrize("name", CHANGES)
def test_each_way_of_reading_gives_the_same(name, registry, monkeypatch):
    change, rule = CHANGES[name]
    content = change(registry)
    assert content != registry or name == "none"
    expected = _outcome_by_tree(content)
    rules = {finding.rule.value.id for finding in expected[0]}
    assert rule in rules if rule else not rules

    assert bool(xml_uniform.parse_uniform_registry(content)) == (name in UNIFORM)
    assert _outcome(content) == expected

    monkeypatch.setattr(single, "parse_uniform_registry", lambda _: None)
    monkeypatch.setattr(xml_rows, "LONG_FILE_BYTES", 0)
    monkeypatch.setattr(xml_rows, "SAMPLED_ROWS", 2)
    assert _outcome(content) == expected
    if name in ("none", "a wrong figure"):
        root, rows = xml_rows.parse_long_registry(content)
        assert len(root) < len(rows.lines) == content.count(b"<row")


def test_a_slip_at_any_place_gives_what_the_tree_does(registry):
    random, uniform = Random(1), 0
    slips = [b"", b" ", b"1", b'"', b"'", b"<", b">", b"/>", b"&", b"&gt;", b"\n", b"\0", b"\xd0"]
    for _ in range(150):
        place = random.randrange(len(registry))
        content = registry[:place] + random.choice(slips) + registry[place + random.randrange(2) :]
        uniform += bool(xml_uniform.parse_uniform_registry(content))
        assert _outcome(content) == _outcome_by_tree(content)
    assert 10 < uniform < 140
