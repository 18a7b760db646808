import socket
import subprocess
import sys

import pytest

from orem.app import check, run
from support import ROOT, orem

TYPES = """
<xs:element name="a"><xs:complexType>
  <xs:sequence><xs:element name="day" type="xs:date" maxOccurs="2"/></xs:sequence>
  <xs:attribute name="low" type="xs:positiveInteger" use="required"/>
  <xs:attribute name="sum"><xs:simpleType><xs:restriction base="xs:decimal">
    <xs:fractionDigits value="2"/></xs:restriction></xs:simpleType></xs:attribute>
  {}
</xs:complexType></xs:element>"""
XSD_10, XSD_11 = TYPES.format(""), TYPES.format('<xs:assert test="count(day) lt 2"/>')
DAY = "\n<day>2018-07-01</day>"


def xsd(folder, body, name="s.xsd", prologue=""):
    text = f'{prologue}<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">{body}</xs:schema>'
    (folder / name).write_text(text)
    return folder / name


def xml(folder, text=f'<a low="1">{DAY}</a>'):
    (folder / "a.xml").write_text(text)
    return folder / "a.xml"


def notes(file, schema):
    return [
        (each.spot.line, each.note) for each in check(file, schema=schema).files[0].findings.items
    ]


@pytest.mark.parametrize("body", [XSD_10, XSD_11], ids=["1.0", "1.1"])
def test_a_finding_says_what_should_have_stood_there(tmp_path, body):
    schema = xsd(tmp_path, body)
    assert notes(xml(tmp_path, f'<a low="1"><!-- c -->{DAY}</a>'), schema) == []
    for text, line, note in [
        (f'<a low="0">{DAY}</a>', 1, "low should be a whole number, not below 1"),
        (f"<a>{DAY}</a>", 1, "low should be a whole number, not below 1"),
        (f'<a low="1" sum="1.234">{DAY}</a>', 1, "sum should be a number with a point, such as 1234.56, with at most 2 decimal places"),
        (f'<a low="1" x="1">{DAY}</a>', 1, "a should have no x; its attributes are: low, sum"),
        ('<a low="1">\n<day>1.7.18</day></a>', 2, "day should be a date such as 2018-12-31"),
        ('<a low="1">\n<night/></a>', 2, "a should be made of: day"),
        ("<b/>", 1, "the root should be one of: a"),
    ]:  # fmt: skip
        assert notes(xml(tmp_path, text), schema) == [(line, note)], text


def test_an_assertion_of_xsd_11_is_enforced_from_an_included_file(tmp_path):
    xsd(tmp_path, XSD_11, "part.xsd")
    schema = xsd(tmp_path, '<xs:include schemaLocation="part.xsd"/>')
    file = xml(tmp_path, f'<a low="7">{DAY}{DAY}</a>')
    assert notes(file, schema) == [(1, "this should hold: count(day) lt 2")]


@pytest.mark.parametrize("body", [XSD_10, XSD_11], ids=["1.0", "1.1"])
def test_entities_are_refused_even_in_an_included_file(tmp_path, body):
    part = xsd(tmp_path, body, "part.xsd", prologue='<!DOCTYPE s [<!ENTITY e "x">]>')
    for schema in (part, xsd(tmp_path, '<xs:include schemaLocation="part.xsd"/>')):
        status, _, err = orem("check", xml(tmp_path), "--schema", schema)
        assert (status, "part.xsd declares entities" in err) == (2, True)


def test_an_included_file_may_lie_in_another_folder_but_must_be_a_schema(tmp_path):
    folder, file = tmp_path / "main", xml(tmp_path)
    folder.mkdir()
    xsd(tmp_path, XSD_11, "part.xsd")
    assert notes(file, xsd(folder, '<xs:include schemaLocation="../part.xsd"/>')) == []
    for name, attributes, cause in [
        ("a.xsd", 'schemaLocation="gone.xsd"', "includes gone.xsd, which is not there"),
        ("b.xsd", 'schemaLocation="../a.xml"', "a.xml is XML, but not a schema"),
        ("c.xsd", 'schemaLocation="part.xsd" xml:base="../"', "c.xsd has xml:base"),
    ]:
        schema = xsd(folder, f"<xs:include {attributes}/>", name)
        status, _, err = orem("check", file, "--schema", schema)
        assert (status, cause in err) == (2, True), err


def test_nothing_remote_is_fetched(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/part.xsd"
        schema = xsd(
            tmp_path, f'<xs:include schemaLocation="{url}"/><xs:element name="a" type="t"/>'
        )
        status, _, err = orem("check", xml(tmp_path), "--schema", schema)
        assert (status, "is never fetched" in err) == (2, True)
        unused = xsd(
            tmp_path, f'<xs:import namespace="urn:x" schemaLocation="{url}"/>{XSD_10}', "u.xsd"
        )
        assert notes(xml(tmp_path), unused) == []
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_sound_file_does_not_import_xmlschema(tmp_path):
    code = (
        "import sys; from orem.app import check;"
        "assert check(sys.argv[1], schema=sys.argv[2]).conforms and 'xmlschema' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code, xml(tmp_path), xsd(tmp_path, XSD_10)], check=True)


def test_an_own_xml_form_is_held_to_the_xsd_of_its_declaration(month, out, tmp_path):
    forms = tmp_path / "forms"
    forms.mkdir()
    declared = (ROOT / "tests/checks/own-top-ups.toml").read_bytes()
    (forms / "own-top-ups.toml").write_bytes(declared)
    run(month, out, own_forms=forms)
    file = next(out.rglob("*own-top-ups*.xml"))
    assert check(file, own_forms=forms).conforms
    file.write_bytes(file.read_bytes().replace(b"<row ", b'<row discount="100.00" ', 1))
    (finding,) = check(file, own_forms=forms).files[0].findings.items
    assert finding.rule.value.id == "xml.schema"
    assert finding.note.startswith("row should have no discount")


def test_a_mistyped_value_gives_one_finding_in_plain_words(tmp_path):
    body = """<xs:element name="a"><xs:complexType><xs:attribute name="n" type="xs:{}"/>
      <xs:attribute name="d" type="xs:date"/><xs:assert test="xs:decimal(@n) + 1 = 2"/>
    </xs:complexType></xs:element>"""
    for kind, attributes, expected in [
        ("decimal", 'n="1,0"', "attribute n='1,0': invalid value '1,0' for xs:decimal"),
        ("decimal", 'n="1" d="01.07.2018"', "'01.07.2018' for the type Date"),
        ("string", 'n="1,0"', "a value is not of its type"),
    ]:
        schema = xsd(tmp_path, body.format(kind), f"{kind}.xsd")
        (file,) = check(xml(tmp_path, f"<a {attributes}/>"), schema=schema).files
        (finding,) = file.findings.items
        assert finding.found.endswith(expected)
