"""Serving the workbench to one person, on this machine only."""

import logging
import secrets
import socket
import sys
from collections.abc import Generator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock, Timeout
from waitress.server import create_server

from ...language import tr
from .. import OremError
from .folder import WorkFolder, remove_scratch
from .jobs import Jobs
from .memory import Memory
from .site import make_site
from .state import Workbench
from .uploads import MOST_BYTES

_LOOPBACK = "127.0.0.1"
_HIGHEST_PORT = 65_535


class Server(NamedTuple):
    address: str
    """With the token."""
    waitress: Any


@contextmanager
def listening(folder: Path, port: int) -> Generator[Server]:
    """A server that is ready to `run`. Port 0 is any free one."""
    if folder.exists() and not folder.is_dir():
        raise OremError(tr("{folder} is a file; name a folder for the workbench", folder=folder))
    folder.mkdir(parents=True, exist_ok=True)
    home = WorkFolder(folder.resolve())
    with _alone_in(home), _bound_to(port) as listener:
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        jobs = Jobs(home.scratch)
        site = make_site(Workbench(home=home, jobs=jobs, memory=Memory()), token, port)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # A queue is no fault.
        server = create_server(
            site, sockets=[listener], threads=8, ident="", max_request_body_size=MOST_BYTES
        )
        try:
            yield Server(address=f"http://{_LOOPBACK}:{port}/?token={token}", waitress=server)
        finally:
            jobs.close()
            server.close()


@contextmanager
def _alone_in(home: WorkFolder) -> Generator[None]:
    """Keep a second workbench out of the folder, and leave no scratch files there."""
    try:
        lock = FileLock(home.inside(".workbench.lock")).acquire(blocking=False)
    except Timeout:
        raise OremError(
            tr(
                "a workbench is open on {folder} already; use its window, or close it",
                folder=home.root,
            )
        ) from None
    with lock:
        remove_scratch(home.scratch)
        try:
            yield
        finally:
            remove_scratch(home.scratch)


@contextmanager
def _bound_to(port: int) -> Generator[socket.socket]:
    if not 0 <= port <= _HIGHEST_PORT:
        raise OremError(tr("there is no port {port}; choose one up to 65535", port=port))
    with socket.socket() as listener:
        if sys.platform == "win32":  # There, reuse would let another program take the port over.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        else:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            listener.bind((_LOOPBACK, port))
        except OSError:
            raise OremError(
                tr("port {port} is taken or not allowed; choose another --port", port=port)
            ) from None
        yield listener
