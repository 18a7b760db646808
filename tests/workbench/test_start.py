"""The starter that a person double-clicks."""

import os
import runpy
import signal
import subprocess
import sys

import pytest

from support import ROOT
from support.workbench import Visitor

START = ROOT / "tools" / "start.py"


@pytest.mark.skipif(sys.platform == "win32", reason="it is ended by a signal to its group")
def test_it_serves_a_folder_at_home_in_russian_and_ends_quietly(tmp_path):
    if not runpy.run_path(str(START))["is_installed"]():
        pytest.skip("needs the .venv that `make test` makes")
    with subprocess.Popen(
        [sys.executable, START, "--no-browser"],
        env=os.environ | {"HOME": str(tmp_path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as starter:
        try:
            _, page = Visitor(starter.stdout.readline().strip()).page("/")
        finally:
            os.killpg(starter.pid, signal.SIGINT)
        said = starter.stderr.read()
    assert f"Рабочая папка: {tmp_path / 'ОРЭМ'}" in page
    assert (starter.returncode, said.startswith("Рабочее место"), said.count("\n")) == (0, True, 1)
