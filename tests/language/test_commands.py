"""The command line in Russian, and how its language is chosen."""

import argparse
import errno
import io
import json
import os
import re
import time
from contextlib import redirect_stderr

import pytest

from orem.app import OremError, explain, run, sample
from orem.app.cli import build_parser
from orem.app.failures import what_failed
from orem.app.inquiry.step_wording import formula_text
from orem.app.progress import with_progress
from orem.language import speaking
from support import CAPACITY_MONTH, NCZ_MONTH, orem, snapshot

LOCALE_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
# What a user types as it is, and the names of formats and programs.
LATIN_IN_HELP = """orem OREM_LANG JSON XML XSD HTML PDF TOML TLS Word Dask csv xls xlsx docx pdf
html eml zip pem key ca upd act advance-invoice advance final capacity portal outbox handover"""


def russian(*arguments):
    """The outcome in Russian, with plain spaces between thousands."""
    done = orem("--lang", "ru", *arguments)
    return done._replace(out=done.out.replace("\xa0", " "), err=done.err.replace("\xa0", " "))


def commands_of(parser, words=()):
    yield words
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                yield from commands_of(inner, (*words, name))


COMMANDS = list(commands_of(build_parser()))


@pytest.fixture
def environment(monkeypatch):
    def set_only(**variables):
        for name in (*LOCALE_VARIABLES, "OREM_LANG"):
            monkeypatch.delenv(name, raising=False)
        for name, value in variables.items():
            monkeypatch.setenv(name, value)

    return set_only


def language_of_failure(*arguments):
    said = orem(*arguments).err.splitlines()[-1]
    return {"error": "en", "ошибка": "ru"}[said.partition(":")[0]]


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
def test_no_help_holds_english(words, monkeypatch):
    monkeypatch.setenv("COLUMNS", "300")
    done = orem(*words, "--help", "--lang", "ru")
    prose = re.sub(r"(?<![\w-])--?[a-z-]+|\{[a-z,]+}", " ", done.out)
    typed = {*LATIN_IN_HELP.split(), *(word for each in COMMANDS for word in each)}
    assert done.out.startswith("вызов: orem")
    assert set(re.findall(r"[A-Za-z][A-Za-z_-]*", prose)) <= typed


