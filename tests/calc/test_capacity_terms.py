from collections import Counter
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from orem.app import sample
from orem.calc.capacity.flow import monthly_flow
from orem.calc.capacity.new_plants import connection_price, profit_tax
from orem.calc.capacity.records import (
    Flow,
    GasConnection,
    GenerationPoint,
    PlantKind,
    Refusal,
    ZoneMonth,
)
from orem.calc.capacity.refusals import kom_refusal, refusal_index
from orem.calc.capacity.volumes import advance_volume
from orem.calc.errors import OremError
from orem.calc.period import Period
from orem.kinds.month.reading import read_month
from orem.kinds.month.settling import settle
from support.tables import Folder

D = Decimal


@pytest.fixture
def small(tmp_path):
    """Zone 2 has A's plant and C's load; zone 1 has B's plant, an НГО plant of N, and two loads."""
    tables = {
        "settings": "key,value\nperiod,2018-07",
        "participants": "code,name\n" + "\n".join(f"{code},{code}" for code in "ABCEFN"),
        "zones": "zone,price,seasonal\n1,100,1.1\n2,200,0.9",
        "generation": "gtp,participant,zone,kind,price,selected,limit,delivered\n"
        "GA,A,2,existing,,100,100,100\nGB,B,1,existing,,80,80,80\nGN,N,1,ngo,1000,0,0,0",
        "consumption": "gtp,participant,zone,advance_peak,peak\nPC,C,2,1,1\nPE,E,1,3,3\nPF,F,1,1,1",
        "contracts": "number,date,zone,seller,buyer,gtp,product\nAC,2017-01-01,2,A,C,,\n"
        + "".join(
            f"B{b},2017-01-01,1,B,{b},,\nN{b},2017-01-01,1,N,{b},GN,\nA{b},2017-01-01,{z},A,{b},,flow\n"
            for b, z in ("E2", "F1")
        ),
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text)
    return Folder(tmp_path)


def settled(folder):
    return settle(read_month(folder.path))


def figures(rows):
    return {row.contract: (row.volume, row.cost) for row in rows}


def test_the_flow_is_priced_with_the_receiving_zones_season(small):
    small.write("flow", [{"from_zone": 2, "volume": 20}])
    results = settled(small)
    assert figures(results.flow_finals) == {"AE": (15, 3300), "AF": (5, 1100)}  # 20 × 200 × 1.1
    assert figures(results.finals) == {"AC": (80, 14400), "BE": (60, 6600), "BF": (20, 2200)}
    assert {row.contract for row in results.advances} == {"AC", "BE", "BF"}


def test_a_flow_of_zero_changes_nothing(small):
    before = settled(small)
    small.write("flow", [{"from_zone": 2, "volume": 0}])
    assert settled(small) == before


def test_a_seller_with_the_surcharge_sells_nothing_into_the_flow(small):
    small.write("flow", [{"from_zone": 2, "volume": 20}])
    small.write("surcharges", [{"zone": 2, "participant": "A", "amount": 1}])
    with pytest.raises(OremError, match=r"zone 2 can sell only 0\.000 MW"):
        settled(small)


@pytest.mark.parametrize(("month", "flow", "advance"), [(11, 60, 115), (12, 50, 95)])
def test_a_hydro_plant_is_held_to_its_selected_volume_in_december(month, flow, advance):
    plant = GenerationPoint(
        "G",
        "A",
        "2",
        PlantKind.EXISTING,
        D(100),
        D(120),
        own_needs=D(5),
        delivered=D(120),
        hydro=True,
    )
    assert (
        monthly_flow(Flow("2", D(100), D(200)), ZoneMonth(None, [plant], []), Period(2018, month))
        == flow
    )
    assert advance_volume(plant, Period(2018, month)) == advance
    assert advance_volume(plant._replace(advance_volume=D(7)), Period(2018, month)) == 7


def test_demand_response_and_interstate_transfer(small):
    small.set("consumption", 3, demand_response=8, unmet_response=2, unmet_price=150)
    small.set("consumption", 4, interstate=4)
    # 80 − 4 + 8 shared 3:1. E pays (53 × 100 + 2 × 150) × 1.1, and the extra 110 returns 3:1.
    bought = {row.gtp: row[5:] for row in settled(small).purchases if row.zone == "1"}
    assert bought == {"PE": (55, 6160, D("6077.50")), "PF": (25, 2750, D("2722.50"))}


GAS = GasConnection("G", date(2018, 6, 1), fee=D(90_000_000), limit=D(100))


def test_the_connection_price_returns_the_fee_in_180_months():
    price = Fraction(connection_price(GAS, D(120), Period(2018, 7)))
    returned = sum(
        100 * price * Fraction(845, 1000) / (1 + Fraction(14, 1200)) ** n for n in range(1, 181)
    )
    assert abs(returned - 90_000_000) < 0.005 * 100 * 180


