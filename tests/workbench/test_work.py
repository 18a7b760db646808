"""Settling, signing and sending through the workbench, off the smooth path."""

import re
import time
import tomllib

import pytest

from orem.app import demo_keys, sample
from support import documents, orem, snapshot
from support.pki import need_gost
from support.workbench import mail_server

MARKUP = "<img src=x onerror=alert(1)>"
PASSPHRASE = "Очень-секретно-42"


def month_of(tables, period):
    """The tables as those of another month, so that each test has a folder of its own."""
    settings, count = re.subn(rb"2018-07", period.encode(), tables["settings.csv"])
    assert count == 1
    return tables | {"settings.csv": settings}


def with_dearer_capacity(tables):
    rows = [line.split(",") for line in tables["generation.csv"].decode().splitlines()]
    column = rows[0].index("price")
    rows[1][column] = "150000"
    return tables | {"generation.csv": "\n".join(map(",".join, rows)).encode()}


def action(text, ending):
    return re.search(rf'action="(/[^"]*{ending}[^"]*)"', text)[1]


def test_the_sample_month_can_go_on_at_the_command_line(visitor, home, tmp_path):
    address, text = visitor.do("/sample")
    assert "Документы выпущены" in text
    month = address.split("/")[2]
    assert orem("run", home / "input" / month, "--out", tmp_path / "again").status == 0
    assert snapshot(tmp_path / "again") == snapshot(home / "out" / month)


def test_users_text_stays_text(visitor, tables):
    tables = month_of(tables, "2018-01")
    rows = [line.split(",") for line in tables["participants.csv"].decode().splitlines()]
    code, rows[1][1] = rows[1][0], MARKUP
    named = tables | {"participants.csv": "\n".join(map(",".join, rows)).encode()}
    pages = [visitor.do("/settle", named, stage="both")[1]]
    pages.append(visitor.page(f"/contract?month=2018-01&q={code}")[1])
    pages.append(visitor.page("/contract?q=%22%3E%3Cimg%20src=x%20onerror=alert(1)%3E")[1])
    slip = tables | {"contracts.csv": tables["contracts.csv"] + f"X,1,{MARKUP},Y,\n".encode()}
    pages.append(visitor.do("/settle", slip, stage="both")[1])
    for text in pages:
        assert "&lt;img src=x" in text
        assert "<img" not in text


def test_a_recalculation_replaces_nothing_until_it_is_accepted(visitor, home, tables):
    tables, out = month_of(tables, "2018-02"), home / "out" / "2018-02"
    visitor.do("/settle", tables, stage="both")
    before = snapshot(out)
    _, text = visitor.do("/settle", with_dearer_capacity(tables), stage="both")
    visitor.do(action(text, "decline"))
    assert visitor.post(action(text, "accept")).status == 404
    assert snapshot(out) == before

    _, text = visitor.do("/settle", with_dearer_capacity(tables), stage="both")
    (out / "заметка.txt").write_text("появилась после просмотра", "utf-8")
    assert "Ничего не заменено" in visitor.do(action(text, "accept"))[1]

    _, text = visitor.do("/settle", with_dearer_capacity(tables), stage="both")
    visitor.do(action(text, "accept"))
    assert snapshot(out)["results/finals.csv"] != before["results/finals.csv"]
    assert snapshot(home / "input" / "2018-02") == with_dearer_capacity(tables)
    assert [snapshot(each) for each in (home / "earlier-input" / "2018-02").iterdir()] == [tables]


def test_long_work_shows_progress_keeps_other_work_out_and_can_be_cancelled(
    visitor, home, tmp_path
):
    files = sample(tmp_path, period="2018-03", participants=80)
    upload = {file.name: file.read_bytes() for file in files}
    job = visitor.post("/settle", upload, stage="both", also=["pdf", "docx"]).headers["Location"]
    assert visitor.post("/sample").status == 409
    assert "Идет работа" in visitor.page("/check")[1]
    while b'"total":null' in visitor.ask(f"{job}/progress").content:
        time.sleep(0.05)
    assert "Работа отменена" in visitor.do(f"{job}/cancel")[1]
    assert not (home / "out" / "2018-03").exists()
    assert list(home.rglob("*20180301*")) == []


