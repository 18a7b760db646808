"""`orem forms`, `orem catalogue` and `orem calendar`."""

from argparse import Namespace
from typing import TYPE_CHECKING, Any

from ...calc.errors import OremError
from ...language import Text, joined, tr, tr_plural
from ...system.paths import user_path
from .. import api, api_calendar
from ..files import write_whole
from ..terminal import print_json, text_table, warn
from ..wording import named
from . import AddParser, add_command, add_list, add_own_forms

if TYPE_CHECKING:
    from ...calc.procedures.terms import Trigger
    from ...forms.form import Edition


def register(add_parser: AddParser) -> None:
    forms = add_command(
        add_parser, "forms", tr("list the forms in force, or give one empty"), _forms
    )
    forms.add_argument(
        "--blank", metavar=tr("FORM"), help=tr("write this form with nothing filled in")
    )
    forms.add_argument("--out", default=".", metavar=tr("FOLDER"), help=tr("where the blank goes"))
    add_list(forms, "--format", tr("FORMATS"), tr("of the blank: xls, xlsx, docx, pdf"))
    catalogue = add_command(
        add_parser, "catalogue", tr("list the ЭДО catalogue in force"), _catalogue
    )
    catalogue.add_argument(
        "--derived", action="store_true", help=tr("add our rows for forms that have no printed one")
    )
    for parser in (forms, catalogue):
        parser.add_argument(
            "--period", metavar=tr("PERIOD"), help=tr("such as 2018-07; by default, today")
        )
        parser.add_argument("--json", action="store_true", help=tr("print a list of objects"))
        add_own_forms(parser)

    about = tr("list a month's deadlines and payment dates, or the terms that run from an event")
    calendar = add_command(add_parser, "calendar", about, _calendar)
    calendar.add_argument("--period", metavar=tr("PERIOD"), help=tr("such as 2018-07"))
    calendar.add_argument(
        "--after",
        action="append",
        nargs="?",
        const="",
        default=[],
        metavar=tr("EVENT=DATE"),
        help=tr(
            "count the terms of an event; may be repeated. With no date, list events and terms"
        ),
    )
    calendar.add_argument("--days-off", metavar=tr("FILE"), help=tr("a days_off table"))
    calendar.add_argument("--json", action="store_true", help=tr("print a list of objects"))
    calendar.add_argument(
        "--ics", metavar=tr("FILE"), help=tr("also write them for a calendar program")
    )
    add_own_forms(calendar)


def _calendar(options: Namespace) -> None:
    from ..calendar_files import as_ics

    after: list[str] = options.after
    if after and not any("=" in each for each in after):
        _list_terms(options)
        return
    if "" in after:
        raise OremError(tr("one --after has no event; write each as EVENT=DATE"))
    table = api_calendar.calendar(
        options.period, days_off=options.days_off, own_forms=options.own_forms, after=after
    )
    warn(table.warnings)
    if options.ics:
        write_whole(user_path(options.ics), as_ics(table))
    if options.json:
        unused = () if after else ("after", "counted_from", "term")
        print_json(
            [{k: v for k, v in e._asdict().items() if k not in unused} for e in table.events]
        )
        return
    header = [tr("Date"), tr("Kind"), tr("Form"), tr("What")]
    kinds = (
        tr("deadline", sense="calendar"),
        tr("payment", sense="calendar"),
        tr("start", sense="calendar"),
    )
    rows = [[e.date, named(e.kind, *kinds), e.form, e.what] for e in table.events]
    if after:
        header += [tr("Term"), tr("From", sense="calendar")]
        for row, event in zip(rows, table.events, strict=True):
            row += [event.term, event.after and joined("=", [event.after, event.counted_from])]
    print(text_table(header, rows))


