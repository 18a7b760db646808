"""The texts of `tests/snapshots`: each form's envelopes, wording and a few figures."""

from functools import cache

from orem.forms.filling import fill
from orem.generators import generate
from orem.generators.word.draft import draft_template
from orem.kinds.month.library import load_library

from . import ROOT
from .specimens import longest_order, sample_orders
from .transcripts import docx_lines, xls_lines, xml_lines

FOLDER = ROOT / "tests" / "snapshots"


def snapshot_file(form):
    return FOLDER / f"{form}.txt"


@cache
def snapshot_text(form):
    sections = [
        "\n".join(_section(edition, variant))
        for edition in load_library().form(form).editions
        for variant in edition.variants
    ]
    if questionnaire := load_library().form(form).questionnaire:
        sections.insert(0, "\n".join(_input_columns(questionnaire)))
    return "\n\n".join(sections) + "\n"


def _input_columns(questionnaire):
    yield f"input table: {questionnaire.table}"
    for blank in questionnaire.blanks:
        choices = f"; one of {', '.join(blank.choices)}" if blank.choices else ""
        default = f"; if empty, «{blank.default}»" if blank.default is not None else ""
        yield f"    {blank.field}: {blank.caption}{choices}{default}"


def _section(edition, variant):
    layout = variant.layout
    assert layout.key in sample_orders(), (
        f"no sample gives {layout.key}; add one to SAMPLES in tests/support/specimens.py"
    )
    yield f"==== {layout.key}"
    yield f"{edition.name} / {edition.russian}"
    yield f"{layout.clause}; {'derived' if layout.derived else 'printed'}"
    yield from _envelopes(layout.key)
    for order, market in _showing_every_table(layout):
        yield from _read_back(fill(_shortened(order), market), load_library().formats(variant))


def _read_back(document, formats):
    layout, envelope = document.layout, document.envelope
    about = f"to {envelope.recipient} for {envelope.period}, a few rows with their own totals"
    # An XML registry shows its captions only in a copy, so it is read as a sheet too.
    if formats != {"docx"}:
        yield f"\n---- xls {about}"
        yield from xls_lines(generate(document, "xls"))
    if "docx" in formats:
        yield f"\n---- docx {about}"
        yield from docx_lines(generate(document, "docx", {layout.key: draft_template(layout)}))
    if "xml" in formats:
        yield f"\n---- xml {about}"
        yield from xml_lines(generate(document, "xml"))


def _envelopes(key):
    """The first envelope of each period, code and format."""
    first = {}
    for order, _ in sample_orders()[key]:
        envelope = order.envelope
        first.setdefault((envelope.period, envelope.code, envelope.format), order)
    for order in first.values():
        envelope = order.envelope
        facts = {
            "from": envelope.sender,
            "to": envelope.recipient,
            "code": envelope.code,
            "format": " + ".join([envelope.format, *envelope.copies]),
            "stage": envelope.stage,
            "due": envelope.due,
        }
        yield f"file: {order.path}"
        yield "    " + ", ".join(f"{name} {value or 'none'}" for name, value in facts.items())


def _showing_every_table(layout):
    """The longest order, and one more for each table that is still empty."""
    chosen = [longest_order(layout.key)]
    for table in layout.tables:
        filling = [
            pair for pair in sample_orders()[layout.key] if pair[0].rows.matching(table.where)
        ]
        if not any(order.rows.matching(table.where) for order, _ in chosen):
            chosen += filling[:1]
    return chosen


def _shortened(order):
    """The order with only the first two rows and the last of each of its tables."""
    kept = set(order.rows.indexes[:1])
    for table in order.layout.tables:
        indexes = order.rows.matching(table.where).indexes
        kept.update(indexes[:2], indexes[-1:])
    return order._replace(rows=order.rows.only(i for i in order.rows.indexes if i in kept))
