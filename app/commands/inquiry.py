"""`orem explain` and `orem diff`."""

from argparse import Namespace

from ...language import tr
from .. import api
from ..terminal import print_json, printable, warn
from . import AddParser, add_command, add_own_forms


def register(add_parser: AddParser) -> None:
    explain = add_command(add_parser, "explain", tr("trace figures back to the input"), _explain)
    explain.add_argument("folder", metavar=tr("DIR"), help=tr("the output of a run"))
    subject = explain.add_mutually_exclusive_group(required=True)
    subject.add_argument("--contract", metavar=tr("NUMBER"))
    subject.add_argument(
        "--gtp", metavar=tr("CODE"), help=tr("a point of generation or consumption")
    )
    add_own_forms(explain)

    diff = add_command(add_parser, "diff", tr("show what changed between two runs"), _diff)
    diff.add_argument("before", metavar=tr("A"), help=tr("the output of the earlier run"))
    diff.add_argument("after", metavar=tr("B"), help=tr("the output of the later one"))
    for parser in (explain, diff):
        parser.add_argument("--json", action="store_true", help=tr("print it as JSON"))


def _explain(options: Namespace) -> None:
    from ..inquiry.explanation_output import as_data, as_text

    explanation = api.explain(
        options.folder, contract=options.contract, gtp=options.gtp, own_forms=options.own_forms
    )
    warn(explanation.warnings)
    if options.json:
        print_json(as_data(explanation))
    else:
        print(printable(as_text(explanation)))


def _diff(options: Namespace) -> int:
    from ..inquiry.difference_output import as_data, as_text

    difference = api.diff(options.before, options.after)
    warn(difference.warnings)
    if options.json:
        print_json(as_data(difference))
    else:
        print(printable(as_text(difference)))
    return 1 if difference.rows or difference.documents else 0
