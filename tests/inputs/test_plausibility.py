import csv
from random import Random

import pytest

from orem.calc.period import Period
from orem.inputs.plausibility.figures import Review
from orem.inputs.report import Report
from orem.inputs.settings import KEYS
from orem.inputs.source import Source
from orem.inputs.tables.cells import Number
from orem.kinds import KINDS
from orem.kinds.month.reading import warn_of_slips
from orem.kinds.month.tables import INPUT_TABLES, SAMPLES
from orem.kinds.repayment import REPAYMENT_TABLES, check_slips
from support import CAPACITY_MONTH, NCZ_MONTH
from support.tables import Folder

TABLES = (*INPUT_TABLES, *REPAYMENT_TABLES)
# Small points, so that most slips stay under the absolute bounds.
SOUND = {
    "settings": "key,value period,2018-07 fine_rate,0.25 refusal_rate,25%",
    "zones": "zone,price,index,seasonal 1,110000,1.04,0.9",
    "generation": "gtp,zone,participant,price,selected,limit,delivered G1,1,GEN,,5,5,4 G2,1,GEN,200000,100,100,95",
    "consumption": "gtp,zone,advance_peak,peak P1,1,5,6 P2,1,60,62",
    "flow": "from_zone,volume,december_selected 1,5,110",
    "gas_connections": "gtp,fee,limit,regional_tax,price G1,5000000,5,0.17,14000",
    "refusals": "gtp,year,volume,price,earlier_fines,amount G1,2019,2,113000,900000,680000 G2,2019,,,,250000000",
    "inflation": "year,cpi 2017,102.51",
    "december_selected": "year,gtp,volume 2020,G1,5",
    "surcharges": "zone,participant,amount 1,GEN,4000000",
    "must_run": "volume,cost 5,1000000",
    "contracts": "number,zone,product,seller,buyer N1,komi,capacity,GEN,BUY N2,far_east,energy,GEN,ONE",
    "positions": "zone,product,participant,side,advance_cost,volume,cost komi,capacity,GEN,sell,1000000,4,1200000 komi,capacity,BUY,buy,1000000,4,1200000 far_east,energy,GEN,sell,2500000,2000000,2600000 far_east,energy,ONE,buy,1000,1000,1300",
    "schedules": "contract,first,second N1,0.4,0.6",
    "bilateral": "volume,price 30000000,1.1",
    "payments": "contract,amount N1,700000 N2,1500000",
    "balances": "contract,amount N1,-900000",
    "other_capacity": "gtp,obligation,limit,delivered,price,fine_rate,regulated G3,8,7,6,780000,0.25,1",
    "lost_capacity": "gtp,delivered,limit G1,5,5 G3,8,8",
    "free_contracts": "gtp,volume G1,1",
    "market_hours": "gtp,installed,regulated,planned,price,decrease,decrease_cost G1,5000,2000,4000,1200,3000,3900",
    "lost_hours": "gtp,assumed G1,4000",
    "imbalances": "gtp,day_ahead,day_ahead_base,balancing,balancing_base G1,90000,2700000,-2500,70000",
    "debts": "amount 150000000",
    "obligations": "amount 150000000",
    "late_fee_rates": "rate,divisor 0.0725,130",
    "meters": "point,loss_rate T1,0.005",
    "readings": "point,volume,losses T1,700,11 T2,1,0.5 T1,800,12 T1,750,11",
    "net_flows": "amur_to_siberia,yakutia_to_siberia,into_yakutia,yakutia_to_amur -9000,9000,9000,9000 6000,6000,6000,6000 3,3,3,3",
}

