from collections import Counter
from functools import cache
from random import Random

import pytest
from lxml import etree

from orem.checks.findings import Severity
from orem.checks.single import Expectation, check_file
from orem.generators import generate
from orem.kinds.month.library import load_library
from support.copies import copy_of
from support.damages import DAMAGES, Victim
from support.specimens import specimens

LAYOUTS = [layout.key for layout in load_library().layouts() if not layout.xml_format]
IN_XML = [layout.key for layout in load_library().layouts("xml") if not layout.xml_format]


def checked(content):
    return check_file("renamed.bin", content, Expectation(load_library()))


def found(file):
    return [(finding.rule.value.id, finding.spot.cell) for finding in file.findings.items]


@cache
def written(key, file_format):
    return generate(specimens()[key], file_format)


@pytest.mark.parametrize(
    "file_format",
    ["xls", *(pytest.param(copy, marks=pytest.mark.slow) for copy in ("xlsx", "docx"))],
)
@pytest.mark.parametrize("key", LAYOUTS)
def test_each_damage_is_found_at_its_cell(key, file_format):
    content = written(key, file_format)
    for whole in map(checked, (content, copy_of(content, file_format).saved())):
        assert (whole.candidate.layout.key, found(whole)) == (key, [])
    missed = {}
    for spoil in DAMAGES:
        copy = copy_of(content, file_format)
        if due := spoil(Victim(copy, specimens()[key], Random(key + file_format + spoil.__name__))):
            file = checked(copy.saved())
            if (due[0], copy.address(*due[1])) not in found(file) or file.verdict != "departs":
                missed[spoil.__name__] = due[0], copy.address(*due[1]), found(file)[:4]
    assert not missed


def test_every_damage_applies_to_several_forms():
    applied = Counter(
        spoil
        for key in LAYOUTS
        for spoil in DAMAGES
        if spoil(Victim(copy_of(written(key, "xls"), "xls"), specimens()[key], Random(1)))
    )
    assert min(applied[spoil] for spoil in DAMAGES) >= 3


@pytest.mark.parametrize("key", LAYOUTS)
def test_case_spacing_quotes_and_numbers_as_text_are_only_warnings(key):
    copy = copy_of(written(key, "xls"), "xls")
    victim = Victim(copy, specimens()[key], Random(1))
    for r, row in enumerate(copy.rows):
        for c, cell in enumerate(row):
            if isinstance(cell, float):
                row[c] = f"{cell:.15g}".replace(".", ",")
            elif isinstance(cell, str) and r < (victim.body if victim.table else 3):
                spaced = (
                    cell.replace(" ", "  ")
                    .replace("ъем", "ъём")
                    .replace("«", '"')
                    .replace("»", '"')
                )
                row[c] = spaced.upper() if victim.table and r >= victim.top else spaced
    file = checked(copy.saved())
    assert file.candidate.layout.key == key
    assert [f for f in file.findings.items if f.severity is Severity.ERROR] == []
    assert file.findings.count(Severity.WARNING)


XML_DAMAGES = [
    ("contract-date", lambda _: "2018-02-31", "xml.schema"),
    ("contract-number", lambda _: None, "xml.schema"),
    ("remark", lambda _: "x", "xml.schema"),
    ("act-amount", lambda text: text + "1", "cell.precision"),
    ("penalty-amount", lambda _: "much", "cell.type"),
    ("row-number", lambda _: "900", "rows.numbering"),
    ("payment-amount", lambda text: "1" + text, "figures.sum"),
    ("unit-price", lambda text: "1" + text, "figures.price"),
    ("payment-date", lambda _: "2018-01-01", "dates.payment"),
]


@pytest.mark.parametrize("key", IN_XML)
def test_damaged_xml_is_found_at_its_line(key):
    content = written(key, "xml")
    assert (checked(content).candidate.layout.key, found(checked(content))) == (key, [])
    for attribute, change, rule in XML_DAMAGES:
        root = etree.fromstring(content)
        row = Random(key).choice(root)
        if attribute not in (*row.attrib, "remark") or (
            rule == "figures.price" and "act-amount" not in row.attrib
        ):
            continue
        value = change(row.get(attribute))
        row.attrib.pop(attribute) if value is None else row.set(attribute, value)
        file = checked(etree.tostring(root, xml_declaration=True, encoding="UTF-8"))
        assert (rule, row.sourceline) in [
            (f.rule.value.id, f.spot.line) for f in file.findings.items
        ]
