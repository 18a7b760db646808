"""Naming a column inside a message as the message's place names it."""

from ..calc.errors import HeadedSheet, Place
from ..language import Text, text_of


def column_named(place: Place, name: str) -> Text:
    """A column of the sheet at `place`, as its header spells it. In Russian it is in «».

    A name that is no column of that sheet's table, such as "the plant's capacity", stays as it is.
    """
    key = name.english if isinstance(name, Text) else name
    heading = place.sheet.headings.get(key) if isinstance(place.sheet, HeadedSheet) else None
    if heading is None:
        return text_of(name)
    caption = text_of(heading.caption)
    return Text(caption.english, f"«{caption.russian}»")
