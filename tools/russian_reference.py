"""The reference pages of the Russian manual. tools/generate.py writes them."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from orem.app.cli import build_parser
from orem.checks.findings import Rule, Severity
from orem.forms.form import Edition
from orem.inputs.settings import KEYS, SETTINGS
from orem.kinds.month.library import load_library
from orem.kinds.month.notes import note_on
from orem.kinds.month.questionnaires import answer_tables
from orem.kinds.month.tables import INPUT_TABLES
from orem.kinds.repayment import REPAYMENT_TABLES
from orem.language import speaking

FOLDER = Path(__file__).parents[1] / "docs" / "ru"
_MARK = "<!-- Written by `make generated`. -->"


def reference_pages() -> dict[Path, bytes]:
    with speaking("ru"):
        pages = {"tables": _tables, "forms": _forms, "findings": _findings, "commands": _commands}
        texts = {name: "\n\n".join([_MARK, *parts()]) + "\n" for name, parts in pages.items()}
    return {FOLDER / f"{name}.md": text.encode() for name, text in texts.items()}


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object]) -> str:
        texts = (" ".join(f"{cell}".split()).replace("|", "\\|") for cell in cells)
        return f"| {' | '.join(texts)} |"

    return "\n".join([line(header), "|---" * len(header) + "|", *map(line, rows)])


def _tables() -> Iterator[str]:
    yield "# Листы и столбцы"
    yield "Какие листы нужны для каждого вида расчета, видно в его книге-образце."
    asked = [each.table for each in answer_tables(load_library())]
    tables = {table.name: table for table in (*INPUT_TABLES, *REPAYMENT_TABLES, *asked)}
    for table in tables.values():
        is_settings = table is SETTINGS
        columns = KEYS.columns if is_settings else table.columns
        yield f"## {table.caption}"
        rows = ([column.caption, note_on(table, column)] for column in columns)
        yield _table(["Параметр" if is_settings else "Столбец", "Что указать"], rows)


def _forms() -> Iterator[str]:
    yield "# Формы"
    yield "Макет с пометкой «составлен нами» в регламенте не напечатан."
    rows = (
        [
            form.number,
            f"`{form.form}`",
            "; ".join(dict.fromkeys(edition.russian for edition in form.editions)),
            ", ".join(map(_in_force, form.editions)),
            "**составлен нами**" if _is_derived(form.editions) else "из регламента",
        ]
        for form in load_library().forms.values()
    )
    yield _table(["Номер", "В командах", "Название", "Редакции", "Макет"], rows)


def _is_derived(editions: Iterable[Edition]) -> bool:
    return any(variant.layout.derived for edition in editions for variant in edition.variants)


def _in_force(edition: Edition) -> str:
    ends = (("с", edition.since), ("по", edition.until), ("и с", edition.resumes))
    return " ".join(f"{word} {day:%d.%m.%Y}" for word, day in ends if day) or "одна"


def _findings() -> Iterator[str]:
    yield "# Правила проверки"
    weights = {Severity.ERROR: "ошибка", Severity.WARNING: "предупреждение"}
    rules = (rule.value for rule in Rule)
    rows = ([rule.russian, weights[rule.severity], f"`{rule.id}`"] for rule in rules)
    yield _table(["Что не так", "Важность", "Код правила"], rows)


def _commands() -> Iterator[str]:
    parser = build_parser()
    yield "# Команды"
    yield f"{parser.epilog} Каждая команда понимает `--help` и `--lang`."
    yield from _commands_under(parser, "orem")


def _commands_under(parser: argparse.ArgumentParser, name: str) -> Iterator[str]:
    """argparse lays out its help by the version of Python, so its actions are read instead."""
    actions = [each for each in parser._actions if each.dest not in ("help", "lang")]
    if groups := [each for each in actions if isinstance(each, argparse._SubParsersAction)]:
        for word, inner in groups[0].choices.items():
            yield from _commands_under(inner, f"{name} {word}")
        return
    yield f"## {name}"
    yield f"{parser.description}"
    yield _table(["Параметр", "Что задает"], ([_typed(each), each.help or ""] for each in actions))


def _typed(action: argparse.Action) -> str:
    value = "|".join(action.choices) if action.choices else action.metavar or action.dest.upper()
    words = [*action.option_strings[:1], *([] if action.nargs == 0 else [f"{value}"])]
    return f"`{' '.join(words)}`"
