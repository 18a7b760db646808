"""An explanation as text and as data."""

from itertools import groupby
from typing import Any

from ...calc.formulas import figure_text
from ...calc.steps import Step
from ..terminal import text_table
from .explaining import Explanation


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
        f"  {', '.join(filter(None, row))}: "
        + ", ".join(f"{cell.column} {figure_text(cell.value)}" for cell in cells)
        for row, cells in groupby(explanation.inputs, key=lambda cell: (cell.table, cell.key))
    ]
    amounts = [
        [amount.table, amount.row, amount.column, amount.value, amount.step or "given"]
        for amount in explanation.amounts
    ]
    documents = [[entry.form, entry.recipient, entry.path] for entry in explanation.documents]
    parts = [
        f"{explanation.subject} ({' → '.join(explanation.parties)}), {explanation.period}",
        "\n".join(["Input", *inputs]),
        *map(_step, explanation.steps),
        text_table(["Result", "Row", "Figure", "Value", "Step"], amounts),
        text_table(["Form", "To", "Document"], documents) if documents else "",
    ]
    return "\n\n".join(filter(None, parts))


def _step(step: Step) -> str:
    value, name = figure_text(step.value), step.name[0].upper() + step.name[1:]
    lines = [f"{step.number}. {name}{step.subject and f' ({step.subject})'}: {value}"]
    lines += [f"= {text}" for text in dict.fromkeys([step.symbols, step.formula]) if text != value]
    if step.residue:
        moved = (
            f", of which {step.moved:+f} is put here, by an assumed rule, so that the shares add up"
            if step.moved
            else ""
        )
        lines.append(f"rounding residue {step.residue.normalize():+f}{moved}".replace("-", "−"))
    source = f"{step.clause}, {step.footing}"
    if step.uses:
        noun = "steps" if len(step.uses) > 1 else "step"
        source += f"; from {noun} {', '.join(map(str, step.uses))}"
    return "\n    ".join([*lines, source])