# The table, the row, the cells to change and the slip to be named. The warning is expected at the
# first of the cells.
SLIPS = [
    ("settings", 3, {"value": "2.5"}, "fine_rate: 2.5 is above the plausible 1; per cent for a factor?"),
    ("settings", 3, {"value": "0,25%"}, "with a per cent sign?"),
    ("settings", 4, {"value": "2.5"}, "refusal_rate: 2.5"),
    ("zones", 2, {"price": "100"}, "100 is below the plausible 500 roubles a MW; thousands of roubles"),
    ("zones", 2, {"price": "11000000"}, "kopecks"),
    ("zones", 2, {"index": "4.12"}, "per cent for a factor?"),
    ("zones", 2, {"index": "0.04"}, "the rise alone"),
    ("zones", 2, {"seasonal": "8"}, "per cent for a factor?"),
    ("zones", 2, {"seasonal": "0.08"}, "the rise alone"),
    ("generation", 3, dict.fromkeys(("selected", "limit", "delivered"), "100000"), "100000 is above the plausible 20,000 MW; kW for MW? (and 2 more"),
    ("generation", 2, dict.fromkeys(("selected", "limit", "delivered"), "7000"), "the zone's peaks (68); kW for MW?"),
    ("generation", 2, {"selected": "5000"}, "5000 is 1,000 times limit (5); kW for MW"),
    ("generation", 2, {"limit": "5000"}, "kW for MW"),
    ("generation", 2, {"delivered": "4000"}, "800 times the plant's capacity (5); kW for MW?"),
    ("generation", 2, {"own_needs": "200"}, "kW for MW?"),
    ("generation", 2, {"regulated": "1000"}, "kW for MW?"),
    ("generation", 2, {"free": "1000"}, "kW for MW?"),
    ("generation", 2, {"advance_free": "1000"}, "kW for MW?"),
    ("generation", 3, {"advance_free": "500", "free": "0.5"}, "kW for MW"),
    ("generation", 2, {"unfined": "500"}, "kW for MW?"),
    ("generation", 2, {"dpm_obligation": "50000"}, "kW for MW?"),
    ("generation", 2, {"nuclear_hydro_obligation": "50000"}, "kW for MW?"),
    ("generation", 2, {"must_run_obligation": "50000"}, "kW for MW?"),
    ("generation", 2, {"advance_volume": "4000"}, "kW for MW?"),
    ("generation", 3, {"price": "1800"}, "thousands of roubles"),
    ("generation", 3, {"price": "20000000"}, "kopecks?"),
    ("generation", 2, {"advance_price": "60"}, "thousands of roubles"),
    ("generation", 2, {"advance_price": "6000000", "price": "60000"}, "100 times price (60000); kopecks?"),
    ("consumption", 3, {"peak": "150000"}, "kW for MW?"),
    ("consumption", 2, {"peak": "6000"}, "1,200 times advance_peak (5); kW for MW"),
    ("consumption", 2, {"advance_peak": "5000"}, "kW for MW"),
    ("consumption", 2, {"advance_peak": "5", "peak": "0.006"}, "or GW in the other?"),
    ("consumption", 2, {"advance_peak": "8000", "peak": "8000"}, "the zone's generation (105); kW for MW?"),
    ("consumption", 2, {"free": "20000"}, "kW for MW?"),
    ("consumption", 2, {"advance_free": "2000", "free": "2"}, "kW for MW"),
    ("consumption", 2, {"demand_response": "200"}, "kW for MW?"),
    ("consumption", 2, {"unmet_response": "100"}, "kW for MW?"),
    ("consumption", 2, {"unmet_price": "150"}, "thousands of roubles"),
    ("consumption", 2, {"interstate": "10000"}, "kW for MW?"),
    ("flow", 2, {"volume": "5000"}, "kW for MW?"),
    ("flow", 2, {"december_selected": "110000"}, "kW for MW?"),
    ("flow", 2, {"december_selected": "0.11"}, "955 times less than the zone's generation (105); GW for MW?"),
    ("gas_connections", 2, {"fee": "5000"}, "thousands of roubles?"),
    ("gas_connections", 2, {"limit": "5000"}, "kW for MW?"),
    ("gas_connections", 2, {"regional_tax": "0.17%"}, "with a per cent sign?"),
    ("gas_connections", 2, {"price": "14"}, "thousands of roubles?"),
    ("refusals", 2, {"volume": "2000"}, "kW for MW?"),
    ("refusals", 2, {"price": "113"}, "thousands of roubles"),
    ("refusals", 2, {"earlier_fines": "900000000"}, "kopecks?"),
    ("refusals", 2, {"amount": "680"}, "thousands of roubles?"),
    ("refusals", 3, {"amount": "25000000000"}, "kopecks?"),
    ("inflation", 2, {"cpi": "251"}, "not one year's index"),
    ("december_selected", 2, {"volume": "5000"}, "kW for MW?"),
    ("surcharges", 2, {"amount": "4000"}, "thousands of roubles?"),
    ("must_run", 2, {"volume": "50000"}, "kW for MW?"),
    ("must_run", 2, {"cost": "1000000", "volume": "5000"}, "divided by volume (5000) is 200, below"),
    ("must_run", 2, {"cost": "100000000"}, "kopecks"),
    ("positions", 2, {"volume": "400000"}, "kW for MW?"),
    ("positions", 2, {"cost": "1200000", "volume": "4000"}, "kW for MW?"),
    ("positions", 2, {"cost": "1200"}, "thousands of roubles"),
    ("positions", 2, {"advance_cost": "1000"}, "thousands of roubles?"),
    ("positions", 2, {"advance_cost": "100000000"}, "kopecks?"),
    ("positions", 4, {"cost": "2600000", "volume": "2000"}, "MWh for kWh?"),
    ("positions", 4, {"cost": "2600"}, "thousands of roubles"),
    ("schedules", 2, {"first": "0.4%"}, "with a per cent sign?"),
    ("schedules", 2, {"second": "0.6%"}, "with a per cent sign?"),
    ("bilateral", 2, {"volume": "30000000000"}, "Wh for kWh?"),
    ("bilateral", 2, {"price": "1100"}, "roubles for a MWh, not a kWh"),
    ("bilateral", 2, {"price": "110"}, "kopecks?"),
    ("payments", 2, {"amount": "70000000"}, "kopecks?"),
    ("payments", 3, {"amount": "150000000"}, "kopecks?"),
    ("balances", 2, {"amount": "-90000000"}, "-90000000 is 75 times"),
    ("other_capacity", 2, {"obligation": "8000"}, "kW for MW"),
    ("other_capacity", 2, {"limit": "7000"}, "kW for MW"),
    ("other_capacity", 2, {"delivered": "6000"}, "kW for MW?"),
    ("other_capacity", 2, {"regulated": "1000"}, "kW for MW?"),
    ("other_capacity", 2, {"price": "780"}, "thousands of roubles"),
    ("other_capacity", 2, {"fine_rate": "2.5"}, "per cent for a factor?"),
    ("lost_capacity", 2, {"delivered": "5000", "limit": "5000"}, "kW for MW?"),
    ("lost_capacity", 3, {"limit": "8000"}, "kW for MW?"),
    ("free_contracts", 2, {"volume": "1000"}, "kW for MW?"),
    ("market_hours", 2, {"installed": "5"}, "MW for kW?"),
    ("market_hours", 2, {"regulated": "2"}, "MWh for kWh?"),
    ("market_hours", 2, {"planned": "4"}, "MWh for kWh?"),
    ("market_hours", 2, {"planned": "4000000"}, "Wh for kWh?"),
    ("market_hours", 2, {"price": "1.2"}, "roubles for a kWh, not a MWh?"),
    ("market_hours", 2, {"price": "120000"}, "kopecks?"),
    ("market_hours", 2, {"decrease": "3000000"}, "Wh for kWh?"),
    ("market_hours", 2, {"decrease_cost": "3900", "decrease": "3"}, "MWh for kWh?"),
    ("market_hours", 2, {"decrease_cost": "3.9"}, "thousands of roubles"),
    ("lost_hours", 2, {"assumed": "4"}, "MWh for kWh?"),
    ("lost_hours", 2, {"assumed": "4000000"}, "Wh for kWh?"),
    ("imbalances", 2, {"day_ahead": "90000", "day_ahead_base": "2700"}, "MWh for kWh?"),
    ("imbalances", 2, {"day_ahead_base": "2700000000"}, "Wh for kWh?"),
    ("imbalances", 2, {"balancing": "-250000"}, "kopecks"),
    ("imbalances", 2, {"balancing_base": "70000000"}, "Wh for kWh?"),
    ("debts", 2, {"amount": "15000000000"}, "kopecks?"),
    ("obligations", 2, {"amount": "15000000000"}, "kopecks?"),
    ("late_fee_rates", 2, {"rate": "0.0725", "divisor": ""}, "without its divisor"),
    ("late_fee_rates", 2, {"rate": "0.0725%"}, "with a per cent sign?"),
    ("meters", 2, {"loss_rate": "0.5"}, "per cent for a factor?"),
    ("readings", 2, {"volume": "700000"}, "875 times the readings beside it (800); Wh for kWh?"),
    ("readings", 4, {"volume": "0.8"}, "MWh for kWh?"),
    ("readings", 5, {"volume": "750000"}, "Wh for kWh?"),
    ("readings", 3, {"volume": "90000000"}, "Wh for kWh?"),
    ("readings", 2, {"losses": "11000"}, "Wh for kWh?"),
    ("net_flows", 2, {"amur_to_siberia": "-9000000"}, "Wh for kWh?"),
    ("net_flows", 2, {"yakutia_to_siberia": "9000000"}, "Wh for kWh?"),
    ("net_flows", 2, {"into_yakutia": "9000000"}, "Wh for kWh?"),
    ("net_flows", 2, {"yakutia_to_amur": "90000000"}, "Wh for kWh?"),
]  # fmt: skip

