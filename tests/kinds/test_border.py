"""The purchase at the border (Регламент 14, пп. 4.4.4, 7.2.1), with values worked by hand."""

import pytest

from orem.app import InputError, run, sample
from orem.app.runs.issuing import settled
from support import documents, orem
from support.tables import Folder


@pytest.fixture
def plan(tmp_path):
    """Rows 2, 50, 98 and 146 are the first hours of Amur's two nodes and of Yakutia's two."""
    sample(tmp_path / "in", kind="border")
    return Folder(tmp_path / "in")


def first_hours(plan):
    rows = settled(plan.path).border_purchases
    return {str(r.district): r[4:] for r in rows if (r.date.day, r.hour) == (1, "00-01")}


def test_only_amurs_buyer_takes_the_flow(plan):
    for row, planned in ((2, 1000), (50, 2500), (98, 700), (146, 4000)):
        plan.set("border_nodes", row, planned=planned)
    plan.set("border_flows", 2, inflow=20_000)
    assert first_hours(plan) == {"amur": (3500, 20_000, 23_500), "yakutia": (4700, 0, 4700)}


def test_the_flow_is_bought_when_no_node_is_cut_off(plan):
    (plan.path / "border_nodes.csv").unlink()
    plan.set("border_flows", 2, inflow=20_000)
    assert first_hours(plan) == {"amur": (0, 20_000, 20_000)}


def test_each_buyer_gets_a_document_that_checks_and_renders(plan, out, tmp_path):
    assert not run(plan, out).results.warnings
    buyers = {(row["district"], row["participant"]) for row in plan.read("border_nodes")}
    assert {(entry["variant"], entry["recipient"]) for entry in documents(out)} == buyers
    assert orem("check", out).status == 0
    assert orem("render", out / "results", "--out", tmp_path / "again").status == 0


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("border_nodes", lambda rows: rows[1:], "node 50001 has no row for 2019-08-01 00:00"),
        ("border_nodes", lambda rows: [*rows, rows[0]], "duplicate"),
        ("border_flows", lambda rows: rows[:-1], "no row for 2019-08-02 23:00"),
        ("border_flows", lambda rows: rows[:24], "every day of Amur's nodes, and lacks 2019-08-02"),
        ("border_flows", lambda rows: [rows[0] | {"inflow": -1}, *rows[1:]], "inflow"),
        (
            "border_nodes",
            lambda rows: [rows[0] | {"participant": rows[-1]["participant"]}, *rows[1:]],
            "a district has one buyer",
        ),
        (
            "border_nodes",
            lambda rows: [*rows, rows[-1] | {"date": "2016-12-31"}],
            "yakutia counts only from 2017-01-01",
        ),
    ],
)
def test_a_faulty_plan_is_refused(plan, table, change, message):
    plan.write(table, change(plan.read(table)))
    with pytest.raises(InputError, match=message):
        settled(plan.path)


@pytest.mark.parametrize("figure", [30_000_000, 9_000_000])
@pytest.mark.parametrize(
    ("table", "column"), [("border_nodes", "planned"), ("border_flows", "inflow")]
)
def test_watt_hours_are_doubted(plan, table, column, figure):
    plan.set(table, 5, **{column: figure})
    [warning] = settled(plan.path).warnings
    assert table in str(warning)
    assert str(figure) in str(warning)