def test_cryptopro_is_chosen_with_a_button_that_never_overwrites_an_edit(visitor, home, tables):
    visitor.do("/settle", month_of(tables, "2018-05"), stage="advance")
    assert "ваш криптопровайдер" in visitor.do("/send/2018-05/cryptopro")[1]
    provider = home / "provider.toml"
    assert tomllib.loads(provider.read_text("utf-8"))["sign"][0] == "cryptcp"
    provider.write_text("timeout = 1", "utf-8")
    visitor.do("/send/2018-05/cryptopro")
    assert provider.read_text("utf-8") == "timeout = 1"
    visitor.do("/send/2018-05/no-provider")
    assert not provider.exists()
    visitor.do("/send/2018-05/cryptopro")
    assert provider.read_text("utf-8") == "timeout = 1"
    provider.unlink()


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({}, "Файл не выбран"),
        ({"a.csv": b"", "A.csv": b""}, "одинаковые имена"),
        ({"я" * 200 + ".csv": b""}, "слишком длинное"),
    ],
)
def test_an_upload_that_cannot_be_saved_is_told_why(visitor, files, said):
    answer = visitor.post("/settle", files, stage="both")
    assert (answer.status, said in answer.text) == (400, True)


@pytest.mark.slow
def test_sending_needs_a_preview_and_a_confirmation_and_keeps_no_passphrase(
    visitor, home, tables, monkeypatch
):
    need_gost()
    tables, out = month_of(tables, "2018-04"), home / "out" / "2018-04"
    visitor.do("/settle", tables, stage="advance")
    monkeypatch.setenv("OREM_KEY_PASSPHRASE", PASSPHRASE)
    demo_keys(home / "keys", out)
    assert 'type="password"' in visitor.page("/send?month=2018-04")[1]
    _, text = visitor.do("/send/2018-04/sign", senders="ATS", passphrase="не тот")
    assert ("не получилось" in text, list(out.rglob("*.sig"))) == (True, [])
    visitor.do("/send/2018-04/sign", senders="ATS", passphrase=PASSPHRASE)
    assert len(list(out.rglob("*.sig"))) == len(documents(out))

    with mail_server() as (server, mailbox):
        assert visitor.post("/send/confirm/000000000000", confirmed="on").status == 404
        _, stale = visitor.do("/send/2018-04/preview", smtp=server)
        assert visitor.post(action(stale, "confirm")).status == 400
        (out / "заметка.txt").write_text("появилась после просмотра", "utf-8")
        assert "Ничего не отправлено" in visitor.do(action(stale, "confirm"), confirmed="on")[1]
        assert mailbox == []

        _, fresh = visitor.do("/send/2018-04/preview", smtp=server)
        first, text = visitor.do(action(fresh, "confirm"), confirmed="on")
        assert "Отправка завершена" in text
        letters = len(mailbox)
        assert visitor.do(action(fresh, "confirm"), confirmed="on")[0] == first
        assert len(mailbox) == letters > 0

        _, text = visitor.do("/settle", with_dearer_capacity(tables), stage="advance")
        visitor.do(action(text, "accept"))
        visitor.do("/send/2018-04/sign", senders="ATS", passphrase=PASSPHRASE)
        _, text = visitor.do("/send/2018-04/preview", smtp=server)
        visitor.do(action(text, "confirm"), confirmed="on")
    corrections = [entry for entry in documents(out) if "_v2" in entry["path"]]
    _, text = visitor.page("/archive?period=04.2018")
    assert text.count("Заменен новой версией") == len(corrections) == len(mailbox) - letters > 0
    kept = snapshot(home.parent)
    assert "log" in kept
    assert [name for name, content in kept.items() if PASSPHRASE.encode() in content] == []
