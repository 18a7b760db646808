"""Terms that hold at one stage only, floors and exceptions, on sums checked by hand."""

from decimal import Decimal

import pytest

from orem.app import explain, run
from support import orem
from support.cases import base_month, sums, written
from support.tables import read_csv

MILLION = 10**6


@pytest.fixture
def base(tmp_path):
    return base_month(tmp_path / "base")


def test_advances_take_the_registered_free_volume_and_finals_the_actual(base, out):
    base.remove("generation", 3)
    base.set("generation", 2, selected=200, limit=200, delivered=200, free=80, advance_free=100)
    base.set("consumption", 2, advance_peak=300, peak=300, free=80, advance_free=100)
    base.set("consumption", 3, advance_peak=100, peak=100)
    run(base, out, strict=True)
    assert sums(out, "purchases", "advance_volume", by="gtp") == {"PA1": 50, "PB1": 50}
    assert sums(out, "purchases", "volume", by="gtp") == {"PA1": 70, "PB1": 50}
    assert sums(out, "settlements", "total") == {"K-AA": 2_360_000, "K-AB": 0}


def test_a_registered_free_volume_of_zero_is_not_an_empty_cell(base, out):
    base.set("generation", 2, free=40, advance_free=0)
    run(base, out)
    assert sums(out, "sales", "advance_volume", by="gtp")["GA1"] == 100
    assert sums(out, "sales", "volume", by="gtp")["GA1"] == 60


@pytest.mark.parametrize(
    ("advance_price", "seasonal", "advances"),
    [("", "1", (10, 10)), ("60000", "1", (6, 10)), ("60000", "0.5", (3, 5))],
)
def test_advances_leave_the_surcharge_out(base, out, advance_price, seasonal, advances):
    base.set("generation", 2, price=300_000, advance_price=advance_price)
    base.set("zones", 2, seasonal=seasonal)
    base.write("surcharges", [{"zone": 1, "participant": "GENA", "amount": 10 * MILLION}])
    run(base, out)
    paid = sums(out, "advances", "cost", by="seller")
    assert (paid["GENA"], paid["GENB"]) == (advances[0] * MILLION, advances[1] * MILLION)
    assert sums(out, "finals", "cost", by="seller")["GENA"] == 30 * MILLION * Decimal(seasonal)


def test_a_seller_with_no_surcharge_advances_at_its_own_price(base, out):
    base.set("generation", 2, price=300_000)
    base.write("surcharges", [{"zone": 1, "participant": "GENB", "amount": 1}])
    run(base, out)
    assert sums(out, "advances", "cost", by="seller") == {"GENA": 15 * MILLION, "GENB": 5 * MILLION}


@pytest.mark.parametrize(
    "cover",
    [{"demand_response": 120}, {"demand_response": 100}, {"demand_response": 1, "free": 119}],
)
def test_a_point_that_demand_response_covers_buys_one_kilowatt(base, out, cover):
    base.remove("generation", 3)
    base.set("generation", 2, price=300_000)
    base.set("consumption", 2, **cover)
    run(base, out)
    assert sums(out, "purchases", "volume", by="gtp") == {
        "PA1": Decimal("0.001"),
        "PB1": Decimal("99.999"),
    }
    # 100 roubles for the kW, and half of the imbalance of 20 million.
    assert sums(out, "purchases", "cost", by="gtp") == {"PA1": 10_000_100, "PB1": 19_999_900}
    assert "volume bought, held at its least" in [s.name for s in explain(out, gtp="PA1").steps]


def test_a_point_that_free_contracts_cover_buys_nothing(base, out):
    base.remove("generation", 3)
    base.set("consumption", 2, free=120)
    run(base, out)
    assert sums(out, "purchases", "cost", by="gtp") == {"PA1": 0, "PB1": 10 * MILLION}


