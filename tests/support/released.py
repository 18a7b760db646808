"""The folders and archives of `tests/release`, which the released code wrote."""

import csv
import json
import re
import sqlite3
import tarfile
from contextlib import closing

from . import ROOT, documents, orem, snapshot

FOLDER = ROOT / "tests" / "release"
SETTLED = ["capacity", "advance", "two-stages", "ncz", "capacity-full", "lost-revenue"]
FIXTURES = [*SETTLED, "applications", "metering"]
DISPATCHED = ["capacity", "ncz"]
_MADE_IN = "/tmp/release-fixtures"


class Released:
    """An unpacked fixture, which a test may change."""

    def __init__(self, name, folder):
        self.name, self.folder = name, folder
        self.input, self.out = folder / "input", folder / "out"
        self.certificates = folder / "certificates"
        self.ca = self.certificates / "ca.pem"
        self.sent, self.archive = folder / "sent", folder / "sent" / "archive.db"
        with tarfile.open(FOLDER / f"{name}.tar.xz") as packed:
            for member in packed:
                (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
                (folder / member.name).write_bytes(packed.extractfile(member).read())
        self.files = snapshot(self.out)
        manifest = json.loads(self.files["manifest.json"])
        self.documents, self.superseded = manifest["documents"], manifest["superseded"]
        self.signed = [*self.documents, *self.superseded]

    @property
    def options(self):
        """Those of the last `orem run` that wrote the folder."""
        options = {
            "advance": ["--stage", "advance"],
            "two-stages": ["--stage", "final"],
            "ncz": ["--also", "upd,act"],
        }
        return [*options.get(self.name, []), "--jobs", "1"]

    def answer(self, name):
        """What a command of the release printed as JSON."""
        return json.loads((self.folder / "answers" / f"{name}.json").read_text("utf-8"))

    def move_deliveries_here(self):
        """The archive holds a portal's absolute path, and another path is another portal."""
        with closing(sqlite3.connect(self.archive)) as database, database:
            moved = [f"{_MADE_IN}/{self.name}", str(self.folder.resolve())]
            database.execute("UPDATE deliveries SET target = replace(target, ?, ?)", moved)

    def new_keys(self):
        """Trial keys, whose `ca.pem` trusts the release's signatures too."""
        keys = self.folder / "keys"
        succeeds("keys", "demo", keys, "--for", self.out)
        (keys / "ca.pem").write_bytes((keys / "ca.pem").read_bytes() + self.ca.read_bytes())
        return keys

    def assert_signed_documents_stand(self):
        manifest = json.loads((self.out / "manifest.json").read_text("utf-8"))
        listed = {e["path"]: e["sha256"] for e in manifest["documents"] + manifest["superseded"]}
        now = snapshot(self.out)
        for entry in self.signed:
            assert listed.get(entry["path"]) == entry["sha256"], entry["path"]
            for path in (entry["path"], entry["path"] + ".sig"):
                assert now.get(path) == self.files[path], path

    def new_documents(self):
        return [entry for entry in documents(self.out) if entry["path"] not in self.files]


def succeeds(*arguments):
    """What the command prints."""
    status, out, err = orem(*arguments)
    assert status == 0, f"{out[-2000:]}\n{err}"
    return out


def first_version(path):
    return re.sub(r"_v\d+(?=\.\w+$)", "", path)


def csv_rows(file):
    with file.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def cut_to(model, value):
    """The value without the keys that the model lacks, since later releases may add some."""
    if isinstance(model, dict) and isinstance(value, dict):
        return {key: cut_to(model[key], value[key]) for key in model if key in value}
    if isinstance(model, list) and isinstance(value, list) and len(model) == len(value):
        return list(map(cut_to, model, value))
    return value
