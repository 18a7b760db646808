"""`orem run` and `orem render`."""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING, Any

from ...calc.market import Stage
from ...language import tr
from .. import api
from ..terminal import warn
from . import AddParser, add_command, add_list, add_rendering_options, add_strict

if TYPE_CHECKING:
    from ..runs.issuing import Written


def register(add_parser: AddParser) -> None:
    about = tr("settle a month and write every document due")
    run = add_command(add_parser, "run", about, _run)
    about = tr("a folder of tables, or one workbook; several months go into DIR/<period>")
    run.add_argument("sources", nargs="+", metavar=tr("INPUT"), help=about)
    about = tr("settle the finals against the advances that were issued in this folder")
    run.add_argument("--advances", metavar=tr("DIR"), help=about)
    about = tr("write the documents for results calculated earlier or elsewhere")
    render = add_command(add_parser, "render", about, _render)
    render.add_argument("source", metavar=tr("RESULTS"), help=tr("a results folder"))
    for parser in (run, render):
        _add_options(parser)


def _add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--out", required=True, metavar=tr("DIR"), help=tr("the output folder"))
    parser.add_argument(
        "--stage", choices=[s.value for s in Stage], help=tr("by default, each stage that has data")
    )
    about = tr(
        "pdf, docx, xlsx: copies of each document; upd: VAT invoices; advance-invoice: VAT invoices"
        " for advances received; act: reconciliation acts"
    )
    add_list(parser, "--also", tr("WHAT"), about)
    parser.add_argument(
        "--scheduler", metavar=tr("ADDRESS"), help=tr("do the work on a Dask cluster")
    )
    about = tr(
        "give a buyer's 59, 59.2, 59.3.1, 59.6 and 75 the names and cells of АТС's own reports"
    )
    parser.add_argument("--layout", choices=["ats"], help=about)
    add_strict(parser)
    add_rendering_options(parser)


def _run(options: Namespace) -> None:
    from ..runs.summary import advances_origin, headline

    keywords = _keywords(options) | {"advances": options.advances}
    if len(options.sources) == 1:
        return _report(api.run(options.sources[0], options.out, **keywords))
    for written in api.run_months(options.sources, options.out, **keywords):
        warn(written.overview.warnings)
        print(f"{headline(written)}. {advances_origin(written)}".rstrip(". "))
    return None


def _render(options: Namespace) -> None:
    _report(api.render(options.source, options.out, **_keywords(options)))


def _keywords(options: Namespace) -> dict[str, Any]:
    """The arguments that `run` and `render` share."""
    return {
        "stage": options.stage,
        "also": options.also,
        "jobs": options.jobs,
        "scheduler": options.scheduler,
        "templates": options.templates,
        "own_forms": options.own_forms,
        "strict": options.strict,
        "layout": options.layout,
    }


def _report(written: "Written") -> None:
    from ..runs.summary import summary

    warn(written.overview.warnings)
    print(summary(written))
