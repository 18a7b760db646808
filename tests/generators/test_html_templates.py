import base64
import io
import re
import subprocess
import sys
from decimal import Decimal

import pypdf
import pytest
from lxml import html as lxml_html
from PIL import Image

from orem.app import template
from orem.forms.document import DocumentError
from orem.generators import generate
from orem.generators.html.draft import draft_template
from orem.generators.html.faults import logged_fault
from orem.generators.packages import pack, unpack
from orem.generators.templating import Sandbox, template_values
from orem.generators.typeface import BOLD_FONT
from orem.generators.word.docx import template_of
from support import CAPACITY_MONTH, document, need_pango, orem
from support.filled import example_document, lengthened, with_columns
from support.reading import pdf_pages, squeezed, word_rows
from support.specimens import specimens

NAME = "41_2017-12-01.html"
# WeasyPrint leaves its colour profile for the collector to close.
pytestmark = pytest.mark.filterwarnings("ignore:unclosed file.*sRGB:ResourceWarning")


@pytest.fixture
def registry():
    need_pango()
    return lengthened(example_document("frsrm038"), 1)


def painted(registry, source):
    return generate(
        registry, "pdf", {NAME: source if isinstance(source, bytes) else source.encode()}
    )


def data_address(media, content):
    return f"data:{media};base64,{base64.b64encode(content).decode()}"


def test_each_html_template_says_what_the_word_document_says(tmp_path):
    # A form of each build: groups, records of several lines, optional tables, a letter.
    for key in ("78_oldest_buyer", "29b_oldest_buyer", "act_oldest", "8.1a_oldest", "x3_oldest"):
        specimen = specimens()[key]
        source = draft_template(specimen.layout).decode()
        page = lxml_html.fromstring(Sandbox().from_string(source).render(template_values(specimen)))
        shown = [squeezed(each.text_content()) for each in page.xpath("//p | //th | //td")]
        (tmp_path / "twin.docx").write_bytes(generate(specimen, "docx"))
        in_word = [squeezed(text) for row in word_rows(tmp_path / "twin.docx") for text in row]
        assert set(filter(None, shown)) == set(filter(None, in_word)), key


def test_our_template_gives_a4_pages_with_numbers_and_a_repeated_header(registry):
    pdf = painted(lengthened(registry, 32), draft_template(registry.layout))
    first, second = pdf_pages(pdf)
    assert ("Страница 1 из 2" in first, "Страница 2 из 2" in second) == (True, True)
    assert all("Наименование Продавца" in page for page in (first, second))
    assert "Уполномоченное лицо АО «АТС»" in second
    box = pypdf.PdfReader(io.BytesIO(pdf)).pages[0].mediabox
    assert (round(box.width), round(box.height)) == (842, 595)


def test_a_bare_template_gives_repeatable_pdf_a_with_a_title_a_language_and_its_logo(registry):
    logo = io.BytesIO()
    Image.new("RGB", (3, 2), "red").save(logo, "png")
    source = f'\ufeff<img src="{data_address("image/png", logo.getvalue())}"> {{{{ period }}}}'
    pdf = painted(registry, source)
    reader = pypdf.PdfReader(io.BytesIO(pdf))
    assert pdf == painted(registry, source)
    assert reader.metadata.title.startswith("РЕЕСТР ОБЪЕМОВ И СТОИМОСТИ МОЩНОСТИ")
    assert reader.root_object["/Lang"] == "ru"
    assert b'pdfaid:part="2"' in reader.root_object["/Metadata"].get_data()
    (picture,) = reader.pages[0].images
    assert picture.image.getpixel((0, 0)) == (255, 0, 0)
    assert not picture.indirect_reference.get_object()["/Interpolate"].value


def test_a_templates_own_font_is_used_and_serves_no_other_template(registry):
    face = f"@font-face {{ font-family: Own; src: url({data_address('font/ttf', BOLD_FONT.read_bytes())}) }}"
    text = "<p style='font-family: Own'>Акт"
    page = pypdf.PdfReader(io.BytesIO(painted(registry, f"<style>{face}</style>{text}"))).pages[0]
    assert ["+Own" in font["/BaseFont"] for font in page["/Resources"]["/Font"].values()] == [True]
    with pytest.raises(DocumentError, match=r"this computer's font|unsupported by fonts"):
        painted(registry, text)


def test_text_stays_text_in_the_body_and_in_the_margin(registry):
    name = 'ООО "А&Б" <img src=x> {{ 1 }} \\41'
    source = """<style>p { string-set: seller content() }
        @page { @top-left { content: string(seller) } }</style>
        <p>{{ tables.rows.rows[0].seller_name }}"""
    (page,) = pdf_pages(painted(with_columns(registry, seller_name=[name]), source))
    assert page.count(name) == 2