NOT_CHECKED = {
    ("late_fee_rates", "divisor"): "has no unit; the rate is judged after dividing by it",
}

UNUSUAL = [
    ("consumption", 2, {"advance_peak": "0.004", "peak": "0.005", "free": "900"}),
    ("consumption", 2, {"advance_peak": "5000", "peak": "5600"}),
    ("consumption", 2, {"peak": "0"}),
    ("generation", 3, {"delivered": "0.05", "regulated": "20"}),
    ("generation", 3, {"limit": "0", "delivered": "0"}),
    ("generation", 3, {"price": "20000"}),
    ("generation", 3, {"price": "1800000"}),
    ("zones", 2, {"price": "190000", "index": "1.15", "seasonal": "0.85"}),
    ("settings", 3, {"value": "0"}),
    ("payments", 2, {"amount": "0.01"}),
    ("market_hours", 2, {"price": "0", "planned": "0", "decrease": "0"}),
    ("readings", 2, {"volume": "0"}),
    ("readings", 3, {"volume": "0.001", "losses": "0.005"}),
    ("settings", 3, {"value": "много"}),
    ("generation", 2, {"gtp": "", "zone": "3", "selected": "много", "limit": "-1"}),
]


def slips_in(folder):
    source = Source(folder, TABLES, Report())
    for table in TABLES:
        source.read(table, required=False)
    report = Report()
    warn_of_slips(source.taken, report)
    check_slips(Review(source.taken, report))
    return report.warnings


