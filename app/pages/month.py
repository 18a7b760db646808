"""The page that shows a month at a glance."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from ...calc.errors import Fault, Note
from ...calc.results import Results
from ...forms.display import OPERATOR_NAMES, ZONE_NAMES, display, period_in_words
from ...forms.layout import Kind
from ...forms.library import Library
from ...forms.manifest import Entry, read_manifest, sha256
from ...forms.orders import Order
from ...kinds import KINDS
from ...kinds.kind import ZoneBalance
from ...kinds.month.tables import ASSUMPTIONS
from ...language import text_of
from ..runs.overview import Overview
from . import chart, page, template
from .contract_search import ContractSearch, contract_search
from .form_labels import label_of, russian_name

NAME = "index.html"
_TEMPLATE = "month.html"
_PAYMENTS = ("Первый аванс", "Второй аванс", "Доплаты, возвраты и штрафы")


class Facts(NamedTuple):
    """What the page tells beyond the overview and the manifest."""

    balances: Sequence[ZoneBalance]
    chart: chart.Chart | None
    assumed: Sequence[str]
    parties: Mapping[str, str]
    forms: Mapping[str, str]
    labels: Mapping[str, str]
    numbers: Mapping[str, str]
    """Of the forms, as the regulations print them; empty for one that has none."""
    search: ContractSearch


class Milestone(NamedTuple):
    day: date
    what: str
    documents: int = 0


class _Listed(NamedTuple):
    """A line of the list of documents. Worked out here, since a template is slow at it."""

    form: str
    contract_list: int | str
    recipient_name: str
    recipient: str
    form_number: str
    form_name: str
    due: str
    link: str
    file_name: str
    copies: Sequence[tuple[str, str]]
    """The link and the format of each."""


def facts_of(results: Results, orders: Iterable[Order], library: Library) -> Facts:
    template(_TEMPLATE)  # Compiled now, while the workers are busy.
    market, day = results.market, results.market.period.first_day
    return Facts(
        balances=zone_balances(results),
        chart=chart.money_chart(results),
        assumed=[row.rule for row in results.assumptions],
        parties=OPERATOR_NAMES | {code: party.name for code, party in market.participants.items()},
        forms={name: russian_name(form, day) for name, form in library.forms.items()},
        labels={name: label_of(form, day) for name, form in library.forms.items()},
        numbers={name: form.number for name, form in library.forms.items()},
        search=contract_search(orders),
    )


def stored_page_body(folder: Path) -> str | None:
    """What a run's page has under its heading, as HTML. None unless it is as the run wrote it."""
    file = folder / NAME
    content = file.read_bytes() if file.is_file() else b""
    if sha256(content) != read_manifest(folder).files.get(NAME):
        return None
    below_heading = content.decode().partition("</h1>")[2]
    return below_heading.rpartition("<script>")[0]


def zone_balances(results: Results) -> list[ZoneBalance]:
    return sorted(
        balance
        for kind in KINDS
        if kind.balances
        for stage in results.stages
        for balance in kind.balances(results, stage)
    )


def month_page(overview: Overview, facts: Facts, documents: Sequence[Entry]) -> bytes:
    forms = {entry.form for entry in documents}
    zone_names = ZONE_NAMES | {"": "вне зон"}
    return page(
        _TEMPLATE,
        overview=overview,
        facts=facts,
        documents=[_listed(entry, facts) for entry in documents],
        period=period_in_words(overview.period),
        forms=[form for form in facts.forms if form in forms],
        zones=sorted({zone for sums in overview.sums.values() for zone in sums}),
        milestones=_milestones(overview, facts, documents),
        warnings=[_shown(each) for each in overview.warnings if not isinstance(each, Note)],
        notes=[_shown(each) for each in overview.warnings if isinstance(each, Note)],
        assumptions=[
            each
            for key, each in ASSUMPTIONS.items()
            if key in facts.assumed or forms.intersection(each.forms)
        ],
        zone_names={zone: name[0].upper() + name[1:] for zone, name in zone_names.items()},
        bar=chart.BAR,
        money=_money,
        roughly=_roughly,
        count=_count,
    )


def _listed(entry: Entry, facts: Facts) -> _Listed:
    return _Listed(
        form=entry.form,
        contract_list=facts.search.list_of.get(entry.identity, ""),
        recipient_name=facts.parties.get(entry.recipient, ""),
        recipient=entry.recipient,
        form_number=facts.numbers.get(entry.form, entry.form),
        form_name=facts.forms.get(entry.form, ""),
        due=".".join(reversed(entry.due.split("-"))) if entry.due else "—",
        link=quote(entry.path),
        file_name=entry.path.rpartition("/")[2],
        copies=[(quote(copy.path), copy.format) for copy in entry.copies],
    )


def _shown(remark: Fault) -> str:
    """The remark without its file's folder, so that the page is the same wherever that lay."""
    return text_of(remark._replace(place=remark.place.without_folder())).russian


def _milestones(overview: Overview, facts: Facts, documents: Iterable[Entry]) -> list[Milestone]:
    due: defaultdict[date, Counter[str]] = defaultdict(Counter)
    for entry in documents:
        if entry.due:
            due[date.fromisoformat(entry.due)][entry.form] += 1
    labels = facts.labels
    deadlines = [
        Milestone(day, ", ".join(labels[form] for form in labels if form in forms), forms.total())
        for day, forms in due.items()
    ]
    return sorted([*deadlines, *map(Milestone, overview.payments or (), _PAYMENTS)])


def _money(amount: Decimal) -> str:
    return display(amount, Kind.MONEY).replace("-", "−")


def _count(number: int) -> str:
    return display(Decimal(number), Kind.KWH)


def _roughly(amount: Decimal) -> str:
    for power, unit in ((9, "млрд"), (6, "млн"), (3, "тыс.")):
        if abs(amount) >= 10**power:
            return f"{display(amount.scaleb(-power), Kind.MONEY)}\xa0{unit}\xa0руб."
    return f"{display(amount, Kind.MONEY)}\xa0руб."
