"""A station's own needs, and the three months of an unfined volume, on sums checked by hand."""

from decimal import Decimal

import pytest

from orem.app import InputError, run
from orem.app.runs.issuing import settled
from support import orem
from support.cases import base_month, sums


@pytest.fixture
def base(tmp_path):
    return base_month(tmp_path / "base")


@pytest.fixture
def station(base):
    base.set("generation", 2, station="ТЭЦ")
    point = base.read("generation")[0]
    base.add("generation", **point | {"gtp": "GA2", "selected": 80, "limit": 50, "delivered": 50})
    base.write("station_needs", [{"station": "ТЭЦ", "own_needs": 12}])
    return base


@pytest.mark.parametrize(
    ("second", "volumes"),
    [
        ({}, ("92", "46")),  # 12 MW as 100 : 50
        ({"selected": 20, "dpm_obligation": 30}, ("92", "16")),
        ({"selected": 0, "delivered": 0, "must_run_obligation": 70}, ("92", "0")),
        ({"nuclear_hydro_obligation": 60}, ("94", "44")),  # Each is within the limit: 100 : 100.
        ({"limit": 30}, ("90.769", "27.231")),  # 9.2308 and 2.7692
        ({"limit": 0}, ("88", "0")),
    ],
)
def test_own_needs_are_shared_by_obligations_within_the_limit(station, out, second, volumes):
    station.set("generation", 4, **second)
    run(station, out, stage="advance", jobs=1)
    sold = sums(out, "sales", "advance_volume", by="gtp")
    assert (sold["GA1"], sold["GA2"], sold["GB1"]) == (*map(Decimal, volumes), 100)


def test_the_shares_are_explained(station, out):
    run(station, out, strict=True, jobs=1)
    status, text, _ = orem("explain", out, "--contract", "K-AA")
    assert (status, "own needs" in text, "station_needs" in text) == (0, True, True)


@pytest.mark.parametrize(
    ("period", "cells", "message"),
    [
        ("2018-07", {"own_needs": 3}, "keep one"),
        ("2018-07", {"kind": "ngo", "price": 100_000}, "lost for an ngo point"),
        ("2018-12", {"hydro": "yes"}, "lost for a hydro plant in December"),
        ("2018-07", {"zone": 2}, "in another zone"),
    ],
)
def test_what_cannot_be_shared_is_refused(station, period, cells, message):
    station.set_period(period)
    station.set("generation", 4, **cells)
    with pytest.raises(InputError) as stop:
        settled(station.path)
    assert [f.place.row for f in stop.value.faults if message in str(f)] == [4]


def test_a_misspelt_station_and_needs_in_kw_are_named(station):
    station.set("generation", 4, station="ТЭЦ-1")
    station.set("station_needs", 2, own_needs=12_000)
    said = " ".join(map(str, settled(station.path).warnings))
    assert "is not in the station_needs table" in said
    assert "the station's capacity" in said
    station.set("station_needs", 2, station="ГРЭС")
    with pytest.raises(InputError, match="the station of no point"):
        settled(station.path)


@pytest.mark.parametrize(
    ("withdrawn_on", "unfined"),
    [("", 30), ("2018-07-01", 0), ("2018-06-30", 30), ("2018-04-01", 30), ("2018-03-31", 0)],
)
def test_the_unfined_volume_holds_for_three_months(base, out, withdrawn_on, unfined):
    base.set("generation", 2, limit=60, delivered=60, unfined=30, withdrawn_on=withdrawn_on)
    status, _, err = orem("run", base, "--out", out, "--jobs", 1)
    assert (status, "does not count in 2018-07" in err) == (0, not unfined)
    assert sums(out, "fines", "unfined_volume", by="gtp") == {"GA1": unfined}
    assert sums(out, "fines", "fine", by="gtp") == {"GA1": (40 - unfined) * 25_000}
