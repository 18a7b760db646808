from datetime import date
from decimal import Decimal

import pytest

from orem.app import InputError, run, sample
from orem.app.runs.issuing import settled
from orem.calc.lost_revenue.energy import hour_loss
from orem.calc.lost_revenue.records import HourClaim, Imbalances, MarketHour
from support import document, documents, orem
from support.tables import Folder, read_csv

D = Decimal
MONTH = Imbalances(D(5000), D(1_000_000), D(900), D(300_000))


@pytest.fixture
def claim(tmp_path):
    sample(tmp_path / "claim", kind="lost-revenue")
    return Folder(tmp_path / "claim")


def test_a_worked_day():
    """100 MW, 30 under regulated contracts, at 1,200 roubles. The unit fails at 08:00."""
    hours = (
        [MarketHour(D(100_000), D(30_000), D(90_000), D(1200))] * 8
        + [MarketHour(D(100_000), D(30_000), D(90_000), D(1200), D(70_000), D(92_400))] * 4
        + [MarketHour(D(100_000), D(30_000), D(20_000), D(1200))] * 12
    )
    claims = [
        HourClaim("A", "S", "G", date(2018, 7, 1), "", D(kwh))
        for kwh in [90_000] * 12 + [110_000] * 12
    ]
    losses = [hour_loss(*pair, MONTH) for pair in zip(claims, hours, strict=True)]
    assert sum(row.extra_purchase for row in losses) == 12 * 10 * 1200
    assert sum(row.extra_balancing for row in losses) == 4 * (92_400 + 210)
    assert sum(row.lost_revenue for row in losses) == 12 * (70 * 1200 + 400)


def test_with_the_actual_volumes_assumed_nothing_is_lost(claim):
    actual = {row["gtp"]: row for row in (*claim.read("generation"), *claim.read("other_capacity"))}
    claim.write(
        "lost_capacity",
        [
            r | {n: actual[r["gtp"]][n] for n in ("delivered", "limit")}
            for r in claim.read("lost_capacity")
        ],
    )
    hours = [row | {"decrease": 0, "decrease_cost": 0} for row in claim.read("market_hours")]
    claim.write("market_hours", hours)
    claim.write(
        "lost_hours",
        [
            row | {"assumed": hour["planned"]}
            for row, hour in zip(claim.read("lost_hours"), hours, strict=True)
        ],
    )
    results = settled(claim.path)
    assert [(row.lost_revenue, row.extra_obligations) for row in results.capacity_losses] == [
        (0, 0)
    ] * 4
    assert {
        (row.extra_purchase, row.extra_balancing, row.lost_revenue) for row in results.hour_losses
    } == {(0, 0, 0)}
    assert [row.reduction for row in results.free_contract_losses] == [0]


def test_capacity_is_the_difference_of_two_settlements(claim, tmp_path):
    claim.set("other_capacity", 2, obligation=100, limit=80, delivered=70, price=1000)
    claim.set("lost_capacity", 3, delivered=95, limit=100)
    run(claim, tmp_path / "actual")
    claimed = claim.read("lost_capacity")[0]
    sound = {name: claimed[name] for name in ("delivered", "limit")}
    claim.write(
        "generation",
        [r | sound if r["gtp"] == claimed["gtp"] else r for r in claim.read("generation")],
    )
    run(claim, tmp_path / "assumed")

    def gained(table, name, mine):
        rows = [
            read_csv(tmp_path / each / "results" / f"{table}.csv") for each in ("assumed", "actual")
        ]
        assumed, actual = (sum(D(row[name]) for row in each if mine(row)) for each in rows)
        return assumed - actual

    def sold(row):
        return row["contract"] and row["seller"] == claimed["participant"]

    losses = {
        row["kind"]: row
        for row in read_csv(tmp_path / "actual" / "results" / "capacity_losses.csv")
    }
    assert D(losses["kom"]["lost_revenue"]) == gained("finals", "cost", sold) > 0
    shortfall = -gained("purchases", "cost", lambda row: row["gtp"] == claimed["gtp"])
    cells = read_csv(tmp_path / "actual" / "results" / "finals.csv")
    cells = [row for row in cells if row["buyer"] == claimed["participant"]]
    contracted = sum(D(row["cost"]) for row in cells if row["contract"])
    bought = round(shortfall * contracted / sum(D(row["cost"]) for row in cells), 2)
    assert 0 < bought < shortfall
    assert D(losses["kom"]["extra_obligations"]) == bought - gained("fines", "fine", sold)
    assert (losses["dpm"]["lost_revenue"], losses["dpm"]["extra_obligations"]) == (
        "25000.00",
        "5000.00",
    )


def test_the_forms_are_read_as_printed(claim, out):
    run(claim, out, also=["lr-2", "lr-3"])
    expected = settled(claim.path)
    for table, form in (("lost_capacity", "2"), ("lost_hours", "3")):
        (claim.path / f"{table}.csv").unlink()
        (claim.path / f"Приложение {form}.xls").write_bytes(
            document(out, form=f"lr-{form}").read_bytes()
        )
    results = settled(claim.path)
    assert (results.capacity_losses, results.hour_losses) == (
        expected.capacity_losses,
        expected.hour_losses,
    )
    reports = {
        f"lr-{n}"
        for n in [
            "1",
            "2",
            "3",
            "4",
            "5",
            "6",
            "7.1",
            "7.2",
            "7.3",
            "7.4",
            "8.1",
            "8.2",
            "8.3",
            "8.4",
            "9",
        ]
    }
    assert reports <= {entry["form"] for entry in documents(out)}
    assert orem("check", out).status == 0


@pytest.mark.parametrize("table", ["lost_hours", "market_hours"])
def test_a_missing_or_repeated_hour_is_named(claim, table):
    rows = claim.read(table)
    for changed, message in (
        (rows[:-1], "no hour 23-00 of 2018-07-11"),
        ([*rows, rows[5]], r"duplicate.*2018-07-10, hour 05-06"),
    ):
        claim.write(table, changed)
        with pytest.raises(InputError, match=message):
            settled(claim.path)


@pytest.mark.parametrize("marked", [range(12, 30), range(48)])
def test_hours_of_state_regulation_are_left_out(claim, tmp_path, marked):
    whole = settled(claim.path)
    rows = claim.read("market_hours")
    marks = ["да" if index in marked else "" for index in range(48)]
    claim.write(
        "market_hours",
        [row | {"state_regulation": mark} for row, mark in zip(rows, marks, strict=True)],
    )
    results = run(claim, tmp_path / "marked").results
    kept = [row for index, row in enumerate(whole.hour_losses) if index not in marked]
    assert list(results.hour_losses) == kept
    assert results.capacity_losses == whole.capacity_losses
    assert f"({len(marked)} in all)" in str(results.warnings)
    assert orem("check", tmp_path / "marked").status == 0
