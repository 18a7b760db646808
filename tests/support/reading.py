"""Reading documents back with libraries that did not write them."""

import io
from decimal import Decimal

import docx
import pypdf
from python_calamine import CalamineWorkbook


def grid(file, sheet=0):
    with CalamineWorkbook.from_path(str(file)) as book:
        return book.get_sheet_by_index(sheet).to_python(skip_empty_area=False)


def head_and_body(file):
    """The rows above and below the row of column numbers."""
    rows = grid(file)
    numbers = next(i for i, row in enumerate(rows) if row == list(range(1, len(row) + 1)))
    return rows[:numbers], rows[numbers + 1 :]


def texts(rows):
    return [cell for row in rows for cell in row if isinstance(cell, str) and cell]


def squeezed(text):
    return " ".join(text.split())


def word_rows(file):
    """A Word file from top to bottom: a paragraph as one text, a table row as its cells."""
    rows = []
    for block in docx.Document(str(file)).iter_inner_content():
        if isinstance(block, docx.table.Table):
            rows += [
                [cell.text for cell in {c._tc: c for c in r.cells}.values()] for r in block.rows
            ]
        elif block.text:
            rows.append([block.text])
    return rows


def pdf_pages(source):
    stream = io.BytesIO(source) if isinstance(source, bytes) else source
    return [squeezed(page.extract_text()) for page in pypdf.PdfReader(stream).pages]


def figure(text):
    return Decimal(text.replace("\xa0", "").replace(",", "."))
