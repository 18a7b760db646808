import csv
import gzip
import io
from collections import defaultdict
from itertools import permutations

import openpyxl
import pytest

from orem.app import InputError, sample
from orem.app.runs.issuing import settled
from orem.calc.errors import Note
from orem.inputs.files.limits import MEGABYTE
from support import orem, source_file
from support.makets import DAY_1, DAY_2, area, message, write_files, zipped

SETTINGS = b"key,value\nperiod,2024-03"
RAR = b"Rar!\x1a\x07\x00"
FIRST_DAY = {("A/01", "2024-03-01"): [200] * 24}
BOTH_DAYS = FIRST_DAY | {("A/01", "2024-03-02"): [300] * 24}
FEBRUARY = message(area({"A": 7}), day="20240229", number=8)


@pytest.fixture
def settle(tmp_path):
    return lambda files: settled(write_files(tmp_path / "in", {"settings.csv": SETTINGS} | files))


def hours(results):
    days = defaultdict(list)
    for row in results.meter_hours:
        days[row.point, str(row.date)].append(row.energy)
    return days


def warnings(results):
    return [str(each) for each in results.warnings if not isinstance(each, Note)]


def notes(results):
    return "\n".join(str(each) for each in results.warnings if isinstance(each, Note))


def real(*numbers):
    files = [*source_file("reference/metering").glob("80020_*")]
    return {f.name: f.read_bytes() for f in files if f.stem.split("_")[3] in numbers}


@pytest.mark.parametrize(
    "numbers", ["4686", "12373", "810", "6811", "810 817", "4686 12373 810 817 6811"]
)
def test_real_files_give_their_hours(settle, numbers):
    files = real(*numbers.split())
    with source_file("reference/metering/hours.csv").open(encoding="utf-8") as stream:
        expected = {
            (row["point"], row["date"]): [int(row[f"h{hour:02}"]) for hour in range(24)]
            for row in csv.DictReader(stream)
            if row["file"] in files
        }
    results = settle(files)
    assert len(files) == len(numbers.split())
    assert hours(results) == expected
    assert warnings(results) == []
    assert len(results.warnings) <= 4


def test_a_real_day_of_empty_values_is_refused(settle):
    with pytest.raises(InputError, match="period from 0000: it has no value"):
        settle(real("812"))


@pytest.mark.parametrize("names", list(permutations(["a.xml", "b.xml", "c.xml"])))
def test_the_highest_number_replaces_only_its_own_points(settle, names):
    sent = [
        message(area({"A": 100, "B": 1}), number=9),
        message(area({"A": 110}), number=10),
        message(area({"A": 120}), number="0100"),
    ]
    results = settle(dict(zip(names, sent, strict=True)))
    assert hours(results) == {("A/01", "2024-03-01"): [240] * 24, ("B/01", "2024-03-01"): [2] * 24}
    assert "9 for 2024-03-01 is replaced at 1 of its 2 points by message 100" in notes(results)


def test_a_replaced_day_is_said(tmp_path, out):
    again = message(area({"A": 120}), number=10)
    folder = write_files(
        tmp_path / "in", {"settings.csv": SETTINGS, "a.xml": DAY_1, "b.xml": again}
    )
    status, _, err = orem("run", folder, "--out", out)
    assert status == 0
    assert "a.xml: message 9 for 2024-03-01 is replaced by message 10" in err


@pytest.mark.parametrize("faulty", [area({"A": ""}), area({"A": 5}, without=["1000"])])
def test_only_the_faults_of_the_standing_message_count(settle, faulty):
    assert hours(settle({"a.xml": DAY_1, "b.xml": message(faulty, number=8)})) == FIRST_DAY
    with pytest.raises(InputError, match=r"b\.xml"):
        settle({"b.xml": message(faulty, number=10)})


