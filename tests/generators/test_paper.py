import subprocess
import sys
from dataclasses import replace

import docx
import pytest
from docxtpl import DocxTemplate
from lxml import etree

from orem.app import run
from orem.forms.library import TEMPLATES
from orem.generators import templating
from orem.generators.word import docx as word
from support import document, documents, orem, resaved, snapshot
from support.pdf_marks import pages_of_marks
from support.reading import grid, squeezed, texts, word_rows
from support.specimens import specimens

AWKWARD = 'ООО "А&Б" <нет> {{ x }}'


def text_of(file):
    if file.suffix == ".pdf":
        pages = pages_of_marks(file.read_bytes())
        return squeezed(" ".join(mark.text for _, _, marks in pages for mark in marks))
    if file.suffix == ".xml":
        return " ".join(value for node in etree.parse(file).iter() for value in node.values())
    return " ".join(texts(word_rows(file) if file.suffix == ".docx" else grid(file)))


@pytest.mark.parametrize("period", ["2018-11", "2026-02"])
def test_awkward_text_reads_back_from_every_format_and_from_no_one_elses(ncz, out, period):
    ncz.set_period(period)
    ncz.set("participants", 10, name=AWKWARD, address="{_{ {% if %} _x0041_")
    run(ncz, out, also=["pdf", "docx", "xlsx", "upd"])
    for entry in documents(out):
        sells_to_it = entry["recipient"] == "VOSTOKEZ" and entry["variant"] == "seller"
        lists_it = entry["form"] in ("38.14", "38.15") and "far_east" in entry["path"]
        for file in (entry, *entry["copies"]):
            shown = AWKWARD in text_of(out / file["path"])
            assert shown is (sells_to_it or lists_it or entry["recipient"] == "PORTSBYT"), file
    view = document(out, form="upd", recipient="PORTSBYT").with_suffix(".docx")
    assert "{_{ {% if %} _x0041_" in text_of(view)


def test_every_form_of_capacity_has_paper_copies_with_its_figures(issued, tmp_path):
    outcome = orem(
        "print",
        issued,
        "--out",
        tmp_path,
        "--recipient",
        "CFR,FSKEES00,BEREGGEN",
        "--format",
        "pdf,docx",
    )
    assert outcome.status == 0
    entries = [
        e for e in documents(issued, format="xls") if e["recipient"] in "CFR FSKEES00 BEREGGEN"
    ]
    assert len({entry["form"] for entry in entries}) == 13
    for entry in entries:
        sheet = grid(issued / entry["path"])
        for suffix in (".pdf", ".docx"):
            text = text_of((tmp_path / entry["path"].split("/")[1]).with_suffix(suffix))
            assert f"{sheet[-1][-1]:,.2f}".replace(",", " ").replace(".", ",") in text.replace(
                "\xa0", " "
            )
            assert all(word in text for cell in texts(sheet) for word in cell.split())
            assert "Уполномоченное лицо АО «АТС»" in text


def test_paper_has_the_same_bytes_in_another_process(ncz, tmp_path):
    run(ncz, tmp_path / "here", also=["pdf", "docx"])
    command = [
        sys.executable,
        "-m",
        "orem.app",
        "run",
        ncz,
        "--out",
        tmp_path / "there",
        "--also",
        "docx,pdf",
    ]
    subprocess.run(command, check=True, capture_output=True)
    assert snapshot(tmp_path / "here") == snapshot(tmp_path / "there")


def test_the_packaged_templates_are_ordinary_docxtpl_templates():
    for file in TEMPLATES.glob("29*.docx"):
        assert {"recipient_name", "tables"} <= DocxTemplate(
            file
        ).get_undeclared_template_variables()


def test_our_templates_give_the_same_when_a_user_supplies_them(monkeypatch):
    for specimen in specimens().values():
        fields = {k: AWKWARD if type(v) is str else v for k, v in specimen.fields.items()}
        awkward = replace(specimen, fields=fields)
        as_users = {specimen.layout.key: word.template_of(specimen.layout)}
        expected = word.generate(awkward, as_users)
        with monkeypatch.context() as patch:
            patch.setattr(templating, "_ROWS_AT_ONCE", 3)
            assert word.generate(awkward) == expected, specimen.layout.key


def test_a_clerk_restyles_a_template(ncz, out, tmp_path):
    ncz.set_period("2018-11")
    assert orem("template", "29б", "--period", "2018-11", "--out", tmp_path / "ours").status == 0
    file = tmp_path / "ours" / "29b_oldest_buyer.docx"
    template = docx.Document(file)
    template.styles["FormTitle"].font.name = "Times New Roman"
    template.sections[0].header.paragraphs[0].text = "Экземпляр {{ recipient }}"
    template.save(file)
    resaved([file], "docx", tmp_path / "saved")

    run(ncz, tmp_path / "plain")
    run(ncz, out, templates=tmp_path / "saved")
    plain, restyled = (
        document(f, code="FACT_NCZCFR", recipient="PORTSBYT") for f in (tmp_path / "plain", out)
    )
    assert word_rows(restyled) == word_rows(plain)
    assert docx.Document(restyled).sections[0].header.paragraphs[0].text == "Экземпляр PORTSBYT"
    assert docx.Document(restyled).styles["FormTitle"].font.name == "Times New Roman"


@pytest.mark.parametrize(
    "tag", ["{{ nothing }}", "{% include 'other.txt' %}", "{{ recipient.__class__ }}", "{% if %}"]
)
def test_a_broken_template_stops_the_run(ncz, out, tmp_path, tag):
    ncz.set_period("2018-11")
    template = docx.Document(TEMPLATES / "29b_oldest_buyer.docx")
    template.add_paragraph(tag)
    template.save(tmp_path / "29b_oldest_buyer.docx")
    status, _, err = orem("run", ncz, "--out", out, "--templates", tmp_path)
    assert (status, "29b_oldest_buyer.docx is broken" in err, out.exists()) == (2, True, False)


def test_print_picks_a_form_and_refuses_what_was_not_issued(issued, tmp_path):
    orem("print", issued, "--out", tmp_path, "--form", "76")
    assert [file.name for file in tmp_path.iterdir()] == ["20180701_FSKEES00_eur_frsrm031.pdf"]
    assert orem("print", issued, "--out", tmp_path, "--recipient", "NOBODY").status == 2
