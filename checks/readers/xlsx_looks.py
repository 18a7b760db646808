"""The looks of an xlsx, read from its XML. The values are left to calamine."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, groupby
from operator import itemgetter

from lxml import etree

from ...inputs.files.sheet import Merge, column_letter
from ...inputs.files.xml import parse_xml
from ...language import tr
from .elements import Element
from .gaps import Kept, kept_lines, positions
from .looks import LEAST_CHARACTERS, LEAST_POINTS, MARGINS, USUAL_CHARACTERS, Looks, Shape, Style
from .xlsx_conditions import read_conditional_formats
from .xlsx_styles import Restylings, read_styles

_COLUMNS = 16_384
_TRUE = ("1", "true")
# The signs of a formula, with or without a prefix, of an error, and of an ISO date.
_CAREFUL_MARKS = re.compile(rb"f(?<=[<:]f)[\s/>]"), re.compile(rb"t=[\"'][ed][\"']")
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d+)")
# Hot path: cells and rows as nearly every program writes them are read without a tree.
_USUAL_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d+)"(?: s="(\d+)")?(?: t="\w+")?>(?!</c>)')
_USUAL_EMPTY_CELL = re.compile(rb'<c r="\w+"(?: s="\d+")?(?: t="\w+")?(?: ?/>|></c>)')
_USUAL_ROW = re.compile(
    rb'<row r="\d+"(?: (?!hidden|ht)[\w:]++="[^"]*+"| hidden="(?:0|false)"'
    rb'| ht="(?:[1-9]\d|[4-9])[\d.]*+")*+ ?/?>'
)


def scan_xlsx(data: bytes) -> tuple[bytes, list[tuple[Looks, Kept]]]:
    """The file with its gaps closed, and each sheet's looks."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        names = {name.lower().replace("\\", "/"): name for name in package.namelist()}

        def tree(path: str) -> Element | None:
            return parse_xml(package.read(names[path])) if path in names else None

        book, relations = tree("xl/workbook.xml"), tree("xl/_rels/workbook.xml.rels")
        if book is None or relations is None:
            raise ValueError(tr("it has no list of sheets"))
        paths = {each.get("Id"): _path(each.get("Target", "")) for each in relations}
        root, theme = tree("xl/styles.xml"), tree("xl/theme/theme1.xml")
        styles = [Style()] if root is None else read_styles(root, theme)
        restylings = Restylings(etree.Element("styleSheet") if root is None else root, theme)
        sheets: list[tuple[Looks, Kept]] = []
        moved: dict[str, bytes] = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            relation = next(value for key, value in sheet.items() if key.endswith("}id"))
            name = names[paths[relation]]
            xml = package.read(name)
            looks = Looks(styles=styles, is_hidden=sheet.get("state", "visible") != "visible")
            looks.needs_careful_reading = any(mark.search(xml) for mark in _CAREFUL_MARKS)
            _read_sheet(xml, looks, restylings)
            kept = kept_lines(looks)
            if kept.has_gaps:
                moved[name] = _close_gaps(xml, kept)
            sheets.append((looks, kept))
        return (_repacked(package, moved) if moved else data), sheets


def _path(target: str) -> str:
    path = target.lower().lstrip("/")
    return path if path.startswith("xl/") else f"xl/{path}"


def _read_sheet(xml: bytes, looks: Looks, restylings: Restylings) -> None:
    start, end = xml.find(b"<sheetData>"), xml.rfind(b"</sheetData>")
    if 0 <= start < end and _read_usual_cells(xml, looks):
        root = parse_xml(xml[:start] + xml[end + len(b"</sheetData>") :])
    else:
        root = parse_xml(xml)
    for number, row in _rows(root):
        if row.get("hidden") in _TRUE or float(row.get("ht", LEAST_POINTS)) < LEAST_POINTS:
            looks.hidden_rows.add(number)
        filled = [
            (own_row, column, int(cell.get("s") or 0))
            for own_row, column, cell in _cells(row, number)
            if len(cell)
        ]
        for own_row, cells in groupby(filled, itemgetter(0)):
            looks.add_cells(own_row, *chain.from_iterable(cell[1:] for cell in cells))
    for merge in root.iterfind("{*}mergeCells/{*}mergeCell"):
        first, _, last = merge.get("ref", "").partition(":")
        (top, left), (bottom, right) = _place(first), _place(last or first)
        looks.merges.append(Merge(top=top, bottom=bottom, left=left, right=right))
    _read_columns(root, looks)
    looks.conditional_formats = read_conditional_formats(root, restylings)


