"""Each command writes the same bytes and says the same as on Linux, at any length of path."""

import csv
import io
import json
import re

import pytest
from openpyxl import load_workbook

from support import orem, snapshot
from windows.real_windows import folder_of_length, limited_orem, path_limit, prefixed
from windows.story import STORIES, copy_inputs, tell

EXTRACTED = ("rows.csv", "rows.xlsx")  # Each row begins with the path of its document.


def extracted_rows(name, content):
    if name.endswith(".csv"):
        header, *rows = csv.reader(io.StringIO(content.decode(), newline=""))
    else:
        header, *rows = load_workbook(io.BytesIO(content)).active.values
    assert rows
    return header, [(file.split("/july/")[1], cells) for file, *cells in rows]


# At 190 a named folder is within Windows' limit, and the files deep inside it are not.
@pytest.mark.parametrize(("name", "length"), [*((name, 300) for name in STORIES), ("month", 190)])
def test_a_story_ends_as_on_linux(name, length, reference, tmp_path):
    folder = folder_of_length(tmp_path, length)
    copy_inputs(name, prefixed(folder))
    said = tell(name, folder, limited_orem)
    ours, linux = snapshot(prefixed(folder)), snapshot(reference / name / "files")
    assert ours.keys() == linux.keys()
    differing = [path for path in linux if ours[path] != linux[path]]
    for path in differing:
        assert path in EXTRACTED
        assert extracted_rows(path, ours[path]) == extracted_rows(path, linux[path])
    assert said == json.loads((reference / f"{name}.json").read_bytes())


def test_the_stories_hold_every_format_and_command(reference):
    endings = {file.suffix for name in STORIES for file in (reference / name).rglob("*")}
    assert endings >= {".xls", ".xlsx", ".xml", ".docx", ".pdf", ".csv", ".json", ".html", ".ics"}
    told = {line.split()[0] for story in STORIES.values() for line in story.strip().splitlines()}
    in_exchange = {"keys", "sign", "verify", "enclose", "dispatch", "receive", "archive"}
    commands = set(re.findall(r"^    (\w+)", orem("--help").out, re.MULTILINE))
    assert told | in_exchange | {"serve"} == commands


def test_the_limit_is_felt_by_a_plain_path(tmp_path):
    with pytest.raises(AssertionError), path_limit():
        folder_of_length(tmp_path, 260).exists()
