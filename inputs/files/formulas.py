"""Keeping text in a CSV file from becoming a formula when a spreadsheet opens it."""

_STARTS = ("=", "+", "-", "@", "\t", "\r")


def defused(text: str) -> str:
    """An apostrophe goes before such text. Before apostrophes too, so that it can be undone."""
    return "'" + text if text.lstrip("'").startswith(_STARTS) else text


def restored(text: str) -> str:
    return text[1:] if text.startswith("'") and text.lstrip("'").startswith(_STARTS) else text
