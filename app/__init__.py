"""The command line, and the same as a Python API: `from orem.app import run`."""

from ..calc.errors import InputError, OremError
from .api import (
    blank,
    catalogue,
    check,
    diff,
    explain,
    extract,
    forms,
    print_documents,
    render,
    repay,
    run,
    run_months,
    sample,
    template,
)
from .api_calendar import calendar, calendar_terms
from .api_exchange import (
    archive_audit,
    archive_extract,
    archive_find,
    archive_receipts,
    dispatch,
    enclose,
)
from .api_receiving import receive
from .api_signing import demo_keys, sign, verify

__all__ = [
    "InputError",
    "OremError",
    "archive_audit",
    "archive_extract",
    "archive_find",
    "archive_receipts",
    "blank",
    "calendar",
    "calendar_terms",
    "catalogue",
    "check",
    "demo_keys",
    "diff",
    "dispatch",
    "enclose",
    "explain",
    "extract",
    "forms",
    "print_documents",
    "receive",
    "render",
    "repay",
    "run",
    "run_months",
    "sample",
    "sign",
    "template",
    "verify",
]
