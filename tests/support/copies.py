"""A document as plain rows that a test can spoil and save again, with libraries of its own."""

import io
import zipfile
from datetime import date
from decimal import Decimal
from html import escape
from itertools import groupby

import docx
import openpyxl
import xlwt
from openpyxl.utils import get_column_letter
from python_calamine import CalamineWorkbook


class SheetCopy:
    def __init__(self, content, file_format):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.rows = book.get_sheet_by_index(0).to_python(skip_empty_area=False)
        self.format = file_format

    def address(self, row, column):
        return f"{get_column_letter(column + 1)}{row + 1}"

    def number(self, row, column):
        return Decimal(str(self.rows[row][column] or 0))

    def put(self, row, column, value):
        self.rows[row][column] = float(value) if isinstance(value, Decimal) else value

    def saved(self):
        stream = io.BytesIO()
        if self.format == "xlsx":
            book = openpyxl.Workbook()
            for row in self.rows:
                book.active.append([None if cell == "" else cell for cell in row])
        else:
            book, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD.MM.YYYY")
            sheet = book.add_sheet("Лист1")
            for r, row in enumerate(self.rows):
                for c, cell in enumerate(row):
                    sheet.write(r, c, cell, *([day] if isinstance(cell, date) else []))
        book.save(stream)
        return stream.getvalue()


class WordCopy:
    """A row of one cell is a paragraph."""

    format = "docx"

    def __init__(self, content):
        self.rows, seen = [], []
        for block in docx.Document(io.BytesIO(content)).iter_inner_content():
            if isinstance(block, docx.table.Table):
                for row in block.rows:
                    self.rows.append([])
                    for cell in row.cells:
                        self.rows[-1].append("" if cell._tc in seen[-60:] else cell.text)
                        seen.append(cell._tc)
            else:
                self.rows.append([block.text])

    def address(self, row, column):
        runs = [
            (wide, len(list(run)))
            for wide, run in groupby(len(r) > 1 for r in self.rows[: row + 1])
        ]
        if not runs[-1][0]:
            return f"paragraph {sum(count for wide, count in runs if not wide)}"
        return f"table {sum(wide for wide, _ in runs)}, row {runs[-1][1]}, column {column + 1}"

    def number(self, row, column):
        return Decimal(self.rows[row][column].replace("\xa0", "").replace(",", ".") or 0)

    def put(self, row, column, value):
        text = f"{value:%d.%m.%Y}" if isinstance(value, date) else str(value)
        self.rows[row][column] = (
            f"{value:f}".replace(".", ",") if isinstance(value, Decimal) else text
        )

    def saved(self):
        def paragraph(text):
            return f"<w:p><w:r><w:t>{escape(text)}</w:t></w:r></w:p>"

        body = ""
        for wide, rows in groupby(self.rows, key=lambda row: len(row) > 1):
            if wide:
                lines = ("".join(f"<w:tc>{paragraph(c)}</w:tc>" for c in row) for row in rows)
                body += f"<w:tbl>{''.join(f'<w:tr>{line}</w:tr>' for line in lines)}</w:tbl>"
            else:
                body += "".join(paragraph(row[0]) for row in rows)
        stream = io.BytesIO()
        namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
        with zipfile.ZipFile(stream, "w") as package:
            xml = f'<w:document xmlns:w="{namespace}"><w:body>{body}</w:body></w:document>'
            package.writestr("word/document.xml", xml)
        return stream.getvalue()


def copy_of(content, file_format):
    return WordCopy(content) if file_format == "docx" else SheetCopy(content, file_format)
