import json
import shutil
import zipfile
from datetime import date

import pytest
import xlrd

from orem.app import run, sample
from orem.checks.readers.grids import spreadsheet_grid
from support import CAPACITY_MONTH, NCZ_MONTH, document, documents, orem, resaved
from support.copies import SheetCopy


def findings(*arguments):
    status, out, _ = orem("check", *arguments, "--json")
    files = json.loads(out)["files"]
    return status, {
        (f["path"].rpartition("/")[2], x["rule"], x["cell"]) for f in files for x in f["findings"]
    }


@pytest.fixture
def received(issued, tmp_path):
    """The example month's documents under names that tell nothing, with no manifest."""
    folder = tmp_path / "received"
    folder.mkdir()
    for number, entry in enumerate(documents(issued)):
        shutil.copy(issued / entry["path"], folder / f"{number}.{entry['format']}")
    return folder


def twin(received, original):
    return next(file for file in received.iterdir() if file.read_bytes() == original.read_bytes())


def test_all_that_a_run_writes_passes(issued, issued_old, received, out):
    run(NCZ_MONTH / "input", out, also=["docx", "xlsx", "upd"])
    for folder in (issued, issued_old, received, out):
        assert findings(folder) == (0, set())


@pytest.mark.slow
def test_it_passes_after_libreoffice_has_saved_it(issued, tmp_path):
    sample(tmp_path / "ncz", kind="ncz", period="2018-10", participants=5)
    run(tmp_path / "ncz", tmp_path / "word")
    run(NCZ_MONTH / "input", tmp_path / "excel")
    entries = [
        (f, e) for f in (issued, tmp_path / "word", tmp_path / "excel") for e in documents(f)
    ]
    one_each = {(e["form"], e["variant"], e["format"]): folder / e["path"] for folder, e in entries}
    for source, target in (("xls", "xls"), ("xls", "xlsx"), ("docx", "docx")):
        files = [file for key, file in one_each.items() if key[2] == source]
        status, found = findings(*resaved(files, target, tmp_path / f"as_{target}"))
        assert (status, {rule for _, rule, _ in found}) == (
            0,
            {"form.copy"} if target == "xlsx" else set(),
        )


def test_a_notice_that_is_right_by_itself_may_disagree_with_the_others(issued, received):
    file = twin(received, document(issued, code="frsrm025", recipient="RUDAPROM"))
    copy = SheetCopy(file.read_bytes(), "xls")
    row = len(copy.rows) - 1
    copy.put(row, 4, date(2015, 5, 5))
    file.write_bytes(copy.saved())
    assert findings(file) == (0, set())
    assert findings(received) == (1, {(file.name, "set.disagreement", f"E{row + 1}")})


def test_a_registry_is_held_to_its_xml_twin(issued, tmp_path):
    xml = document(issued, form="41", format="xml").read_bytes()
    (tmp_path / "twin.xml").write_bytes(
        xml.replace(b'contract-date="2016', b'contract-date="2015', 1)
    )
    status, found = findings(tmp_path / "twin.xml", document(issued, form="41", format="xls"))
    assert (status, [rule for _, rule, _ in found]) == (1, ["set.disagreement"] * 2)


def test_a_notice_is_held_to_the_registry_for_cfr(issued, tmp_path):
    xml = document(issued, form="41", format="xml").read_bytes()
    (tmp_path / "41.xml").write_bytes(xml.replace(b'contract-date="2016', b'contract-date="2015'))
    notice = document(issued, code="frsrm025", recipient="RUDAPROM")
    status, found = findings(tmp_path / "41.xml", notice)
    assert (status, {rule for _, rule, _ in found}) == (1, {"set.disagreement"})


def test_a_contract_left_out_of_a_notice(issued, received):
    file = twin(received, document(issued, code="frsrm025", recipient="RUDAPROM"))
    copy = SheetCopy(file.read_bytes(), "xls")
    copy.rows.pop()
    file.write_bytes(copy.saved())
    assert findings(received) == (1, {(file.name, "set.omission", None)})


def test_files_are_held_to_the_manifest(out):
    run(CAPACITY_MONTH / "input", out)
    gone, changed = document(out, form="76"), document(out, form="73", format="xml")
    gone.rename(out / "moved.xls")
    changed.write_bytes(changed.read_bytes() + b"\n")
    (out / "results" / "sales.csv").write_text("zone\n")
    assert findings(out)[1] == {
        (gone.name, "manifest.missing", None),
        ("moved.xls", "manifest.unlisted", None),
        (changed.name, "manifest.changed", None),
        ("sales.csv", "manifest.changed", None),
    }


def test_a_zip_is_read_in_memory_whatever_its_members_are_called(issued, tmp_path):
    with zipfile.ZipFile(tmp_path / "reports.zip", "w") as archive:
        archive.writestr("../../escape.xls", document(issued, form="76").read_bytes())
        archive.writestr("/отчет.xml", document(issued, form="73", format="xml").read_bytes())
    status, out, _ = orem("check", tmp_path / "reports.zip")
    assert (status, "form 76" in out, "отчет.xml: form 73" in out) == (0, True, True)
    assert [file.name for file in tmp_path.iterdir()] == ["reports.zip"]


def test_the_user_may_say_which_form_and_period_are_due(issued):
    file = document(issued, form="76")
    assert findings(file, "--form", "76", "--period", "июль 2018") == (0, set())
    found = findings(file, "--form", "41", "--period", "2018-08")[1]
    assert {rule for _, rule, _ in found} == {"form.other", "layout.period"}
    assert orem("check", file, "--form", "999").status == 2


def test_a_format_that_the_catalogue_does_not_prescribe(issued, tmp_path):
    orem("print", issued, "--form", "76", "--format", "docx", "--out", tmp_path)
    assert {rule for _, rule, _ in findings(tmp_path)[1]} == {"form.format"}


def test_the_page_shows_a_findings_text_as_text(issued, tmp_path):
    copy = SheetCopy(document(issued, form="76").read_bytes(), "xls")
    copy.rows[-2][-1] = "<script>alert(1)</script>"
    (tmp_path / "a.xls").write_bytes(copy.saved())
    assert orem("check", tmp_path / "a.xls", "--html", tmp_path / "report.html").status == 1
    page = (tmp_path / "report.html").read_text("utf-8")
    assert ("&lt;script&gt;alert(1)" in page, "<script" in page) == (True, False)


def test_the_fast_reader_sees_what_xlrd_sees(issued):
    for entry in documents(issued, format="xls"):
        content = (issued / entry["path"]).read_bytes()
        sheet = xlrd.open_workbook(file_contents=content).sheet_by_index(0)
        slow = [
            [
                xlrd.xldate_as_datetime(c.value, 0).date()
                if c.ctype == xlrd.XL_CELL_DATE
                else c.value
                for c in row
            ]
            for row in sheet.get_rows()
        ]
        assert spreadsheet_grid(content).rows == slow