@pytest.fixture
def sound(tmp_path):
    for name, text in SOUND.items():
        (tmp_path / f"{name}.csv").write_text(text.replace(" ", "\n"), "utf-8")
    return Folder(tmp_path)


@pytest.mark.parametrize(("table", "row", "cells", "message"), SLIPS)
def test_a_slip_gives_one_warning_at_its_cell(sound, table, row, cells, message):
    sound.set(table, row, **cells)
    [warning] = slips_in(sound.path)
    assert f"{table}.csv, row {row}, column {next(iter(cells))}: " in str(warning)
    assert message in warning.message


def test_every_numeric_column_is_checked_or_has_a_reason_not_to_be():
    # A kind whose tables are not in SOUND tests its slips in a file of its own.
    known = [table for table in TABLES if table.name in SOUND]
    for kind in KINDS:
        columns = [column for table in kind.inputs for column in table.columns]
        assert kind.slips or not any(isinstance(column.read, Number) for column in columns)
    numeric = {(t.name, c.name) for t in known for c in t.columns if isinstance(c.read, Number)}
    checked = {(table, next(iter(cells))) for table, _, cells, _ in SLIPS}
    assert numeric - checked == NOT_CHECKED.keys()
    rates = {key.name for key in KEYS.columns if isinstance(key.read, Number)}
    assert rates == {message.split(":")[0] for *_, message in SLIPS if "_rate: " in message}


@pytest.mark.parametrize(("table", "row", "cells"), UNUSUAL)
def test_an_unusual_or_faulty_figure_is_no_slip(sound, table, row, cells):
    sound.set(table, row, **cells)
    assert slips_in(sound.path) == []


@pytest.mark.parametrize("table", SOUND)
def test_a_table_needs_no_other(tmp_path, table):
    (tmp_path / f"{table}.csv").write_text(SOUND[table].replace(" ", "\n"), "utf-8")
    assert slips_in(tmp_path) == []


def test_a_table_of_small_points_in_kw_is_caught_by_its_total(sound):
    points = [{"gtp": f"P{n}", "zone": 1, "advance_peak": 2000 + n} for n in range(30)]
    sound.write("consumption", points)
    [warning] = slips_in(sound.path)
    assert (warning.place.row, warning.place.column) == (31, "advance_peak")
    assert "60435 MW, which is 576 times the zone's generation (105); kW for MW?" in warning.message


def test_a_column_in_the_wrong_unit_is_one_line(sound):
    points = [{"gtp": f"P{n}", "zone": 1, "advance_peak": 2, "peak": 2000} for n in range(30)]
    sound.write("consumption", points)
    [warning] = slips_in(sound.path)
    assert warning.message.endswith("(and 29 more: row 3; row 4; row 5; ...)")


def test_a_low_price_like_its_zones_is_no_slip(sound):
    sound.set("zones", 2, price="500")
    sound.set("generation", 3, price="400")
    assert slips_in(sound.path) == []


@pytest.mark.parametrize("example", [CAPACITY_MONTH, NCZ_MONTH], ids=["capacity", "ncz"])
def test_the_examples_have_no_slips(example):
    assert slips_in(example / "input") == []


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize(("seed", "period"), [(0, "2017-11"), (1, "2018-07"), (2, "2019-01")])
def test_the_samples_have_no_slips(tmp_path, kind, seed, period):
    recipe = SAMPLES[kind]
    invented = recipe.invent(Period.parse(period), min(recipe.participants, 40), Random(seed))
    for table in TABLES:
        if rows := invented.get(table.name):
            with (tmp_path / f"{table.name}.csv").open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(
                    file, [c.name for c in table.columns], extrasaction="ignore"
                )
                writer.writeheader()
                writer.writerows(rows)
    assert slips_in(tmp_path) == []