@pytest.mark.parametrize(
    ("period", "is_paid"),
    [("2018-05", False), ("2018-06", True), ("2033-05", True), ("2033-06", False)],
)
def test_it_is_paid_from_the_start_of_delivery(period, is_paid):
    assert bool(connection_price(GAS, D(100), Period.parse(period))) == is_paid


@pytest.mark.parametrize(("period", "tax"), [("2021-05", "0.20"), ("2021-06", "0.19")])
def test_the_profit_tax_is_fixed_for_a_year_of_delivery(period, tax):
    assert profit_tax(GAS._replace(regional_tax=D("0.17")), Period.parse(period)) == D(tax)
    assert profit_tax(GAS, Period.parse(period)) == D("0.155")


def test_a_new_plant_sells_at_its_full_price(small):
    small.set("generation", 4, selected=10, limit=10, delivered=10)
    small.write(
        "gas_connections",
        [{"gtp": "GN", "start": "2018-06-01", "fee": 1, "limit": 10, "price": 500}],
    )
    assert next(row.cost for row in settled(small).sales if row.gtp == "GN") == 16500


@pytest.mark.parametrize(
    ("auction", "index"), [(2018, "1"), (2017, "1"), (2016, "1.0151"), (2015, "1.0597")]
)
def test_the_index_of_a_refusal(auction, index):
    assert refusal_index(auction, {2016: D("105.39"), 2017: D("102.51")}, Period(2018, 7)) == D(
        index
    )


@pytest.mark.parametrize(
    ("period", "year", "amount"),
    [("2018-07", 2018, 1250), ("2018-12", 2018, 0), ("2018-12", 2019, 3000)],
)
def test_a_seller_pays_for_the_months_to_come(period, year, amount):
    refusal = Refusal("G", year, D(10), D(100), 2017)
    assert kom_refusal(refusal, {}, D("0.25"), Period.parse(period)) == amount


def test_refusing_an_ngo_contract(small):
    small.set("generation", 4, selected=10, limit=5, delivered=5)
    small.write("refusals", [{"gtp": "GN", "year": 2018}])
    small.set_period("2018-05")
    with pytest.raises(OremError, match="the formula for this month is lost"):
        settled(small)
    small.set_period("2018-06")
    # 0.25 × 2,115,000 × 12 × 10, less the month's fines of 515.63 and 171.88.
    assert [row.amount for row in settled(small).refusal_sums] == [
        D("47586984.37"),
        D("15862328.12"),
    ]
    small.set_period("2018-07")
    with pytest.raises(OremError, match="earlier_fines"):
        settled(small)
    small.set("refusals", 2, earlier_fines=70_000_000)
    assert not settled(small).refusal_sums


def test_refusing_demand_response(small):
    small.write("refusals", [{"gtp": "PE", "year": 2019, "volume": 2, "price": 1000}])
    small.write(
        "december_selected", [{"year": 2020, "gtp": gtp, "volume": 5} for gtp in ("GB", "GN")]
    )
    with pytest.raises(OremError, match="before 2020"):
        settled(small)
    small.set("refusals", 2, year=2020)
    small.add(
        "contracts", number="BE20", date="2017-01-01", zone=1, seller="B", buyer="E", year=2020
    )
    assert [(row.contract, row.amount) for row in settled(small).refusal_sums] == [("BE20", 6000)]


def test_a_top_up_is_the_final_less_both_advances(small):
    small.set("generation", 2, delivered=90)
    (refund,) = (row for row in settled(small).settlements if row.contract == "AC")
    assert (refund.vat, refund.total) == (-324, -2124)


@pytest.mark.parametrize("seed", range(10))
def test_money_and_volume_balance_across_both_zones(seed, tmp_path):
    period = ("2017-11", "2018-07", "2018-12")[seed % 3]
    sample(tmp_path, kind="capacity-full", period=period, participants=16 + 3 * seed, seed=seed)
    results = settle(read_month(tmp_path))
    for name in ("volume", "cost"):
        sold, bought, by_seller, by_buyer = Counter(), Counter(), Counter(), Counter()
        for totals, rows, side in (
            (sold, results.sales, "sell"),
            (bought, results.purchases, "buy"),
        ):
            for row in (*rows, *(p for p in results.flow_points if p.side == side)):
                totals[row.participant] += getattr(row, name)
        for row in results.all_finals:
            by_seller[row.seller] += getattr(row, name)
            by_buyer[row.buyer] += getattr(row, name)
        assert (+sold, +bought) == (+by_seller, +by_buyer)
    offered = sum(
        max(0, D(p["delivered"]) - D(p["regulated"] or 0) - D(p["free"] or 0))
        for p in Folder(tmp_path).read("generation")
    )
    assert sum(row.volume for row in results.all_finals) == offered
    assert sum(row.volume for row in results.flow_finals) == results.flow[0].volume > 0