def test_a_higher_number_with_an_earlier_timestamp_wins_with_a_warning(settle):
    lower = message(area({"A": 1}), number=1, stamp="20240501000000")
    results = settle({"a.xml": DAY_1, "b.xml": lower})
    assert hours(results) == FIRST_DAY
    assert "earlier timestamp" in warnings(results)[0]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (lambda kwh: [message(area({"A": 100}), area({"A": kwh}))], "gives the point twice"),
        (lambda kwh: [DAY_1, message(area({"A": kwh}))], "both messages have the number 9"),
        (lambda kwh: [DAY_1, message(area({"A": kwh}), number=10, sender="1")], "senders differ"),
        (lambda kwh: [DAY_1, message(area({"A": kwh}), number="")], "without whole numbers"),
    ],
)
def test_a_day_that_stands_twice_counts_once_or_is_refused(settle, files, cause):
    def named(kwh):
        return {f"{index}.xml": content for index, content in enumerate(files(kwh))}

    assert hours(settle(named("100.0"))) == FIRST_DAY
    with pytest.raises(InputError, match=cause) as refusal:
        settle(named(120))
    assert len(refusal.value.faults) == 1


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (b'"0030" end="0100"', b'"0000" end="0030"', "row 4: A/01 repeats 2024-03-01 00:00"),
        (b"</value>", b"</value><value>5</value>", "row 3: .* it has 2 values"),
        (b' code="A"', b"", "the code of this measuringchannel is missing"),
        (b"</day>", b"</day><day>20240302</day>", "has 2 days"),
    ],
)
def test_a_malformed_message_is_refused(settle, old, new, fault):
    with pytest.raises(InputError, match=fault):
        settle({"a.xml": DAY_1.replace(old, new, 1)})


def test_a_comment_does_not_cut_a_value(settle):
    assert hours(settle({"a.xml": DAY_1.replace(b">100<", b">1<!-- -->00<")})) == FIRST_DAY


