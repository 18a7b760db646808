import json
import re
from datetime import date
from decimal import Decimal

import icalendar
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orem.calc.errors import InputError
from orem.calc.period import Period
from orem.calc.queues import KINDS
from orem.calc.repayment import LateFeeRate, Obligation, late_fee, repay
from support import orem
from support.tables import read_csv

D = Decimal
DAY = date(2018, 7, 30)


def debt(kind, amount, due=DAY, **more):
    return Obligation(kind.upper(), "1", kind, due, D(amount), **more)


def paid(debts, money, day=DAY, rates=()):
    return [(row.kind, row.paid) for row in repay(debts, D(money), day, rates).rows]


def test_there_are_25_queues_and_22_for_late_fees():
    assert {queues.debt for queues in KINDS.values()} == set(range(26))
    assert {queues.late_fee for queues in KINDS.values()} == {None, *range(1, 23)}


def test_refunds_then_dates_then_queues_then_the_old_periods():
    debts = [
        debt("system_operator", 100, date(2013, 7, 21), period=Period(2013, 6)),
        debt("kom", 100), debt("must_run", 200), debt("dpm", 100), debt("day_ahead", 100),
        debt("balancing", 100, date(2013, 7, 14), period=Period(2013, 7)),
        debt("refund_kom", 100), debt("fine_dpm", 100, date(2018, 8, 21)),
    ]  # fmt: skip
    assert paid(debts, 400) == [
        ("refund_kom", 100), ("balancing", 100), ("dpm", 100), ("kom", D("33.33")),
        ("must_run", D("66.67")), ("day_ahead", 0), ("system_operator", 0), ("fine_dpm", 0),
    ]  # fmt: skip
    assert repay(debts, D(1000), DAY).money_left == 200


@pytest.mark.parametrize("kind", ["refund_kom", "refund_flow", "refund_day_ahead", "refund_ngo"])
@pytest.mark.parametrize("period", [Period(2013, 5), None])
def test_a_refund_goes_first_whatever_its_period(kind, period):
    debts = [debt("kom", 1_000_000), debt(kind, 1_000_000, date(2013, 6, 21), period=period)]
    rows = repay(debts, D(1_000_000), DAY).rows
    assert [(r.kind, r.queue, r.paid) for r in rows] == [(kind, 0, 1_000_000), ("kom", 17, 0)]


def test_an_old_refunds_late_fee_and_the_other_old_refunds_go_last():
    old = {"due": date(2013, 6, 21), "period": Period(2013, 5)}
    debts = [
        debt("refund_kom", 10, late_fee=True, **old),
        debt("refund_dpm", 10, **old),
        debt("balancing", 10),
    ]
    assert paid(debts, 15) == [("balancing", 10), ("refund_dpm", 5), ("refund_kom", 0)]


def test_an_old_refund_needs_its_period_to_place_its_late_fee():
    rates = [LateFeeRate(date(2013, 1, 1), D("0.001"))]
    with pytest.raises(InputError, match="is needed for a debt as old as this"):
        paid([debt("refund_kom", 10, date(2013, 6, 21))], 10, rates=rates)


@pytest.mark.parametrize("year", [2017, 2018])
def test_a_flow_refund_bears_a_late_fee_in_both_editions(year):
    rates = [LateFeeRate(date(2017, 1, 1), D("0.10"), D(130))]
    debts = [debt("refund_flow", 1_300_000, date(year, 8, 21))]
    rows, left, _ = repay(debts, D(2_000_000), date(year, 8, 31), rates)
    assert [(r.queue, r.late_fee, r.paid) for r in rows] == [
        (0, False, 1_300_000),
        (16, True, 10_000),
    ]
    assert left == 690_000


def test_late_fees_have_their_own_order():
    fees = [debt(kind, 10, late_fee=True) for kind in ("kom", "day_ahead")]
    assert paid(fees, 15) == [("day_ahead", 10), ("kom", 5)]


def test_ngo_contracts_have_a_queue_from_december_2017():
    debts = [debt("ngo", 5, date(2017, 11, 28))]
    assert paid(debts, 5, date(2017, 12, 1)) == [("ngo", 5)]
    with pytest.raises(InputError, match="ngo has no queue on 2017-11-30"):
        paid(debts, 5, date(2017, 11, 30))


def test_a_late_fee_follows_each_days_rate():
    rates = [
        LateFeeRate(date(2018, 7, 17), D("0.13"), D(130)),
        LateFeeRate(date(2018, 7, 21), D("0.002")),
    ]
    assert late_fee(debt("kom", 1000, date(2018, 7, 16)), rates, DAY) == 4 + 20
    with pytest.raises(InputError, match="before the first late-fee rate"):
        paid([debt("kom", 1, date(2018, 7, 15))], 1, rates=rates)


@given(
    st.lists(
        st.tuples(
            st.sampled_from(sorted(KINDS)[:20]),
            st.integers(0, 9) | st.integers(0, 10**9),
            st.sampled_from([14, 28]),
        ),
        max_size=40,
    ),
    st.integers(0, 100) | st.integers(0, 10**10),
)
def test_no_queue_is_paid_before_an_earlier_one_is_full(owed, kopecks):
    debts = [debt(kind, D(amount) / 100, date(2018, 7, day)) for kind, amount, day in owed]
    rows, left, _ = repay(debts, D(kopecks) / 100, DAY)
    assert sum(row.paid for row in rows) + left == D(kopecks) / 100
    assert rows == repay(debts[::-1], D(kopecks) / 100, DAY).rows
    for row in rows:
        assert 0 <= row.paid <= row.owed
        later = [
            r for r in rows if (r.queue > 0, r.due, r.queue) > (row.queue > 0, row.due, row.queue)
        ]
        assert not row.left or not (left or any(r.paid for r in later))


def test_the_repay_command(tmp_path):
    table = tmp_path / "долги.csv"
    table.write_text("Кредитор;Договор;Вид;Срок;Сумма\n=А;1;kom;16.07.2018;1 000,50\n", "cp1251")
    options = ("--money", "600,25", "--on", "30.07.2018", "--out", tmp_path / "paid.csv", "--json")
    status, out, err = orem("repay", table, *options)
    assert (status, json.loads(out)["rows"][0]["left"], "no late fee" in err) == (0, "400.25", True)
    assert read_csv(tmp_path / "paid.csv")[0]["creditor"] == "'=А"
    assert orem("repay", table, "--money", "-1", "--on", "2018-07-30").status == 2


def test_the_calendar_of_a_month(tmp_path):
    events = json.loads(
        orem("calendar", "--period", "2018-07", "--json", "--ics", tmp_path / "m.ics").out
    )
    assert [e["date"] for e in events if e["kind"] == "payment"] == [
        "2018-07-16",
        "2018-07-30",
        "2018-08-21",
    ]
    due = {e["form"]: e["date"] for e in events}
    assert [due[form][5:] for form in ("92", "92.1", "57", "92.2", "59.5", "131", "79.4")] == [
        "07-05", "07-07", "07-10", "07-25", "08-16", "08-18", "08-20",
    ]  # fmt: skip
    entries = icalendar.Calendar.from_ical((tmp_path / "m.ics").read_bytes()).walk("VEVENT")
    assert [str(entry["dtstart"].dt) for entry in entries] == [e["date"] for e in events]
    assert len({entry["uid"] for entry in entries}) == len(events)
    assert re.search(r"2017-09-29 +deadline +92\.1", orem("calendar", "--period", "2017-09").out)
