"""Files as other programs save them: read as they are meant, or refused with a place."""

import io
import struct
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
import xlwt

from orem.calc.errors import InputError
from orem.inputs.files import limits
from orem.inputs.files.encodings import decode
from orem.inputs.files.limits import UnreadableError
from orem.inputs.files.sheet import BrokenCell, Merge
from orem.inputs.files.workbooks import is_workbook, read_workbook
from orem.inputs.report import Report
from orem.inputs.settings import SETTINGS
from orem.inputs.source import Source, read_lone_table, read_table_file

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STRICT = {
    MAIN: "http://purl.oclc.org/ooxml/spreadsheetml/main",
    LINKS: "http://purl.oclc.org/ooxml/officeDocument/relationships",
}


def xlsx(rows, options="", strings="sharedStrings.xml", replacing=None):
    def links(**targets):
        return "<Relationships>{}</Relationships>".format(
            "".join(
                f'<Relationship Id="{kind}" Type="{LINKS}/{kind}" Target="{target}"/>'
                for kind, target in targets.items()
            )
        )

    parts = {
        "_rels/.rels": links(officeDocument="xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": links(
            worksheet="/xl/one.xml", styles="styles.xml", sharedStrings="sharedStrings.xml"
        ),
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><sheets>'
        f'<sheet name="One" r:id="worksheet"/></sheets>{options}</workbook>',
        "xl/styles.xml": f'<styleSheet xmlns="{MAIN}"><fills><fill/></fills>'
        '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
        f"xl/{strings}": f'<sst xmlns="{MAIN}"><si><r><t>Ко</t></r><r><t>ми</t></r>'
        "<rPh><t>guide</t></rPh></si></sst>",
        "xl/one.xml": f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>',
    }
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        for name, text in parts.items():
            content = text
            for old, new in (replacing or {}).items():
                content = content.replace(old, new)
            package.writestr(name, content)
    return stream.getvalue()


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def only_sheet(data):
    assert is_workbook(data)
    (sheet,) = read_workbook(data, "file")
    return sheet


@pytest.mark.parametrize(
    ("cell", "options"),
    [
        ("<c><f>12+8</f></c>", ""),
        ('<c r="A1"><f>12+8</f><v/></c>', ""),
        ('<c t="str"><f t="shared" si="0"/></c>', ""),
        ("<c><f>12+8</f><v>0</v></c>", '<calcPr fullCalcOnLoad="1"/>'),
        ('<c t="str"><f>12+8</f><v></v></c>', '<calcPr fullCalcOnLoad="true"/>'),
    ],
)
def test_a_formula_that_was_not_calculated_has_no_value(cell, options):
    assert only_sheet(xlsx(f"<row>{cell}</row>", options)).rows[0][0] == BrokenCell(
        "a formula that was never calculated; open the file in Excel and save it"
    )


@pytest.mark.parametrize(
    ("options", "stored", "doubted"),
    [
        ('fullCalcOnLoad="1"', (20, 5), []),
        ('fullCalcOnLoad="1"', (20, 0), [(3, "B")]),
        ('calcCompleted="0"', (20, 5), [(2, "B")]),
        ("", (20, 0), []),
    ],
)
def test_a_book_that_asks_to_be_calculated_gives_the_results_it_has(
    tmp_path, options, stored, doubted
):
    header = '<row><c t="str"><v>key</v></c><c t="str"><v>value</v></c></row>'
    rows = "".join(
        f'<row><c t="str"><v>{key}</v></c><c><f>{value}+0</f><v>{value}</v></c></row>'
        for key, value in zip("ab", stored, strict=True)
    )
    (tmp_path / "a.xlsx").write_bytes(xlsx(header + rows, f"<calcPr {options}/>"))
    report = Report()
    table = read_lone_table(tmp_path / "a.xlsx", SETTINGS, report)
    assert tuple(row["value"] for _, row in table) == stored
    assert [(each.place.row, each.place.column) for each in report.warnings] == doubted


def test_calculated_formulas_keep_their_zero_and_their_empty_text():
    cells = '<c t="str"><f>""</f><v/></c><c><f>8-8</f><v>0</v></c>'
    assert only_sheet(xlsx(f"<row>{cells}</row>")).rows == [["", 0]]


@pytest.mark.parametrize("formula", ["12+8", 'IF(1>0;20;"")'])
def test_an_xls_formula_that_was_not_calculated_has_no_value(formula):
    book = xlwt.Workbook()
    book.add_sheet("One").write(0, 0, xlwt.Formula(formula))
    assert isinstance(only_sheet(saved(book)).rows[0][0], BrokenCell)


@pytest.mark.parametrize("value", [0, 20])
def test_a_calculated_xls_formula_has_its_value(value):
    book = xlwt.Workbook()
    book.add_sheet("One").write(0, 0, xlwt.Formula(f"{value}+0"))
    data = saved(book).replace(b"\x03\0\0\0\0\0\xff\xff", struct.pack("<d", value))
    assert only_sheet(data).rows == [[value]]


@pytest.mark.parametrize("how", [{}, {"strings": "SharedStrings.xml"}, {"replacing": STRICT}])
def test_text_and_dates_are_read_from_every_kind_of_package(how):
    cells = '<c t="s"><v>0</v></c><c s="1"><v>42724</v></c><c s="1" t="d"><v>2016-12-20</v></c>'
    rows = only_sheet(xlsx(f"<row>{cells}</row>", **how)).rows
    assert rows == [["Коми", date(2016, 12, 20), date(2016, 12, 20)]]


def test_empty_cells_are_not_built_and_move_nothing():
    rows = "".join(f'<row r="{n}"><c r="XFD{n}" s="1"/></row>' for n in (1, 2, 3))
    rows += '<row><c r="B4"/><c><v>7</v></c></row>'
    rows += '<row r="1048576"><c r="XFD1048576" t="inlineStr"><is><t> </t></is></c></row>'
    assert only_sheet(xlsx(rows)).rows == [(), (), (), ["", "", 7]]


def test_a_sheet_of_far_cells_is_refused():
    rows = "".join(f'<row><c r="XFD{n}"><v>1</v></c></row>' for n in range(1, 200))
    with pytest.raises(UnreadableError, match="more empty cells within its rows than the limit"):
        read_workbook(xlsx(rows), "file")


@pytest.mark.parametrize("declared", [b"", struct.pack("<3H", 0x42, 2, 1252)])
@pytest.mark.parametrize("encoding", ["cp1251", "cp866"])
def test_excel_95_is_read_as_russian(declared, encoding):
    from xlwt.CompoundDoc import XlsDoc

    def record(kind, body=b""):
        return struct.pack("<2H", kind, len(body)) + body

    def head(offset):
        start = record(0x809, struct.pack("<4H", 0x500, 5, 0, 0)) + declared
        return start + record(0x85, struct.pack("<I3B", offset, 0, 0, 1) + b"A") + record(0xA)

    name = "Тверская область".encode(encoding)
    sheet = record(0x809, struct.pack("<4H", 0x500, 0x10, 0, 0))
    sheet += record(0x204, struct.pack("<4H", 0, 0, 0, len(name)) + name) + record(0xA)
    stream = io.BytesIO()
    XlsDoc().save(stream, head(len(head(0))) + sheet)
    assert only_sheet(stream.getvalue()).rows == [["Тверская область"]]


@pytest.mark.parametrize("encoding", ["cp1251", "koi8_r", "cp866"])
@pytest.mark.parametrize("text", ["НЦЗ-2", "да", "Коми", "ООО Ромашка", "Тверская область"])
def test_a_code_page_is_told_by_one_word(text, encoding):
    table = f"1;{text};2\n" * 30
    assert decode(table.encode(encoding)) == table


@pytest.mark.parametrize("text", ["нцз-2", "ДКП-1", "РД-7", "СДМ/3", "ДГ-1", "МЖ-2", "ВР-1"])
def test_an_abbreviation_is_taken_for_windows_1251(text):
    table = f"1;{text};2\n" * 30
    assert decode(table.encode("cp1251")) == table


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251", "utf-16"])
def test_a_web_page_is_a_sheet(encoding):
    page = (
        "<TABLE><tr><th rowspan=2>Тверская<br>область<td colspan=2>&nbsp;<td>a"
        '<tr style="display: none"><td x:num="1.255">1,26</TABLE>'
    )
    sheet = only_sheet(page.encode(encoding))
    assert sheet.rows == [["Тверская область", "", "", "a"], ["", 1.255]]
    assert sheet.merges == [Merge(0, 1, 0, 0), Merge(0, 0, 1, 2)]
    assert sheet.hidden_rows == [1]


def test_a_cut_off_web_page_is_refused():
    with pytest.raises(UnreadableError, match="cut off"):
        read_workbook(b"<table><tr><td>12", "file")


def test_xml_2003_places_cells_by_index_and_by_merge():
    namespace = "urn:schemas-microsoft-com:office:spreadsheet"
    text = f"""<Workbook xmlns="{namespace}" xmlns:ss="{namespace}"><Worksheet ss:Name="A"><Table>
    <Row ss:Index="2"><Cell ss:MergeAcross="1"><Data ss:Type="Number">1.5</Data></Cell>
    <Cell><Data ss:Type="DateTime">2016-12-20T14:35:00.000</Data></Cell>
    <Cell ss:Index="5" ss:Formula="=12+8"/></Row></Table></Worksheet></Workbook>"""
    empty, (*cells, formula) = only_sheet(text.encode()).rows
    assert (empty, cells) == ((), [1.5, "", datetime(2016, 12, 20, 14, 35), ""])
    assert isinstance(formula, BrokenCell)


WEB_PAGE = "<table>" + "<tr><th>key<TD x=1>value" * 3 + "</table>"
XML_2003 = (
    '<s:Workbook xmlns:s="urn:schemas-microsoft-com:office:spreadsheet"><s:Worksheet><s:Table>'
    + "<s:Row><s:Cell><s:Data>key</s:Data></s:Cell><s:Cell><s:Data>value</s:Data></s:Cell></s:Row>"
    * 3
    + "</s:Table></s:Worksheet></s:Workbook>"
)


@pytest.mark.parametrize(
    ("data", "limit", "size"),
    [
        (b"key,value\n" * 3, "MAX_FILLED_CELLS", 6),
        (WEB_PAGE.encode(), "MAX_MARKUP_CELLS", 6),
        (WEB_PAGE.encode("utf-16"), "MAX_MARKUP_CELLS", 6),
        (XML_2003.encode(), "MAX_MARKUP_CELLS", 6),
        (WEB_PAGE.encode(), "MAX_MARKUP_SIGNS", 14),
        (WEB_PAGE.encode(), "MAX_MARKUP_BYTES", len(WEB_PAGE)),
        (xlsx("<row><c><v>1</v></c><c><v>2</v></c></row>" * 3), "MAX_FILLED_CELLS", 6),
    ],
    ids=["csv", "html", "utf-16", "xml-2003", "tags", "bytes", "xlsx"],
)
def test_a_table_is_read_up_to_its_limit(tmp_path, monkeypatch, data, limit, size):
    (tmp_path / "table").write_bytes(data)
    monkeypatch.setattr(limits, limit, size)
    assert len(read_table_file(tmp_path / "table", SETTINGS).rows) == 3
    monkeypatch.setattr(limits, limit, size - 1)
    with pytest.raises(UnreadableError, match="the limit of"):
        read_table_file(tmp_path / "table", SETTINGS)


def settings_book(folder, suffix, periods):
    """A sheet for each period. The one named for the table is hidden, as is row 2 of each."""
    book = xlwt.Workbook() if suffix == "xls" else openpyxl.Workbook()
    for name, period in periods.items():
        rows = [["key", "value"], ["period", period]]
        if suffix == "xls":
            sheet = book.add_sheet(name)
            for index, row in enumerate(rows):
                for column, cell in enumerate(row):
                    sheet.write(index, column, cell)
            sheet.visibility, sheet.row(1).hidden = int(name == "settings"), True
        else:
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
            sheet.sheet_state = "hidden" if name == "settings" else "visible"
            sheet.row_dimensions[2].hidden = True
    file = folder / f"book.{suffix}"
    file.write_bytes(saved(book))
    return file


@pytest.mark.parametrize("suffix", ["xls", "xlsx"])
def test_the_visible_sheet_is_read_and_what_is_hidden_is_named(tmp_path, suffix):
    file = settings_book(tmp_path, suffix, {"Июль": "2018-07", "settings": "2018-06"})
    report = Report()
    assert read_lone_table(file, SETTINGS, report).place.sheet == "Июль"
    assert [(each.place.sheet, each.place.row) for each in report.warnings] == [
        ("settings", 0),
        ("Июль", 2),
    ]


@pytest.mark.parametrize("suffix", ["xls", "xlsx"])
def test_a_table_that_is_only_on_a_hidden_sheet_is_refused(tmp_path, suffix):
    file = settings_book(tmp_path, suffix, {"settings": "2018-06"})
    report = Report()
    read_lone_table(file, SETTINGS, report)
    assert "hidden sheet settings" in report.faults[0].message
    with pytest.raises(InputError, match="sheet settings: is a hidden sheet"):
        Source(file, [SETTINGS], Report())
