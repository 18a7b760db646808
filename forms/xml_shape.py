"""How a form is written in XML: a root, and one element per row with its values as attributes.

Only приложение 38.18 prints its tags. The other registries follow its naming and are derived.
"""

from .document import DocumentError
from .layout import Layout, Table

ROOT = "package"
ROW = "row"
TITLE = "package-comment"
FORM = "form"
START, FINISH = "start-date", "finish-date"
SENDER, RECIPIENT = "sender", "recipient"


def xml_table(layout: Layout) -> Table:
    if len(layout.tables) != 1 or not all(column.field for column in layout.tables[0].columns):
        raise DocumentError(f"form {layout.form} is not one plain table, so it has no XML")
    return layout.tables[0]