def _read_usual_cells(xml: bytes, looks: Looks) -> bool:
    """Reads the cells and returns True, if all are written as usual and no row may be hidden."""
    if b"<c>" in xml or len(_USUAL_ROW.findall(xml)) != xml.count(b"<row") - xml.count(b"<rowB"):
        return False
    cells: list[tuple[bytes, bytes, bytes]] = _USUAL_CELL.findall(xml)
    others = xml.count(b"<c ") - len(cells)
    if not cells or (others and others != len(_USUAL_EMPTY_CELL.findall(xml))):
        return False
    shapes: dict[tuple[tuple[bytes, bytes], ...], Shape] = {}
    for digits, of_row in groupby(cells, itemgetter(1)):
        written = tuple(map(itemgetter(0, 2), of_row))
        if written not in shapes:
            shapes[written] = Shape(
                columns=tuple(_column(letters.decode()) for letters, _ in written),
                styles=tuple(int(style or 0) for _, style in written),
            )
        number = int(digits)
        looks.blocks.append((range(number - 1, number), shapes[written]))
    return True


def _rows(root: Element) -> Iterator[tuple[int, Element]]:
    """Yields each row with its index. One with no number follows the row before it."""
    number = 0
    for row in root.iterfind("{*}sheetData/{*}row"):
        number = int(row.get("r") or number + 1)
        yield number - 1, row


def _cells(row: Element, number: int) -> Iterator[tuple[int, int, Element]]:
    """Yields each cell with its row and column. One with no address follows the cell before it."""
    column = -1
    for cell in row.iterchildren("{*}c"):
        address = cell.get("r")
        own_row, column = _place(address) if address else (number, column + 1)
        yield own_row, column, cell


def _read_columns(root: Element, looks: Looks) -> None:
    """Fills in the columns' widths, and which are hidden."""
    for defaults in root.iterfind("{*}sheetFormatPr"):
        usual = float(defaults.get("baseColWidth", USUAL_CHARACTERS)) + MARGINS
        looks.default_width = float(defaults.get("defaultColWidth", usual))
    hidden, with_values = looks.hidden_columns, looks.used_columns()
    if looks.default_width < LEAST_CHARACTERS:
        hidden.update(with_values)
    last = max([max(with_values, default=0), *(merge.right for merge in looks.merges)])
    used = min(last + 1, _COLUMNS)  # One element often spans all the columns to the right.
    for each in root.iterfind("{*}cols/{*}col"):
        spanned = range(int(each.get("min", 1)) - 1, min(int(each.get("max", 0)), used))
        if width := each.get("width"):
            looks.widths.update(dict.fromkeys(spanned, float(width)))
        if each.get("hidden") in _TRUE or float(width or USUAL_CHARACTERS) < LEAST_CHARACTERS:
            hidden.update(spanned)
        else:
            hidden.difference_update(spanned)


def _place(address: str) -> tuple[int, int]:
    found = _ADDRESS.fullmatch(address)
    if not found:
        raise ValueError(tr("{address!r} is no cell's address", address=address[:20]))
    return int(found[2]) - 1, _column(found[1].upper())


@lru_cache(maxsize=2**10)
def _column(letters: str) -> int:
    """0 for column A, 26 for column AA."""
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _close_gaps(xml: bytes, kept: Kept) -> bytes:
    """The sheet with its cells at their new addresses, and without the empty ones."""
    rows, columns = positions(kept.rows), positions(kept.columns)
    root = parse_xml(xml)
    for dimension in root.findall("{*}dimension"):
        root.remove(dimension)
    for number, row in _rows(root):
        for row_number, column, cell in list(_cells(row, number)):
            if len(cell):
                cell.set("r", f"{column_letter(columns[column])}{rows[row_number] + 1}")
            else:
                row.remove(cell)
    return etree.tostring(root, encoding="utf-8")


def _repacked(package: zipfile.ZipFile, changed: dict[str, bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as copy:
        for name in dict.fromkeys(package.namelist()):
            copy.writestr(name, changed.get(name) or package.read(name))
    return file.getvalue()
