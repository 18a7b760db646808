"""Telling a file's format by its content."""

import io
import zipfile

from ...inputs.files.archives import ZIP_ERRORS, read_member
from ...inputs.files.limits import UnreadableError, check_archive
from ...inputs.files.workbooks import (
    OLE_MARK,
    PASSWORD,
    ZIP_MARK,
    is_encrypted_package,
    refuse_entities,
)

WORD_BODY = "word/document.xml"


def format_of(data: bytes) -> str:
    """xls, xlsx, docx, xml, pdf, zip, or nothing."""
    if not data.strip():
        raise UnreadableError("is empty")
    if is_encrypted_package(data):
        raise UnreadableError(PASSWORD)
    if data.startswith(OLE_MARK):
        return "xls"
    if data.startswith(b"%PDF"):
        return "pdf"
    if data.startswith((ZIP_MARK, b"PK\x05\x06")):
        return _format_of_package(data)
    return "xml" if data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<") else ""


def _format_of_package(data: bytes) -> str:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            check_archive(package)
            names = set(package.namelist())
            kind = "docx" if WORD_BODY in names else "xlsx" if "xl/workbook.xml" in names else "zip"
            if kind != "zip":
                refuse_entities(package)
            return "" if kind == "zip" and "mimetype" in names else kind
    except RuntimeError as error:
        raise UnreadableError(
            PASSWORD if "password" in str(error) else f"is damaged: {error}"
        ) from None
    except ZIP_ERRORS as error:
        raise UnreadableError(f"is a cut-off or damaged zip package ({error})") from None


def member(data: bytes, name: str) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return read_member(package, name)
