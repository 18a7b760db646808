"""The errors of declarations, manifests and templates in Russian."""

import shutil

import pytest

from orem.calc.errors import OremError
from orem.calc.period import Period
from orem.forms.catalogue import read_rows
from orem.forms.filling import blank
from orem.forms.library import CATALOGUE, HERE
from orem.forms.manifest import parse_manifest
from orem.generators import generate, html_template_name
from orem.generators.typeface import width
from orem.kinds.month.library import load_library, with_own_forms
from orem.language import speaking, text_of
from support import ROOT, need_pango


def russian_of(function, *arguments):
    """The error's Russian, which it must have though it was raised in English."""
    with pytest.raises(OremError) as raised:
        function(*arguments)
    return text_of(raised.value).russian


@pytest.fixture(scope="module")
def document():
    edition = load_library().form("78").editions[-1]
    return blank(edition, edition.variants[0], Period(2018, 7))


@pytest.mark.parametrize(
    ("added", "russian"),
    [
        ("name = Имя", "неверное значение; текст пишется в кавычках (строка 4, позиция 8)"),
        ('name = "Имя', "не закрыта кавычка (строка 4, позиция 12)"),
        ("until = 2018-01-01", "редакция с 01.07.2018: дата `until` раньше даты `from`"),
        (
            "due = { day = 40 }",
            "редакция с 01.07.2018: в `due.day` нужно указать целое число от 1 до 31, а не 40",
        ),
        (
            'due = "10"',
            "редакция с 01.07.2018: в `due` нужно указать таблицу ключей или список в квадратных"
            ' скобках, а не "10"',
        ),
        (
            'dated_by = "fine"',
            "форма 78.1, редакция с 01.07.2018: в `dated_by` указано поле fine, но это не дата",
        ),
    ],
)
def test_a_wrong_declaration(tmp_path, added, russian):
    file = tmp_path / "78.1.toml"
    file.write_text(f'form = "78.1"\n[[editions]]\nfrom = 2018-07-01\n{added}\n', "utf-8")
    assert russian_of(with_own_forms, tmp_path) == f"{file}: {russian}"


def test_a_catalogue_in_the_encoding_of_windows(tmp_path):
    file = tmp_path / CATALOGUE
    file.write_text((HERE / CATALOGUE).read_text("utf-8"), "cp1251", errors="replace")
    assert russian_of(read_rows, file).startswith(
        f"{file}, строка 2: файл сохранен не в кодировке UTF-8; нужен файл"
    )


@pytest.mark.parametrize(
    ("content", "russian"),
    [
        (b'{"format": 1,', "нарушен синтаксис JSON: строка 1, позиция 14"),
        (b'{"format": 1}', "нет ключа period"),
        (b'{"format": 1, "period": 7, "documents": []}', "неверное значение ключа period"),
        (b'{"format": 1, "period": "2018-07", "documents": [{}]}', "нет ключа documents[0].path"),
        (
            b'{"format": 1, "period": "2018-13", "documents": []}',
            "месяца 13 не существует; укажите расчетный период в виде 2018-07",
        ),
    ],
)
def test_a_damaged_manifest(content, russian):
    assert russian_of(parse_manifest, content, "manifest.json") == (
        f"файл manifest.json поврежден или не является описью расчета ({russian})"
    )


def test_every_reason_for_not_sending_has_its_russian():
    reasons = {each.not_sent for each in load_library().catalogue.unlisted} - {""}
    russian = {text_of(reason).russian for reason in reasons}
    assert "продавец направляет документ через оператора ЭДО" in russian
    assert not russian & reasons


@pytest.mark.parametrize(
    ("html", "russian"),
    [
        ("<p>\n{{ summa }}", "строка 2: нет поля «summa»"),
        ("{{ tables.summa }}", "строка 1: нет поля «summa»"),
        ("{% if period %}", "строка 1: не закрыт тег «if»"),
        ("<p>1</p>\n<script></script>", "строка 2: скрипты не выполняются; используйте теги Jinja"),
    ],
)
def test_a_broken_html_template(document, html, russian):
    need_pango()
    name = html_template_name(document.layout)
    assert russian_of(generate, document, "pdf", {name: html.encode()}) == (
        f"{document.envelope.name}.pdf: ошибка в шаблоне {name}, {russian}"
    )


def test_a_word_template_that_is_none(document):
    key = document.layout.key
    assert russian_of(generate, document, "docx", {key: b"text"}) == (
        f"{key}.docx: ошибка в шаблоне {key}.docx: это не файл Word (.docx)"
    )


def test_a_character_that_the_font_lacks():
    assert russian_of(width, "ООО 電") == (
        "в шрифте PDF нет знака «電» (U+96FB) из текста «ООО 電»; замените его другими знаками"
    )


def test_the_language_changes_neither_a_library_nor_a_document(document, tmp_path):
    own = shutil.copytree(ROOT / "samples" / "own-forms", tmp_path / "own")
    with speaking("ru"):
        made = with_own_forms(own).catalogue, generate(document, "docx"), generate(document, "pdf")
    assert made == (
        with_own_forms(own).catalogue,
        generate(document, "docx"),
        generate(document, "pdf"),
    )
