"""Excel 97–2003 workbooks (BIFF8).

A workbook is a stream of records inside a compound file. xlwt writes the compound file and the
records of styles and page set-up. We pack the records of cells and strings ourselves, for speed.
"""

import struct
from functools import lru_cache
from itertools import chain

from ...forms.document import Document
from .plan import SheetPlan, columns_used
from .sheets import plan_sheets
from .xls_cells import cell_records
from .xls_frame import MAX_ROWS, Frame, SheetFrame, compound_file, frame_of
from .xls_strings import SharedStrings

_COLUMN_ID, _DIMENSIONS_ID, _MERGES_ID = 0x007D, 0x0200, 0x00E5
# Each record starts with its type and the size of the rest.
_COLUMN = struct.Struct("<8H")  # Then first and last column, width, style and two of flags.
_DIMENSIONS = struct.Struct("<2H2L3H")  # Then the range of rows, that of columns, and a zero.
_DEFAULT_STYLE = 0x0F
_WIDTH_UNITS = 256  # In the width of a digit.
_WIDEST_COLUMN = 255 * _WIDTH_UNITS
_MERGES_IN_RECORD = 1026  # The limit of MergeCells in [MS-XLS]; xlwt writes one more.
_EDGES_IN_MERGE = 4


def generate(document: Document) -> bytes:
    return compound_file(workbook_stream(plan_sheets(document, MAX_ROWS)))


def workbook_stream(plans: list[SheetPlan]) -> bytes:
    """All the workbook's records: first those that its sheets share, then each sheet's own."""
    frame, strings = frame_of(plans), SharedStrings()
    sheets = [
        _sheet_records(plan, sheet_frame, frame, strings)
        for plan, sheet_frame in zip(plans, frame.sheets, strict=True)
    ]
    after_entries = frame.links + strings.records() + frame.end
    entries_size = sum(len(sheet_frame.entry) for sheet_frame in frame.sheets)
    position = len(frame.head) + entries_size + len(after_entries)
    parts = [frame.head]
    for sheet_frame, records in zip(frame.sheets, sheets, strict=True):
        parts.append(_with_position(sheet_frame.entry, position))
        position += sum(map(len, records))
    parts.append(after_entries)
    for records in sheets:
        parts += records
    return b"".join(parts)


def _with_position(entry: bytes, position: int) -> bytes:
    """A sheet's entry in the list of sheets, pointing at where its records start."""
    return entry[:4] + struct.pack("<L", position) + entry[8:]


def _sheet_records(
    plan: SheetPlan, sheet_frame: SheetFrame, frame: Frame, strings: SharedStrings
) -> list[bytes]:
    column_count = max([columns_used(band.slots) for band in plan.bands])
    return [
        sheet_frame.head,
        _column_records(tuple(plan.widths)),
        _DIMENSIONS.pack(_DIMENSIONS_ID, 14, 0, plan.next_row, 0, column_count, 0),
        sheet_frame.set_up,
        *cell_records(plan, frame.styles, strings),
        *_merge_records(plan),
        sheet_frame.tail,
    ]


@lru_cache(maxsize=256)
def _column_records(widths: tuple[float, ...]) -> bytes:
    units = [min(_WIDEST_COLUMN, round(width * _WIDTH_UNITS)) for width in widths]
    return b"".join(
        _COLUMN.pack(_COLUMN_ID, 12, column, column, width, _DEFAULT_STYLE, 0, 0)
        for column, width in enumerate(units)
    )


def _merge_records(plan: SheetPlan) -> list[bytes]:
    all_edges = list(chain.from_iterable(plan.merges()))
    edges_in_record = _EDGES_IN_MERGE * _MERGES_IN_RECORD
    records: list[bytes] = []
    for start in range(0, len(all_edges), edges_in_record):
        edges = all_edges[start : start + edges_in_record]
        body = struct.pack(f"<{1 + len(edges)}H", len(edges) // _EDGES_IN_MERGE, *edges)
        records.append(struct.pack("<2H", _MERGES_ID, len(body)) + body)
    return records
