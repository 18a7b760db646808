"""Reading documents back with libraries that did not write them."""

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
