import ast
import re
import runpy
import shlex
from importlib.util import resolve_name

import pytest

from orem.generators.packages import unpack
from orem.kinds import KINDS
from orem.kinds.month.library import load_library
from support import ROOT, need_pango, orem
from support.pki import need_gost

MAY_IMPORT = {
    "calc": set(),
    "inputs": {"calc", "system"},
    "forms": {"calc"},
    "schemas": set(),
    "generators": {"forms", "schemas"},
    "checks": {"forms", "schemas", "inputs", "calc"},
    "edo": {"forms", "calc", "system"},
    "system": set(),
    "language": set(),
    "samples": {"calc"},
    "kinds": {"calc", "inputs", "forms", "samples"},
}
PAGES = [*sorted(ROOT.glob("README*.md")), *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_run_one_way(folder):
    for file in (ROOT / folder).rglob("*.py"):
        depth = len(file.relative_to(ROOT).parts)
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == depth:
                allowed = {*MAY_IMPORT[folder], "language"}
                assert node.module.split(".")[0] in allowed, f"{file}:{node.lineno}"
            elif isinstance(node, ast.ImportFrom | ast.Import):
                assert " orem" not in ast.unparse(node), f"{file}:{node.lineno}"


@pytest.mark.parametrize(
    "folder", ["inputs", "forms", "generators", "checks", "edo", "kinds/month"]
)
def test_the_engine_knows_no_kind(folder):
    own_modules = {kind.results.__module__.split(".")[2] for kind in KINDS}
    own_modules |= {path.stem for path in (ROOT / "kinds").iterdir()} - {
        "kind",
        "columns",
        "naming",
        "month",
    }
    own_modules -= {"repayment"}  # It is no kind, but has a sample.
    for file in (ROOT / folder).rglob("*.py"):
        package = ["orem", *file.relative_to(ROOT).parts[:-1]]
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                name = resolve_name("." * node.level + (node.module or ""), ".".join(package))
                _, top, module, *_ = [*name.split("."), "", ""]
                assert not (top in ("calc", "kinds") and module in own_modules), f"{file}: {name}"


def test_the_readme_counts_the_derived_forms():
    library = load_library()
    derived = {layout.form for layout in library.layouts() if layout.derived}
    said = f"{len(derived)} of the {len(library.forms)} layouts are derived"
    assert said in (ROOT / "README.md").read_text("utf-8")


def test_generated_files_are_up_to_date():
    files = runpy.run_path(str(ROOT / "tools" / "generate.py"))["generated_files"]()
    for path, content in files.items():
        read = unpack if path.suffix == ".docx" else bytes  # Builds of zlib pack differently.
        assert read(path.read_bytes()) == read(content), "run `make generated`"
    assert set((ROOT / "schemas").glob("*.xsd")) <= files.keys()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_the_manuals_links_and_examples_work(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "samples").symlink_to(ROOT / "samples")
    text = page.read_text("utf-8")
    if "pdf" in text:
        need_pango()
    if "orem sign" in text:
        need_gost()
    for target in re.findall(r"\]\(([^)#:]+)[)#]", text):
        assert (page.parent / target).exists()
    for language, block in re.findall(r"```(sh|python)\n(.*?)```", text, re.DOTALL):
        if language == "python":
            exec(block, {})
        for line in re.findall(r"^orem (.*)", block, re.MULTILINE):
            status, _, err = orem(*shlex.split(line, comments=True))
            assert status == (1 if re.search("# (exit|код) 1", line) else 0), f"{line}\n{err}"
