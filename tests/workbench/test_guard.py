"""Who is let in, and what can be reached."""

import socket
import sys

import psutil
import pytest

from orem.app import run
from support import CAPACITY_MONTH, orem

PAGES = ("/", "/settle", "/contract", "/changes", "/check", "/send", "/archive")


@pytest.fixture(scope="module", autouse=True)
def _a_month(home):
    run(CAPACITY_MONTH / "input", home / "out" / "2018-07")
    (home.parent / "secret.txt").write_text("тайна", "utf-8")
    (home / "keys").mkdir()
    (home / "keys" / "ATS.key").write_text("тайна", "utf-8")


def test_it_listens_on_loopback_only(visitor):
    port = int(visitor.host.partition(":")[2])
    sockets = [each for child in psutil.Process().children() for each in child.net_connections()]
    listening = [each.laddr for each in sockets if each.status == psutil.CONN_LISTEN]
    assert [address.ip for address in listening if address.port == port] == ["127.0.0.1"]


@pytest.mark.parametrize("path", [*PAGES, "/static/workbench.css", "/zip/2018-07", "/nothing"])
def test_nothing_is_given_without_the_token(visitor, path):
    name = visitor.cookie.partition("=")[0]
    for query, cookie in (("", ""), ("?token=", ""), ("?token=%D1%8F", f"{name}=x")):
        answer = visitor.ask(path + query, Cookie=cookie)
        assert (answer.status, answer.headers["Set-Cookie"]) == (403, None)
        assert "Рабочая папка" not in answer.text


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.org"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://example.org"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
    ],
)
def test_another_host_or_origin_is_refused_even_with_the_token(visitor, headers):
    assert visitor.ask(f"/?token={visitor.token}", **headers).status == 403
    assert visitor.ask(f"/sample?token={visitor.token}", "POST", **headers).status == 403


def test_the_cookie_does_not_serve_a_page_of_another_port(visitor):
    assert visitor.ask("/zip/2018-07", Sec_Fetch_Site="same-site").status == 403
    assert visitor.ask("/zip/2018-07", Sec_Fetch_Site="same-origin").status == 200


@pytest.mark.parametrize("path", PAGES)
def test_each_page_is_russian_and_may_load_nothing_from_outside(visitor, path):
    _, text = visitor.page(path)
    assert '<html lang="ru">' in text
    assert "//" not in text
    assert "default-src 'none'" in visitor.ask(path).headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    "path",
    [
        "/months/2018-07/../../../secret.txt",
        "/months/2018-07/..%2F..%2F..%2Fsecret.txt",
        "/months/2018-07/..%5C..%5C..%5Csecret.txt",
        "/months/2018-07/../../keys/ATS.key",
        "/months/../keys/ATS.key",
        "/months/2018-07/a%00b",
        "/input/2018-07/..%2F..%2Fkeys%2FATS.key",
        "/zip/..",
        "/pages/month.py",
        "/contract?month=../..",
    ],
)
def test_only_a_months_own_files_are_given(visitor, path):
    answer = visitor.ask(path)
    assert answer.status == 404
    assert "тайна" not in answer.text


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege on Windows")
def test_a_link_out_of_the_folder_is_not_followed(visitor, home):
    (home / "out" / "2018-07" / "link.txt").symlink_to(home.parent / "secret.txt")
    assert visitor.ask("/months/2018-07/link.txt").status == 404
    assert b"link.txt" not in visitor.ask("/zip/2018-07").content


def test_a_months_page_is_saved_and_not_shown(visitor):
    answer = visitor.ask("/months/2018-07/index.html")
    assert answer.headers["Content-Disposition"].startswith("attachment")


def test_an_upload_past_the_limit_is_refused_before_it_is_read(visitor):
    assert visitor.ask("/settle", "POST", Content_Length=str(513 * 2**20)).status == 413


def test_too_many_files_are_refused(visitor):
    answer = visitor.post("/check", {f"{number}.xml": b"x" for number in range(5_001)})
    assert answer.status == 413
    assert "до 512 МБ и до 5000 файлов" in answer.text


def test_an_uploads_name_cannot_lead_out_or_become_markup(visitor, home):
    _, text = visitor.do("/check", {"../../../../<i>пришелец.xml": b"<a/>"})
    assert "_i_пришелец.xml" in text
    (saved,) = home.parent.rglob("*пришелец*")
    assert saved.is_relative_to(home / ".workbench")


def test_a_second_workbench_and_a_taken_port_are_refused(visitor, home, tmp_path):
    status, _, err = orem("serve", home, "--no-browser")
    assert (status, "is open on" in err) == (2, True)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = orem("serve", tmp_path, "--port", taken.getsockname()[1], "--no-browser")
    assert (status, "is taken" in err) == (2, True)
