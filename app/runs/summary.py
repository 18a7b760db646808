"""What a run says at its end: sums by zone, and documents by form with their deadlines."""

from collections import Counter
from datetime import date

from ...calc.period import Period
from ...calc.rates import LAST_YEAR_OF_RULES
from ...forms.display import ZONE_NAMES
from ...language import Text, joined, tr, tr_plural
from ..pages.month import NAME as PAGE
from ..terminal import amount_text, printable, text_table
from ..wording import named
from .issuing import Written


def headline(written: Written) -> str:
    names = tr("advance", sense="stage"), tr("final", sense="stage")
    stages = joined(Text(" and ", " и "), [named(each, *names) for each in written.overview.stages])
    line = tr_plural(
        "{period}, {stages}: {count:,} document in {folder}",
        "{period}, {stages}: {count:,} documents in {folder}",
        len(written.manifest.documents),
        period=written.overview.period,
        stages=stages,
        folder=written.folder,
    )
    return line.map(lambda text: text[0].upper() + text[1:])


def advances_origin(written: Written) -> str:
    """Where the advances came from; empty if the month has none."""
    folder = written.overview.advances_folder
    if folder is not None:
        return printable(
            tr(
                "Advances are taken as they were issued in {folder}.",
                folder=folder or written.folder,
            )
        )
    return (
        tr("Advances are calculated from the input.") if "Advances" in written.overview.sums else ""
    )


def summary(written: Written) -> str:
    parts = [headline(written), advances_origin(written), _zones(written), _documents(written)]
    if (top_ups := written.overview.top_ups) is not None:
        parts.append(
            tr(
                "With VAT, top-ups come to {top_ups} roubles and refunds to {refunds}.",
                top_ups=amount_text(top_ups),
                refunds=amount_text(written.overview.refunds),
            )
        )
    if dates := written.overview.payments:
        parts.append(
            tr(
                "Advances are paid on {first} and {second}, finals on {final}.",
                first=dates.first_advance,
                second=dates.second_advance,
                final=dates.final,
            )
        )
    if written.overview.has_older_rules:
        parts.append(
            tr(
                "Note: the rules here are those of {year}; check them against the text in force in"
                " {period}.",
                year=LAST_YEAR_OF_RULES,
                period=written.overview.period,
            )
        )
    if written.manifest.superseded:
        parts.append(
            tr_plural(
                "{count:,} signed document of earlier runs stay; the manifest lists them as"
                " superseded.",
                "{count:,} signed documents of earlier runs stay; the manifest lists them as"
                " superseded.",
                len(written.manifest.superseded),
            )
        )
    if earlier := written.manifest.earlier_months:
        months = joined(
            ", ", map(Period.parse, sorted(set(map(written.manifest.run_month_of, earlier))))
        )
        parts.append(
            tr(
                "Of these, `orem dispatch` still sends the {number} of {months}.",
                number=len(earlier),
                months=months,
            )
        )
    parts.append(tr("Before signing, look the month over in {page}", page=written.folder / PAGE))
    return "\n\n".join(filter(None, parts))


def _zones(written: Written) -> str:
    columns = written.overview.sums
    zones = sorted({zone for sums in columns.values() for zone in sums})
    rows = [[_zone_name(zone), *(sums.get(zone) for sums in columns.values())] for zone in zones]
    header = [tr("Zone"), *(Text(name, written.overview.captions[name]) for name in columns)]
    return tr("Roubles under contracts") + "\n" + text_table(header, rows) if rows else ""


def _zone_name(zone: str) -> Text:
    return Text(zone, ZONE_NAMES.get(zone, zone) or "вне зон")


def _documents(written: Written) -> str:
    names = written.overview.form_names
    order = {form: index for index, form in enumerate(names)}
    counts = Counter((entry.due or "", entry.form) for entry in written.manifest.documents)
    rows = [
        [date.fromisoformat(due) if due else None, form, counts[due, form], names.get(form, "")]
        for due, form in sorted(counts, key=lambda key: (key[0], order.get(key[1], len(order))))
    ]
    return text_table([tr("Due"), tr("Form"), tr("Files"), ""], rows) if rows else ""
