"""`orem sample`."""

from argparse import Namespace

from ...system.command_lines import quoted
from .. import api
from ..terminal import count
from . import AddParser, add_command


def register(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "sample", "write an invented, realistic input", _sample)
    parser.add_argument("folder", metavar="DIR")
    parser.add_argument(
        "--kind", default="capacity", help="capacity, unless given; an unknown one lists them all"
    )
    parser.add_argument("--period", help="such as 2018-07")
    parser.add_argument("--participants", type=int, metavar="N", help="400 for capacity")
    parser.add_argument("--seed", type=int, default=1, help="another seed, another market")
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
    step = "repay {} --money 3000000 --on DATE" if options.kind == "debtor" else "run {} --out out"
    print(f"Wrote {count(len(files), 'file')}. Next: orem {step.format(quoted(options.folder))}")
