"""Terms that run from an event. The dates are counted by hand on the production calendar."""

import json
from datetime import date

import icalendar
import pytest

from orem.app import calendar, calendar_terms
from orem.kinds.month.library import load_library
from support import ROOT, orem

# From Monday 28 October 2019. Monday 4 November is a holiday.
ENDS = {
    "agreement-received": "2019-10-30 2019-11-19",
    "inquiry-received": "2019-11-12",
    "applicant-approved": "2019-11-12",
    "status-decided": "2019-10-31 2019-11-01",
    "status-granted": "2019-12-28",
    "trading-began": "2020-04-28 2020-04-28",
    "grid-status-granted": "2019-10-30 2019-11-21",
    "update-requested": "2019-10-30",
    "points-submitted": "2019-11-19",
    "points-refused": "2019-10-30",
    "details-requested": "2019-10-31",
    "details-prepared": "2019-10-29",
    "applicant-asked": "2020-01-26",
    "8.1a-received": "2019-10-31",
    "8.1a-agreed": "2019-10-31",
    "name-changed": "2019-11-12",
    "acts-signed": "2019-12-01",
    "paper-notices-requested": "2019-11-07",
    "paper-invoices-requested": "2019-11-02",
    "ngo-first-limit": "2019-09-20 2019-09-20",
    "ngo-year": "2019-09-20 2019-09-20",
    "ngo-start": "2019-10-28 2021-04-01",
    "ngo-latest-start": "2019-10-28",
    "deferral-received": "2019-11-05",
}


def ends(event, day, **options):
    return " ".join(str(each.date) for each in calendar(after={event: day}, **options).events)


def test_every_term_ends_on_its_day():
    assert {each.name: ends(each.name, date(2019, 10, 28)) for each in calendar_terms()} == ENDS


@pytest.mark.parametrize(
    ("event", "day", "end"),
    [
        ("status-granted", "31.12.2019", "2020-02-29"),
        ("acts-signed", "2019-12-20", "2020-01-01"),
        ("acts-signed", "2019-12-21", "2020-02-01"),
        ("ngo-year", "2020-01-01", "2019-12-20 2019-12-20"),
        ("update-requested", "2019-12-30", "2020-01-09"),
        ("8.1А-agreed", "2019-11-02", "2019-11-07"),
    ],
)
def test_ends_of_months_and_holidays(event, day, end):
    assert ends(event, day) == end


def test_the_users_days_off_count(tmp_path):
    (file := tmp_path / "days_off.csv").write_text("date\n2019-10-29\n")
    assert ends("update-requested", "2019-10-28", days_off=file) == "2019-10-31"


def test_a_lapsed_clause_and_an_unknown_year_are_warned_of_once():
    assert calendar(after="status-granted=2021-12-31").warnings == []
    lapsed, unknown = calendar("2031-03", after="agreement-received=2031-03-03").warnings[::-1]
    assert "in force from 2019-07-24 to 2021-12-31" in str(lapsed)
    assert "the calendar of 2031 is not known" in str(unknown)


def test_terms_join_a_month_in_json_and_ics(tmp_path):
    month = json.loads(orem("calendar", "--period", "2019-10", "--json").out)
    assert list(month[0]) == ["date", "kind", "form", "what", "clause"]
    after = ["--after", "trading-began=2019-10-01", "--after", "trading-began=2019-11-01"]
    file = tmp_path / "terms.ics"
    both = json.loads(orem("calendar", "--period", "2019-10", *after, "--json", "--ics", file).out)
    assert len(both) == len(month) + 4
    last = [both[-1][key] for key in ("date", "after", "counted_from", "term")]
    assert last == ["2020-05-01", "trading-began", "2019-11-01", "6 months"]
    entries = icalendar.Calendar.from_ical(file.read_bytes()).walk("VEVENT")
    assert [str(entry["dtstart"].dt) for entry in entries] == [each["date"] for each in both]
    assert len({entry["uid"] for entry in entries}) == len(both)


def test_with_no_date_the_events_are_listed():
    listed = json.loads(orem("calendar", "--after", "--json").out)
    assert [each["event"] for each in listed] == list(ENDS)
    assert {t["form"] for each in listed for t in each["terms"]} <= {None, *load_library().forms}
    one = orem("calendar", "--after", "update-requested").out
    assert ("2 working days" in one, "п. 23.2.2" in one, "ngo" in one) == (True, True, False)
    page = (ROOT / "docs" / "calendar.md").read_text("utf-8")
    assert [event for event in ENDS if f"`{event}`" not in page] == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "give --period, or --after"),
        ("--after trading-begun=2019-10-01", "did you mean trading-began?"),
        ("--after ngo-year=2019-02-30", "ngo-year: '2019-02-30' is not a day"),
        ("--after ngo-year=2019-02-01 --after ngo-start", "ngo-start has no date"),
        ("--after ngo-year=2019-02-01 --after", "has no event"),
        ("--after ngo-year --period 2019-02", "give each event its date"),
    ],
)
def test_a_bad_question_is_refused(arguments, message):
    status, out, err = orem("calendar", *arguments.split())
    assert (status, out, message in err) == (2, "", True)
