"""`orem check` and `orem extract`."""

from argparse import Namespace

from ...language import tr, tr_plural
from ...system.paths import user_path
from .. import api
from ..files import write_whole
from ..terminal import print_json, printable, warn
from . import AddParser, add_command, add_jobs, add_own_forms


def register(add_parser: AddParser) -> None:
    check = add_command(add_parser, "check", tr("check documents against their forms"), _check)
    extract = add_command(
        add_parser, "extract", tr("merge documents' rows into one table"), _extract
    )
    for parser in (check, extract):
        parser.add_argument(
            "paths", nargs="+", metavar=tr("PATH"), help=tr("files, folders or zips")
        )
        add_jobs(parser)
        add_own_forms(parser)
    check.add_argument("--form", metavar=tr("FORM"), help=tr("the form that each file should be"))
    check.add_argument(
        "--period", metavar=tr("PERIOD"), help=tr("the period that each file should be for")
    )
    check.add_argument(
        "--schema", metavar=tr("FILE"), help=tr("validate XML against this XSD instead")
    )
    check.add_argument(
        "--days-off", metavar=tr("FILE"), help=tr("a days_off table, for payment dates")
    )
    check.add_argument("--json", action="store_true", help=tr("print the findings as JSON"))
    check.add_argument("--html", metavar=tr("FILE"), help=tr("also write a report page"))
    extract.add_argument(
        "--out", required=True, metavar=tr("FILE"), help=tr("a .csv or .xlsx file")
    )
    extract.add_argument("--form", metavar=tr("FORM"), help=tr("only documents of this form"))


def _check(options: Namespace) -> int:
    report = api.check(
        *options.paths,
        form=options.form,
        period=options.period,
        schema=options.schema,
        days_off=options.days_off,
        own_forms=options.own_forms,
        jobs=options.jobs,
    )
    if options.html:
        write_whole(user_path(options.html), report.as_html())
    if options.json:
        print_json(report.as_data())
    else:
        print(printable(report.as_text()))
        if options.schema:
            print(tr("The figures of XML files were not checked; for those, leave out --schema."))
    return 0 if report.conforms else 1


def _extract(options: Namespace) -> int:
    done = api.extract(
        *options.paths,
        out=options.out,
        form=options.form,
        own_forms=options.own_forms,
        jobs=options.jobs,
    )
    for file in done.skipped:
        cause = file.findings.items[0].rule.value.message
        warn([tr("{file} is left out: {cause}", file=file.path, cause=cause)])
    for file in done.doubtful:
        warn([tr("{file} is taken, but has errors; see `orem check`", file=file.path)])
    if done.why_no_rows:
        warn([tr("no rows were extracted: {cause}", cause=done.why_no_rows)])
    rows = tr_plural("{count:,} row", "{count:,} rows", done.rows)
    print(
        tr_plural(
            "{rows} of {count:,} document in {file}",
            "{rows} of {count:,} documents in {file}",
            done.documents,
            rows=rows,
            file=done.file,
        )
    )
    has_errors = done.doubtful or any(file.verdict == "departs" for file in done.skipped)
    return 1 if has_errors or not done.rows else 0
