"""Brings the Russian catalogues up to the source, compiles them, and lists what they lack.

Usage: python tools/messages.py [PART...]. Translate what it adds to language/ru/PART.po, and run
it again. `make generated` runs it for every part.
"""

import ast
import io
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).parents[1]
CATALOGUES = ROOT / "language" / "ru"
# A file belongs to the first part that has a pattern for it.
PARTS = {
    "calc": ["calc/**/*.py"],
    "inputs": ["inputs/**/*.py"],
    "kinds": ["kinds/**/*.py", "samples/**/*.py", "app/sampling.py"],
    "forms": ["forms/**/*.py", "generators/**/*.py"],
    "checks": ["checks/**/*.py", "schemas/**/*.py", "app/checking.py"],
    "exchange": ["edo/**/*.py", "app/exchange/**/*.py", "system/**/*.py"],
    "commands": ["app/commands/**/*.py", "app/cli.py", "app/usage.py", "app/terminal.py"],
    "app": ["app/**/*.py", "language/system_errors.py"],
}
MAKERS = {"tr", "tr_constant", "tr_plural"}
NAMERS = {"figure", "figures"}  # Methods of `Rule`; their names go through `translated`.
NO_MESSAGE = re.compile(r"# .*(?:For programmers|Not a message)\b")
_PROSE = re.compile(r"(?<![\w=\"'<./:-])[A-Za-z][a-z]*,? [a-z]{2,}(?![\w=(:/-])")
_MARKUP = re.compile(r"</?[\w:]+[ >/]|/>|\b(?:SELECT|INSERT|UPDATE|PRAGMA|WHERE|FROM|AND)\b")
_CYRILLIC = re.compile("[а-яё]", re.IGNORECASE)


class _UndatedCatalog(Catalog):
    """A catalogue whose header has no dates and no version of Babel, so that its bytes repeat."""

    mime_headers = (
        ("Language", "ru"),
        ("Content-Type", "text/plain; charset=utf-8"),
        ("Plural-Forms", Catalog(locale="ru").plural_forms),
    )


@cache
def source_files(part: str) -> list[Path]:
    earlier = list(PARTS)[: list(PARTS).index(part)]
    taken = {file for name in earlier for file in source_files(name)}
    files = {file for pattern in PARTS[part] for file in ROOT.glob(pattern)}
    return sorted(files - taken, key=Path.as_posix)


@cache
def _tree(file: Path) -> ast.Module:
    return ast.parse(file.read_text("utf-8"))


def _called(node: ast.AST) -> str:
    if isinstance(node, ast.Call):
        return getattr(node.func, "id", None) or getattr(node.func, "attr", "")
    return ""


def _literals(call: ast.Call) -> list[ast.Constant]:
    """The English of a call that makes a message: one text, or a singular and a plural."""
    arguments = call.args[: 2 if _called(call) == "tr_plural" else 1]
    return [each for each in arguments if isinstance(each, ast.Constant)]


@cache
def _calls(file: Path) -> list[ast.Call]:
    calls = [node for node in ast.walk(_tree(file)) if _called(node) in MAKERS | NAMERS]
    return sorted(calls, key=lambda call: (call.lineno, call.col_offset))


def updated_catalogue(part: str) -> Catalog:
    """The part's messages as the source has them, with the translations that its .po holds."""
    file = CATALOGUES / f"{part}.po"
    held = read_po(io.BytesIO(file.read_bytes() if file.exists() else b""), locale="ru")
    catalogue = _UndatedCatalog(locale="ru", fuzzy=False, header_comment="")
    for source in source_files(part):
        for call in _calls(source):
            if texts := tuple(literal.value for literal in _literals(call)):
                english = texts if len(texts) == 2 else texts[0]
                senses = [each.value.value for each in call.keywords if each.arg == "sense"]
                sense = senses[0] if senses else None
                known = held.get(english, sense)
                place = [(source.relative_to(ROOT).as_posix(), None)]
                catalogue.add(english, known and known.string, locations=place, context=sense)
    for message in catalogue:
        message.flags.clear()  # Babel takes "100% of" for a placeholder.
    return catalogue


def catalogue_files(part: str) -> dict[Path, bytes]:
    catalogue, source, compiled = updated_catalogue(part), io.BytesIO(), io.BytesIO()
    write_po(source, catalogue, width=100, include_lineno=False)
    write_mo(compiled, catalogue)
    return {
        CATALOGUES / f"{part}.po": source.getvalue().strip() + b"\n",
        CATALOGUES / f"{part}.mo": compiled.getvalue(),
    }


