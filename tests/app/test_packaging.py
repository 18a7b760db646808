import shutil
import subprocess
import sys
import zipfile

from support import ROOT

FOLDERS = ["app", "calc", "checks", "edo", "forms", "generators", "inputs", "schemas", "system"]


def test_the_wheel_holds_every_module_and_data_file(tmp_path):
    unwanted = shutil.ignore_patterns(".*", "__pycache__", "build", "out", "*.egg-info")
    project = shutil.copytree(ROOT, tmp_path / "project", ignore=unwanted)
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, project]
    subprocess.run(command, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        packed = set(wheel.namelist())
    files = [file for name in FOLDERS for file in (project / name).rglob("*") if file.is_file()]
    assert {f"orem/{file.relative_to(project).as_posix()}" for file in files} <= packed
