"""The command line, and the same as a Python API: `from orem.app import run`."""

from ..calc.errors import InputError, OremError
from .api import catalogue, check, extract, forms, print_documents, render, run, sample, template

__all__ = [
    "InputError",
    "OremError",
    "catalogue",
    "check",
    "extract",
    "forms",
    "print_documents",
    "render",
    "run",
    "sample",
    "template",
]
