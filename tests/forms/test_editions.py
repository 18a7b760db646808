"""Which edition and which deadline hold on a day, when a user adds their own."""

from datetime import date
from itertools import permutations

import pytest

from orem.app import check, run, sample
from orem.calc.period import Period
from orem.calc.workdays import Calendar
from orem.forms.declarations import build_form
from support import document, documents
from support.declarations import COMMON, declaration, loaded
from support.reading import word_rows

day = date.fromisoformat
LAPSING = "2019-07-24"  # In force to the end of 2021; then the oldest resumes.


def with_editions(name, *editions):
    declared = declaration(name)
    declared["editions"] += [{key: day(text) for key, text in each.items()} for each in editions]
    return build_form(declared, COMMON)


@pytest.mark.parametrize("name", ["x3", "5g"])
@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ([], {"2019-07-23": None, "2021-12-31": LAPSING, "2022-01-01": None}),
        ([{"from": "2023-01-01"}], {"2022-12-31": None, "2023-01-01": "2023-01-01"}),
        ([{"from": "2022-01-01"}], {"2021-12-31": LAPSING, "2022-01-01": "2022-01-01"}),
        ([{"from": "2020-06-01"}], {"2020-05-31": LAPSING, "2022-01-01": "2020-06-01"}),
        (
            [{"from": "2018-01-01"}],
            {"2017-12-31": None, "2020-01-01": LAPSING, "2022-01-01": "2018-01-01"},
        ),
        (
            [{"from": "2023-01-01", "until": "2023-12-31"}],
            {"2022-12-31": None, "2023-12-31": "2023-01-01", "2024-01-01": None},
        ),
        (
            [{"from": "2025-01-01"}, {"from": "2023-01-01"}],
            {"2022-06-01": None, "2024-12-31": "2023-01-01", "2025-01-01": "2025-01-01"},
        ),
    ],
)
def test_one_edition_holds_on_each_day(name, own, expected):
    form = with_editions(name, *own)
    for on, since in expected.items():
        holding = [edition.since for edition in form.editions if edition.covers(day(on))]
        assert holding == [since and day(since)], on


@pytest.mark.parametrize(
    ("since", "code"),
    [("2021-12-31", "GTP_ZAJAVL_PEREHVAT_X3_WEB"), ("2022-01-01", ""), ("2023-01-01", "")],
)
def test_an_edition_inherits_from_the_one_it_replaces(since, code):
    assert with_editions("x3", {"from": since}).editions[-1].variants[0].code == code


def test_resumes_ends_an_edition_that_has_no_until():
    declared = declaration("x3")
    del declared["editions"][1]["until"]
    form = build_form(declared, COMMON)
    assert [form.edition(day(on)).since for on in ("2021-12-31", "2022-01-01")] == [
        day(LAPSING),
        None,
    ]


def test_an_own_edition_of_x3_is_issued(tmp_path, out):
    own = tmp_path / "own"
    own.mkdir()
    (own / "x3.toml").write_text(
        'form = "x3"\n[[editions]]\nfrom = 2023-01-01\nwords.title = "о новой группе"', "utf-8"
    )
    sample(tmp_path / "input", kind="applications", period="2023-03")
    run(tmp_path / "input", out, own_forms=own)
    assert {entry["edition"] for entry in documents(out, form="x3")} == {"2023-01-01"}
    assert ["о новой группе"] in word_rows(document(out, form="x3"))
    assert check(out, own_forms=own).conforms


DEADLINES = [
    {"day": 5},
    {"day": 10, "since": day("2018-01-01")},
    {"day": 15, "since": day("2019-01-01")},
]


@pytest.mark.parametrize("due", list(permutations(DEADLINES)))
def test_the_order_of_deadlines_does_not_matter(due):
    declared = declaration("top-ups")
    declared["editions"][0]["due"] = list(due)
    (edition,) = build_form(declared, COMMON).editions
    days = [edition.due(Period(year, 1), Calendar()) for year in (2017, 2018, 2019)]
    assert days == [day("2017-01-05"), day("2018-01-10"), day("2019-01-15")]


def test_a_total_is_of_its_columns_kind():
    declared = declaration("40.1")
    columns = declared["editions"][0]["tables"]["rows"]["columns"]
    next(column for column in columns if column["field"] == "volume")["kind"] = "kwh"
    (table,) = loaded(declared).editions[0].variants[0].layout.tables
    sums = [cell for cell in (*table.subtotal, *table.total[0]) if cell.field == "volume"]
    assert [cell.kind for cell in sums] == ["kwh", "kwh"]
