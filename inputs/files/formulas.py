"""Keeping text in a CSV file from becoming a formula when a spreadsheet opens it."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def defused(text: str) -> str:
    """The text, with an apostrophe before it if a spreadsheet would take it for a formula.

    Such text that already has apostrophes gets one more, so that `restored` can undo it exactly.
    """
    return "'" + text if text.lstrip("'").startswith(_FORMULA_STARTS) else text


def restored(text: str) -> str:
    """The text as it was before `defused`."""
    return (
        text[1:] if text.startswith("'") and text.lstrip("'").startswith(_FORMULA_STARTS) else text
    )