def faults_of(part: str) -> Iterator[str]:
    """Messages that are made wrongly or not at all, and translations that are absent or wrong."""
    for file in source_files(part):
        for line, fault in sorted([*_faults_of_calls(file), *_bare_english(file)]):
            yield f"{file.relative_to(ROOT).as_posix()}:{line}: {fault}"
    for message in updated_catalogue(part):
        if message.id and (fault := _fault_of_translation(message)):
            yield f"{part}.po: {fault}: {message.id!r}"


def disagreements() -> Iterator[str]:
    """Messages that two parts translate differently. Only one of the two would ever be shown."""
    seen: dict[object, tuple[str, object]] = {}
    for part in PARTS:
        for message in updated_catalogue(part):
            if message.id and any(_forms(message.string)):
                key = (message.context, _forms(message.id)[0], message.pluralizable)
                first, russian = seen.setdefault(key, (part, _forms(message.string)))
                if russian != _forms(message.string):
                    yield f"{part}.po: {first}.po has {russian} for {message.id!r}"


def _forms(text: str | tuple[str, ...] | list[str] | None) -> tuple[str, ...]:
    return (text or "",) if text is None or isinstance(text, str) else tuple(text)


def _placeholders(template: str) -> set[str]:
    return {name for _, name, _, _ in Formatter().parse(template) if name is not None}


def _fault_of_translation(message: Message) -> str:
    russian, english = _forms(message.string), _forms(message.id)[-1]
    if not all(russian) or len(russian) != (3 if message.pluralizable else 1):
        return "no translation"
    if any(_placeholders(each) != _placeholders(english) for each in russian):
        return "other placeholders"
    if _PROSE.search(english) and not all(map(_CYRILLIC.search, russian)):
        return "not Russian"
    return ""


def _faults_of_calls(file: Path) -> Iterator[tuple[int, str]]:
    functions = [n for n in ast.walk(_tree(file)) if isinstance(n, ast.FunctionDef | ast.Lambda)]
    bodies = [each.body if isinstance(each.body, list) else [each.body] for each in functions]
    in_functions = {node for body in bodies for line in body for node in ast.walk(line)}
    for call in _calls(file):
        name, literals = _called(call), _literals(call)
        if name in NAMERS:
            continue
        given = {keyword.arg for keyword in call.keywords} - {"sense"}
        wanted = {each for literal in literals for each in _placeholders(literal.value)}
        if len(literals) != (2 if name == "tr_plural" else 1):
            yield call.lineno, f"{name} needs its English as a literal"
        elif given != (wanted - {"count"} if name == "tr_plural" else wanted):
            yield call.lineno, f"{name} has the placeholders {sorted(wanted)}, and other values"
        elif name != "tr_constant" and call not in in_functions:
            yield call.lineno, f"{name} runs on import; use tr_constant"


def _bare_english(file: Path) -> Iterator[tuple[int, str]]:
    """Strings with English words that no message holds, unless a comment says that none should."""
    lines = file.read_text("utf-8").splitlines()
    passed: set[ast.AST] = {literal for call in _calls(file) for literal in _literals(call)}
    for node in ast.walk(_tree(file)):
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        is_statement = isinstance(node, ast.stmt) and not hasattr(node, "body")
        if is_docstring or (is_statement and _is_excused(node, lines)):
            passed.update(ast.walk(node))
        elif isinstance(node, ast.keyword) and node.arg == "sense":
            passed.add(node.value)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in passed:
            is_prose = _PROSE.search(node.value) and not _MARKUP.search(node.value)
            if is_prose:
                yield node.lineno, f"English outside a message: {node.value[:60]!r}"


def _is_excused(statement: ast.stmt, lines: list[str]) -> bool:
    """Whether a comment on the statement, or on the line above it, says that it is no message."""
    above = [line for line in lines[statement.lineno - 2 :][:1] if line.lstrip().startswith("#")]
    return any(map(NO_MESSAGE.search, above + lines[statement.lineno - 1 : statement.end_lineno]))


if __name__ == "__main__":
    parts = sys.argv[1:] or list(PARTS)
    for chosen in parts:
        for path, content in catalogue_files(chosen).items():
            path.write_bytes(content)
    faults = [fault for chosen in parts for fault in faults_of(chosen)]
    faults += [each for each in disagreements() if any(f"{name}.po" in each for name in parts)]
    print(*faults, f"{len(faults)} to mend", sep="\n")
    sys.exit(1 if faults else 0)
