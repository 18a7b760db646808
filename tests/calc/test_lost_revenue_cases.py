"""Small claims of September 2019, whose figures can be checked by hand."""

from datetime import date
from decimal import Decimal

import pytest

from orem.app import run, sample
from orem.app.runs.issuing import settled
from orem.calc.lost_revenue.energy import hour_loss
from orem.calc.lost_revenue.records import HourClaim, Imbalances, MarketHour
from orem.calc.lost_revenue.requests import Item, Requests
from orem.calc.period import Period
from orem.forms.orders import orders_for
from orem.kinds.lost_revenue.reports import without_applications
from orem.kinds.month.library import load_library
from orem.samples.applications import lost_revenue_request
from support import documents, orem
from support.tables import Folder

D = Decimal
PARTIES = {"GEN1": "9900000017", "GEN2": "9900000024", "BUY1": "9900100011"}
DETAILS = {"name": "АО «Пример»", "full_name": "Пример", "kpp": "990001001", "address": "г. Пример"}
GENERATION = "gtp,participant,zone,kind,selected,limit,regulated,free,delivered"
OTHER = "gtp,participant,kind,obligation,limit,delivered,price,fine_rate,regulated,zone"


def write(month, table, *lines):
    (month.path / f"{table}.csv").write_text("\n".join(lines), "utf-8")


def claim(month, *points):
    """Each of `points` is `gtp,delivered,limit`."""
    rows = [f"GEN1,2019-09,{point}" for point in points]
    write(month, "lost_capacity", "participant,month,gtp,delivered,limit", *rows)


def under_kom(month, *plants):
    """GEN2 sells 100 MW beside `plants`, at 100,000 roubles."""
    write(month, "generation", GENERATION, "GC,GEN2,1,existing,100,100,0,0,100", *plants)
    write(month, "zones", "zone,price,seasonal", "1,100000,1")
    write(month, "consumption", "gtp,participant,zone,advance_peak,peak", "PB,BUY1,1,150,150")
    pairs = ["GEN1,BUY1", "GEN2,BUY1", "GEN2,GEN1"]
    rows = [f"KOM-{number},2018-12-20,1,{pair}" for number, pair in enumerate(pairs, 1)]
    write(month, "contracts", "number,date,zone,seller,buyer", *rows)


def losses(month):
    return {str(row.kind): row for row in settled(month.path).capacity_losses}


def reports(folder):
    forms = {entry["form"] for entry in documents(folder)} - {"lr-1"}
    return {form.removeprefix("lr-") for form in forms if form.startswith("lr-")}


def application(gtp, **answers):
    return lost_revenue_request({"code": "GEN1"} | DETAILS, gtp, Period(2019, 9)) | answers


@pytest.fixture
def month(tmp_path):
    folder = Folder(tmp_path / "in")
    folder.path.mkdir()
    write(folder, "settings", "key,value", "period,2019-09")
    folder.write("participants", [{"code": c, "inn": inn} | DETAILS for c, inn in PARTIES.items()])
    return folder


@pytest.fixture
def own_capacity(month):
    under_kom(month, "GA,GEN1,1,existing,50,50,50,0,0", "GB,GEN1,1,existing,100,100,0,0,100")
    claim(month, "GA,50,50")
    return month


@pytest.fixture
def shortfall(month):
    under_kom(month)
    write(month, "other_capacity", OTHER, "GA,GEN1,must_run,60,60,0,200000,0.25,60,1")
    claim(month, "GA,60,60")
    return month


def test_what_a_seller_buys_from_itself_is_no_purchase(own_capacity):
    loss = losses(own_capacity)["kom"]
    assert (loss.bought, loss.extra_obligations, loss.lost_revenue) == (25, 2_500_000, 2_500_000)


