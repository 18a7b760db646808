"""A workbench in a process of its own, a browser or a plain visitor for it, and a mail server."""

import http.client
import io
import socket
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from typing import NamedTuple
from urllib.parse import urlsplit

from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart

from . import program


@contextmanager
def serving(folder, log=None):
    """Yields the address that `orem serve` prints. `log` is a file for its standard error."""
    command = [sys.executable, "-m", "orem.app", "serve", folder, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


@contextmanager
def browsing(address):
    """A page of Chromium. Fails if it asks any other server, or meets an error or a dialog."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program("chromium"), args=["--disable-quic"]
        )
        context = browser.new_context(viewport={"width": 1280, "height": 760}, locale="ru-RU")
        context.set_default_timeout(120_000)
        page, asked, errors = context.new_page(), [], []
        context.on("request", lambda request: asked.append(request.url))
        for event in ("pageerror", "dialog", "console"):
            page.on(event, lambda what: errors.append(str(what)))
        page.goto(address)
        yield page
        browser.close()
    assert [url for url in asked if not url.startswith(address.partition("?")[0])] == []
    assert errors == []


class _Mailbox(list):
    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.append(envelope)
        return "250 OK"


@contextmanager
def mail_server():
    """Yields its address, and the list of envelopes that it takes."""
    from aiosmtpd.controller import Controller

    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    mailbox = _Mailbox()
    server = Controller(mailbox, hostname="127.0.0.1", port=port, ready_timeout=60)
    server.start()
    try:
        yield f"127.0.0.1:{port}", mailbox
    finally:
        server.stop()


class Answer(NamedTuple):
    status: int
    headers: object
    content: bytes

    @property
    def text(self):
        return self.content.decode()


class Visitor:
    """Asks a workbench for pages over HTTP, with no browser. It keeps the token in a cookie."""

    def __init__(self, address):
        parts = urlsplit(address)
        self.host, self.token = parts.netloc, parts.query.removeprefix("token=")
        self.cookie = self.ask(f"/?{parts.query}", Cookie="").headers["Set-Cookie"].split(";")[0]

    def ask(self, path, method="GET", body=None, **headers):
        connection = http.client.HTTPConnection(self.host, timeout=120)
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        with closing(connection):
            cookie = {} if "Cookie" in named else {"Cookie": self.cookie}
            connection.request(method, path, body, cookie | named)
            answer = connection.getresponse()
            return Answer(answer.status, answer.headers, answer.read())

    def post(self, path, files=None, **fields):
        """Submits a form. `files` gives the content of each by its name."""
        uploads = [FileStorage(io.BytesIO(data), name) for name, data in (files or {}).items()]
        boundary, body = encode_multipart(MultiDict({**fields, "files": uploads}))
        return self.ask(
            path, "POST", body, Content_Type=f"multipart/form-data; boundary={boundary}"
        )

    def page(self, path):
        """The address and the text of the page on which a browser would come to rest."""
        while True:
            answer = self.ask(path)
            if answer.status == 303:
                path = answer.headers["Location"]
            elif "data-progress" in answer.text or "data-waiting" in answer.text:
                time.sleep(0.1)
            else:
                return path, answer.text

    def do(self, path, files=None, **fields):
        """Submits a form that starts a job, and waits for its outcome."""
        answer = self.post(path, files, **fields)
        assert answer.status == 303, answer.text
        return self.page(answer.headers["Location"])
