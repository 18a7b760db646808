"""A workbook as xlwt alone writes it, and its records in a form that can be compared."""

import struct

from xlrd.sheet import unpack_RK

from orem.generators.excel.xls_frame import EmptyBook, outline, records_of, style_of

BOUNDSHEET, SST, CONTINUE, MERGES = 0x0085, 0x00FC, 0x003C, 0x00E5
NUMBER, RK, MULRK, BLANK, MULBLANK, LABELSST = 0x0203, 0x027E, 0x00BD, 0x0201, 0x00BE, 0x00FD


def written_by_xlwt(plans):
    shapes, looks = outline(plans)
    book = EmptyBook(shapes)
    for look in looks:
        book.add_style(style_of(look))
    for sheet, plan in zip(book.sheets, plans, strict=True):
        for index, width in enumerate(plan.widths):
            sheet.col(index).width = min(0xFF00, round(width * 256))
        for row in range(plan.next_row):
            sheet.row(row)  # They are written in the order of their making.
        for band in plan.bands:
            for row, values in enumerate(zip(*band.columns, strict=True), start=band.top):
                for slot, value in zip(band.slots, values, strict=True):
                    for column, content in enumerate([value, *[None] * (slot.span - 1)]):
                        sheet.write(row, slot.column + column, content, style_of(slot.look))
        for row, points in plan.heights.items():
            sheet.row(row).height, sheet.row(row).height_mismatch = round(points * 20), True
        sheet.merged_ranges.extend([*plan.merges()][::-1])  # It writes them last first.
    stream = book.get_biff_data()
    texts = {index: text for text, index in book._Workbook__sst._str_indexes.items()}
    return stream, texts


def comparable(stream, texts):
    """xlwt's short forms of numbers and blanks are spelt out, and strings are put in place."""
    for kind, record in records_of(stream):
        body = record[4:]
        if kind == BOUNDSHEET:
            position = int.from_bytes(body[:4], "little")
            yield kind, body[4:], stream[position : position + 8]
        elif kind == LABELSST:
            yield kind, body[:6], texts[int.from_bytes(body[6:], "little")]
        elif kind in (RK, MULRK):
            row, first = struct.unpack_from("<2H", body)
            for n in range((len(body) - 4) // 6):
                style, number = struct.unpack_from("<H4s", body, 4 + 6 * n)
                yield NUMBER, struct.pack("<3Hd", row, first + n, style, unpack_RK(number))
        elif kind == MULBLANK:
            row, first, *styles, _ = struct.unpack(f"<{len(body) // 2}H", body)
            yield from (
                (BLANK, struct.pack("<3H", row, first + n, s)) for n, s in enumerate(styles)
            )
        elif kind == SST:
            yield kind, body[:8]
        elif kind != CONTINUE:
            yield kind, body
