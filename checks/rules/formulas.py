"""The note that shows which equation a figure breaks."""

from collections.abc import Mapping, Sequence

from ...language import Text, joined
from ..findings import Spot, WordPlace


def formula_note(words: Sequence[str], spots: Mapping[str, Spot], wrong: str) -> Text:
    """`words` are fields, signs and rates. `spots` places each field, and `wrong` is reported.

    Fields have English names, so the Russian is a formula over the cells: L14 = J14 + K14.
    """
    others = dict.fromkeys(spot for field, spot in spots.items() if field != wrong)
    english = f"{joined(' ', words).english}; see {joined(', ', others).english}"
    over_cells = joined(" ", [_term(spots[word]) if word in spots else word for word in words])
    return Text(english, over_cells.russian.replace(" * ", " × "))


def _term(spot: Spot) -> str:
    return joined("", ["(", spot, ")"]) if isinstance(spot.cell, WordPlace) else spot.cell
