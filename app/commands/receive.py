"""`orem receive`."""

from argparse import Namespace

from ...language import tr
from .. import api_receiving as api
from ..terminal import print_json, printable
from . import AddParser, add_command, add_keys, add_own_forms, add_provider
from .signing import ask_passphrase, verdict_data, verdict_text


def register(add_parser: AddParser) -> None:
    receive = add_command(add_parser, "receive", tr("decrypt, verify and check messages"), _receive)
    receive.add_argument(
        "messages", nargs="+", metavar=tr("EML"), help=tr("files, or folders of them")
    )
    receive.add_argument(
        "--out", metavar=tr("FOLDER"), help=tr("save the validly signed documents here")
    )
    receive.add_argument("--json", action="store_true", help=tr("print the answers as JSON"))
    add_keys(receive)
    add_provider(receive)
    add_own_forms(receive)


def _receive(options: Namespace) -> int:
    from ..checking import CheckReport

    arrivals = api.receive(
        *options.messages,
        keys=options.keys,
        ca=options.ca,
        crl=options.crl,
        out=options.out,
        passphrase=ask_passphrase,
        own_forms=options.own_forms,
        provider=options.provider,
    )
    report = CheckReport([arrival.checked for arrival in arrivals if arrival.checked])
    if options.json:
        signatures = [verdict_data(arrival.path, arrival.verdict) for arrival in arrivals]
        print_json({"signatures": signatures} | report.as_data())
    else:
        for arrival in arrivals:
            print(verdict_text(arrival.path, arrival.verdict))
            for file in arrival.saved:
                print(printable("  " + tr("saved {file}", file=file)))
        print(printable(report.as_text()))
    return 0 if all(arrival.accepted for arrival in arrivals) else 1
