"""Reading and writing `manifest.json`."""

import json

import pytest

from orem.forms.manifest import ManifestError, parse_manifest


@pytest.fixture
def content(issued):
    return (issued / "manifest.json").read_bytes()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_it_keeps_its_bytes_after_an_editor_sorted_its_keys(content, encoding):
    data = json.loads(content, object_pairs_hook=lambda pairs: dict(sorted(pairs)))
    data["files"] = json.loads(content)["files"]
    data["note"] = data["documents"][0]["note"] = "unknown keys are ignored"
    assert parse_manifest(json.dumps(data).encode(encoding), "m").to_json() == content


def test_an_entry_without_a_period_has_that_of_the_run(content):
    data = json.loads(content)
    del data["documents"][0]["period"]
    data["documents"][1]["period"] = None
    manifest = parse_manifest(json.dumps(data).encode(), "m")
    assert [entry.period for entry in manifest.documents[:2]] == [data["period"]] * 2


@pytest.mark.parametrize(
    ("key", "value"),
    [("form", 57), ("sha256", None), ("due", []), ("zone", 1), ("copies", [1]), ("period", 0)],
)
def test_a_value_of_a_wrong_type_is_damage(content, key, value):
    data = json.loads(content)
    data["documents"][1][key] = value
    with pytest.raises(ManifestError, match=rf"m is damaged.*documents\[1\]\.{key}"):
        parse_manifest(json.dumps(data).encode(), "m")


@pytest.mark.parametrize("change", [{"files": {"a": 1}}, {"documents": {}}, {"format": "1"}])
def test_so_is_one_outside_the_documents(content, change):
    with pytest.raises(ManifestError, match="damaged"):
        parse_manifest(json.dumps(json.loads(content) | change).encode(), "m")
