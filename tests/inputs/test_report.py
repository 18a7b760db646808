import pickle

import pytest

from orem.calc.errors import Fault, InputError, Note, Place
from orem.inputs.report import Report

CELL = Place("in/a.csv", row=2, column="peak")


def test_warnings_of_one_kind_fold_into_the_first():
    report = Report()
    report.warn(CELL, "is 2", kind="large")
    assert report.warnings == [Fault(CELL, "is 2")]
    report.warn(CELL, "is odd")
    for row in range(3, 864):
        report.warn(CELL._replace(row=row), f"is {row}", kind="large")
    assert report.warnings == [
        Fault(CELL, "is 2 (and 861 more: row 3; row 4; row 5; ...)"),
        Fault(CELL, "is odd"),
    ]


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (CELL, "is odd"),
        (CELL.at("free"), "is odd (and 1 more: column free)"),
        (Place("in/a.csv", row=3, column="free"), "is odd (and 1 more: row 3, column free)"),
        (Place("in/a.csv", sheet="zones"), "is odd (and 1 more: sheet zones)"),
        (Place("in/b.csv"), "is odd (and 1 more: b.csv)"),
        (Place("old/a.csv"), "is odd (and 1 more: old/a.csv)"),
    ],
)
def test_one_message_folds_and_names_what_differs_in_the_place(other, message):
    report = Report()
    report.warn(CELL, "is odd")
    report.warn(other, "is odd")
    assert report.warnings == [Fault(CELL, message)]


def test_a_note_never_hides_a_warning_and_stays_a_note():
    report = Report()
    report.note(CELL, "is old", kind="age")
    report.warn(CELL, "is older", kind="age")
    report.note(CELL, "is old too", kind="age")
    report.fault(CELL, "is empty")
    with pytest.raises(InputError) as caught:
        report.raise_faults()
    warnings = pickle.loads(pickle.dumps(caught.value)).warnings
    assert [(type(each), each.message) for each in warnings] == [
        (Note, "is old (and 1 more)"),
        (Fault, "is older"),
    ]
