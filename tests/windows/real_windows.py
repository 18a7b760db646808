"""What real Windows and its programs do, and Wine does not do by itself."""

import ctypes
import os
import subprocess
import sys
import sysconfig
from contextlib import contextmanager
from ctypes.wintypes import HANDLE
from pathlib import Path

import pytest

from support import orem

PREFIX = "\\\\?\\"
OREM_EXE = Path(sysconfig.get_path("scripts"), "orem.exe")
_MAX_PATH, _MAX_FOLDER_PATH = 260, 248  # Each counts a final NUL.
# Python's audit events, and how many of their first arguments are paths.
_EVENTS = dict.fromkeys(["os.rename", "os.link"], 2) | dict.fromkeys(
    "open os.scandir os.listdir os.mkdir os.rmdir os.remove os.chmod sqlite3.connect".split(),  # noqa: SIM905
    1,
)
_refusals = []  # A list for each command that runs under the limit.


def _check_length(path, limit=_MAX_PATH):
    if not _refusals or isinstance(path, int | None):
        return
    name = os.fsdecode(path)
    if name.startswith(PREFIX):  # Windows takes such a name as it is.
        is_refused = "/" in name or not {".", ".."}.isdisjoint(name.split("\\"))
    else:
        is_refused = len(os.path.abspath(name)) >= limit  # noqa: PTH100
    if is_refused:
        _refusals[-1].append(name)
        raise FileNotFoundError(2, "The system cannot find the path specified", name)


def _audit(event, arguments):
    for path in arguments[: _EVENTS.get(event, 0)]:
        _check_length(path, _MAX_FOLDER_PATH if event == "os.mkdir" else _MAX_PATH)


if sys.platform == "win32":  # A hook cannot be removed, and would slow the tests of Linux.
    sys.addaudithook(_audit)


def _limited(function):
    def call(path, **options):
        _check_length(path)
        return function(path, **options)

    return call


@contextmanager
def path_limit():
    """Refuses long paths as Windows does by default, and fails even if a refusal is swallowed."""
    _refusals.append([])
    try:
        with pytest.MonkeyPatch.context() as patch:
            for module, name in ((os, "stat"), (os, "lstat"), (os.path, "isdir")):
                patch.setattr(module, name, _limited(getattr(module, name)))
            yield
    finally:
        assert not _refusals.pop()


def limited_orem(*arguments):
    with path_limit():
        done = orem(*arguments)
    assert "\\?\\" not in done.out + done.err
    assert "//?/" not in done.out + done.err
    return done


def folder_of_length(parent, length):
    """A Cyrillic path of exactly that length."""
    while len(str(parent)) < length - 60:
        parent /= "Отчёты за июль, № 1 (итог) & прочее"
    return parent / ("я" * (length - len(str(parent)) - 1))


def prefixed(path):
    return Path(PREFIX + str(path))


@contextmanager
def open_in_excel(file):
    """Holds a file as Excel does: to read and write, letting others only read; and its `~$` file."""
    read_and_write, share_read, open_existing = 0xC0000000, 1, 3
    kernel = ctypes.WinDLL("kernel32")
    kernel.CreateFileW.restype = HANDLE
    owner = file.with_name(f"~${file.name}")
    owner.write_bytes(b"\x05Owner".ljust(165))
    access = ctypes.c_ulong(read_and_write)
    handles = [
        kernel.CreateFileW(str(each), access, share_read, None, open_existing, 0, None)
        for each in (file, owner)
    ]
    assert HANDLE(-1).value not in handles
    try:
        yield
    finally:
        for handle in handles:
            kernel.CloseHandle(HANDLE(handle))
        owner.unlink()


@contextmanager
def prompt_in(folder):
    """Another process, whose current folder this is."""
    command = [sys.executable, "-I", "-S", "-c", "print(flush=True); input()"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=folder, stdin=pipe, stdout=pipe) as process:
        process.stdout.readline()
        try:
            yield
        finally:
            process.communicate(b"\n")


def refuse_renaming(monkeypatch, folder, times=1000):
    """Windows denies the renaming of a folder in which anything is open. Wine allows it."""
    rename, refusals = os.rename, iter(range(times))

    def strict(source, target):
        if Path(source) == folder and next(refusals, None) is not None:
            raise OSError(0, "Access is denied", str(source), 5, str(target))
        rename(source, target)

    monkeypatch.setattr(os, "rename", strict)
