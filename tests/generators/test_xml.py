import pytest
import xmlschema

from orem.forms.document import DocumentError
from orem.generators import generate
from orem.schemas.validation import FOLDER
from support import documents
from support.filled import example_document, lengthened, with_columns


def test_a_second_validator_agrees(issued, issued_old):
    entries = [
        (folder, e) for folder in (issued, issued_old) for e in documents(folder, format="xml")
    ]
    assert len({(entry["code"], entry["edition"]) for _, entry in entries if entry["code"]}) == 8
    for folder, entry in entries:
        schema = xmlschema.XMLSchema(FOLDER / f"{entry['form']}_{entry['edition'] or 'oldest'}.xsd")
        text = (folder / entry["path"]).read_text("utf-8")
        assert schema.is_valid(text)
        assert not schema.is_valid(text.replace('contract-date="', 'contract-date="x', 1))


def test_a_registry_that_breaks_its_schema_is_not_written():
    document = with_columns(lengthened(example_document("xml_fact_liab"), 1), cost=[None])
    with pytest.raises(DocumentError, match="act-amount"):
        generate(document, "xml")
