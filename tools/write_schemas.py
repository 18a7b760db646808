"""Writes the XSD of every XML form and edition into `schemas/`."""

from orem.forms.library import load_library
from orem.generators.xsd import draft_schema
from orem.schemas.validation import FOLDER

for layout in load_library().layouts("xml"):
    (FOLDER / f"{layout.edition_key}.xsd").write_bytes(draft_schema(layout))
