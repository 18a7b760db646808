"""`orem run` and `orem render`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

from ...calc.market import Stage
from .. import api
from ..terminal import warn
from . import AddParser, add_command, add_list, add_press_options


def register(add_parser: AddParser) -> None:
    about = "settle a month and write every document due"
    run = add_command(add_parser, "run", about, partial(_issue, api.run))
    run.add_argument("source", metavar="INPUT", help="a folder of tables, or one workbook")
    about = "write the documents for results calculated earlier or elsewhere"
    render = add_command(add_parser, "render", about, partial(_issue, api.render))
    render.add_argument("source", metavar="RESULTS", help="a results folder")
    for parser in (run, render):
        _add_options(parser)


def _add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--out", required=True, metavar="DIR", help="the output folder")
    parser.add_argument(
        "--stage", choices=[s.value for s in Stage], help="by default, each stage that has data"
    )
    about = "pdf, docx, xlsx: copies of each document; upd: VAT invoices; act: reconciliation acts"
    add_list(parser, "--also", "WHAT", about)
    add_press_options(parser)


def _issue(function: Callable[..., Any], options: Namespace) -> None:
    from ..summary import summary

    issued = function(
        options.source,
        options.out,
        stage=options.stage,
        also=options.also,
        jobs=options.jobs,
        templates=options.templates,
    )
    warn(issued.results.warnings)
    print(summary(issued))
