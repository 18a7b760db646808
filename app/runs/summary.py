"""What a run says at its end: sums by zone, and documents by form with their deadlines."""

from collections import Counter

from ...calc.rates import LAST_YEAR_OF_RULES
from ..pages.month import NAME as PAGE
from ..terminal import count, printable, text_table
from .issuing import Written


def headline(written: Written) -> str:
    overview, documents = written.overview, count(len(written.manifest.documents), "document")
    return f"{overview.period}, {' and '.join(overview.stages)}: {documents} in {written.folder}"


def advances_origin(written: Written) -> str:
    """Where the advances came from; empty if the month has none."""
    folder = written.overview.advances_folder
    if folder is not None:
        return printable(f"Advances are taken as they were issued in {folder or written.folder}.")
    return "Advances are calculated from the input." if "Advances" in written.overview.sums else ""


def summary(written: Written) -> str:
    parts = [headline(written), advances_origin(written), _zones(written), _documents(written)]
    if (top_ups := written.overview.top_ups) is not None:
        sums = (f"{amount:,f}".replace(",", " ") for amount in (top_ups, written.overview.refunds))
        parts.append("With VAT, top-ups come to {} roubles and refunds to {}.".format(*sums))
    if dates := written.overview.payments:
        parts.append(
            f"Advances are paid on {dates.first_advance} and {dates.second_advance},"
            f" finals on {dates.final}."
        )
    if written.overview.has_older_rules:
        parts.append(
            f"Note: the rules here are those of {LAST_YEAR_OF_RULES}; check them against the text"
            f" in force in {written.overview.period}."
        )
    if written.manifest.superseded:
        kept = count(len(written.manifest.superseded), "signed document")
        parts.append(f"{kept} of earlier runs stay; the manifest lists them as superseded.")
    if earlier := written.manifest.earlier_months:
        months = ", ".join(sorted(set(map(written.manifest.run_month_of, earlier))))
        parts.append(f"Of these, `orem dispatch` still sends the {len(earlier)} of {months}.")
    parts.append(f"Before signing, look the month over in {written.folder / PAGE}")
    return "\n\n".join(filter(None, parts))


def _zones(written: Written) -> str:
    columns = written.overview.sums
    zones = sorted({zone for sums in columns.values() for zone in sums})
    rows = [[zone, *(sums.get(zone) for sums in columns.values())] for zone in zones]
    return "Roubles under contracts\n" + text_table(["Zone", *columns], rows) if rows else ""


def _documents(written: Written) -> str:
    names = written.overview.form_names
    order = {form: index for index, form in enumerate(names)}
    counts = Counter((entry.due or "", entry.form) for entry in written.manifest.documents)
    rows = [
        [due or None, form, counts[due, form], names.get(form, "")]
        for due, form in sorted(counts, key=lambda key: (key[0], order.get(key[1], len(order))))
    ]
    return text_table(["Due", "Form", "Files", ""], rows) if rows else ""
