"""A month in the workbench, from an empty folder to sent documents, as an economist goes.

It is a test, and it also takes the manual's pictures.
"""

import re
import zipfile
from decimal import Decimal

import openpyxl

from orem.app import print_documents

from . import documents, snapshot
from .tables import read_csv
from .workbench import mail_server

# Names of files, formats, flags and hashes are all the Latin that a page may show.
_ENGLISH = re.compile(r"(?<![\w./\\@-])[a-z]{2,} [a-z]{2,}(?![\w./\\@-])")
_TALLEST_PICTURE = 1000


def figure(text):
    return Decimal(text.replace("\xa0", "").replace("−", "-").replace(",", "."))


class Journey:
    def __init__(self, page, home, scratch, pictures):
        self.page, self.scratch, self.pictures = page, scratch, pictures
        self.out, self.book = home / "out" / "2018-07", scratch / "Июль.xlsx"
        self.english = {}

    def go(self):
        self.take_the_workbook()
        self.upload_a_slip()
        self.issue_advances_and_finals()
        self.explain_a_contract()
        self.correct()
        self.sign()
        letter = self.send()
        self.check(letter)
        self.search_the_archive()
        assert self.english == {}, self.english

    def look(self, name):
        text = self.page.inner_text("body")
        if words := _ENGLISH.findall(text):
            self.english[name] = words
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        footer = "footer { visibility: hidden }"  # It shows a temporary folder.
        bottom = self.page.locator("main > :last-child").bounding_box()
        top = self.page.evaluate("scrollY")
        height = min(top + bottom["y"] + bottom["height"] + 30, _TALLEST_PICTURE)
        clip = {"x": 0, "y": 0, "width": self.page.viewport_size["width"], "height": height}
        file = self.pictures / f"{name}.png"
        self.page.screenshot(path=file, style=footer, full_page=True, clip=clip)

    def menu(self, name):
        self.page.locator("header").get_by_role("link", name=name).click()

    def press(self, name, then):
        self.page.get_by_role("button", name=name).click()
        self.wait_for(then)

    def wait_for(self, text):
        self.page.wait_for_selector("main:not(:has([data-progress], [data-waiting]))")
        self.page.wait_for_load_state()
        assert text in self.page.inner_text("main")

    def download(self, control, file):
        with self.page.expect_download() as download:
            control.click()
        download.value.save_as(file)
        return file

    def change_cell(self, caption, change):
        book = openpyxl.load_workbook(self.book)
        sheet = next(s for s in book if s.title in ("consumption", "Потребление"))
        (column,) = (cell.column for cell in sheet[1] if cell.value.startswith(caption))
        cell = sheet.cell(4, column)
        before, cell.value = cell.value, change(cell.value)
        book.save(self.book)
        return cell.coordinate, before

    def upload(self, stage, then):
        self.page.set_input_files("input[type=file]", self.book)
        if stage:
            self.page.check(f"[name=stage][value={stage}]")
        self.press("Рассчитать", then)

    def take_the_workbook(self):
        self.look("months-empty")
        for name in ("Договор", "Изменения", "Отправка"):
            self.menu(name)
            assert self.page.locator(".empty a.button").count() == 1
        self.menu("Месяцы")
        self.page.fill("[name=period]", "07.2018")
        self.download(self.page.get_by_role("button", name="Скачать книгу"), self.book)

    def upload_a_slip(self):
        cell, sound = self.change_cell("Фактический пик", lambda _: "12,5 МВт?")
        self.menu("Расчет")
        self.look("settling")
        self.upload("advance", then="1\xa0ошибка в данных")
        assert f"ячейка {cell}" in self.page.inner_text(".remarks")
        assert self.page.inner_text("td.marked").endswith("12,5 МВт?")
        assert not self.out.exists()
        self.look("fault")
        self.change_cell("Фактический пик", lambda _: sound)

    def issue_advances_and_finals(self):
        self.upload(None, then="Документы выпущены")  # The page remembers the stage.
        assert {entry["stage"] for entry in documents(self.out)} == {"advance"}
        self.menu("Расчет")
        self.upload("final", then="Авансы взяты такими, какими они выпущены")
        finals = read_csv(self.out / "results" / "finals.csv")
        costs = [Decimal(row["cost"]) for row in finals if row["contract"]]
        assert sum(costs) in map(figure, self.page.locator("#sums td b").all_inner_texts())
        self.look("month")
        archive = self.download(self.page.get_by_text("Скачать все"), self.scratch / "month.zip")
        with zipfile.ZipFile(archive) as zipped:
            assert {name: zipped.read(name) for name in zipped.namelist()} == snapshot(self.out)

    def explain_a_contract(self):
        final = [row for row in read_csv(self.out / "results" / "finals.csv") if row["contract"]][3]
        self.menu("Договор")
        self.page.fill("[name=q]", final["buyer"].lower())
        self.press("Найти", then=final["contract"])
        self.look("contracts")
        self.page.get_by_role("link", name=final["contract"]).click()
        self.wait_for("Как они получены")
        shown = self.page.locator("#amounts td:nth-child(2)").all_inner_texts()
        assert Decimal(final["total"]) in map(figure, shown)
        self.look("contract")

    def correct(self):
        def totals():
            rows = read_csv(self.out / "results" / "finals.csv")
            return {row["contract"]: Decimal(row["total"]) for row in rows}

        before, totals_before = snapshot(self.out), totals()
        self.change_cell("Фактический пик", lambda peak: round(peak * 1.1, 3))
        self.menu("Расчет")
        self.upload("final", then="Кому что отправить")
        assert snapshot(self.out) == before
        self.look("changes")
        first = self.page.locator("#figures tbody td").first.inner_text().split()[0]
        differences = self.page.locator("#figures td:last-child").all_inner_texts()
        self.press("Принять и выпустить", then="Документы выпущены")
        assert totals()[first] - totals_before[first] in map(figure, filter(None, differences))

    def sign(self):
        self.menu("Отправка")
        self.wait_for("Ключей пока нет")
        self.press("Создать учебные ключи", then="Создано ключей")
        self.page.get_by_role("link", name="Перейти к подписи").click()
        self.wait_for("Без подписи")
        self.look("sending")
        self.press("Подписать", then=f"Подписано: {len(documents(self.out))}\xa0")
        self.page.get_by_role("link", name="Перейти к отправке").click()

    def send(self):
        with mail_server() as (address, mailbox):
            self.page.fill("[name=smtp]", address)
            self.press("Показать, кому что уйдет", then="Пока ничего не отправлено")
            promised = set(re.findall(r"\S+@\S+", self.page.inner_text("#recipients")))
            self.look("preview")
            assert mailbox == []
            self.page.check("[name=confirmed]")
            self.press("Отправить", then="Отправка завершена")
        assert {to for envelope in mailbox for to in envelope.rcpt_tos} == promised != set()
        self.menu("Месяцы")
        self.wait_for("Июль 2018")
        assert self.page.locator("#months .state").all_inner_texts() == ["Отправлен"] * 2
        self.look("months")
        (letter := self.scratch / "Письмо.eml").write_bytes(mailbox[-1].content)
        return letter

    def check(self, letter):
        entry = documents(self.out, form="59.2", variant="buyer")[0]
        only = {"recipients": entry["recipient"], "forms": "59.2", "formats": "xlsx", "jobs": 1}
        (file,) = print_documents(self.out, self.scratch / "received", **only)
        book = openpyxl.load_workbook(file)
        row = next(r for r in book.active if any(str(c.value).startswith("KOM-") for c in r))
        cell = [cell for cell in row if isinstance(cell.value, float)][-1]
        cell.value = round(cell.value + 1000, 2)
        book.save(file)

        self.menu("Проверка")
        self.page.set_input_files("input[type=file]", [letter])
        self.press("Проверить", then="Соответствует")
        assert self.page.locator("#signatures .state").all_inner_texts() == ["Верна"]
        self.look("mail")
        self.menu("Проверка")
        self.page.set_input_files("input[type=file]", [file])
        self.press("Проверить", then="Не соответствует")
        assert cell.coordinate in self.page.inner_text(".findings")
        marked = self.page.locator("td.marked").evaluate_all(
            "all => all.map(c => c.lastChild.data)"
        )
        assert Decimal(str(cell.value)) in map(figure, marked)
        self.look("check")

    def search_the_archive(self):
        entry = documents(self.out, form="59.2")[0]
        self.menu("Отправка")
        self.page.get_by_role("link", name="Архив").click()
        self.page.fill("[name=recipient]", entry["recipient"])
        self.press("Найти", then=entry["path"].rpartition("/")[2])
        own = documents(self.out, recipient=entry["recipient"])
        assert self.page.locator("#found tbody tr").count() == len(own)
        self.look("archive")
