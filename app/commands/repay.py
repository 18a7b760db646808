"""`orem repay`."""

from argparse import Namespace

from ...calc.sums import sums_by_key
from ...system.paths import user_path
from .. import api
from ..terminal import print_json, text_table, warn
from . import AddParser, add_command, add_strict


def register(add_parser: AddParser) -> None:
    about = "share the money on a debtor's account among its creditors"
    parser = add_command(add_parser, "repay", about, _repay)
    parser.add_argument("source", metavar="INPUT", help="an obligations table, or its folder")
    parser.add_argument("--money", required=True, metavar="ROUBLES", help="what the account holds")
    parser.add_argument("--on", required=True, metavar="DATE", help="the day of payment")
    parser.add_argument("--rates", metavar="FILE", help="a late_fee_rates table")
    parser.add_argument("--out", metavar="FILE", help="also write the rows as .csv or .xlsx")
    parser.add_argument("--json", action="store_true", help="print the rows as JSON")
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
    header = ["Due", "Queue", "Kind", "Creditor", "Contract", "Owed", "Paid", "Left"]
    lines = [
        [
            row.due,
            row.queue,
            f"{row.kind}, late fee" if row.late_fee else row.kind,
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
        text_table(header, lines), text_table(["Creditor", "Gets", "Left"], creditors), sep="\n\n"
    )
    print(f"\n{money_left} roubles stay on the account.")
