"""`orem serve`."""

import threading
from argparse import Namespace

from ...language import tr
from ...system.paths import user_path
from ..terminal import say
from . import AddParser, add_command


def register(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "serve", tr("open the workbench in a browser"), _serve)
    about = tr("where it keeps the months; by default, the current folder")
    parser.add_argument("folder", nargs="?", default=".", metavar=tr("FOLDER"), help=about)
    about = tr("a port of 127.0.0.1; by default, any free one")
    parser.add_argument("--port", type=int, default=0, metavar=tr("N"), help=about)
    parser.add_argument("--no-browser", action="store_true", help=tr("only print the address"))


def _serve(options: Namespace) -> None:
    import signal
    import webbrowser

    from ..workbench.server import listening

    # So that a request to end, like Ctrl+C, lets a running job stop in good order.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with listening(user_path(options.folder), options.port) as server:
        print(server.address, flush=True)
        say(tr("The workbench is at this address. Keep this window open; Ctrl+C ends it."))
        if not options.no_browser:  # A browser may not return until it is closed.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.waitress.run()