@pytest.mark.parametrize(
    "line",
    [
        "--lang ru archive find absent.db",
        "archive --lang ru find absent.db",
        "archive find --lang ru absent.db",
        "archive find absent.db --lang=ru",
        "archive find absent.db --lan ru",
        "--lang=en archive find absent.db --lang ru",
    ],
)
def test_the_flag_stands_anywhere(line, environment, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    environment(OREM_LANG="en", LANG="en_US.UTF-8")
    assert language_of_failure(*line.split()) == "ru"


@pytest.mark.parametrize(
    ("variables", "flags", "expected"),
    [
        ({"LANG": "ru_RU.UTF-8"}, "", "ru"),
        ({"LANG": "de_DE.UTF-8"}, "", "en"),
        ({"LC_MESSAGES": "C", "LANG": "ru_RU"}, "", "en"),
        ({"LC_ALL": "ru_RU", "LC_MESSAGES": "C"}, "", "ru"),
        ({"LANGUAGE": "en", "LC_ALL": "ru_RU"}, "", "en"),
        ({"LANGUAGE": "ru:en", "LC_ALL": "C"}, "", "ru"),
        ({"OREM_LANG": "en", "LANGUAGE": "ru"}, "", "en"),
        ({"OREM_LANG": "ru", "LANGUAGE": "en"}, "", "ru"),
        ({"OREM_LANG": "ru", "LANGUAGE": "ru"}, "--lang en", "en"),
        ({"OREM_LANG": "de", "LANGUAGE": "ru"}, "", "ru"),
        ({"LANGUAGE": "ru"}, "--json", "en"),
        ({"LANGUAGE": "en"}, "--json --lang ru", "ru"),
        ({"OREM_LANG": "ru", "LANGUAGE": "en"}, "--json", "ru"),
    ],
)
def test_the_flag_beats_the_variable_which_beats_the_system(
    variables, flags, expected, environment
):
    environment(**variables)
    assert language_of_failure("calendar", *flags.split()) == expected


def test_an_unknown_language_is_not_passed_over(environment):
    environment(OREM_LANG="de", LANGUAGE="ru")
    assert "в переменной OREM_LANG указано «de»" in orem("--version").err
    assert "недопустимое значение «de»" in orem("forms", "--lang", "de").err


def test_json_is_english_on_a_russian_system_unless_asked(environment, issued):
    lines = [("calendar", "--after", "--json"), ("calendar", "--period", "2018-07", "--json")]
    lines.append(("explain", issued, "--contract", "KOM-1-00002", "--json"))
    english = [orem(*line).out for line in lines]
    environment(LANG="ru_RU.UTF-8")
    assert [orem(*line).out for line in lines] == english
    asked, usual = json.loads(orem(*lines[0], "--lang", "ru").out)[0], json.loads(english[0])[0]
    assert (asked.keys(), asked["event"]) == (usual.keys(), usual["event"])
    assert asked["about"].startswith("Совет рынка получает")


def test_the_api_is_english_on_a_russian_system_unless_asked(environment, issued):
    environment(LANG="ru_RU.UTF-8")
    with pytest.raises(OremError, match="name either a contract or a point"):
        explain(issued)
    environment(OREM_LANG="ru")
    with pytest.raises(OremError, match="укажите либо договор, либо ГТП"):
        explain(issued)


@pytest.mark.parametrize("source", [CAPACITY_MONTH, NCZ_MONTH], ids=["capacity", "ncz"])
def test_a_folder_has_the_same_bytes_in_both_languages(source, tmp_path):
    for language in ("en", "ru"):
        done = orem("run", source / "input", "--out", tmp_path / language, "--lang", language)
        assert done.status == 0
    assert snapshot(tmp_path / "en") == snapshot(tmp_path / "ru")


def test_the_page_has_its_warnings_in_russian_whatever_is_spoken(month, tmp_path):
    zones = month.path / "zones.csv"
    zones.write_text(zones.read_text("utf-8").replace("110000", "110"), "utf-8")
    for language, label in (("en", "warning: "), ("ru", "предупреждение: ")):
        out = tmp_path / language
        run(CAPACITY_MONTH / "input", out, stage="advance")
        said = orem("run", month.path, "--out", out, "--lang", language).err
        assert said.count(label) >= 2  # Of the price, and of the advances that it moved.
    assert snapshot(tmp_path / "en") == snapshot(tmp_path / "ru")
    page = (tmp_path / "en" / "index.html").read_text("utf-8")
    warnings = " ".join(re.findall(r'<ul id="warnings">(.*?)</ul>', page)[0].split("<li"))
    assert "в папке расчета были другие авансы" in warnings
    assert not re.search(r"[a-z]{2,} [a-z]{2,}", warnings)
    assert 'lang="en"' not in page


def test_usage_errors():
    assert russian("run").err.endswith("не указаны обязательные аргументы: ДАННЫЕ, --out\n")
    assert russian("sample", "x", "--seed", "q").err.endswith("--seed: «q» — не целое число\n")
    assert russian("forms", "--json=1").err.endswith("лишнее значение «1»\n")


def test_a_summary_has_russian_numbers_and_dates(out):
    said = russian("run", CAPACITY_MONTH / "input", "--out", out).out
    assert said.startswith(f"Июль 2018, аванс и факт: 68 документов в папке {out}\n")
    assert re.search(r"первая ценовая зона +179 231 396,72 ", said)
    assert re.search(r"10\.07\.2018 +57 +4 +Реестр авансов для ЦФР", said)
    assert "Даты авансовых платежей — 16.07.2018 и 30.07.2018, итогового — 21.08.2018." in said


def test_a_formula_in_russian():
    formula = formula_text("max(0.000, 1234567.5 − free) × 2^3", {"free": "«Свободные договоры»"})
    assert formula.russian == "max(0,000; 1\xa0234\xa0567,5 − «Свободные договоры») × 2^3"


def test_an_explanation_is_wholly_russian(issued):
    said = russian("explain", issued, "--contract", "KOM-1-00002").out
    assert "    = «Цена» × «Индекс»\n    = 110 000 × 1,04\n" in said
    assert "п. 13.1.3.1, выведено из текста; из шагов 1, 2\n" in said
    assert set(re.findall(r"[a-z]+", said.partition("\nФорма ")[0])) == {"min", "max"}


def test_a_difference_is_wholly_russian(tmp_path):
    for seed in (1, 2):
        sample(tmp_path / f"input{seed}", participants=8, seed=seed)
        run(tmp_path / f"input{seed}", tmp_path / str(seed))
    said = russian("diff", tmp_path / "1", tmp_path / "2").out
    assert "строка добавлена" in said
    assert not re.findall(r"[a-z]+", re.sub(r"\S+/\S+", "", said))


def test_a_calendar_file_keeps_its_identities(tmp_path):
    lines = {}
    for language in ("en", "ru"):
        orem("calendar", "--period", "2018-07", "--ics", tmp_path / language, "--lang", language)
        lines[language] = (tmp_path / language).read_text("utf-8").replace("\n ", "")
    assert re.findall("UID:.*", lines["en"]) == re.findall("UID:.*", lines["ru"])
    assert "SUMMARY:Форма 57: Реестр авансов для ЦФР" in lines["ru"]


def test_failures_of_the_system():
    full = OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), "июль")
    assert what_failed(full) == f"июль: {os.strerror(errno.ENOSPC)}"
    with speaking("ru"):
        assert what_failed(full) == "июль: на диске нет места"
        assert what_failed(OSError(9999, "Odd", "июль")) == "июль: системная ошибка: Odd"


@pytest.mark.parametrize(("total", "words"), [(1, "1 из 1, осталось"), (None, "1, прошло")])
def test_a_progress_bar_has_no_english(total, words):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    with redirect_stderr(Terminal()) as screen, speaking("ru"):
        for _ in with_progress([0], total, "documents"):
            time.sleep(0.6)  # A bar appears after half a second.
    assert "документы: " in screen.getvalue()
    assert words in screen.getvalue()
    assert not re.search("[a-z]", screen.getvalue())
