"""The keys of a declaration that fix a document's cells and its file's name."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ..language import tr
from .keys import BlockKeys, DeclarationError
from .layout import Block, Position, Table, Text, blanks

PLACING_KEYS = ("at", "value_at", "known")
NAME_FIELDS = ("recipient", "zone", "period_start", "issued_on")
"""What every file's name may hold, besides the fields of its rows."""


def position(cell: str) -> Position | None:
    """The position of a cell such as B3; None for an empty text."""
    if not cell:
        return None
    if not re.fullmatch(r"[A-Z][1-9][0-9]?", cell):
        raise DeclarationError(tr("{cell!r} is not a cell from A1 to Z99", cell=cell))
    return Position(row=int(cell[1:]) - 1, column=ord(cell[0]) - ord("A"))


def placed_text(text: Text, keys: BlockKeys) -> Text:
    """The text with the cells and the certain wording that its keys give."""
    at, value_at = position(keys.at), position(keys.value_at)
    if value_at:
        if not at or value_at.row != at.row or value_at.column <= at.column:
            raise DeclarationError(tr("`value_at` must be to the right of `at`"))
        if len(blanks(text.template)) != 1 or not text.template.endswith("}"):
            raise DeclarationError(tr("a text with `value_at` has one field, at its end"))
    return text._replace(
        at=at, value_column=value_at.column if value_at else None, known=keys.known
    )


def check_placing(blocks: Sequence[Block]) -> None:
    """Refuses a body with `at` unless it is texts and then one table, in the order of the cells."""
    cells = [block.at for block in blocks if block.at]
    if not cells:
        return
    *texts, table = blocks
    if len(cells) < len(blocks):
        raise DeclarationError(tr("`body`: give `at` to every block, or to none"))
    if not isinstance(table, Table) or any(isinstance(text, Table) for text in texts):
        raise DeclarationError(tr("`body`: blocks with `at` are texts and then one table"))
    if cells[-1].column != table.offset:
        raise DeclarationError(
            tr("`body`: the table's `at` is not in the column that `offset` gives")
        )
    taken: list[Position] = []
    for text in texts:
        if isinstance(text, Text) and text.at:
            taken.append(text.at)
            if text.value_column is not None:
                taken.append(text.at._replace(column=text.value_column))
    if any(one >= other for one, other in pairwise([*taken, cells[-1]._replace(column=0)])):
        raise DeclarationError(tr("`body`: each block's `at` must come after the one before it"))


def check_file_name(template: str) -> None:
    if not re.fullmatch(r"(?:[\w-]|\{[a-z_]+\})*", template):
        raise DeclarationError(tr("`file_name` is letters, digits, _, - and fields in braces"))
