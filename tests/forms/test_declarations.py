"""A faulty declaration is refused by its key when it is loaded, and a loaded one never crashes."""

import copy
import os
import random
import tomllib
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime

import pytest

from orem.calc.errors import OremError
from orem.calc.period import Period
from orem.checks.single import Expectation, check_file
from orem.forms.fields import check_fields
from orem.forms.filling import blank, fill
from orem.forms.keys import DeclarationError
from orem.forms.orders import orders_for
from orem.generators import generate
from orem.kinds.month.library import load_library
from orem.kinds.month.questionnaires import answer_tables
from support.declarations import declaration, loaded, results_with, row_types

FORMS = list(load_library().forms)
MUTANTS_PER_FORM = int(os.environ.get("OREM_MUTANTS", "12"))


@pytest.mark.parametrize("name", FORMS)
def test_a_shipped_form_names_only_fields_that_its_rows_have(name):
    assert loaded(declaration(name)).form == name


def test_an_error_names_the_form_and_the_nearest_field():
    types = row_types() | {"bilateral": row_types()["finals"]}
    with pytest.raises(DeclarationError, match=r"form 38\.18, .*no field station_name; the near"):
        check_fields(load_library().form("38.18"), types)


ROWS = "tables.rows."
FAULTS = [
    ('due = { day = "17" }', '`due.day` must be a whole number from 1 to 31, not "17"'),
    ("due = [{ day = 1 }, 5]", "`due[1]` must be a table of keys"),
    ("due = [{ day = 1 }, { day = 2 }]", "two deadlines in `due`"),
    ("due = { day = 1, months_later = 99999 }", "`due.months_later`"),
    ('from = "2019-01-01"', "`from` must be a date"),
    ("from = 2019-01-01T00:00:00", "`from` must be a date"),
    ("from = 2019-01-01\nuntil = 2018-01-01", "`until` is before `from`"),
    ('stage = "last"', "`stage` must be one of"),
    ("per = [1]", "`per[0]` must be text"),
    ("variants = {}", "`variants` must not be empty"),
    ("variants.a = 1", "`variants.a` must be a table"),
    ("variants.a.due = {}", "variant a: there is no key `due`"),
    ("codes = { a = 1 }", "`codes.a` must be a table"),
    ("words.a = 1", "`words.a` must be text"),
    ("fields.a = {}", "`fields.a.kind` is needed"),
    ('body = [{ line = "$a" }]', "`words.a` is needed"),
    ('body = [{ line = "{}" }]', "`body[0]`: braces"),
    ('body = [{ line = "{year:.2f}" }]', "`body[0]`: braces"),
    ('body = [{ line = "\\u0001" }]', "`body[0].line` holds the control character U+0001"),
    ('body = [{ table = "a" }]', "`tables.a` is needed"),
    ('xml_format = "xsd"', "no `xml_format` xsd"),
    ('xml_format = "upd"', "needs the fields invoice_number"),
    ('relations = ["cost = VAT + vat"]', "`relations`"),
    ('relations = ["cost = seller + vat"]', "`relations`: seller"),
    (ROWS + "numberd = true", "no key `tables.rows.numberd`"),
    (ROWS + "offset = -1", "`tables.rows.offset`"),
    (ROWS + "columns = []", "`tables.rows.columns` must not be empty"),
    (ROWS + 'total = [[{ span = 14 }, "seller"]]', "`tables.rows.total`: seller is of kind code"),
    ('source = "final"', "`source`: no source final; the nearest is finals"),
    ('to = "byer"', "`to`: byer is neither"),
    ('sender = "cost"', "`sender`: cost is neither"),
    (
        'per = ["contrakt"]',
        "`per`: source bilateral has no field contrakt; the nearest is contract",
    ),
    ('per = ["contract_name"]', "no field contract_name"),
    ('per = ["recipient"]', "no field recipient"),
    ('name_parts = ["fine"]', "`name_parts`: source bilateral has no field fine"),
    ('joined = ["fine"]', "`joined`: source"),
    ("where.fine = 1", "`where`: source"),
    ("where.zone = 1", "`where`: zone is text, and never 1"),
    ('where.buyer_role = "fks"', "never 'fks'"),
    ("codes.a.fine = 1", "`codes.a`: source"),
    ('dated_by = "seller"', "`dated_by` names seller, which is not a date"),
    ('named_by = "cost"', "`named_by` names cost, which is not text"),
    ('terms = [{ after = "fine", days = 1 }]', "`terms[0].after`: source"),
    ('terms = [{ after = "contract_date", days = 1, where.a = 1 }]', "`terms[0].where`: source"),
    ('relations = ["cost = fine + vat"]', "`relations`: source bilateral has no field fine"),
    ('body = [{ line = "{fine}" }, { table = "rows" }]', "`body[0]`: source"),
    ('fields.seller.kind = "money"', "seller is text, which kind money cannot hold"),
    ('fields.cost.kind = "date"\nrelations = []', "cost is a figure, which kind date cannot"),
    (ROWS + 'group_by = "gtp"', "`tables.rows.group_by`: source"),
    (ROWS + 'xml_only = ["fine"]', "`tables.rows.xml_only`: source"),
    (ROWS + "where.fine = 1", "`tables.rows.where`: source"),
    (ROWS + 'total = [[{ span = 14 }, "fine"]]', "`tables.rows.total`: source"),
    (ROWS + 'subtotal = [{ text = "{seller}", span = 15 }]', "`tables.rows.subtotal`: its text"),
]