def test_a_sellers_own_consumers_are_not_its_shortfall(own_capacity):
    """GEN1 buys 50 MW for GA and 75 for PG. It sells half of the zone, so half is its own."""
    own_capacity.add("consumption", gtp="PG", participant="GEN1", zone=1, advance_peak=1, peak=150)
    loss = losses(own_capacity)["kom"]
    assert (loss.bought, loss.purchase, loss.assumed_purchase) == (25, 2_500_000, 0)


def test_a_shortfall_outside_kom_is_bought_under_kom(shortfall, out):
    found = losses(shortfall)
    assert (found["kom"].bought, found["kom"].extra_obligations) == (60, 6_000_000)
    assert (found["must_run"].bought, found["must_run"].extra_obligations) == (0, 0)
    run(shortfall, out)
    assert reports(out) == {"7.3", "8.3", "8.4"}
    assert orem("check", out).status == 0


def test_a_shortfall_takes_the_index_and_the_season(shortfall):
    write(shortfall, "zones", "zone,price,seasonal,index", "1,100000,0.9,1.1")
    claim(shortfall, "GA,40,60")
    loss = losses(shortfall)["kom"]
    assert (loss.purchase, loss.assumed_purchase) == (60 * 99_000, 20 * 99_000)


def test_shortfalls_under_kom_and_outside_it_share_one_report(own_capacity):
    write(own_capacity, "other_capacity", OTHER, "GD,GEN1,dpm,10,10,0,900000,0.25,10,1")
    claim(own_capacity, "GA,50,50", "GD,10,10")
    loss = losses(own_capacity)["kom"]
    assert (loss.bought, loss.extra_obligations, loss.lost_revenue) == (35, 3_500_000, 2_500_000)


@pytest.mark.parametrize(("zone", "message"), [("", "is needed"), (2, "not in the zones table")])
def test_a_shortfall_needs_its_zones_price(shortfall, out, zone, message):
    shortfall.set("other_capacity", 2, zone=zone)
    status, _, err = orem("run", shortfall, "--out", out)
    assert (status, "other_capacity.csv" in err, message in err) == (2, True, True)


@pytest.mark.parametrize(
    ("delivered", "lost", "reduction"), [(0, 70, 30), (10, 70, 20), (80, 20, 0)]
)
def test_a_megawatt_outside_kom_is_sold_once(month, delivered, lost, reduction):
    write(month, "other_capacity", OTHER, f"GA,GEN1,must_run,100,100,{delivered},200000,0.25,0,")
    write(month, "free_contracts", "gtp,buyer,volume", "GA,BUY1,30")
    claim(month, "GA,100,100")
    results = settled(month.path)
    assert [row.lost_revenue for row in results.capacity_losses] == [lost * 200_000]
    assert [row.reduction for row in results.free_contract_losses] == [reduction]


@pytest.mark.parametrize(
    ("free", "delivered", "lost", "reduction", "is_warned"),
    [(30, 0, 70, 30, False), (0, 0, 70, 30, False), (10, 10, 70, 20, False), (0, 80, 20, 0, True)],
)
def test_a_megawatt_under_kom_is_sold_once(month, free, delivered, lost, reduction, is_warned):
    under_kom(month, f"GA,GEN1,1,existing,100,100,0,{free},{delivered}")
    write(month, "free_contracts", "gtp,buyer,volume", "GA,BUY1,30")
    claim(month, "GA,100,100")
    results = settled(month.path)
    assert [row.lost_revenue for row in results.capacity_losses] == [lost * 100_000]
    assert [row.reduction for row in results.free_contract_losses] == [reduction]
    assert any("free_contracts has" in each.message for each in results.warnings) == is_warned


@pytest.mark.parametrize("is_under_kom", [False, True])
@pytest.mark.parametrize(
    ("volumes", "message"),
    [("1000,100", "above this row's limit"), ("50,100", "actual 80"), ("85,90", "actual 100")],
)
def test_an_impossible_claim_is_refused(month, out, is_under_kom, volumes, message):
    if is_under_kom:
        under_kom(month, "GA,GEN1,1,existing,100,100,0,0,80")
    else:
        write(month, "other_capacity", OTHER, "GA,GEN1,must_run,100,100,80,200000,0.25,0,")
    claim(month, f"GA,{volumes}")
    status, _, err = orem("run", month, "--out", out)
    assert (status, "lost_capacity.csv" in err, message in err) == (2, True, True)


