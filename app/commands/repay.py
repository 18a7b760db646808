"""`orem repay`."""

from argparse import Namespace

from ...calc.sums import sums_by_key
from ...language import Text, tr
from ...system.paths import user_path
from .. import api
from ..terminal import print_json, text_table, warn
from . import AddParser, add_command, add_strict


def register(add_parser: AddParser) -> None:
    about = tr("share the money on a debtor's account among its creditors")
    parser = add_command(add_parser, "repay", about, _repay)
    parser.add_argument(
        "source", metavar=tr("INPUT"), help=tr("an obligations table, or its folder")
    )
    parser.add_argument(
        "--money", required=True, metavar=tr("ROUBLES"), help=tr("what the account holds")
    )
    parser.add_argument("--on", required=True, metavar=tr("DATE"), help=tr("the day of payment"))
    parser.add_argument("--rates", metavar=tr("FILE"), help=tr("a late_fee_rates table"))
    parser.add_argument(
        "--out", metavar=tr("FILE"), help=tr("also write the rows as .csv or .xlsx")
    )
    parser.add_argument("--json", action="store_true", help=tr("print the rows as JSON"))
    add_strict(parser)


def _repay(options: Namespace) -> None:
    from ...calc.repayment import Repaid
    from ..tables.table_files import write_table

    rows, money_left, warnings = api.repay(
        options.source, options.money, options.on, rates=options.rates, strict=options.strict
    )
    warn(warnings)
    if options.out:
        write_table(user_path(options.out), Repaid._fields, rows)
    if options.json:
        print_json({"rows": [row._asdict() for row in rows], "money_left": money_left})
        return
    header = [
        tr("Due"),
        tr("Queue"),
        tr("Kind"),
        tr("Creditor"),
        tr("Contract"),
        tr("Owed"),
        tr("Paid"),
        tr("Left"),
    ]
    lines = [
        [
            row.due,
            row.queue,
            _kind_name(row.kind, row.late_fee),
            row.creditor,
            row.contract,
            row.owed,
            row.paid,
            row.left,
        ]
        for row in rows
    ]
    paid = sums_by_key((row.creditor, row.paid) for row in rows)
    left = sums_by_key((row.creditor, row.left) for row in rows)
    creditors = [[creditor, paid[creditor], left[creditor]] for creditor in sorted(paid)]
    print(
        text_table(header, lines),
        text_table([tr("Creditor"), tr("Gets"), tr("Left")], creditors),
        sep="\n\n",
    )
    print("\n" + tr("{amount} roubles stay on the account.", amount=money_left))


def _kind_name(kind: str, is_late_fee: bool) -> str:
    from ...kinds.debt_kinds import DEBT_KIND
    from ...kinds.naming import labels_of

    name = Text(kind, labels_of(DEBT_KIND)[kind])
    return tr("{kind}, late fee", kind=name) if is_late_fee else name
