import os
import sys
from pathlib import Path

import pytest


def pytest_runtest_setup():
    if sys.platform != "win32":
        pytest.skip("needs Windows; `make test-windows` runs it under Wine")


@pytest.fixture(scope="session")
def reference():
    """The folder that from_linux.py wrote."""
    if "OREM_REFERENCE" not in os.environ:
        pytest.skip("needs Linux's output; see `make test-windows`")
    return Path(os.environ["OREM_REFERENCE"])


@pytest.fixture
def impatient(monkeypatch):
    """No waiting for a program to let go of a file."""
    monkeypatch.setattr("orem.system.open_files._PAUSES", (0, 0, 0))
