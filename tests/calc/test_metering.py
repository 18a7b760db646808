import zipfile
from datetime import date
from decimal import Decimal
from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from orem.app import InputError, run, sample
from orem.app.runs.issuing import settled
from orem.calc.districts import NetFlows, district_hour
from orem.calc.metering import Meter, MeteredHour, meter_hours
from support import documents
from support.tables import Folder

D = Decimal


@pytest.fixture
def metered(tmp_path):
    sample(tmp_path / "in", kind="metering", period="2019-02")
    return Folder(tmp_path / "in")


def energies(volumes):
    hours = [MeteredHour(date(2019, 8, 1), 0, [D(volume)], [None]) for volume in volumes]
    return [row.energy for row in meter_hours(Meter("P"), hours)]


def test_the_remainder_is_carried_with_its_sign():
    assert energies(["10.4", "10.4", "10.4", "10.3", 0, 0]) == [10, 11, 10, 11, 0, 0]


@given(st.lists(st.decimals(-5, 5000, places=3), max_size=60))
def test_rounding_never_drifts_by_more_than_half_a_kwh(volumes):
    pairs = zip(accumulate(volumes), accumulate(energies(volumes)), strict=True)
    assert all(abs(exact - whole) <= D("0.5") and whole % 1 == 0 for exact, whole in pairs)


def test_losses_are_added_and_a_section_sums_rounded_hours(metered):
    for row, (volume, losses) in enumerate([(100, "0.25"), (200, "")], start=2):
        metered.set("readings", row, volume=volume, losses=losses)
    metered.set("meters", 2, loss_rate="1,2%")
    results = settled(metered.path)
    assert results.meter_hours[0][4:] == (300, D("2.65"), 303, D("-0.35"))
    first, second, third = (row.energy for row in results.meter_hours[:: 28 * 24])
    assert results.section_hours[0].energy == first + second - third


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        (
            "readings",
            lambda rows: rows[:-1],
            r"TP003 has no reading for 2019-02-28 23:30 \(hour 23-00\)",
        ),
        ("readings", lambda rows: rows[48:], r"TP001 has no reading for 2019-02-01 00:00"),
        (
            "readings",
            lambda rows: [*rows, rows[3]],
            r"TP001 repeats 2019-02-01 01:30 \(hour 01-02\)",
        ),
        (
            "net_flows",
            lambda rows: rows[:5] + rows[6:],
            r"no row for 2019-02-01 05:00 \(hour 05-06\)",
        ),
        ("net_flows", lambda rows: [*rows, rows[5]], r"duplicate.*2019-02-01, hour 05-06"),
    ],
)
def test_a_missing_or_repeated_hour_is_named(metered, table, change, message):
    metered.write(table, change(metered.read(table)))
    with pytest.raises(InputError, match=message):
        settled(metered.path)


def test_a_zipped_maket_of_half_hours_over_two_months(tmp_path, out):
    (tmp_path / "settings.csv").write_text("key,value\nperiod,2019-08")
    times = [f"{half // 2 % 24:02}{half % 2 * 30:02}" for half in range(49)]
    periods = "".join(
        f'<period start="{times[i]}" end="{times[i + 1]}"><value>{i}</value></period>'
        for i in range(48)
    )
    channels = "".join(
        f'<measuringchannel code="{code}">{periods}</measuringchannel>' for code in ("01", "03")
    )
    with zipfile.ZipFile(tmp_path / "80020.zip", "w") as archive:
        for day in ("20190831", "20190901"):
            xml = f'<?xml version="1.0" encoding="windows-1251"?><message class="80020"><datetime><day>{day}</day></datetime>'
            xml += f'<area><measuringpoint code="77" name="Ввод">{channels}</measuringpoint></area></message>'
            archive.writestr(f"{day}.xml", xml.encode("cp1251"))
    results = run(tmp_path, out).results
    assert [row.energy for row in results.meter_hours] == [4 * hour + 1 for hour in range(24)] * 2
    assert "77/03 is not of active energy" in str(results.warnings[0])
    assert [entry["period"] for entry in documents(out, form="metering")] == ["2019-08", "2019-09"]


@pytest.mark.parametrize(
    ("day", "flows", "consumed"),
    [
        (date(2016, 12, 31), [7], (7, None, 0)),
        (date(2016, 12, 31), [-7], (0, None, 7)),
        (date(2017, 1, 1), [10, -3, 5, 1], (7, 0, 0)),
        (date(2017, 1, 1), [-2, -8, 8, 5], (0, 3, 7)),
    ],
)
def test_the_districts_consume_what_flows_in(day, flows, consumed):
    assert district_hour(NetFlows(day, "00-01", *map(D, flows)))[3:] == consumed
