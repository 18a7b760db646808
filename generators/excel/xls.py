"""Excel 97–2003 workbooks (BIFF8): xlwt's frame around records that we pack ourselves."""

import io
import struct
from functools import lru_cache

from xlwt.CompoundDoc import XlsDoc

from ...forms.document import Document
from .sheets import SheetPlan, plan_sheets
from .xls_cells import cell_records
from .xls_frame import MAX_ROWS, Frame, SheetFrame, frame_of
from .xls_strings import SharedStrings

_COLUMN = struct.Struct("<8H")
_DIMENSIONS = struct.Struct("<2H2L3H")
_DEFAULT_STYLE = 0x0F
_MERGES_IN_RECORD = 1027
_CONTAINER_HEAD, _BLOCK = 512, 4096


def generate(document: Document) -> bytes:
    stream = workbook_stream(plan_sheets(document, MAX_ROWS))
    head, tail = _container(len(stream) // _BLOCK + 1)
    return b"".join([head, stream, bytes(_BLOCK - len(stream) % _BLOCK), tail])


@lru_cache(maxsize=256)
def _container(blocks: int) -> tuple[bytes, bytes]:
    """What xlwt puts before and after a workbook, which depends only on its padded length."""
    file = io.BytesIO()
    XlsDoc().save(file, bytes(blocks * _BLOCK - 1))
    whole = file.getbuffer()
    return bytes(whole[:_CONTAINER_HEAD]), bytes(whole[_CONTAINER_HEAD + blocks * _BLOCK :])


def workbook_stream(plans: list[SheetPlan]) -> bytes:
    frame, strings = frame_of(plans), SharedStrings()
    sheets = [
        _sheet(plan, own, frame, strings) for plan, own in zip(plans, frame.sheets, strict=True)
    ]
    tail = frame.links + strings.records() + frame.end
    position = len(frame.head) + sum(len(sheet.entry) for sheet in frame.sheets) + len(tail)
    entries: list[bytes] = []
    for own, records in zip(frame.sheets, sheets, strict=True):
        entries.append(own.entry[:4] + struct.pack("<L", position) + own.entry[8:])
        position += sum(map(len, records))
    return b"".join([frame.head, *entries, tail, *(part for sheet in sheets for part in sheet)])


def _sheet(plan: SheetPlan, own: SheetFrame, frame: Frame, strings: SharedStrings) -> list[bytes]:
    columns = [
        _COLUMN.pack(
            0x007D, 12, index, index, min(0xFF00, round(width * 256)), _DEFAULT_STYLE, 0, 0
        )
        for index, width in enumerate(plan.widths)
    ]
    used = max(band.slots[-1].column + band.slots[-1].span for band in plan.bands)
    return [
        own.head,
        *columns,
        _DIMENSIONS.pack(0x0200, 14, 0, plan.next_row, 0, used, 0),
        own.set_up,
        *cell_records(plan, frame.styles, strings),
        _merges(plan),
        own.tail,
    ]


def _merges(plan: SheetPlan) -> bytes:
    edges = [edge for merge in plan.merges() for edge in merge]
    records: list[bytes] = []
    for start in range(0, len(edges), 4 * _MERGES_IN_RECORD):
        part = edges[start : start + 4 * _MERGES_IN_RECORD]
        records.append(
            struct.pack(f"<{len(part) + 3}H", 0x00E5, 2 * len(part) + 2, len(part) // 4, *part)
        )
    return b"".join(records)
