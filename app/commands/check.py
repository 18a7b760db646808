"""`orem check` and `orem extract`."""

from argparse import Namespace

from ...system.paths import user_path
from .. import api
from ..files import write_whole
from ..terminal import count, print_json, printable, warn
from . import AddParser, add_command, add_own_forms


def register(add_parser: AddParser) -> None:
    check = add_command(add_parser, "check", "check documents against their forms", _check)
    extract = add_command(add_parser, "extract", "merge documents' rows into one table", _extract)
    for parser in (check, extract):
        parser.add_argument("paths", nargs="+", metavar="PATH", help="files, folders or zips")
        parser.add_argument(
            "--jobs", type=int, metavar="N", help="processes; by default, one a core"
        )
        add_own_forms(parser)
    check.add_argument("--form", help="the form that each file should be")
    check.add_argument("--period", help="the period that each file should be for")
    check.add_argument("--schema", metavar="FILE", help="validate XML against this XSD instead")
    check.add_argument("--days-off", metavar="FILE", help="a days_off table, for payment dates")
    check.add_argument("--json", action="store_true", help="print the findings as JSON")
    check.add_argument("--html", metavar="FILE", help="also write a report page")
    extract.add_argument("--out", required=True, metavar="FILE", help="a .csv or .xlsx file")
    extract.add_argument("--form", help="only documents of this form")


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
            print("The figures of XML files were not checked; for those, leave out --schema.")
    return 0 if report.conforms else 1


def _extract(options: Namespace) -> int:
    done = api.extract(
        *options.paths,
        out=options.out,
        form=options.form,
        own_forms=options.own_forms,
        jobs=options.jobs,
    )
    warn(f"{f.path} is left out: {f.findings.items[0].rule.value.message}" for f in done.skipped)
    warn(f"{file.path} is taken, but has errors; see `orem check`" for file in done.doubtful)
    if done.why_no_rows:
        warn([f"no rows were extracted: {done.why_no_rows}"])
    print(f"{count(done.rows, 'row')} of {count(done.documents, 'document')} in {done.file}")
    has_errors = done.doubtful or any(file.verdict == "departs" for file in done.skipped)
    return 1 if has_errors or not done.rows else 0