@pytest.mark.parametrize(
    ("piece", "said"),
    [
        ("{{ nothing }}", "'nothing' is undefined"),
        ("{{ tables.rows.rows[0].kost }}", "there is no field 'kost'"),
        ("{% if %}", "Expected an expression"),
        ("{{ period | shout }}", "No filter named 'shout'"),
        ("{{ 1 // 0 }}", "by zero"),
        ("{{ period.__class__ }}", "unsafe"),
        ("{% include 'top.html' ignore missing %}", "includes 'top.html'"),
        ("<style>p::after { content: '{{ period }}' }</style>", "cannot stand in <style>"),
        ("<style>p { colour: red }</style>", "colour"),
        ("<style>p:nothing { color: red }</style>", "selector"),
        ("<p style='color:redd'>a", "redd"),
        ("<script>a = 1</script>", "scripts are not run"),
        ("<img src='логотип 1.png'>", '"логотип 1.png", outside itself'),
        ("<link rel=stylesheet href=look.css>", '"look.css", outside itself'),
        ("<iframe src='page.html'></iframe>", '"page.html", outside itself'),
        ("<svg><use xlink:href='logo.svg#a'/></svg>", '"logo.svg#a", outside itself'),
        ("<style>@import 'look.css';</style>", '"look.css", outside itself'),
        ("<p style='background: url(фон.png)'>a", '"фон.png", outside itself'),
        (
            "<style>@font-face { font-family: A; src: url(a.ttf) }</style>",
            '"a.ttf", outside itself',
        ),
        ("<img src='data:image/png;base64,AAAA'>", "Failed to load image"),
        ("<style>@color-profile --a { src: url(a.icc) }</style>", '"a.icc", outside itself'),
        ("<p style='color: device-cmyk(0 1 1 0)'>a", "give it in RGB"),
        ("{{ tables.rows.total }}", "name one field"),
        ("{{ period.upper }}", "name one field"),
        ("{% if tables.rows.total.cost | float > 0 %}a{% endif %}", "filter float cannot read"),
        ("{{ tables.rows.total.cost | int }}", "filter int cannot read"),
        ("<!-- a note", "'<!--' is not closed; add '-->'"),
        ("<TITLE>Акт", "'<TITLE>' is not closed"),
        ("<style>p { margin: 0 }", "add '</style>'"),
        ("<style>p { margin: 0\ntd { margin: 0 }</style>", "'{' is not closed"),
        ("<style>/* a note\ntd { margin: 0 }</style>", "'/*' is not closed"),
    ],
)
def test_a_fault_is_told_with_its_file_and_line(registry, piece, said):
    with pytest.raises(DocumentError, match=f"{NAME} is broken at line 3: .*{re.escape(said)}"):
        painted(registry, f"<p>Акт\r\n{{# a note #}}\r\n{piece}\r\n<p>{{{{ period }}}}")


def test_what_only_looks_like_a_slip_is_printed(registry):
    source = """{# <!-- #}<!-- <title> --><style>/* { */ p::after { content: "{" }</style>
        <p>{{ tables.rows.rows[0].n | int + 1 }} {{ period | int(7) }} {{ period.upper() }}"""
    assert pdf_pages(painted(registry, source)) == ["2 7 ИЮЛЬ 2018 Г.{"]


def test_a_name_pasted_from_word_prints_as_it_does_with_no_template(registry):
    pasted = with_columns(registry, seller_name=["ТГК\u20111 \u2161"])
    assert pdf_pages(painted(pasted, "{{ tables.rows.rows[0].seller_name }}")) == ["ТГК-1 II"]


def test_a_logo_in_cmyk_is_refused_since_it_would_break_pdf_a(registry):
    logo = io.BytesIO()
    Image.new("CMYK", (3, 2)).save(logo, "jpeg")
    with pytest.raises(DocumentError, match="give it in RGB"):
        painted(registry, f'<img src="{data_address("image/jpeg", logo.getvalue())}">Акт')


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("<style>@page { @top-left { content: counter(page) } }</style>", "pages with no text"),
        ("Акт<p style='position: absolute; top: -50mm'>Итого", "'Итого' runs off the top"),
        (
            "<table style='table-layout: fixed; width: 20mm'><td>1&nbsp;234&nbsp;567,89<td>0,00",
            "567,89' does not fit its cell on page 1",
        ),
    ],
)
def test_text_that_would_be_lost_or_overprinted_is_refused(registry, source, said):
    with pytest.raises(DocumentError, match=said):
        painted(registry, source)


def test_a_letter_in_a_wrong_font_is_not_blamed_on_the_first_line_that_has_it(registry):
    with pytest.raises(DocumentError, match=f"{NAME} is broken: "):
        painted(registry, "<p>Акт\n<p style='font-family: monospace'>к")


