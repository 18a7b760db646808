"""Refreshes the files that are drawn from the form declarations: `make generated`."""

import re
import sys
from pathlib import Path

from orem.checks.findings import Rule
from orem.forms.form import Edition
from orem.generators.word.draft import draft_template
from orem.generators.xml.xsd import draft_schema
from orem.kinds.month.library import load_library

ROOT = Path(__file__).parents[1]


def generated_files() -> dict[Path, bytes]:
    layouts = [layout for layout in load_library().layouts("xml") if not layout.xml_format]
    files = {ROOT / "schemas" / f"{each.edition_key}.xsd": draft_schema(each) for each in layouts}
    for layout in load_library().layouts("docx"):
        files[ROOT / "forms" / "templates" / f"{layout.key}.docx"] = draft_template(layout)
    files |= _page("forms", "forms", _forms_table()) | _page("checking", "rules", _rules())
    return files | _page("participants", "questionnaires", _questionnaires())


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
    rows = (f"| `{r.value.id}` | {r.value.severity} | {r.value.message} |\n" for r in Rule)
    return "| Rule | Severity | Means |\n|---|---|---|\n" + "".join(rows)


def _forms_table() -> str:
    lines = ["| Form | What | In force | Layout | ЭДО codes |", "|---|---|---|---|---|"]
    for form in load_library().forms.values():
        variants = [variant for edition in form.editions for variant in edition.variants]
        cells = (
            form.form,
            "; ".join(dict.fromkeys(edition.name for edition in form.editions)),
            ", ".join(map(_in_force, form.editions)),
            "**derived**" if any(variant.layout.derived for variant in variants) else "printed",
            " ".join(dict.fromkeys(f"`{code}`" for variant in variants for code in variant.codes)),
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
