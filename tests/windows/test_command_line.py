"""orem.exe at a prompt: pipes, wildcards, cores, and the words that a provider's program gets."""

import ctypes
import json
import os
import shutil
import subprocess
import sys
from subprocess import DEVNULL, PIPE

import pytest

from orem.app.runs import workers
from orem.edo.crypto.programs import run_program
from orem.edo.errors import ProviderError
from orem.system.paths import user_path, with_prefix, without_prefix
from support import orem, snapshot
from support.post import SMALL_MONTH
from windows.real_windows import OREM_EXE, folder_of_length, limited_orem, prefixed


def exe(*words):
    return subprocess.run([OREM_EXE, *map(str, words)], stdin=DEVNULL, capture_output=True)


def test_piped_output_is_utf8(tmp_path):
    assert "Реестр" in exe("catalogue", "--period", "2018-07", "--json").stdout.decode()
    done = exe("check", tmp_path / "нет такой папки")
    assert (done.returncode, "нет такой папки" in done.stderr.decode()) == (2, True)


def test_russian_goes_through_a_pipe_as_utf8(tmp_path):
    done = exe("--lang", "ru", "--help")
    assert (done.returncode, "Выпускает документы" in done.stdout.decode()) == (0, True)
    done = exe("check", tmp_path / "абв", "--lang", "ru")
    assert (done.returncode, done.stderr.decode().startswith("ошибка: ")) == (2, True)


@pytest.mark.parametrize(("language_id", "word"), [(0x419, "Выпускает"), (0x409, "Issues")])
def test_the_language_is_that_of_windows(language_id, word, monkeypatch):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    assert ctypes.windll.kernel32.GetUserDefaultUILanguage() > 0
    monkeypatch.setattr(ctypes.windll.kernel32, "GetUserDefaultUILanguage", lambda: language_id)
    assert word in orem("--help").out


def test_a_reader_may_stop_early():
    command = [OREM_EXE, "catalogue", "--period", "2018-07", "--json"]
    with subprocess.Popen(command, stdin=DEVNULL, stdout=PIPE, stderr=PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_task_with_no_input_is_never_asked_for_a_passphrase():
    code = "from orem.app.terminal import can_ask; print(can_ask())"
    done = subprocess.run([sys.executable, "-c", code], stdin=DEVNULL, capture_output=True)
    assert done.stdout.strip() == b"False"


def test_wildcards_and_workers(tmp_path, out):
    for period in ("2018-06", "2018-07"):
        month = shutil.copytree(SMALL_MONTH, tmp_path / "месяцы [1]" / period)
        (month / "settings.csv").write_text(f"key,value\nperiod,{period}\n")
    done = exe("run", tmp_path / "месяцы [1]" / "2018-0?", "--out", out, "--jobs", 2)
    assert done.returncode == 0, done.stderr
    assert orem("run", month, "--out", tmp_path / "alone").status == 0
    assert snapshot(out / "2018-07") == snapshot(tmp_path / "alone")

    (out / "2018-07/HOLMM001/~$20180701_75.xls").write_bytes(b"lock")
    checked = json.loads(orem("check", out / "*/HOLMM001/*_75.xls", "--json").out)
    assert len(checked["files"]) == 2
    done = orem("check", out / "*.doc")
    assert (done.status, f"no such file or folder: {out / '*.doc'}" in done.err) == (2, True)


@pytest.mark.parametrize("jobs", [None, 100])
def test_more_cores_than_a_pool_can_wait_for(jobs, monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    monkeypatch.setattr(workers.ProcessPoolExecutor, "submit", lambda *_: None)  # Start none.
    with workers.workers_for(jobs, None, is_long=True) as started:
        assert started.size == 61


@pytest.mark.parametrize(
    ("plain", "long"),
    [(r"C:\а\б", r"\\?\C:\а\б"), (r"\\server\отдел\б", r"\\?\UNC\server\отдел\б")],
)
def test_the_prefix_of_long_paths(plain, long):
    assert with_prefix(plain + "/в/..") == with_prefix(long) == long
    assert without_prefix(long) == str(user_path(long)) == plain


def test_a_long_relative_path_and_an_error_in_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = folder_of_length(tmp_path, 300)
    typed = folder.relative_to(tmp_path)
    assert f'"{typed}"' in limited_orem("sample", typed, "--kind", "debtor").out
    file = next(prefixed(folder).iterdir()).name
    done = limited_orem("calendar", "--period", "2018-07", "--ics", typed / file / "a.ics")
    assert (done.status, f"{typed / file}: " in done.err) == (2, True)


@pytest.fixture
def batch_file(tmp_path):
    """A provider's batch file, which hands its words on to a program that prints them."""
    folder = tmp_path / "Крипто & Ко (x86)"
    folder.mkdir()
    (folder / "echo.cmd").write_bytes(
        b'@"%PYTHON_EXE%" -I -S -c "import sys; print(ascii(sys.argv[1:]))" %*\r\n'
    )
    return folder / "echo.cmd"


def test_a_batch_file_gets_text_as_text(batch_file, monkeypatch):
    monkeypatch.setenv("PYTHON_EXE", sys.executable)
    # No `%` among them: unlike Windows, Wine expands what a variable's value holds.
    texts = ["-sign", "a&b", "Иванов и сын", "a|b>c", "x^y", "!OS!", "a,b;c=d", ""]
    done = run_program([str(batch_file), *texts, "{key}"], {"key": "C:\\ключи (1)\\"}, 300)
    assert done.failure == ""
    assert done.output.decode().strip() == ascii([*texts, "C:\\ключи (1)\\"])
    with pytest.raises(ProviderError, match="cannot be given a quote"):
        run_program([str(batch_file), 'ООО "Свет"'], {}, 300)
    with pytest.raises(ProviderError, match="cannot be started: there is no such file"):
        run_program([str(batch_file.with_stem("absent"))], {}, 300)
