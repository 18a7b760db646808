import io
import pickle
import re
import subprocess
import sys
import unicodedata
from dataclasses import replace
from decimal import Decimal
from importlib import import_module

import pypdf
import pytest
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont
from lxml import etree
from PIL import ImageCms

from orem.forms.display import display
from orem.forms.document import DocumentError
from orem.forms.figures import compacted
from orem.forms.filling import fill
from orem.forms.layout import Table
from orem.generators import generate
from orem.generators.typeface import BOLD_FONT, REGULAR_FONT, char_widths
from support.filled import example_document, lengthened, with_columns
from support.pdf_marks import characters, collisions, fonts_of, pages_of_marks
from support.reading import pdf_pages
from support.specimens import longest_order, sample_orders

MARGIN = 28  # 10 mm, in points.
RARE = "Әсел Müller ≈ €5"


def registry(**columns):
    count = len(next(iter(columns.values())))
    return with_columns(lengthened(example_document("frsrm038"), count), **columns)


def specimen(key, most_rows=8):
    order, market = longest_order(key)
    return fill(order._replace(rows=order.rows.only(order.rows.indexes[:most_rows])), market)


def printed_lines(document):
    """The lines of the document's PDF, once none is found to overlap or to leave its page."""
    lines = []
    for width, height, marks in pages_of_marks(generate(document, "pdf")):
        assert collisions(marks) == [], document.layout.key
        for mark in marks:
            assert MARGIN < mark.left <= mark.right < width - MARGIN, (document.layout.key, mark)
            assert MARGIN / 2 < mark.bottom <= mark.top < height - MARGIN, document.layout.key
        lines += [mark.text for mark in marks if mark.text]
    return lines


def wordings(document):
    """Every text and cell, in the order of reading."""
    for block in document.paper_blocks:
        if not isinstance(block, Table):
            yield document.text(block.template)
            continue
        yield from (cell.text for row in block.header for cell in row)
        for run in document.runs(block):
            for row in run.rows:
                yield from map(display, row, (cell.kind for cell in run.line))


def test_every_form_shows_all_its_cells_in_order_and_nothing_overlaps():
    for key in sample_orders():
        document = specimen(key)
        text, place = "".join(printed_lines(document)).replace(" ", ""), 0
        for wording in wordings(document):
            wanted = wording.replace(" ", "")
            assert wanted in text[place:], (key, wording)
            place = text.index(wanted, place) + len(wanted)


def test_a_long_pdf_has_every_row_and_the_header_and_number_on_each_page():
    contracts = [f"K-{n}" for n in range(70)]
    document = registry(contract=contracts, seller_name=["АО «Свет» " * (n % 9) for n in range(70)])
    content = generate(document, "pdf")
    pages = pdf_pages(content)
    assert len(pages) > 2
    assert re.findall(r"\bK-\d+\b", " ".join(pages)) == contracts
    for number, page in enumerate(pages, start=1):
        assert "Цена, руб./МВт" in page
        assert page.endswith(f"Страница {number} из {len(pages)}")
    assert printed_lines(document).count("Цена, руб./МВт") == len(pages)
    last = pypdf.PdfReader(io.BytesIO(content)).pages[-1]
    assert [round(side) for side in last.mediabox[2:]] == [842, 595]


def test_a_signature_never_stands_alone_on_a_page():
    for count in range(20, 34):
        *_, (_, _, marks) = pages_of_marks(generate(registry(contract=["K-1"] * count), "pdf"))
        assert "K-1" in [mark.text for mark in marks]


def test_a_upd_takes_one_page():
    (page,) = pdf_pages(generate(specimen("upd_oldest"), "pdf"))
    assert "права принял" in page


@pytest.mark.parametrize("pack", [compacted, list])
def test_figures_keep_their_signs_gaps_and_right_edge(pack):
    amounts = [Decimal("1234567.05"), None, Decimal("-0.07"), Decimal("-1000.00"), Decimal("0.10")]
    ((_, _, marks),) = pages_of_marks(generate(registry(cost=pack(amounts)), "pdf"))
    edge = next(mark.right for mark in marks if mark.text == "1\xa0234\xa0567,05")
    column = [mark.text for mark in marks if mark.text and abs(mark.right - edge) < 0.05]
    assert column[:4] == ["1\xa0234\xa0567,05", "-0,07", "-1\xa0000,00", "0,10"]


@pytest.mark.parametrize("name", ["ООО (А", "Б) Tj (", "В\\", "\\(\\101 %s %", "/B9 9 Tf", RARE])
@pytest.mark.parametrize("neighbour", ["АО «Свет»", "АО «Свет» " * 20], ids=["short", "wrapping"])
def test_a_users_text_stays_text(name, neighbour):
    (page,) = pdf_pages(generate(registry(seller_name=[name, neighbour]), "pdf"))
    assert f" {name} " in page


