"""Telling a file's format by its content."""

import io
import re
import zipfile

from ...inputs.files.archives import ZIP_ERRORS, read_member
from ...inputs.files.limits import UnreadableError, check_archive
from ...inputs.files.workbooks import (
    OLE_MARK,
    PASSWORD,
    ZIP_MARK,
    is_encrypted_package,
    is_workbook,
    refuse_entities,
)
from ...inputs.files.xml_2003 import NAMESPACE
from ...language import tr
from ..phrases import detail_of

WORD_BODY = "word/document.xml"
_EXCEL_WORKBOOK = "xl/workbook.xml"
_XML_2003_ROOT = re.compile(rb"<(?:\w+:)?Workbook\s[^>]*" + NAMESPACE.encode())
_HEAD_BYTES = 65_536
_EMPTY_ZIP_MARK = b"PK\x05\x06"
# Byte order marks, the zero bytes of UTF-16, and white space.
_BEFORE_XML = b"\xef\xbb\xbf\xff\xfe\0 \t\r\n"


def format_of(data: bytes) -> str:
    """The format of a file: xls, xlsx, docx, xml, pdf or zip; an empty string for any other."""
    if not data.strip():
        raise UnreadableError(tr("is empty", sense="a file"))
    if is_encrypted_package(data):
        raise UnreadableError(PASSWORD)
    if data.startswith(OLE_MARK):
        return "xls"
    if data.startswith(b"%PDF"):
        return "pdf"
    if data.startswith((ZIP_MARK, _EMPTY_ZIP_MARK)):
        return _format_of_package(data)
    return "xml" if data[:200].lstrip(_BEFORE_XML).startswith(b"<") else ""


def markup_workbook_format(data: bytes) -> str:
    """`xml-2003` or `html` for markup that Excel opens as a workbook; else an empty string."""
    if not is_workbook(data):
        return ""
    return "xml-2003" if _XML_2003_ROOT.search(data[:_HEAD_BYTES].replace(b"\0", b"")) else "html"


def _format_of_package(data: bytes) -> str:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            check_archive(package)
            names = set(package.namelist())
            if WORD_BODY in names or _EXCEL_WORKBOOK in names:
                refuse_entities(package)
                return "docx" if WORD_BODY in names else "xlsx"
            is_open_document = "mimetype" in names
            return "" if is_open_document else "zip"
    except RuntimeError as error:
        if "password" in str(error):
            raise UnreadableError(PASSWORD) from None
        raise UnreadableError(tr("is damaged{detail}", detail=detail_of(error, ": {}"))) from None
    except ZIP_ERRORS as error:
        cause = tr("is a cut-off or damaged zip package{detail}", detail=detail_of(error))
        raise UnreadableError(cause) from None


def member(data: bytes, name: str) -> bytes:
    """The content of one part of a zip package."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return read_member(package, name)
