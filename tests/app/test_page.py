"""A run's page, in a real Chromium."""

from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from playwright.sync_api import sync_playwright

from orem.app import run, sample
from support import CAPACITY_MONTH, documents, program
from support.reading import figure, pdf_pages
from support.tables import read_csv

HOSTILE = "</script><img src=x onerror=alert(1)> & {{ 7*7 }} \"'"


@pytest.fixture(scope="module")
def browser():
    chromium = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])


@contextmanager
def opened(browser, folder):
    """Fails if the page asks for anything but itself, or meets an error."""
    page, requests, errors = browser.new_page(offline=True), [], []
    page.on("request", lambda request: requests.append(request.url))
    for event in ("pageerror", "dialog", "console"):
        page.on(event, lambda what: errors.append(what))
    page.goto((folder / "index.html").as_uri())
    yield page
    page.close()
    assert (len(requests), errors) == (1, [])


def links(page):
    addresses = page.eval_on_selector_all(
        "#list td:last-child a:first-child",
        "all => all.filter(a => a.offsetParent).map(a => a.href)",
    )
    return {Path(url2pathname(urlsplit(address).path)) for address in addresses}


def paths(folder, **wanted):
    return {folder / entry["path"] for entry in documents(folder, **wanted)}


def test_sums_balance_deadlines_and_assumptions(browser, issued):
    expected = read_csv(CAPACITY_MONTH / "expected" / "sales.csv")
    with opened(browser, issued) as page:
        claims, obligations, gap = page.locator(
            "#balance tbody tr:nth-child(2) td"
        ).all_inner_texts()[1:4]
        assert figure(claims) == figure(obligations) == sum(Decimal(r["cost"]) for r in expected)
        assert figure(gap) == 0
        assert "2\xa0579\xa0737,33" in page.inner_text("#sums")
        assert "18.08.2018\tОтправить форму 78.1" in page.inner_text("#timeline")
        assert "21.08.2018\tПлатеж" in page.inner_text("#timeline")
        assert "Ставка штрафа равна 0,25" in page.inner_text("#assumptions")
        assert "ГЭС" not in page.inner_text("#assumptions")
        assert page.locator("svg path").count() > 2
        assert links(page) == paths(issued)


def test_search_by_participant_form_and_contract_with_the_keyboard_alone(browser, issued):
    def found(words):
        page.keyboard.press("Control+A")
        page.keyboard.insert_text(words)
        return links(page)

    xml = {path for path in paths(issued, format="xml") if b"KOM-1-00002" in path.read_bytes()}
    with opened(browser, issued) as page:
        page.keyboard.press("/")
        assert found("lessbyt0") == paths(issued, recipient="LESSBYT0")
        assert found("59") == paths(issued, form="59")
        listing = found("KOM-1-00002")
        assert {path.parent.name for path in listing} == {"BEREGGEN", "LESSBYT0", "CFR"}
        assert {path for path in listing if path.suffix == ".xml"} == xml
        assert found("нет такого") == set()
        (wanted,) = found("KOM-1-00002 59.2 LESSBYT0")
        for _ in range(2):
            page.keyboard.press("Tab")
        assert page.evaluate("document.activeElement.href") == wanted.as_uri()


def test_users_text_stays_text(browser, month, out):
    month.set("participants", 2, name=HOSTILE, **{HOSTILE: "a note"})
    month.set("contracts", 2, number=HOSTILE)
    run(month, out)
    with opened(browser, out) as page:
        assert page.locator("img").count() == 0
        assert f"participants.csv, строка 1, столбец «{HOSTILE}»" in page.inner_text("#warnings")
        assert HOSTILE in page.inner_text("#list")
        page.fill("#words", HOSTILE)
        assert "CFR" in {path.parent.name for path in links(page)}


def test_a_long_list_comes_in_parts_on_screen_and_whole_on_paper(browser, tmp_path, out):
    sample(tmp_path / "input", participants=40)
    run(tmp_path / "input", out, stage="advance")
    run(tmp_path / "input", out, stage="final")
    with opened(browser, out) as page:
        assert len(links(page)) == 200
        printed = "".join("".join(pdf_pages(page.pdf(format="A4"))).split())
        assert all(path.name in printed for path in paths(out))
        page.click("#more")
        assert links(page) == paths(out)
        page.fill("#words", read_csv(out / "results" / "advances.csv")[-1]["contract"])
        assert links(page) & paths(out, form="57")