def test_every_character_of_the_font_prints():
    chars = [
        char
        for char in char_widths(False)
        if unicodedata.category(char) != "Cf" and unicodedata.is_normalized("NFC", char)
    ]
    names = ["|".join(chars[start : start + 12]) for start in range(0, len(chars), 12)]
    text = "".join(printed_lines(registry(seller_name=names))).replace(" ", "")
    assert len(chars) > 2200
    assert [name for name in names if name.replace(" ", "") not in text] == []


def test_a_soft_hyphen_is_unseen_and_a_loose_breve_joins_its_letter():
    document = registry(seller_name=["\u200eЭнерго\xadсбыт И\u0306ошкар-Ола"])
    assert "Энергосбыт Йошкар-Ола" in printed_lines(document)


@pytest.mark.parametrize("neighbour", ["АО «Свет»", "АО «Свет» " * 20], ids=["short", "wrapping"])
def test_a_name_pasted_from_word_prints_though_the_font_lacks_its_characters(neighbour):
    document = registry(seller_name=["\ufeffТГК\u20111 (блок\u2060 \u2161)", neighbour])
    assert "ТГК-1 (блок II)" in printed_lines(document)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"seller_name": ["АО", "电力 17"]}, "no glyph for '电'.* in '电力 17'"),
        ({"seller_name": ["А\nБ"]}, r"U\+000A"),
        ({"cost": [Decimal(10) ** 199]}, "clipped"),
        ({"seller_name": ["очень длинно " * 900]}, "taller than an A4 page"),
    ],
)
def test_what_cannot_be_printed_is_an_error(columns, message):
    with pytest.raises(DocumentError, match=message):
        generate(registry(**columns), "pdf")


def test_a_file_describes_itself_as_pdf_a():
    act = specimen("upd_oldest")
    act = replace(act, fields=dict(act.fields) | {"invoice_number": "<1> & (2"})
    content = generate(act, "pdf")
    reader = pypdf.PdfReader(io.BytesIO(content), strict=True)
    root = reader.root_object
    assert re.match(rb"%PDF-1\.7\n%[\x80-\xff]{4}", content)
    assert (root["/Lang"], len(reader.trailer["/ID"])) == ("ru-RU", 2)

    xmp = etree.fromstring(root["/Metadata"].get_data())
    assert (xmp.findtext(".//{*}part"), xmp.findtext(".//{*}conformance")) == ("2", "U")
    assert reader.metadata.title.startswith("Универсальный передаточный документ № <1> & (2 от")
    assert dict(reader.metadata) == {
        "/Title": xmp.findtext(".//{*}title//{*}li"),
        "/Producer": xmp.findtext(".//{*}Producer"),
    }

    (intent,) = root["/OutputIntents"]
    stream = intent["/DestOutputProfile"]
    profile = ImageCms.ImageCmsProfile(io.BytesIO(stream.get_data())).profile
    assert (intent["/S"], stream["/N"]) == ("/GTS_PDFA1", 1)
    assert (profile.xcolor_space, profile.device_class) == ("GRAY", "mntr")


def outline(glyphs, name):
    glyphs[name].draw(pen := DecomposingRecordingPen(glyphs))
    return pen.value


def test_each_code_has_the_outline_and_the_width_of_its_character():
    page = pypdf.PdfReader(io.BytesIO(generate(registry(seller_name=[RARE]), "pdf"))).pages[0]
    fonts = fonts_of(page).values()
    assert len({font["/BaseFont"] for font in fonts}) == len(fonts) > 2
    wholes = {
        "LiberationSans": TTFont(io.BytesIO(REGULAR_FONT.read_bytes())),
        "LiberationSans-Bold": TTFont(io.BytesIO(BOLD_FONT.read_bytes())),
    }
    for font in fonts:
        whole = wholes[font["/BaseFont"].partition("+")[2]]
        embedded = TTFont(io.BytesIO(font["/FontDescriptor"]["/FontFile2"].get_data()))
        theirs, ours = whole.getGlyphSet(), embedded.getGlyphSet()
        for code, char in characters(font["/ToUnicode"].get_data()).items():
            name = embedded["cmap"].getcmap(3, 0).cmap[0xF000 + code]
            assert outline(ours, name) == outline(theirs, whole.getBestCmap()[ord(char)]), char
            assert abs(font["/Widths"][code - font["/FirstChar"]] - ours[name].width / 2.048) < 1


def test_bytes_depend_on_no_earlier_document_and_no_system_library():
    generate(registry(seller_name=["Ωμέγα Żółć"]), "pdf")
    document = registry(seller_name=[RARE, "АО «Свет»"])
    script = (
        "import pickle, sys\n"
        "sys.modules['weasyprint'] = sys.modules['cffi'] = None\n"
        "from orem.generators import generate\n"
        "sys.stdout.buffer.write(generate(pickle.load(sys.stdin.buffer), 'pdf'))"
    )
    command = [sys.executable, "-c", script]
    done = subprocess.run(command, input=pickle.dumps(document), capture_output=True, check=True)
    assert done.stdout == generate(document, "pdf")


def test_the_releases_pages_of_html_are_still_made():
    (body,) = import_module("orem.generators.pdf_pages").paginate(registry(contract=["K&1"])).bodies
    assert "K&amp;1" in body
