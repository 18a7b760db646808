"""A generated file as lines of text, read by libraries that did not write it."""

import io
import re
from decimal import Decimal
from typing import NamedTuple

import docx
import xlrd
from lxml import etree


class Cell(NamedTuple):
    text: str
    column: int
    width: int = 1
    height: int = 1

    @property
    def place(self):
        """Such as `B`, `B-D` for merged columns, or `B, 2 rows` for merged rows."""
        letters = xlrd.colname(self.column)
        if self.width > 1:
            letters += f"-{xlrd.colname(self.column + self.width - 1)}"
        return f"{letters}, {self.height} rows" if self.height > 1 else letters


def xls_lines(content):
    book = xlrd.open_workbook(file_contents=content, formatting_info=True)
    for sheet in book.sheets():
        yield f"sheet: {sheet.name}"
        merged = {
            (top, left): {"width": right - left, "height": bottom - top}
            for top, bottom, left, right in sheet.merged_cells
        }
        for row in range(sheet.nrows):
            yield from _row_lines(
                Cell(text=_shown(cell, book), column=column, **merged.get((row, column), {}))
                for column, cell in enumerate(sheet.row(row))
            )


def docx_lines(content):
    document = docx.Document(io.BytesIO(content))
    for block in document.iter_inner_content():
        if isinstance(block, docx.table.Table):
            for row in block.rows:
                yield from _row_lines(_word_cells(row))
        elif block.text:
            yield _on_one_line(block.text)
    for section in document.sections:
        for name, part in (("header", section.header), ("footer", section.footer)):
            yield from (f"{name}: {each.text}" for each in part.paragraphs if each.text)


def xml_lines(content):
    tree = etree.parse(io.BytesIO(content))
    etree.indent(tree)
    yield f"encoding: {tree.docinfo.encoding}"
    yield from etree.tostring(tree, encoding="unicode").splitlines()


def _word_cells(row):
    column = 0
    for cell in row._tr.tc_lst:
        text = "\n".join(paragraph.text for paragraph in cell.p_lst)
        height = cell.bottom - cell.top if cell.vMerge == "restart" else 1
        yield Cell(text=text, column=column, width=cell.grid_span, height=height)
        column += cell.grid_span


def _row_lines(cells):
    """A row with figures takes one line. Wording takes a line to a cell, for a narrow diff."""
    filled = [cell for cell in cells if cell.text]
    parts = [f"[{cell.place}] {_on_one_line(cell.text)}" for cell in filled]
    if any(re.fullmatch(r"-?\d[\d\s.,]*", cell.text) for cell in filled):
        return ["  ".join(parts)]
    return [*parts[:1], *(f"    {part}" for part in parts[1:])]


def _shown(cell, book):
    """The cell with the decimals of its number format, and with any that the format hides."""
    if cell.ctype == xlrd.XL_CELL_DATE:
        return f"{xlrd.xldate_as_datetime(cell.value, book.datemode):%d.%m.%Y}"
    if cell.ctype != xlrd.XL_CELL_NUMBER:
        return cell.value
    pattern = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
    number = Decimal(repr(cell.value)).normalize()
    places = max(pattern.partition(".")[2].count("0"), -number.as_tuple().exponent)
    return f"{number:.{places}f}"


def _on_one_line(text):
    return text.replace("\n", "\\n")
