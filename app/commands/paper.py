"""`orem print` and `orem template`."""

from argparse import Namespace

from ...language import tr
from .. import api
from ..wording import files_written
from . import AddParser, add_command, add_list, add_own_forms, add_rendering_options


def register(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "print", tr("make paper copies of a run's documents"), _print)
    parser.add_argument("folder", metavar=tr("DIR"), help=tr("the output of a run"))
    parser.add_argument(
        "--out", required=True, metavar=tr("FOLDER"), help=tr("where the copies go")
    )
    add_list(parser, "--recipient", tr("CODES"), tr("only for these recipients"))
    add_list(parser, "--form", tr("FORMS"), tr("only these forms"))
    add_list(parser, "--format", tr("FORMATS"), tr("pdf (the default), docx, xlsx"))
    add_rendering_options(parser)

    parser = add_command(
        add_parser, "template", tr("write a form's templates to restyle"), _template
    )
    parser.add_argument("form", metavar=tr("FORM"))
    parser.add_argument("--out", required=True, metavar=tr("FOLDER"))
    parser.add_argument(
        "--period", metavar=tr("PERIOD"), help=tr("picks the edition; by default, today's")
    )
    add_list(parser, "--format", tr("FORMATS"), tr("docx for Word (the default), html for PDF"))
    add_own_forms(parser)


def _print(options: Namespace) -> None:
    files = api.print_documents(
        options.folder,
        options.out,
        recipients=options.recipient,
        forms=options.form,
        formats=options.format or ["pdf"],
        jobs=options.jobs,
        templates=options.templates,
        own_forms=options.own_forms,
    )
    print(files_written(len(files), options.out))


def _template(options: Namespace) -> None:
    files = api.template(
        options.form,
        options.out,
        period=options.period,
        own_forms=options.own_forms,
        formats=options.format or ["docx"],
    )
    print(*files, sep="\n")
