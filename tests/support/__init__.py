"""Helpers that tests share."""

import ctypes.util
import io
import json
import os
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

import pytest

from orem.app.cli import main

ROOT = Path(__file__).parents[2]
CAPACITY_MONTH = ROOT / "samples" / "capacity-month"
NCZ_MONTH = ROOT / "samples" / "ncz-month"
# Other people's texts and files, which the repository cannot hold.
SOURCES = Path(os.environ.get("OREM_SOURCES", ROOT.parent / "shared"))


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def orem(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
    assert "a fault of orem itself" not in err.getvalue()
    return Outcome(status, out.getvalue(), err.getvalue())


def source_file(path):
    if not (SOURCES / path).exists():
        pytest.skip(f"needs {path} under OREM_SOURCES")
    return SOURCES / path


def lacking(what):
    """CI must have every system package on Linux; elsewhere a test may be skipped."""
    is_required = os.environ.get("CI") and sys.platform == "linux"
    (pytest.fail if is_required else pytest.skip)(f"needs {what}")


def program(name):
    return shutil.which(name) or lacking(f"the program {name}")


def need_pango():
    if not ctypes.util.find_library("pangoft2-1.0"):
        lacking("the library Pango")


def resaved(files, file_format, folder):
    """The files as LibreOffice saves them."""
    profile = f"-env:UserInstallation={(folder / '.profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", file_format]
    subprocess.run([*command, "--outdir", folder, *files], check=True, capture_output=True)
    return [folder / f"{file.stem}.{file_format}" for file in files]


def documents(folder, **wanted):
    entries = json.loads((folder / "manifest.json").read_text("utf-8"))["documents"]
    return [e for e in entries if all(e[key] == value for key, value in wanted.items())]


def coded(folder, **wanted):
    """The documents that have a row in the catalogue."""
    return [entry for entry in documents(folder, **wanted) if entry["code"]]


def document(folder, **wanted):
    (entry,) = documents(folder, **wanted)
    return folder / entry["path"]


def snapshot(folder):
    return {
        f.relative_to(folder).as_posix(): f.read_bytes() for f in folder.rglob("*") if f.is_file()
    }
