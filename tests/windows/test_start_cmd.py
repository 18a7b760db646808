"""The file that a person double-clicks."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from support import ROOT


def test_it_finds_python_and_hands_on_a_dropped_folder(tmp_path):
    program = tmp_path / "Моя программа (1)"
    (program / "tools").mkdir(parents=True)
    shutil.copy(ROOT / "start.cmd", program)
    (program / "tools" / "start.py").write_text("import sys; print(ascii(sys.argv[1:]))")
    dropped = r"C:\Месяцы(2018)"
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        [program / "start.cmd", dropped],
        env=os.environ | {"PATH": path},
        input=b"",
        capture_output=True,
        check=True,
    )
    assert done.stdout.decode("ascii", "replace").splitlines()[-1] == ascii([dropped])
