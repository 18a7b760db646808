from collections import Counter
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

from orem.app import OremError, run, sample
from orem.calc.capacity.imbalance import carry_imbalance
from orem.calc.capacity.records import GenerationPoint, PlantKind
from orem.calc.capacity.volumes import advance_volume, fined_volume, purchase_volumes
from orem.calc.period import Period
from orem.kinds.month.reading import read_month
from orem.kinds.month.settling import settle
from support import CAPACITY_MONTH, oracle, snapshot
from support.tables import Folder, read_csv


def decimals(**values):
    return {key: Decimal(value) for key, value in values.items()}


@pytest.mark.parametrize("table", ["sales", "purchases", "fines"])
def test_the_example_month_to_the_kopeck(issued, table):
    def lines(folder):
        return sorted((folder / f"{table}.csv").read_text("utf-8").splitlines())

    assert lines(issued / "results") == lines(CAPACITY_MONTH / "expected")


@pytest.mark.parametrize(
    ("period", "volume"), [("2018-05", 0), ("2018-06", 5), ("2018-10", 5), ("2018-11", 20)]
)
def test_a_new_plant_is_fined_more_as_time_goes(period, volume):
    plant = GenerationPoint("G", "A", "1", PlantKind.NGO, **decimals(selected=100, limit=70))
    assert fined_volume(plant, Period.parse(period)) == volume


def test_a_new_plant_is_advanced_up_to_a_tenth_more_than_selected():
    volumes = decimals(selected="100.005", limit=120, own_needs=3, regulated=50)
    plant = GenerationPoint("G", "A", "1", PlantKind.NGO, **volumes)
    assert advance_volume(plant, Period(2018, 7)) == Decimal("107.006")


def test_a_point_with_more_free_capacity_than_its_share_drops_out():
    volumes = purchase_volumes(Decimal(90), decimals(A=10, B=30, C=60), decimals(A=50, B=10, C=0))
    assert volumes == decimals(A=0, B="23.333", C="66.667")


def test_a_surplus_takes_no_point_under_a_rouble():
    costs, peaks = decimals(A=11, B=1000, C=0), decimals(A=1, B=1, C=1)
    assert carry_imbalance(Decimal(-100), costs, peaks) == (decimals(A=1, B=910, C=0), 0)
    assert carry_imbalance(Decimal(-2000), costs, peaks) == (decimals(A=1, B=1, C=0), 991)


@pytest.mark.parametrize("seed", range(16))
def test_any_market_agrees_with_a_separate_calculation(tmp_path, seed):
    random = Random(seed)
    period = ("2017-11", "2018-01", "2018-07", "2026-02")[seed % 4]
    sample(tmp_path, period=period, participants=random.randint(8, 40), seed=seed)
    folder = Folder(tmp_path)
    generation = folder.read("generation")
    for point in generation:  # Own prices bring imbalances of both signs, down to the floor.
        if seed % 3 and (seed % 3 == 2 or random.random() < 0.5):
            point["price"] = f"{random.randint(9_000, 150_000)}.{random.randint(10, 99)}"
    folder.write("generation", generation)

    results = settle(read_month(tmp_path))

    for zone in folder.read("zones"):
        points = (
            [row for row in folder.read(table) if row["zone"] == zone["zone"]]
            for table in ("generation", "consumption")
        )
        expected = oracle.settle_zone(period, zone, *points, folder.read("participants"))
        sales, purchases, fines, advances, finals = (
            [row for row in getattr(results, table) if row.zone == zone["zone"]]
            for table in ("sales", "purchases", "fines", "advances", "finals")
        )
        assert {row.gtp: row[3:] for row in sales} == expected[0]
        assert {row.gtp: row[3:] for row in purchases} == expected[1]
        assert {
            (row.gtp, row.buyer_gtp): (row.unfined_volume, row.fined_volume, row.fine)
            for row in fines
        } == expected[2]
        for points, party in ((sales, "seller"), (purchases, "buyer")):
            assert totals(advances, party, "cost") == totals(points, "participant", "advance_cost")
            assert totals(finals, party, "cost") == totals(points, "participant", "cost")
            assert totals(finals, party, "volume") == totals(points, "participant", "volume")


def totals(rows, key, field):
    sums = Counter()
    for row in rows:
        sums[getattr(row, key)] += getattr(row, field)
    return +sums


def test_vat_price_and_agreed_volume_of_each_contract(issued):
    undelivered = Counter()
    for fine in read_csv(CAPACITY_MONTH / "expected" / "fines.csv"):
        undelivered[fine["contract"]] += Fraction(fine["fined_volume"]) + Fraction(
            fine["unfined_volume"]
        )
    advances, finals = (read_csv(issued / "results" / f"{n}.csv") for n in ("advances", "finals"))
    for row in advances + finals:
        cost = Fraction(row["cost"])
        vat = 0 if row["seller"] == "STEPNTEC" else oracle.half_up(cost * 18 / 100, oracle.KOPECK)
        assert (row["vat"] == "") == (row["seller"] == "STEPNTEC")
        assert (Fraction(row["vat"] or 0), Fraction(row["total"])) == (vat, cost + vat)
    for row in (row for row in finals if row["contract"]):
        volume = Fraction(row["volume"])
        price = volume and oracle.half_up(Fraction(row["cost"]) / volume, Fraction(1, 10**11))
        assert Fraction(row["price"]) == price
        assert Fraction(row["agreed_volume"]) == volume + undelivered[row["contract"]]


def test_a_contract_with_nothing_delivered_is_listed_only_after_an_advance(month):
    month.set("generation", 4, delivered="0")
    assert [row.cost for row in settle(read_month(month.path)).finals if row.gtp == "GBEREG03"] == [
        0
    ] * 5
    month.set("participants", 2, no_advance="yes")
    assert not [row for row in settle(read_month(month.path)).finals if row.gtp == "GBEREG03"]


def test_the_fine_rate_is_a_setting(month):
    month.add("settings", key="fine_rate", value="50%")
    fines = {(f.gtp, f.buyer_gtp): f.fine for f in settle(read_month(month.path)).fines}
    assert fines["GBEREG02", "PRUDAP01"] == Decimal("265784.18")  # 5.093 × 104372.345667304 / 2


def test_no_result_depends_on_the_order_of_rows(month, issued, out):
    for table in ("participants", "contracts", "generation", "consumption"):
        month.write(table, month.read(table)[::-1])
    run(month, out, also=["xlsx"])
    assert snapshot(out) == snapshot(issued)


def test_shortfalls_beyond_all_sales_stop_the_run(month, out):
    month.set("generation", 6, regulated="5000")
    with pytest.raises(OremError, match=r"zone 1: the shortfalls of GSTEPN02 exceed all sales"):
        run(month, out)
