import gzip
import json

import pytest

from support import documents, orem, source_file
from support.makets import DAY_1, DAY_2, area, message, write_files, zipped

GAP = message(area({"A": 100}, without=["1000"]))
DAY_3 = message(area({"A": 1}), day="20240303", number=12)


def checked(path, *options):
    """The exit status, the files, and each finding's rule and line."""
    status, out, _ = orem("check", path, "--json", *options)
    files = json.loads(out)["files"]
    return status, files, [(f["rule"], f["line"]) for file in files for f in file["findings"]]


@pytest.mark.parametrize(
    "content",
    [
        DAY_1,
        zipped({"a.zip": zipped({"a.xml": DAY_1})}),
        gzip.compress(DAY_1, mtime=0),
        message(area({"A": 1}), area({"A": 1}), area({"A": ""}, channel="03")),
    ],
    ids=["loose", "zip", "gzip", "two areas"],
)
def test_a_sound_message_conforms(tmp_path, content):
    status, (file,), found = checked(write_files(tmp_path, {"sent": content}) / "sent")
    assert (status, found) == (0, [])
    assert (file["form"], file["period"], file["verdict"]) == ("80020", "2024-03", "conforms")


@pytest.mark.parametrize(
    ("content", "line", "text"),
    [
        (GAP, 22, "no reading for 2024-03-01 10:00"),
        (message(area({"A": 1}, without=["0000"])), 3, "no reading for 2024-03-01 00:00"),
        (message(area({"A": 1}, without=["2330"])), 49, "no reading for 2024-03-01 23:30"),
        (DAY_1.replace(b">100<", b"><", 1), 3, "has no value"),
        (DAY_1.replace(b">100<", b">x<", 1), 3, "not a number"),
        (message(area({"A": 1}), area({"A": 2})), 52, "with other values"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_a_run_refuses_departs_with_its_line(tmp_path, content, line, text):
    write_files(tmp_path, {"a.xml": content, "a.zip": zipped({"a.xml": content})})
    for name in ("a.xml", "a.zip"):
        status, (file,), found = checked(tmp_path / name)
        assert (status, file["verdict"], found) == (1, "departs", [("metering.readings", line)])
        assert text in file["findings"][0]["found"]


@pytest.mark.parametrize(
    ("messages", "status", "rules"),
    [
        ([DAY_1, DAY_2], 0, []),
        ([GAP, message(area({"A": 1}), number=10)], 0, ["metering.replaced"]),
        ([DAY_1, message(area({"A": 1}))], 1, ["metering.readings"]),
        ([DAY_1, DAY_3], 1, ["metering.readings"]),
        ([DAY_1, message(area({"A": 1}, "3"), day="20240302")], 0, ["metering.doubtful"]),
        ([DAY_1, DAY_2.replace(b"20240302", b"")], 1, ["file.unreadable"]),
    ],
    ids=["sound", "replaced", "same number", "day missing", "two zones", "no day"],
)
def test_the_messages_of_an_archive_are_judged_together(tmp_path, messages, status, rules):
    members = {f"{index}.xml": content for index, content in enumerate(messages)}
    got, _, found = checked(write_files(tmp_path, {"a.zip": zipped(members)}))
    assert (got, [rule for rule, _ in found]) == (status, rules)


def test_another_file_may_give_the_day_that_an_archive_lacks(tmp_path):
    write_files(tmp_path, {"a.zip": zipped({"1.xml": DAY_1, "3.xml": DAY_3}), "2.xml": DAY_2})
    assert checked(tmp_path)[::2] == (0, [])


@pytest.mark.parametrize(
    ("options", "found"),
    [
        (["--form", "80020", "--period", "2024-03"], []),
        (["--form", "59.2"], [("form.other", None)]),
        (["--period", "2024-04"], [("layout.period", None)]),
    ],
)
def test_a_message_is_held_to_what_the_user_expects(tmp_path, options, found):
    assert checked(write_files(tmp_path, {"a.xml": DAY_1}), *options)[2] == found


def test_of_the_real_files_only_the_empty_day_departs():
    _, files, _ = checked(source_file("reference/metering"))
    verdicts = {f["path"].rpartition("/")[2]: f["verdict"] for f in files if f["form"] == "80020"}
    assert verdicts.pop("80020_600004_20080229_812.xml") == "departs"
    assert list(verdicts.values()) == ["conforms"] * 5


def test_the_text_and_the_page_name_the_message(tmp_path):
    folder = write_files(tmp_path / "in", {"gap.xml": GAP, "day2.xml": DAY_2})
    _, out, _ = orem("check", folder, "--html", tmp_path / "report.html")
    assert "day2.xml: макет 80020, 2024-03-02, conforms" in out
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "Макет 80020 за 02.03.2024" in page
    assert "A/01 has no reading for 2024-03-01 10:00" in out
    assert "A/01 нет показаний: 01.03.2024 10:00" in page


@pytest.mark.parametrize(("content", "status"), [(DAY_1, 0), (GAP, 1)], ids=["sound", "gap"])
def test_extract_names_a_message_and_takes_the_documents(tmp_path, issued, content, status):
    folder = write_files(tmp_path / "in", {"a.xml": content})
    notice = issued / documents(issued, form="59.2")[0]["path"]
    done = orem("extract", folder, notice, "--out", tmp_path / "rows.csv")
    assert done.status == status
    assert "a.xml is left out: It is a metering message" in done.err
    assert "of 1 document" in done.out
