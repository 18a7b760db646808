"""An explanation as text and as data."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from typing import Any

from ...calc.formulas import figure_text
from ...calc.steps import Step
from ...language import Text, joined, text_of, tr
from ..captions import column_caption, table_caption
from ..terminal import text_table
from .explaining import Cell, Explanation
from .step_wording import footing_name, formula_text

# Russian captions are long, and they and numbers have commas: each cell gets a line.
_BEFORE_CELLS = Text(": ", "\n    ", "en")
_BETWEEN_CELLS = Text(", ", "\n    ", "en")
_EQUALS = Text(" ", " = ", "en")


def as_data(explanation: Explanation) -> dict[str, Any]:
    return explanation._asdict() | {
        "period": str(explanation.period),
        "inputs": [cell._asdict() for cell in explanation.inputs],
        "steps": [step._asdict() for step in explanation.steps],
        "amounts": [amount._asdict() for amount in explanation.amounts],
        "documents": [
            {"path": entry.path, "form": entry.form, "recipient": entry.recipient}
            for entry in explanation.documents
        ],
    }


def as_text(explanation: Explanation) -> str:
    inputs = [
        _input_row(list(cells))
        for _, cells in groupby(explanation.inputs, key=lambda cell: (cell.table, cell.key))
    ]
    amounts = [
        [
            table_caption(amount.table),
            amount.row,
            column_caption(amount.table, amount.column),
            amount.value,
            amount.step or tr("given", sense="figure"),
        ]
        for amount in explanation.amounts
    ]
    documents = [[entry.form, entry.recipient, entry.path] for entry in explanation.documents]
    parties = " → ".join(explanation.parties)
    parts = [
        f"{explanation.subject} ({parties}), {text_of(explanation.period)}",
        "\n".join([tr("Input"), *inputs]),
        *map(_step, explanation.steps),
        text_table([tr("Result"), tr("Row"), tr("Figure"), tr("Value"), tr("Step")], amounts),
        text_table([tr("Form"), tr("To"), tr("Document")], documents) if documents else "",
    ]
    return "\n\n".join(filter(None, parts))


def _input_row(cells: Sequence[Cell]) -> str:
    table, key = cells[0].table, cells[0].key
    place = joined(", ", filter(None, [table_caption(table), key]))
    values = [joined(_EQUALS, [column_caption(table, x.column), _figure(x.value)]) for x in cells]
    return joined("", ["  ", place, _BEFORE_CELLS, joined(_BETWEEN_CELLS, values)])


def _figure(value: Decimal) -> Text:
    return formula_text(figure_text(value), {})


def _step(step: Step) -> str:
    value, name = _figure(step.value), text_of(step.name).map(lambda x: x[0].upper() + x[1:])
    lines = [f"{step.number}. {name}{step.subject and f' ({step.subject})'}: {value}"]
    formulas = dict.fromkeys([str(step.symbols), str(step.formula)])
    lines += [f"= {text}" for text in formulas if text != value]
    if step.residue:
        lines.append(_residue(step).replace("-", "−"))
    source = f"{step.clause}, {footing_name(step.footing)}"
    if len(step.uses) > 1:
        source += "; " + tr("from steps {numbers}", numbers=joined(", ", step.uses))
    elif step.uses:
        source += "; " + tr("from step {number}", number=step.uses[0])
    return "\n    ".join([*lines, source])


def _residue(step: Step) -> str:
    residue = step.residue.normalize()
    if not step.moved:
        return tr("rounding residue {residue:+f}", residue=residue)
    return tr(
        "rounding residue {residue:+f}, of which {moved:+f} is put here, by an assumed rule, so"
        " that the shares add up",
        residue=residue,
        moved=step.moved,
    )
