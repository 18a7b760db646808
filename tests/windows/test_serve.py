"""`orem serve`, asked as a browser would ask it, in a long Cyrillic path."""

import io
import json
import re
import subprocess
import time
import zipfile
from subprocess import DEVNULL, PIPE
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import psutil
import pytest

from support import orem, snapshot
from windows.real_windows import OREM_EXE, folder_of_length, open_in_excel, prefixed

SECONDS_FOR_A_JOB = 300


class Browser:
    def __init__(self, address):
        assert address.startswith("http://127.0.0.1:")
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        self._site, _, token = address.partition("/?")
        self.first_page = self.get(f"/?{token}").decode()

    def get(self, path):
        with self._opener.open(self._site + path, timeout=SECONDS_FOR_A_JOB) as answer:
            return answer.read()

    def press(self, path):
        """Presses a button that starts a job. Returns the page that shows its outcome."""
        with self._opener.open(self._site + path, b"", SECONDS_FOR_A_JOB) as answer:
            job = answer.url.removeprefix(self._site)
        deadline = time.monotonic() + SECONDS_FOR_A_JOB
        while not json.loads(self.get(f"{job}/progress"))["ended"]:
            assert time.monotonic() < deadline
            time.sleep(0.5)
        return self.get(job).decode()


@pytest.fixture
def home(tmp_path):
    return folder_of_length(tmp_path, 280)


@pytest.fixture
def browser(home):
    command = [OREM_EXE, "serve", home, "--no-browser"]
    with subprocess.Popen(command, stdin=DEVNULL, stdout=PIPE) as launcher:
        try:
            yield Browser(launcher.stdout.readline().decode().strip())
        finally:
            for process in psutil.Process(launcher.pid).children(recursive=True):
                process.kill()


def test_the_sample_month_is_settled_as_by_the_command(browser, home, out):
    assert 'action="/sample"' in browser.first_page
    assert "/zip/" in browser.press("/sample")
    (month,) = (each.name for each in prefixed(home / "out").glob("2*"))
    settled = snapshot(prefixed(home / "out" / month))

    assert orem("run", home / "input" / month, "--out", out, "--jobs", 1).status == 0
    assert settled == snapshot(out)
    with zipfile.ZipFile(io.BytesIO(browser.get(f"/zip/{month}"))) as packed:
        assert {name: packed.read(name) for name in packed.namelist()} == settled
    name = next(each for each in settled if each.endswith("_75.xls"))
    assert browser.get(f"/months/{month}/{name}") == settled[name]

    with open_in_excel(prefixed(home / "out" / month / name)):
        page = browser.press("/sample")
    assert re.search(f"{name.partition('/')[2]}: .*Excel", page)
    assert snapshot(prefixed(home / "out" / month)) == settled

    second = orem("serve", home, "--no-browser")
    assert (second.status, "already" in second.err) == (2, True)
