"""The command line, and the same as a Python API: `from orem.app import run`."""

from ..calc.errors import Fault, InputError, Note, OremError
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
from .api_overview import archive_delivered, month_state, subject_of
from .api_receiving import receive
from .api_signing import demo_keys, sign, verify

__all__ = [
    "Fault",
    "InputError",
    "Note",
    "OremError",
    "archive_audit",
    "archive_delivered",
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
    "month_state",
    "print_documents",
    "receive",
    "render",
    "repay",
    "run",
    "run_months",
    "sample",
    "sign",
    "subject_of",
    "template",
    "verify",
]