@pytest.mark.parametrize(
    "files",
    [
        {"week2/day2.xml": DAY_2},
        {"a/b/DAY2.XML": DAY_2},
        {
            "week2/day2.xml": DAY_2.decode("cp1251")
            .replace("windows-1251", "UTF-16")
            .encode("utf-16")
        },
        {"week2/day2.zip": zipped({"inner/day2.xml": DAY_2})},
        {"day2.xml.gz": gzip.compress(DAY_2, mtime=0)},
        {"day2.gz": gzip.compress(DAY_2, mtime=0)},
        {"a.zip": zipped({"day2.xml.gz": gzip.compress(DAY_2, mtime=0)})},
        {"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({"day2.xml": DAY_2})})})},
        {"a.zip": zipped({"day2.xml": DAY_2, "day2.xml.sig": b"0", "__MACOSX/._a.xml": b"0"})},
    ],
    ids=lambda files: next(iter(files)),
)
def test_a_day_is_found_wherever_it_lies(settle, files):
    results = settle({"day1.xml": DAY_1} | files)
    assert (hours(results), warnings(results)) == (BOTH_DAYS, [])


def test_all_the_days_may_lie_in_subfolders_whatever_the_period(settle):
    assert hours(settle({"days/a.xml": FEBRUARY})) == {("A/01", "2024-02-29"): [14] * 24}


@pytest.mark.parametrize(
    ("files", "named"),
    [
        ({"day2.rar": RAR}, "day2.rar"),
        ({"week2/day2.7z": b"7z"}, "day2.7z"),
        ({"day2.tar.gz": gzip.compress(b"day2.xml\0\0" + DAY_2, mtime=0)}, "day2.tar"),
        ({"day2.xml.bak": DAY_2}, "day2.xml.bak"),
        ({"day2.xml.sig": b"0\x82" + DAY_2}, "day2.xml.sig"),
        ({"a.zip": zipped({"day1.xml": DAY_1, "day2.rar": RAR})}, "day2.rar"),
        ({"a.zip": zipped({"day1.xml": DAY_1, "day2.dat": DAY_2})}, "day2.dat"),
        ({"a.zip": zipped({})}, "a.zip"),
        ({"week2/a.zip": zipped({"day2.rar": RAR})}, "day2.rar"),
        ({"week2/a.zip": zipped({"day2.xml": DAY_2})[:-30]}, "a.zip"),
        ({"week2/day2.xml": b""}, "day2.xml"),
        ({"week2/readings.csv": b"point"}, "readings.csv"),
        ({"february/a.xml": FEBRUARY, "february/cut.xml": FEBRUARY[:400]}, "february"),
        ({"b.xml": message(area({"B": 1}, channel="1"))}, "B/1 is ignored"),
        ({"b.xml": message('<area><deliverygroup code="G"/></area>')}, "G has no periods"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_not_read_is_named(settle, files, named):
    results = settle({"day1.xml": DAY_1} | files)
    assert hours(results) == FIRST_DAY
    assert named in warnings(results)[0]


@pytest.mark.parametrize(
    ("name", "content", "fault"),
    [
        ("week2/day2.xml", lambda: DAY_2[:400], "is cut off"),
        ("day2.xml.gz", lambda: gzip.compress(DAY_2)[:-20], "damaged gzip"),
        ("a.zip", lambda: zipped({"b.zip": zipped({"c.xml": DAY_2})[:-30]}), r"b\.zip: is not a"),
        ("80020_1.gz", lambda: gzip.compress(bytes(40 * MEGABYTE)), "over the limit"),
        (
            "a.zip",
            lambda: zipped(dict.fromkeys(["b.zip", "c.zip"], zipped({"d": bytes(20 * MEGABYTE)}))),
            "over the limit",
        ),
        (
            "a.zip",
            lambda: zipped({"b.zip": zipped({"c.zip": zipped({"d.zip": zipped({"e": b""})})})}),
            "more archives than the limit of 3",
        ),
    ],
)
def test_a_broken_or_oversized_file_is_refused(settle, name, content, fault):
    with pytest.raises(InputError, match=fault):
        settle({"day1.xml": DAY_1, name: content()})


def test_an_output_folder_and_other_inputs_inside_the_input_are_not_read(settle, tmp_path):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "Настройки"
    book.save(stream)
    settle({"day1.xml": DAY_1})
    assert orem("run", tmp_path / "in", "--out", tmp_path / "in" / "out").status == 0
    others = {"one/settings.csv": SETTINGS, "two/book.xlsx": stream.getvalue()}
    results = settle(others | {f"{name}/day2.xml": DAY_2 for name in ("one/days", "two", "out")})
    assert (hours(results), warnings(results)) == (FIRST_DAY, [])
    assert "one: has settings of its own" in notes(results)


def test_a_link_back_to_the_input_is_not_followed(settle, tmp_path):
    folder = write_files(tmp_path / "in", {"week2/day2.xml": DAY_2})
    try:
        (folder / "week2" / "back").symlink_to(folder / "week2")
    except OSError:
        pytest.skip("needs symbolic links")
    assert hours(settle({"day1.xml": DAY_1})) == BOTH_DAYS


def test_a_month_of_capacity_keeps_what_it_likes_beside_its_tables(month):
    before = settled(month.path).warnings
    kept = {"old/a.xml": b"<a/>", "old/b.zip": b"PK", "old/c.rar": RAR, "old/zones.csv": b""}
    assert settled(write_files(month.path, kept | {"scan.pdf": b"%PDF"})).warnings == before
    results = settled(write_files(month.path, {"2024-03/day1.xml": DAY_1, "copy.7z": b"7z"}))
    assert (hours(results), warnings(results)) == ({}, [])
    assert "2024-03" in notes(results)
    assert "copy.7z" in notes(results)


@pytest.mark.parametrize(
    ("zones", "section", "mixed"),
    [
        (("1", "3", "1"), "S1", ["section S1"]),
        ((None, "3", None), "S1", ["section S1"]),
        (("1", "3", "1"), "", []),
        (("1", "1", "3"), "", ["point A/01"]),
        (("1", None, "01"), "S1", []),
        (("3", "3", "3"), "S1", []),
    ],
)
def test_time_zones_are_not_mixed_in_silence(settle, zones, section, mixed):
    first, other, later = zones
    results = settle(
        {
            "meters.csv": f"point,section\nA/01,{section}\nB/01,{section}".encode(),
            "1.xml": message(area({"A": 100}, first), area({"B": 1}, other)),
            "2.xml": message(area({"A": 150}, later), area({"B": 1}, other), day="20240302"),
        }
    )
    assert [line.split(": ")[1].split(" mixes")[0] for line in warnings(results)] == mixed
    assert hours(results).items() >= BOTH_DAYS.items()


def test_remarks_of_one_kind_make_one_line(settle):
    points = {f"P{number}": 1 for number in range(30)}
    content = message(area(points), area(points, channel="03"), area(points, channel="04"))
    results = settle({"a.xml": content.replace(b"<value>", b'<value status="1">')})
    reactive, status, losses = map(str, results.warnings)
    assert "not of active energy and is ignored (and 59 more" in reactive
    assert "not marked as commercial (and 29 more" in status
    assert "so none count (and 29 more" in losses
    assert warnings(results) == [status]


def test_the_sample_raises_no_warning(tmp_path):
    sample(tmp_path / "in", kind="metering")
    assert warnings(settled(tmp_path / "in")) == []