def test_weasyprints_usual_complaints_have_their_russian():
    fault = logged_fault("Ignored `font-size:10,5pt` at 2:5, invalid value.")
    assert fault.args[0].russian.endswith("в «font-size:10,5pt» неверное значение")


def test_a_word_template_does_not_print_a_whole_row_either():
    registry = example_document("frsrm038")
    parts = unpack(template_of(registry.layout))
    body = parts["word/document.xml"].replace(b"</w:t>", b"{{ tables.rows.total }}</w:t>", 1)
    with pytest.raises(DocumentError, match="name one field"):
        generate(registry, "docx", {registry.layout.key: pack(parts | {"word/document.xml": body})})


def test_a_file_that_exists_is_not_loaded_even_from_inside_a_picture(registry, tmp_path):
    Image.new("RGB", (1, 1)).save(tmp_path / "logo.png")
    address = (tmp_path / "logo.png").as_uri()
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><image href="{address}"/></svg>'
    for source in (
        f"<p style='background: url({address})'>a",
        f"<img src='{data_address('image/svg+xml', svg.encode())}'>",
    ):
        with pytest.raises(DocumentError, match=r'refers to "file:.*outside itself'):
            painted(registry, source)


def test_what_would_be_garbled_or_lost_is_refused(registry):
    ours = draft_template(registry.layout)
    with pytest.raises(DocumentError, match="at line 2: save it in the encoding UTF-8"):
        painted(registry, ours.decode().encode("cp1251"))
    with pytest.raises(DocumentError, match="runs off the side of page 1"):
        painted(with_columns(registry, cost=[Decimal(10) ** 150]), ours)
    with pytest.raises(DocumentError, match="株"):
        painted(with_columns(registry, seller_name=["株"]), ours)
    with pytest.raises(DocumentError, match="pages with no text"):
        painted(registry, "")
    with pytest.raises(DocumentError, match="cells are too many"):
        painted(registry, "{% for _ in range(99999) %}<td>{% endfor %}")


def test_a_restyled_template_serves_its_form_alone_in_run_and_print(tmp_path, out):
    need_pango()
    ours, period = tmp_path / "ours", ("--period", "2018-07")
    assert orem("template", "76", *period, "--format", "html,docx", "--out", ours).status == 0
    file = ours / "76_2017-12-01.html"
    file.write_text(file.read_text("utf-8").replace("<body>", "<body>Для {{ recipient }}"), "utf-8")
    (ours / "notes.html").write_text("<p>Notes", "utf-8")

    options = ("--templates", ours, "--jobs", "1")
    assert (
        orem("run", CAPACITY_MONTH / "input", "--out", out, "--also", "pdf", *options).status == 0
    )
    (restyled,) = (pdf for pdf in out.rglob("*.pdf") if "WeasyPrint" in _producer(pdf))
    assert restyled == document(out, form="76").with_suffix(".pdf")
    assert "Для FSKEES00" in pdf_pages(restyled)[0]
    assert orem("print", out, "--form", "76", "--out", tmp_path / "paper", *options).status == 0
    assert (tmp_path / "paper" / restyled.name).read_bytes() == restyled.read_bytes()


def _producer(pdf):
    metadata = pypdf.PdfReader(pdf).metadata
    return (metadata and metadata.producer) or ""


def test_template_writes_word_alone_unless_asked(tmp_path):
    assert [file.name for file in template("76", tmp_path, period="2018-07")] == [
        "76_2017-12-01.docx"
    ]
    status, _, err = orem("template", "76", "--format", "pdf", "--out", tmp_path)
    assert (status, "html (for PDF)" in err) == (2, True)


@pytest.mark.parametrize("name", ["76.html", "76_2017-12-01.htm", "76_2017-12-01 (2).html"])
def test_a_misnamed_template_is_refused(tmp_path, out, name):
    (tmp_path / name).write_text("{{ period }}", "utf-8")
    status, _, err = orem("run", CAPACITY_MONTH / "input", "--out", out, "--templates", tmp_path)
    assert (status, f"{name} is no form's template" in err) == (2, True)


def test_without_pango_a_template_is_told_what_to_install(issued, tmp_path):
    script = (
        "import sys, cffi\n"
        "def missing(*_): raise OSError('cannot load library')\n"
        "cffi.FFI.dlopen = missing\n"
        "from orem.app.cli import main\n"
        "sys.exit(main(sys.argv[1:]))"
    )
    template("76", tmp_path, period="2018-07", formats=["html"])
    options = ["--form", "76", "--out", tmp_path / "paper", "--templates", tmp_path, "--jobs", "1"]
    command = [sys.executable, "-c", script, "print", issued, *options]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert (done.returncode, done.stdout) == (2, "")
    assert "pacman -S" in done.stderr
    assert "apt install libpango" in done.stderr
