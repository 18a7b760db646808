from decimal import Decimal

import pytest
import xmlschema
from lxml import etree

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


@pytest.mark.parametrize("odd", ["ДОГ-№1", "é", "𝔸", 'A&B<"C">', "K-0"])
def test_texts_and_empty_cells_are_read_back_from_any_row(odd):
    count = 1030  # Rows are written a few hundred at a time.
    contracts = [odd if n in (1, 512, count) else f"K-{n}" for n in range(1, count + 1)]
    vats = [None if n in (2, 513) else Decimal(f"{n}.05") for n in range(1, count + 1)]
    document = lengthened(example_document("xml_fact_liab"), count)
    names = {each.field: each.xml for each in document.layout.tables[0].xml_columns}
    rows = etree.fromstring(generate(with_columns(document, contract=contracts, vat=vats), "xml"))
    assert [row.get(names["contract"]) for row in rows] == contracts
    assert [row.get(names["vat"]) for row in rows] == [vat and str(vat) for vat in vats]