def _list_terms(options: Namespace) -> None:
    if options.ics or options.period:
        raise OremError(tr("with --ics or --period, give each event its date: --after EVENT=DATE"))
    triggers = api_calendar.calendar_terms(filter(None, options.after))
    if options.json:
        print_json([_described_trigger(trigger) for trigger in triggers])
        return
    for trigger in triggers:
        print(f"{trigger.name}: {trigger.about}")
        for term in trigger.terms:
            what = term.what
            if term.form:
                what = tr("{what} (form {form})", what=what, form=term.form)
            print(f"    {term.length}: {what}\n        {term.clause}")


def _described_trigger(trigger: "Trigger") -> dict[str, Any]:
    terms = [
        {"term": str(t.length), "kind": t.kind, "form": t.form, "what": t.what, "clause": t.clause}
        for t in trigger.terms
    ]
    return {"event": trigger.name, "about": trigger.about, "terms": terms}


def _forms(options: Namespace) -> None:
    period, own = options.period, options.own_forms
    if options.blank:
        files = api.blank(
            options.blank, options.out, period=period, formats=options.format, own_forms=own
        )
        print(*files, sep="\n")
        return
    in_force = {row.code: row.file_format for row in api.catalogue(period, own_forms=own)}
    forms = [_described(edition, in_force) for edition in api.forms(period, own_forms=own)]
    if options.json:
        print_json(forms)
        return
    header = [tr("Form"), tr("Edition"), tr("Layout"), tr("Formats"), tr("Name")]
    print(text_table(header, [_form_row(form) for form in forms]))


def _form_row(form: dict[str, Any]) -> list[object]:
    return [
        form["form"],
        form["edition"] or tr("oldest", sense="edition"),
        tr("derived", sense="layout") if form["derived"] else tr("printed", sense="layout"),
        ", ".join(form["formats"]),
        Text(form["name"], form["russian"] or form["name"]),
    ]


def _described(edition: "Edition", formats: dict[str, str]) -> dict[str, Any]:
    variants = edition.variants
    codes = list(dict.fromkeys(c for variant in variants for c in variant.codes if c in formats))
    prescribed = {formats[code] for code in codes} or {variant.format for variant in variants}
    derived = any(variant.layout.derived for variant in variants)
    return {
        "form": edition.form,
        "name": edition.name,
        "russian": edition.russian,
        "edition": edition.since,
        "until": edition.until,
        "resumes": edition.resumes,
        "stage": edition.stage,
        "layout": "derived" if derived else "printed",
        "derived": derived,
        "clause": variants[0].layout.clause,
        "formats": sorted(prescribed),
        "codes": codes,
        "variants": [{"variant": v.layout.variant, "title": v.layout.title} for v in variants],
    }


def _catalogue(options: Namespace) -> None:
    catalogue = api.catalogue(options.period, own_forms=options.own_forms, derived=True)
    listed = [row for row in catalogue if options.derived or not row.derived]
    if options.json and options.derived:
        print_json([row._asdict() | {"derived": row.derived} for row in listed])
        return
    if options.json:
        print_json([row._asdict() for row in listed])
        return
    rows = [
        [r.code, r.format, r.sender, r.recipient, tr("yes") if r.encrypt else tr("no"), r.delivery]
        for r in listed
    ]
    header = [tr("Code"), tr("Format"), tr("From"), tr("To"), tr("Encrypt"), tr("Delivery")]
    derived = sum(row.derived for row in catalogue)
    print(text_table(header, rows), _of_derived_rows(derived, options.derived), sep="\n\n")


def _of_derived_rows(number: int, are_listed: bool) -> str:
    if are_listed:
        return tr_plural(
            "Forms with no printed row are sent by {count:,} derived row; their codes are not"
            " official.",
            "Forms with no printed row are sent by {count:,} derived rows; their codes are not"
            " official.",
            number,
        )
    return tr_plural(
        "Forms with no printed row are sent by {count:,} derived row; --derived lists them.",
        "Forms with no printed row are sent by {count:,} derived rows; --derived lists them.",
        number,
    )
