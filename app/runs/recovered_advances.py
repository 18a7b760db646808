"""Advances read back from their documents, for folders of release 0.1.

That release worked the advances out again when it ran finals, and overwrote their record.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...calc.contract_rows import Advance
from ...calc.errors import Fault, InputError, Place
from ...calc.market import Contract, Market, Stage
from ...calc.ncz.results import MonthlyAdvance
from ...calc.payments import payment_dates
from ...calc.results import Results
from ...forms.library import Library
from ...forms.manifest import Entry, Manifest, sha256
from ...kinds.month.issued_advances import advance_tables
from ...kinds.month.outputs import parts_from
from ...language import tr, tr_constant

ISSUE_AGAIN = tr_constant(
    "run the input of the advances again with --stage advance, and then the finals"
)


def recovered(stored: Results, folder: Path, manifest: Manifest, library: Library) -> Results:
    """`stored` advances if the documents agree with them; else the documents', with a warning."""
    entries = [entry for entry in manifest.documents if entry.stage == Stage.ADVANCE]
    registries = [e for e in entries if (e.form, e.format) == ("57", "xml")]
    invoices = [e for e in entries if (e.form, e.variant) == ("29a", "buyer")]
    held, tables = advance_tables(stored), dict[str, list[Any]]()
    if registries:
        rows = _rows(registries, stored.market, folder, library)
        tables["advances"] = [_registry_row(*row, stored.market) for row in rows]
    if invoices:
        # An invoice may go under several codes, so each contract is taken once.
        rows = dict(_rows(invoices, stored.market, folder, library)).items()
        tables["ncz_matrix"] = [_monthly(*row) for row in rows]
        tables["ncz_advances"] = [a for row in rows for a in _instalments(*row, stored.market)]
    if all(
        set(rows) == {row for row in held[name] if row.contract} for name, rows in tables.items()
    ):
        return stored
    warning = Fault(
        Place(str(folder)),
        tr(
            "has results that an earlier release overwrote, so its advances are read from their"
            " documents. Those give none for points or for own consumption, which show 0; to have"
            " them, {advice}",
            advice=ISSUE_AGAIN,
        ),
    )
    in_order: dict[str, Any] = {name: sorted(rows, key=_order) for name, rows in tables.items()}
    return replace(stored, parts=parts_from(held | in_order), kept_input={}, warnings=[warning])


def _rows(
    entries: list[Entry], market: Market, folder: Path, library: Library
) -> Iterator[tuple[Contract, dict[str, Any]]]:
    from ..checking import run_check
    from ..extracting import rows_of

    for entry in entries:
        file = folder / entry.path
        is_whole = file.is_file() and sha256(file.read_bytes()) == entry.sha256
        checked = run_check([file], library).files[0] if is_whole else None
        rows = list(rows_of(checked)) if checked and checked.candidate else []
        rows = [row for row in rows if "contract" in row]
        if not rows or not all(row["contract"] in market.contracts for row in rows):
            message = tr("cannot tell which advances were issued; {advice}", advice=ISSUE_AGAIN)
            raise InputError([Fault(Place(str(file)), message)])
        yield from ((market.contracts[row["contract"]], row) for row in rows)


def _registry_row(contract: Contract, row: dict[str, Any], market: Market) -> Advance:
    day = row["payment_date"]
    return Advance(
        **_parties(contract),
        **_sums(row, ""),
        payment_date=day,
        instalment=1 if day < market.period.day(28) else 2,
        gtp=contract.gtp,
    )


def _monthly(contract: Contract, row: dict[str, Any]) -> MonthlyAdvance:
    return MonthlyAdvance(**_parties(contract), **_sums(row, "planned_"))


def _instalments(contract: Contract, row: dict[str, Any], market: Market) -> Iterator[Advance]:
    dates = payment_dates(market.period, market.calendar)
    for number, prefix in enumerate(("first_", "second_"), start=1):
        if row[f"{prefix}cost"]:
            sums = _sums(row, prefix)
            yield Advance(
                **_parties(contract), **sums, payment_date=dates[number - 1], instalment=number
            )


def _parties(contract: Contract) -> dict[str, Any]:
    names = ("zone", "seller", "buyer", "product")
    return {"contract": contract.number} | {name: getattr(contract, name) for name in names}


def _sums(row: dict[str, Any], prefix: str) -> dict[str, Any]:
    return {name: row[prefix + name] for name in ("cost", "vat", "total")}


def _order(row: Advance | MonthlyAdvance) -> tuple[Any, ...]:
    return row.zone, row.product, row.seller, row.gtp, row.buyer, getattr(row, "instalment", 0)
