import json
from datetime import date

import pytest

from orem.app import catalogue
from orem.calc.period import Period
from orem.calc.workdays import Calendar
from orem.forms.form import Deadline
from orem.kinds.month.library import load_library
from support import orem, source_file
from support.reading import squeezed


@pytest.mark.parametrize(
    ("period", "start", "end"), [("2017-11", 5317, 5654), ("2017-12", 5654, 5993)]
)
def test_each_row_is_as_printed(period, start, end):
    lines = source_file("regulations/capacity-2017.txt").read_text("utf-8").split("\n")
    printed = squeezed(" ".join(lines[start - 1 : end - 1]))
    rows = [row for row in catalogue(period) if row.basis.startswith("Регламент № 16, п. 13")]
    assert len(rows) == 23
    for row in rows:
        cells = [{True: "Да", False: "Нет"}.get(cell, cell) for cell in row[:13]]
        assert squeezed(" ".join(cells)) in printed


def test_the_catalogue_has_every_printed_row():
    files = source_file("regulations").glob("*.txt")
    printed = "".join("".join(file.read_text("utf-8") for file in files).split())
    rows = load_library().catalogue.rows
    for row in rows:
        cells = [{True: "Да", False: "Нет"}.get(cell, cell) for cell in row[:12]]
        assert "".join("".join(cells).split()) in printed
    assert printed.count("1.3.6.1.4.1.18545.") == len(rows)


def test_the_listings_follow_the_period():
    for period, edition, mentions_ngo in (
        ("2017-11", None, False),
        ("2017-12", "2017-12-01", True),
    ):
        forms = {f["form"]: f for f in json.loads(orem("forms", "--period", period, "--json").out)}
        assert (forms["59.2"]["edition"], forms["59.2"]["codes"]) == (
            edition,
            ["frsrm025", "frsrm026"],
        )
        rows = {
            r["code"]: r for r in json.loads(orem("catalogue", "--period", period, "--json").out)
        }
        assert ("новых генерирующих" in rows["frsrm025"]["name"]) is mentions_ngo
        assert (rows["frsrm025"]["encrypt"], rows["frsrm038"]["encrypt"]) == (True, False)
    assert "frsrm025" in orem("catalogue").out
    assert "78.1" in orem("forms").out
    assert orem("forms", "--period", "2018-13").status == 2


def test_a_deadline_past_the_end_of_february_falls_on_its_last_day():
    assert Deadline(30, 1).falls_on(Period(2020, 1), Calendar()) == date(2020, 2, 29)
