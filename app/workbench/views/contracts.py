"""«Договор»: finding a contract, and why it has its amount."""

from functools import partial

from flask import Blueprint, render_template, request

from ... import OremError
from ...arguments import as_library
from ...inquiry.contract_list import ContractList
from ...inquiry.explaining import Explanation, LoadedMonth
from ..folder import WorkFolder, stamp
from ..state import chosen_month, workbench

pages = Blueprint("contracts", __name__)

MOST_LISTED = 50


@pages.get("/contract")
def index() -> str:
    if (month := chosen_month()) is None:
        return render_template("no_months.html", section="contracts")
    home, query = workbench().home, request.args.get("q", "").strip()
    version = stamp(home.manifest(month))
    listed = workbench().memory.get("contracts", version, partial(ContractList, home.out(month)))
    loaded = workbench().memory.begin("month", version, partial(_load, home, month))
    found = listed.find(query)
    shared = {"month": month, "query": query, "names": listed.names}
    if not query or len(found) > 1:
        return render_template("contracts.html", **shared, found=found, most=MOST_LISTED)
    subject = ("contract", found[0].number) if found else ("gtp", query.upper())
    try:
        explanation: Explanation = workbench().memory.get(
            "explanation", (version, subject), lambda: loaded.result().explain(*subject)
        )
    except OremError:
        if found:
            raise
        return render_template("contracts.html", **shared, found=(), most=MOST_LISTED)
    return render_template("explanation.html", **shared, it=explanation, is_contract=bool(found))


def _load(home: WorkFolder, month: str) -> LoadedMonth:
    """Begun with the first search, so that it is ready by the time a contract is chosen."""
    return LoadedMonth(home.out(month), as_library(home.own_forms))
