"""The command line, and the same as a Python API: `from orem.app import run`."""

from ..calc.errors import InputError, OremError
from .api import (
    calendar,
    catalogue,
    check,
    extract,
    forms,
    print_documents,
    render,
    repay,
    run,
    sample,
    template,
)
from .api_exchange import (
    archive_audit,
    archive_extract,
    archive_find,
    archive_receipts,
    demo_keys,
    dispatch,
    enclose,
    receive,
    sign,
    verify,
)

__all__ = [
    "InputError",
    "OremError",
    "archive_audit",
    "archive_extract",
    "archive_find",
    "archive_receipts",
    "calendar",
    "catalogue",
    "check",
    "demo_keys",
    "dispatch",
    "enclose",
    "extract",
    "forms",
    "print_documents",
    "receive",
    "render",
    "repay",
    "run",
    "sample",
    "sign",
    "template",
    "verify",
]