@pytest.mark.parametrize("assumed", [0, 80_000, 200_000])
@pytest.mark.parametrize(("imbalance", "share"), [(0, 0), (900, 120), (-900, 0)])
def test_the_whole_decrease_counts_with_its_share_of_a_deficit(assumed, imbalance, share):
    loss = hour_loss(
        HourClaim("GEN1", "SA", "GA", date(2019, 9, 10), "08-09", D(assumed)),
        MarketHour(D(100_000), D(0), D(100_000), D(1000), D(40_000), D(60_000)),
        Imbalances(D(0), D(0), D(imbalance), D(300_000)),
    )
    assert (loss.decrease, loss.extra_balancing, loss.lost_revenue) == (40_000, 60_000 + share, 0)


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ({"capacity_revenue": "НЕ производить"}, {"8.3", "8.4", "9"}),
        ({"capacity_obligations": "нет"}, {"7.3", "9"}),
        ({"capacity_revenue": "no", "capacity_obligations": "no"}, set()),
        ({"capacity_revenue": "no", "gtp": "GX"}, {"7.3", "8.3", "8.4", "9"}),
    ],
)
def test_only_the_requested_reports_are_issued(shortfall, tmp_path, answers, expected):
    write(shortfall, "free_contracts", "gtp,buyer,volume", "GA,BUY1,30")
    shortfall.write("form_lr_1", [application("GA") | answers])
    run(shortfall, tmp_path / "run")
    assert orem("render", tmp_path / "run", "--out", tmp_path / "again").status == 0
    assert reports(tmp_path / "run") == reports(tmp_path / "again") == expected


@pytest.mark.parametrize(
    ("column", "withheld"),
    [
        ("regulated_hours", "4"),
        ("balancing_hours", "5"),
        ("day_ahead_hours", "6"),
        ("capacity_revenue", "7.4"),
        ("capacity_obligations", "8.4"),
    ],
)
def test_each_item_calls_for_its_own_report(tmp_path, out, column, withheld):
    """The sample applies for its point under КОМ; its other points have no application."""
    sample(tmp_path / "in", kind="lost-revenue")
    Folder(tmp_path / "in").set("form_lr_1", 2, **{column: "Не производить"})
    run(tmp_path / "in", out)
    every = {"4", "5", "6", "9", *(f"{form}.{kind}" for form in (7, 8) for kind in (1, 2, 3, 4))}
    assert reports(out) == every - {withheld}


def test_a_declined_report_can_still_be_made(shortfall):
    shortfall.write("form_lr_1", [application("GA", capacity_revenue="нет")])
    orders = orders_for(without_applications(settled(shortfall.path)), load_library())
    assert "lr-7.3" in {order.layout.form for order in orders}


def asks(*applications):
    return Requests(applications).asks(Item.BALANCING_HOURS, "GEN1", "GA", Period(2019, 9))


@pytest.mark.parametrize("text", ["Не проиводить", "«НЕ  производить».", "нет", "No", "—"])
def test_the_spellings_of_a_refusal(text):
    assert not asks(application("GA", balancing_hours=text))


@pytest.mark.parametrize(
    ("period", "is_issued"),
    [
        ("сентябрь 2019 г.", False),
        ("2019-09", False),
        ("август-сентябрь 2019", False),
        ("3 квартал 2019", False),
        ("08.2019", True),
        ("Сентябрь 2018 года", True),
    ],
)
def test_a_refusal_for_another_month_withholds_nothing(period, is_issued):
    assert asks(application("GA", balancing_hours="нет", claimed_period=period)) == is_issued


def test_one_application_that_asks_is_enough():
    assert asks(application("GA", balancing_hours="нет"), application("GA"))
