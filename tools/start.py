"""Installs the product beside this file if need be, and opens the workbench. start.cmd runs it.

Usage: python tools/start.py [FOLDER] [OPTIONS OF `orem serve`]. It needs only Python's own library.
"""

import subprocess
import sys
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
INSTALLED = VENV / ".product"  # The Makefile keeps the same mark.
OLDEST_PYTHON = (3, 11)


def is_installed() -> bool:
    """False too if the folder was moved or copied, since it would run the code of the old place."""
    if not INSTALLED.exists() or not PYTHON.exists():
        return False
    if INSTALLED.stat().st_mtime < (ROOT / "pyproject.toml").stat().st_mtime:
        return False
    probe = "import orem, os, sys; sys.exit(not os.path.samefile(orem.__path__[0], sys.argv[1]))"
    answer = subprocess.run([PYTHON, "-I", "-c", probe, ROOT], capture_output=True, check=False)
    return answer.returncode == 0


def install() -> None:
    print("Идет установка. Она нужна один раз и займет несколько минут.", file=sys.stderr)
    pip = [PYTHON, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    try:
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
        subprocess.run([*pip, "install", "--editable", ROOT], check=True)
    except (subprocess.CalledProcessError, OSError):
        sys.exit(
            "Установка не удалась. Проверьте, что есть доступ к интернету и что в папку программы"
            " можно записывать. Если не помогло, покажите это окно администратору."
        )
    INSTALLED.touch()


def main(arguments: list[str]) -> int:
    if not sys.stderr.isatty():  # Windows would write a pipe in a code page.
        sys.stderr.reconfigure(encoding="utf-8")
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Нужен Python 3.11 или новее. Установите его и запустите программу снова.")
    if not is_installed():
        install()
    if not arguments or arguments[0].startswith("-"):
        arguments = [str(Path.home() / "ОРЭМ"), *arguments]
    with subprocess.Popen(
        [PYTHON, "-m", "orem.app", "--lang", "ru", "serve", *arguments]
    ) as server:
        with suppress(KeyboardInterrupt):  # The server gets Ctrl+C too, and ends in good order.
            return server.wait()
        server.wait()
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
