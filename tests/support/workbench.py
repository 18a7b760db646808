"""A workbench in a process of its own, a browser for it, and a mail server."""

import socket
import subprocess
import sys
from contextlib import contextmanager

from . import program


@contextmanager
def serving(folder):
    """Yields the address that `orem serve` prints."""
    command = [sys.executable, "-m", "orem.app", "serve", folder, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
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
