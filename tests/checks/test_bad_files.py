import io
import json
import struct
import zipfile
from random import Random

import openpyxl
import pytest
from lxml import etree

from orem.app import check
from orem.checks.single import Expectation, check_file
from orem.generators import generate
from orem.generators.packages import pack, unpack
from orem.inputs.files import limits
from orem.kinds.month.library import load_library
from support import document, orem, source_file
from support.filled import example_document


def only_finding(file):
    ((finding,),) = [each.findings.items for each in check(file).files]
    return finding


def test_a_bad_file_is_one_finding_and_the_batch_goes_on(issued, tmp_path):
    xls = document(issued, form="76").read_bytes()
    xlsx = document(issued, form="76").with_suffix(".xlsx").read_bytes()
    xml = document(issued, form="73", format="xml").read_bytes()
    write_access, file_pass = struct.pack("<HH", 0x5C, 112), struct.pack("<HH", 0x2F, 112)
    bad = {
        "cut.xls": (xls[: len(xls) // 2], "damaged"),
        "cut.xlsx": (xlsx[:-200], "cut-off"),
        "cut.xml": (xml[:-30], "cut off"),
        "empty.xls": (b"", "empty"),
        "locked.xls": (xls.replace(write_access, file_pass, 1), "password"),
        "locked.xlsx": (xls[:512] + "EncryptedPackage".encode("utf-16-le"), "password"),
        "text.xls": (b"just a note", "not in any of these formats"),
        "deep.xml": (b"<a>" * 300 + b"</a>" * 300, "limit of 256"),
        "entity.xml": (b'<!DOCTYPE a [<!ENTITY e SYSTEM "good.xls">]><a>&e;</a>', "DOCTYPE"),
    }
    for name, (content, _) in (bad | {"good.xls": (xls, "")}).items():
        (tmp_path / name).write_bytes(content)
    status, out, _ = orem("check", tmp_path, "--json")
    files = {file["path"].rpartition("/")[2]: file for file in json.loads(out)["files"]}
    assert (status, files["good.xls"]["verdict"]) == (1, "conforms")
    for name, (_, cause) in bad.items():
        (finding,) = files[name]["findings"]
        assert (finding["rule"], cause in finding["found"]) == ("file.unreadable", True), name


def test_a_file_like_no_form_is_held_to_none(tmp_path):
    book = openpyxl.Workbook()
    for number in range(1, 9):
        book.active.append([number, "ПАО «Ромашка»", "ROMA0001", "KOM-1-1", 10.5, 1.89, 12.39])
    book.save(tmp_path / "rows.xlsx")
    (finding,) = check(tmp_path / "rows.xlsx").files[0].findings.items
    assert (finding.rule.value.id, finding.found) == ("form.unknown", "ПАО «Ромашка»")
    assert (finding.note, finding.clause) == ("", "")


def test_no_match_names_the_nearest_form(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Реестр штрафов по договорам за парковку"])
    book.active.append(["Госномер", "Сумма"])
    book.save(tmp_path / "a.xlsx")
    finding = only_finding(tmp_path / "a.xlsx")
    assert (finding.rule.value.id, finding.note) == ("form.unknown", "the nearest is form 73")


def test_a_file_past_a_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.xls").open("wb") as stream:
        stream.truncate(limits.MAX_FILE_BYTES + 1)
    with zipfile.ZipFile(tmp_path / "dense.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.xml", bytes(40 * limits.MEGABYTE))
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "sparse.xlsx")
    for file in tmp_path.iterdir():
        assert "the limit" in only_finding(file).found


def test_archives_may_nest_only_so_deep(tmp_path):
    content = b"<a/>"
    for _ in range(5):
        content = pack({"inner": content})
    (tmp_path / "a.zip").write_bytes(content)
    assert "more archives than the limit" in only_finding(tmp_path / "a.zip").found


@pytest.mark.parametrize("file_format", ["xls", "xlsx", "docx", "xml"])
def test_stray_bytes_never_crash_the_checker(file_format):
    random, expectation = Random(file_format), Expectation(load_library())
    whole = generate(example_document("frsrm039"), file_format)

    def spoilt(content):
        content = bytearray(content)
        for _ in range(random.randint(1, 4)):
            content[random.randrange(len(content))] = random.choice(
                [0, 255, 49, random.randrange(256)]
            )
        return bytes(content)

    verdicts = set()
    for _ in range(120):
        if zipfile.is_zipfile(io.BytesIO(whole)) and random.random() < 0.8:
            parts = unpack(whole)
            name = random.choices(list(parts), [len(part) for part in parts.values()])[0]
            content = pack(parts | {name: spoilt(parts[name])})
        else:
            content = spoilt(whole)
        verdicts.add(check_file(f"a.{file_format}", content, expectation).verdict)
    assert "departs" in verdicts


def test_any_xml_is_held_to_a_users_schema(tmp_path):
    (tmp_path / "n.xsd").write_text(
        '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="int"/></schema>'
    )
    for text, status in (("1", 0), ("one", 1)):
        (tmp_path / "a.xml").write_text(f"<n>{text}</n>")
        assert orem("check", tmp_path / "a.xml", "--schema", tmp_path / "n.xsd").status == status
    assert orem("check", tmp_path / "a.xml", "--schema", tmp_path / "a.xml").status == 2


def test_the_tax_services_example_meets_its_own_schema_and_not_the_next(tmp_path):
    example = source_file("reference/fns/upd-5.02-example.xml")
    named = tmp_path / f"{etree.parse(example).getroot().get('ИдФайл')}.xml"
    named.write_bytes(example.read_bytes())
    for version, status in (("02_02", 0), ("03_05", 1)):
        schema = example.with_name(f"ON_NSCHFDOPPR_1_997_01_05_{version}.xsd")
        assert orem("check", named, "--schema", schema).status == status
        assert orem("check", example, "--schema", schema).status == 1  # Not its own name.
