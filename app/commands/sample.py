"""`orem sample`."""

from argparse import Namespace

from ...language import tr, tr_plural
from ...system.command_lines import quoted
from .. import api
from . import AddParser, add_command


def register(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "sample", tr("write an invented, realistic input"), _sample)
    parser.add_argument("folder", metavar=tr("DIR"))
    parser.add_argument(
        "--kind",
        default="capacity",
        metavar=tr("KIND"),
        help=tr("capacity, unless given; an unknown one lists them all"),
    )
    parser.add_argument("--period", metavar=tr("PERIOD"), help=tr("such as 2018-07"))
    parser.add_argument("--participants", type=int, metavar=tr("N"), help=tr("400 for capacity"))
    parser.add_argument(
        "--seed", type=int, default=1, metavar=tr("SEED"), help=tr("another seed, another market")
    )
    parser.add_argument("--format", choices=["csv", "xlsx"], default="csv")


def _sample(options: Namespace) -> None:
    files = api.sample(
        options.folder,
        kind=options.kind,
        period=options.period,
        participants=options.participants,
        seed=options.seed,
        format=options.format,
    )
    folder, day = quoted(options.folder), tr("DATE")
    if options.kind == "debtor":
        command = f"orem repay {folder} --money 3000000 --on {day}"  # Not a message.
    else:
        command = f"orem run {folder} --out out"  # Not a message.
    print(
        tr_plural(
            "Wrote {count:,} file. Next: {command}",
            "Wrote {count:,} files. Next: {command}",
            len(files),
            command=command,
        )
    )
