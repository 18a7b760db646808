"""Refreshes the files that are drawn from the declarations of forms and kinds: `make generated`."""

import inspect
import re
import runpy
import sys
from pathlib import Path

from orem import app
from orem.checks.findings import Rule
from orem.forms.form import Edition
from orem.generators.word.draft import draft_template
from orem.generators.xml.xsd import draft_schema
from orem.inputs.market import MARKET_TABLES
from orem.inputs.tables.table import Table
from orem.kinds import KINDS
from orem.kinds.month.library import load_library

ROOT = Path(__file__).parents[1]


def generated_files() -> dict[Path, bytes]:
    layouts = [layout for layout in load_library().layouts("xml") if not layout.xml_format]
    files = {ROOT / "schemas" / f"{each.edition_key}.xsd": draft_schema(each) for each in layouts}
    for layout in load_library().layouts("docx"):
        files[ROOT / "forms" / "templates" / f"{layout.key}.docx"] = draft_template(layout)
    files |= _page("forms", "forms", _forms_table()) | _page("checking", "rules", _rules())
    files |= runpy.run_path(str(ROOT / "tools" / "russian_reference.py"))["reference_pages"]()
    files |= _page("tables", "tables", _tables()) | _page("api", "functions", _functions())
    return files | _page("participants", "questionnaires", _questionnaires()) | _readme()


def _readme() -> dict[Path, bytes]:
    library, page = load_library(), ROOT / "README.md"
    derived = {layout.form for layout in library.layouts() if layout.derived}
    counted = f"{len(derived)} of the {len(library.forms)} layouts are derived"
    text = re.sub(r"\d+ of the \d+ layouts are derived", counted, page.read_text("utf-8"))
    return {page: text.encode()}


def _tables() -> str:
    def row(where: str, table: Table) -> str:
        names = (f"`{c.name}`" if c.required else f"`{c.name}`?" for c in table.columns)
        caption = "" if table.caption == table.name else f" («{table.caption}»)"
        return f"| {where} | `{table.name}`{caption} | {', '.join(names)} |"

    lines: list[str] = []
    sections = [("Every input", MARKET_TABLES, [])]
    sections += [(kind.name, kind.inputs, [each.table for each in kind.outputs]) for kind in KINDS]
    for name, inputs, outputs in sections:
        lines += [f"## {name}", "", "| In | Table | Columns |", "|---|---|---|"]
        lines += [*(row("input", t) for t in inputs), *(row("results", t) for t in outputs), ""]
    return "\n".join(lines)


def _functions() -> str:
    lines: list[str] = []
    for name in app.__all__:
        function = getattr(app, name)
        if inspect.isfunction(function):
            signature = inspect.signature(function)
            bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
            call = signature.replace(parameters=bare, return_annotation=signature.empty)
            lines += [f"## {name}", "", f"`{name}{call}`", "", inspect.getdoc(function) or "", ""]
    return "\n".join(lines)


def _questionnaires() -> str:
    lines = ["| Table | Columns |", "|---|---|"]
    for form in load_library().forms.values():
        if asked := form.questionnaire:
            columns = (
                f"`{blank.field}`{'?' * (blank.default is not None)}" for blank in asked.blanks
            )
            lines.append(f"| `{asked.table}` | {', '.join(columns)} |")
    return "\n".join(lines) + "\n"


def _page(name: str, mark: str, table: str) -> dict[Path, bytes]:
    page = ROOT / "docs" / f"{name}.md"
    between = re.compile(rf"(?<=<!-- {mark} -->\n).*(?=<!-- /{mark} -->)", re.DOTALL)
    return {page: between.sub(table, page.read_text("utf-8")).encode()}


def _rules() -> str:
    rules = (rule.value for rule in Rule)
    rows = (f"| `{r.id}` | {r.severity} | {r.message.english} |\n" for r in rules)
    return "| Rule | Severity | Means |\n|---|---|---|\n" + "".join(rows)


def _forms_table() -> str:
    lines = ["| Form | What | In force | Layout | ЭДО codes |", "|---|---|---|---|---|"]
    library = load_library()
    for form in library.forms.values():
        unlisted = [each for each in library.catalogue.unlisted if each.form == form.form]
        variants = [variant for edition in form.editions for variant in edition.variants]
        codes = [f"`{code}`" for variant in variants for code in variant.codes]
        codes += [f"`{u.row.code}`" if u.row else f"Not sent: {u.not_sent}" for u in unlisted]
        cells = (
            form.form,
            "; ".join(dict.fromkeys(edition.name for edition in form.editions)),
            ", ".join(map(_in_force, form.editions)),
            "**derived**" if any(variant.layout.derived for variant in variants) else "printed",
            " ".join(dict.fromkeys(codes)),
        )
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def _in_force(edition: Edition) -> str:
    ends = (("from", edition.since), ("to", edition.until), ("and from", edition.resumes))
    return " ".join(f"{word} {day}" for word, day in ends if day) or "always"


def refresh_snapshots() -> None:
    """Writes `tests/snapshots`. XML is validated as it is made, so the XSDs must be fresh."""
    sys.path.insert(0, str(ROOT / "tests"))
    from support.snapshots import FOLDER, snapshot_file, snapshot_text

    texts = {snapshot_file(form): snapshot_text(form) for form in load_library().forms}
    for file in set(FOLDER.glob("*.txt")) - texts.keys():
        file.unlink()
    for file, text in texts.items():
        file.write_bytes(text.encode())


if __name__ == "__main__":
    for path, content in generated_files().items():
        path.write_bytes(content)
    refresh_snapshots()
