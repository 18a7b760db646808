"""The command line, and the same as a Python API: `from orem.app import run`."""

from .api import InputError, OremError, catalogue, forms, render, run, sample

__all__ = ["InputError", "OremError", "catalogue", "forms", "render", "run", "sample"]
