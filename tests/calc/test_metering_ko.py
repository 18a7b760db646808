"""КО's calculation of metering (Регламент 11, п. 7.4), with values worked by hand."""

from decimal import Decimal

import pytest

from orem.app import InputError, run, sample
from orem.app.runs.issuing import settled
from support import documents, orem
from support.tables import Folder, read_csv

D = Decimal


@pytest.fixture
def metered(tmp_path):
    """Rows 2, 98 and 194 are the first half-hours of three points, of which the last is outgoing."""
    sample(tmp_path / "in", kind="metering-ko")
    return Folder(tmp_path / "in")


def test_no_step_rounds(metered, out, tmp_path):
    for row, volume in {2: 101, 3: 200, 98: 10, 99: 20, 194: 7, 195: 0}.items():
        metered.set("readings", row, volume=volume)
    metered.set("readings", 98, losses="0.25")
    for row, rate in enumerate(["0.012345678", "0.01", "-0.0001"], start=2):
        metered.set("meters", row, loss_rate=rate)
    results = run(metered, out).results
    assert [row[4:] for row in results.ko_meter_hours[::48]] == [
        (301, D("3.716049078"), D("304.716049078")),
        (30, D("0.45"), D("30.45")),
        (7, D("-0.0007"), D("6.9993")),
    ]
    assert results.section_hours[0].energy == 305 + 30 - 7
    assert read_csv(out / "results" / "ko_section_hours.csv")[0]["energy"] == "328.166749078"
    assert orem("check", out).status == 0
    assert orem("render", out / "results", "--out", tmp_path / "again").status == 0


@pytest.mark.parametrize(
    ("method", "forms"),
    [("", {"metering"}), ("КО", {"metering-ko"}), ("both", {"metering", "metering-ko"})],
)
def test_the_method_chooses_the_forms(metered, out, method, forms):
    metered.write("meters", [row | {"method": method} for row in metered.read("meters")])
    run(metered, out)
    assert {entry["form"] for entry in documents(out)} == forms


def test_a_fractional_reading_is_refused(metered):
    metered.set("readings", 5, volume="500.5")
    with pytest.raises(
        InputError, match=r"TP001 has 500\.50* kWh, but КО's method takes only whole"
    ):
        settled(metered.path)


def test_a_section_has_one_method(metered):
    metered.set("meters", 3, method="ko")
    with pytest.raises(InputError, match="is ko, but TP001 of section S1 has both"):
        settled(metered.path)