def test_no_kilowatt_is_bought_where_none_is_sold(base, out):
    for row in (2, 3):
        base.set("generation", row, delivered=0)
    base.set("consumption", 2, demand_response=5)
    run(base, out)
    assert sums(out, "purchases", "volume", by="gtp") == {"PA1": 0, "PB1": 0}


def test_a_cost_under_a_rouble_is_never_raised_by_a_surplus(base, out):
    base.remove("generation", 3)
    base.set("generation", 2, price=400)
    base.set("zones", 2, price=500)
    base.set("consumption", 2, advance_peak="99.999", peak="99.999")
    base.set("consumption", 3, advance_peak="0.001", peak="0.001")
    run(base, out)
    assert sums(out, "purchases", "cost", by="gtp") == {
        "PA1": Decimal("39999.50"),
        "PB1": Decimal("0.50"),
    }


@pytest.fixture
def with_ngo(base):
    base.set("generation", 3, kind="ngo", price=1_500_000)
    for row in (4, 5):
        base.set("contracts", row, gtp="GB1")
    return base


@pytest.mark.parametrize("stage", ["advance", "final"])
def test_an_ngo_point_needs_the_price_of_its_own_auction(with_ngo, out, stage):
    with_ngo.set("generation", 3, price="")
    status, _, err = orem("run", with_ngo, "--out", out, "--stage", stage)
    assert (status, "generation.csv, row 3, column price: is empty" in err) == (2, True)
    assert not out.exists()


def test_an_ngo_point_pays_one_refusal_sum_for_all_its_years(with_ngo, out):
    refusal = {"gtp": "GB1", "year": 2018, "earlier_fines": 0}
    with_ngo.write("refusals", [refusal])
    run(with_ngo, out, strict=True)
    # 0.25 × 2,115,000 × 12 × 100 MW
    assert sums(out, "refusal_sums", "amount", by="gtp") == {"GB1": 634_500_000}
    with_ngo.write("refusals", [refusal, refusal | {"year": 2019}])
    assert "row 3, column gtp: is also in row 2" in orem("run", with_ngo, "--out", out).err
    with_ngo.write("refusals", [refusal | {"volume": 10}])
    assert "column volume: is below the 100.000 MW" in orem("run", with_ngo, "--out", out).err


def test_a_late_plant_does_not_lose_its_connection_price_in_silence(with_ngo, out):
    gas = {"gtp": "GB1", "start": "2018-01-01", "fee": 100 * MILLION, "limit": 0}
    with_ngo.write("gas_connections", [gas])
    status, _, err = orem("run", with_ngo, "--out", out)
    assert (status, "column limit: is 0, so GB1 gets no connection price" in err) == (0, True)


def test_a_free_volume_of_fsk_is_warned_of(base, out):
    base.add("consumption", gtp="Омская область", participant="FSK", zone=1, advance_peak=0, peak=0)
    base.set("consumption", 4, free=30)
    assert "row 4, column free: is taken as given" in orem("run", base, "--out", out).err


def test_one_agreed_schedule_changes_the_vat_of_both_products_of_its_zone(tmp_path, out):
    month = written(
        tmp_path / "east",
        {
            "settings": "key,value\nperiod,2018-11",
            "participants": "code,name,role\nGENA,А,\nSB,Б,single_buyer",
            "contracts": """number,date,zone,seller,buyer,product
                C,2016-12-20,far_east,GENA,SB,capacity
                E,2016-12-20,far_east,GENA,SB,energy""",
            "positions": """zone,product,participant,side,advance_cost
                far_east,capacity,GENA,sell,100.06
                far_east,capacity,SB,buy,100.06
                far_east,energy,GENA,sell,100
                far_east,energy,SB,buy,100""",
            "schedules": "contract,first\nE,0.4",
        },
    )
    run(month, out)
    rows = read_csv(out / "results" / "ncz_advances.csv")
    # 50.03 × 18% twice, not the month's 18.01 less the first.
    assert [row["vat"] for row in rows if row["contract"] == "C"] == ["9.01", "9.01"]
