"""What a run says at its end: sums by zone, and documents by form with their deadlines."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from ..calc.payments import payment_dates
from ..calc.results import Results
from ..calc.sums import sums_by_key
from ..forms.library import load_library
from .terminal import count, text_table

if TYPE_CHECKING:
    from .issuing import Issued


def summary(issued: "Issued") -> str:
    results, manifest = issued.results, issued.manifest
    dates = payment_dates(results.market.period, results.market.calendar)
    parts = [
        f"{manifest.period}, {' and '.join(results.stages)}:"
        f" {count(len(manifest.documents), 'document')} in {issued.folder}",
        _zones(results),
        _documents(issued),
        f"Advances are paid on {dates.first_advance} and {dates.second_advance},"
        f" finals on {dates.final}."
        * bool(results.advances or results.ncz_advances or results.all_finals),
    ]
    if manifest.superseded:
        kept = count(len(manifest.superseded), "signed document")
        parts.append(f"{kept} of earlier runs stay; the manifest lists them as superseded.")
    return "\n\n".join(filter(None, parts))


def _zones(results: Results) -> str:
    def by_zone(rows: Iterable[Any], field: str) -> dict[str, Decimal]:
        return sums_by_key((row.zone, getattr(row, field)) for row in rows if row.contract)

    columns = {
        "Advances": by_zone([*results.advances, *results.ncz_advances], "cost"),
        "Finals": by_zone([*results.finals, *results.ncz_finals], "cost"),
        "Finals with VAT": by_zone([*results.finals, *results.ncz_finals], "total"),
        "Flow": by_zone(results.flow_finals, "cost"),
        "Must-run": by_zone(results.must_run, "cost"),
        "Bilateral": by_zone(results.bilateral, "cost"),
        "Fines": by_zone(results.fines, "fine"),
        "Refusal sums": by_zone(results.refusal_sums, "amount"),
    }
    columns = {name: sums for name, sums in columns.items() if sums}
    zones = sorted({zone for sums in columns.values() for zone in sums})
    rows = [[zone, *(sums.get(zone) for sums in columns.values())] for zone in zones]
    return "Roubles under contracts\n" + text_table(["Zone", *columns], rows) if rows else ""


def _documents(issued: "Issued") -> str:
    day, forms = issued.manifest.period.first_day, load_library().forms
    names = {name: (form.in_force(day) or form.editions[-1]).name for name, form in forms.items()}
    order = {form: index for index, form in enumerate(names)}
    counts = Counter((entry.due or "", entry.form) for entry in issued.manifest.documents)
    rows = [
        [due or None, form, counts[due, form], names.get(form, "")]
        for due, form in sorted(counts, key=lambda key: (key[0], order.get(key[1], len(order))))
    ]
    return text_table(["Due", "Form", "Files", ""], rows) if rows else ""
