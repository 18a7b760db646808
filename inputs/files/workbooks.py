"""Excel workbooks, and what is exported in their stead, told apart by content and not by name."""

import re

from ...language import tr, tr_constant
from .html_tables import html_sheet
from .limits import UnreadableError, check_markup
from .sheet import Sheet
from .xls import xls_sheets
from .xlsx import refuse_entities as refuse_entities
from .xlsx import xlsx_sheets
from .xml_2003 import NAMESPACE, xml_2003_sheets

OLE_MARK = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
ZIP_MARK = b"PK\x03\x04"
PASSWORD = tr_constant("is protected by a password; save a copy without one")

_HEAD_BYTES = 65_536
_BEFORE_MARKUP = b"\xef\xbb\xbf\xff\xfe \t\r\n"  # Byte order marks and white space.
_HTML_TAG = re.compile(rb"<(?:html|table|body|head|meta)[\s>]", re.IGNORECASE)
_WORKBOOK_TAG = re.compile(rb"<(?:\w+:)?Workbook\s")


def is_workbook(data: bytes) -> bool:
    return data.startswith((OLE_MARK, ZIP_MARK)) or _is_xml_2003(data) or _is_html(data)


def is_encrypted_package(data: bytes) -> bool:
    """Whether it is an .xlsx or .docx with a password, which Office wraps in an OLE file."""
    if not data.startswith(OLE_MARK):
        return False
    # The container lists its streams from this sector on, and a cell may hold any text.
    sector = 2 ** int.from_bytes(data[30:31], "little")
    listing = sector * (1 + int.from_bytes(data[48:52], "little"))
    is_plain = "Workbook\0".encode("utf-16-le") in data[listing : listing + sector]
    return not is_plain and "EncryptedPackage".encode("utf-16-le") in data


def read_workbook(data: bytes, file: str) -> list[Sheet]:
    """The sheets of an .xls, .xlsx, XML 2003 or HTML file. `file` names it in their places."""
    if is_encrypted_package(data):
        raise UnreadableError(str(PASSWORD))
    try:
        if data.startswith(OLE_MARK):
            return list(xls_sheets(data, file))
        if _is_xml_2003(data):
            check_markup(data)
            return list(xml_2003_sheets(data, file))
        if _is_html(data):
            check_markup(data)
            return [html_sheet(data, file)]
        return list(xlsx_sheets(data, file))
    except UnreadableError:
        raise
    except Exception as error:  # A damaged file makes the readers raise almost anything.
        if "encrypted" in str(error).lower():
            raise UnreadableError(str(PASSWORD)) from None
        raise UnreadableError(
            tr(
                "is not a whole Excel workbook: it is cut off, damaged or of another format"
                " ({error})",
                error=error,
            )
        ) from None


def _is_xml_2003(data: bytes) -> bool:
    head = _markup_head(data)
    return NAMESPACE.encode() in head and bool(_WORKBOOK_TAG.search(head))


def _is_html(data: bytes) -> bool:
    return bool(_HTML_TAG.search(_markup_head(data)))


def _markup_head(data: bytes) -> bytes:
    """The start of a file that begins with a tag, without the zeros of UTF-16; else nothing."""
    head = data[:_HEAD_BYTES].replace(b"\0", b"").lstrip(_BEFORE_MARKUP)
    return head if head.startswith(b"<") else b""