@pytest.mark.parametrize(("change", "said"), FAULTS)
def test_a_fault_is_named_by_its_key(change, said):
    declared = declaration("38.18")
    oldest = declared["editions"][0]
    changes = tomllib.loads(change)
    oldest["tables"]["rows"] |= changes.pop("tables", {}).get("rows", {})
    oldest["fields"] |= changes.pop("fields", {})
    with pytest.raises(DeclarationError) as refusal:
        loaded(declared | {"editions": [oldest | changes]})
    assert said in str(refusal.value)


@pytest.mark.parametrize("field", ["date", "gtp", "two words", "class", "_a"])
def test_an_input_column_needs_a_name_of_its_own(field):
    declared = declaration("x3")
    declared["input"]["columns"].append({"field": field, "caption": "Столбец"})
    with pytest.raises(DeclarationError, match=r"input\.columns\[6\]"):
        loaded(declared)


ODD_VALUES = [
    *(0, -1, 3, 10**9, 1.5, True, False, date.min, date.max, datetime(2019, 1, 1), [], {}, [[]]),
    *([{}], [""], "", " ", "{", "{}", "{n}", "$", "a b", "xml", "money", "date", "text", "code"),
    *("n", "cost", "zone", "period", "contract_date", "zone_number", "seller_role", "ATS"),
]


def places(value):
    """Every table or list within `value`, with each of its keys or indexes."""
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def mutate(declared, rng):
    """Drops, repeats or replaces one value, and returns what it did."""
    everywhere = list(places(declared))
    holder, key = rng.choice(everywhere)
    other_holder, other_key = rng.choice(everywhere)
    action = rng.choice(["drop", "odd", "odd", "borrow", "add"])
    if action == "drop":
        return f"dropped {key}: {holder.pop(key)}"
    value = copy.deepcopy(rng.choice(ODD_VALUES) if action == "odd" else other_holder[other_key])
    if action != "add":
        holder[key] = value
    elif isinstance(holder, list):
        holder.append(copy.deepcopy(holder[key]))
    else:
        holder[str(other_key)] = value
    return f"{action} at {key}, from {other_key}: {value!r}"


def use(form, name):
    """Makes a form's blanks, and issues and checks a document of each layout."""
    library = replace(load_library(), forms={form.form: form})
    answer_tables(library)
    for edition, variant in library.variants():
        generate(blank(edition, variant, Period(2018, 7)), "xls")
    if form.questionnaire != load_library().form(name).questionnaire:
        return  # The samples' rows were read by the shipped columns.
    for results in results_with(name)[:1]:
        orders = {order.layout: order for order in orders_for(results, library, [form.form])}
        for order in orders.values():
            filled = fill(order._replace(rows=order.rows.only(order.rows.indexes[:3])))
            file_format = order.envelope.format.replace("pdf", "xlsx")  # A PDF is not read.
            check_file(order.path, generate(filled, file_format), Expectation(library))


@pytest.mark.parametrize("name", FORMS)
def test_a_mutated_declaration_is_refused_or_works(name):
    rng, original, refused = random.Random(name), declaration(name), 0
    for _ in range(MUTANTS_PER_FORM):
        declared = copy.deepcopy(original)
        change = mutate(declared, rng)
        try:
            try:
                form = loaded(declared)
            except DeclarationError:
                refused += 1
                continue
            with suppress(OremError):  # A clear refusal, as of a recipient that is no participant.
                use(form, name)
        except Exception as crash:
            crash.add_note(change)
            raise
    assert refused
