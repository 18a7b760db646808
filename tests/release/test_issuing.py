"""The release's folders in the commands that write documents."""

from decimal import Decimal

import pytest
from lxml import etree

from support import documents
from support.reading import pdf_pages
from support.released import FIXTURES, csv_rows, cut_to, first_version, succeeds
from support.transcripts import docx_lines, xls_lines, xml_lines

# The forms that the release got wrong, and that read otherwise when they are made anew.
CORRECTED = {
    "76": "its columns (+) and (-) were the wrong way round",
    "8.1a": "it goes from the system operator to ATS, not from ATS to the participant",
    "lr-8.4": "the extra obligations under КОМ were miscalculated",
    "upd": "its line 5а had another name than its own, and it named no payments",
    "act": "it had no debit and credit of each side, and no turnovers",
}
READERS = {"xls": xls_lines, "docx": docx_lines, "xml": xml_lines, "pdf": pdf_pages}


def by_first_version(entries):
    return {first_version(entry["path"]): entry for entry in entries}


def assert_reads_as_released(released, folder, entries):
    """Compared as text, since other builds of zlib, and the release's PDF, have other bytes."""
    now = by_first_version(documents(folder))
    assert entries
    for path, entry in by_first_version(entries).items():
        if entry["form"] in CORRECTED:
            assert documents(folder, form=entry["form"])
            continue
        assert path in now
        if now[path]["sha256"] != entry["sha256"]:
            read, content = READERS[entry["format"]], (folder / now[path]["path"]).read_bytes()
            before = list(read(released.files[entry["path"]]))
            if entry["form"] in ("74", "75"):  # Their titles lacked a word of п. 13.1.7.
                before = [
                    line.replace("объемов, пост", "объемов мощности, пост") for line in before
                ]
            assert list(read(content)) == before, path


@pytest.mark.parametrize("name", FIXTURES)
def test_render_writes_the_same_documents_from_the_same_figures(released, out):
    succeeds("render", released.out / "results", "--out", out, *released.options)
    rendered = [entry for entry in released.documents if entry["form"]]
    if released.name == "two-stages":
        rendered = [entry for entry in rendered if entry["stage"] == "final"]
    assert_reads_as_released(released, out, rendered)
    for file in (released.out / "results").glob("*.csv"):
        if not file.name.startswith(("input_", "assumptions")):
            expected = csv_rows(file)
            assert cut_to(expected, csv_rows(out / "results" / file.name)) == expected, file.name


@pytest.mark.parametrize("name", FIXTURES)
def test_a_run_into_the_folder_keeps_all_that_was_signed(released):
    succeeds("run", released.input, "--out", released.out, *released.options)
    released.assert_signed_documents_stand()
    assert_reads_as_released(released, released.out, released.documents)
    if released.new_documents():
        succeeds("check", released.out)


@pytest.mark.parametrize("name", ["advance"])
def test_finals_join_the_signed_advances(released):
    advances = csv_rows(released.out / "results" / "advances.csv")
    succeeds("run", released.folder / "final-input", "--out", released.out, "--stage", "final")
    released.assert_signed_documents_stand()
    assert {entry["stage"] for entry in released.new_documents()} == {"final"}
    succeeds("check", released.out)

    def total(rows):
        return sum(Decimal(row["total"]) for row in rows if row["contract"])

    finals = csv_rows(released.out / "results" / "finals.csv")
    top_ups = csv_rows(released.out / "results" / "settlements.csv")
    assert total(advances) + total(top_ups) == total(finals) > 0


@pytest.mark.parametrize("name", FIXTURES)
def test_enclose_adds_a_file_and_keeps_every_entry(released, tmp_path):
    (scan := tmp_path / "договор.pdf").write_bytes(b"%PDF-1.4\n%%EOF\n")
    row = ("--code", "ASUD_CFR_KOM_NGO", "--period", "2018-07")
    succeeds("enclose", scan, "--into", released.out, *row)
    (added,) = released.new_documents()
    assert (released.out / added["path"]).read_bytes() == scan.read_bytes()
    kept = [entry for entry in documents(released.out) if entry != added]
    assert cut_to(released.documents, kept) == released.documents
    released.assert_signed_documents_stand()


@pytest.mark.parametrize("name", ["ncz"])
def test_a_signed_upd_counts_as_the_original(released):
    def invoices(entries):
        files = (released.out / entry["path"] for entry in entries if entry["form"] == "upd")
        return {
            each.get("НомерДок"): each for f in files for each in etree.parse(f).iter("СвСчФакт")
        }

    originals = invoices(released.documents)
    succeeds("run", released.input, "--out", released.out, *released.options)
    now = invoices(documents(released.out))
    corrections = {number: each.find("ИспрДок") for number, each in now.items()}
    assert originals
    assert {n: c.get("НомИспр") for n, c in corrections.items() if c is not None} == dict.fromkeys(
        originals, "1"
    )
