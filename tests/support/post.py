"""A small month, and a stand-in for the mail server that keeps what it is given."""

import json
import shutil
from email import message_from_bytes, policy
from typing import NamedTuple

from orem.app import dispatch, run, sign
from orem.edo.mail.smtp import Mailer

from . import ROOT, orem
from .tables import Folder

SMALL_MONTH = ROOT / "tests" / "edo" / "small-month"
SERVER = "127.0.0.1:2525"  # Never connected to.


class Killed(BaseException):
    pass


class Mail(NamedTuple):
    to: str
    files: dict[str, bytes]
    text: str

    @property
    def name(self):
        return next(iter(self.files)).removesuffix(".p7m")


class Office:
    """A copy of the small month, run and signed, with its keys and its archive."""

    def __init__(self, prepared, folder, monkeypatch):
        self.folder = shutil.copytree(prepared, folder)
        self.month, self.out = Folder(folder / "month"), folder / "out"
        self.keys, self.archive = folder / "keys", folder / "sent" / "archive.db"
        self.mail, self.kill_at, self.kill_after_taking = [], None, False
        monkeypatch.setattr(Mailer, "send", lambda _, sender, to, raw: self._take(to, raw))

    def _take(self, to, raw):
        is_last = self.kill_at == len(self.mail)
        if not is_last or self.kill_after_taking:
            message = message_from_bytes(raw, policy=policy.default)
            files = {part.get_filename(): part.get_content() for part in message.iter_attachments()}
            self.mail.append(Mail(to, files, message.get_body().get_content()))
        if is_last:
            raise Killed

    def issue(self, out=None):
        run(self.month, out or self.out, jobs=1)
        sign(out or self.out, self.keys)

    def set_peak(self, peak):
        self._set("consumption", "PHOLMM0011", peak=peak)

    def set_fine(self, is_due):
        limit, delivered = ("11.139", "10.159") if is_due else ("18.900", "17.428")
        self._set("generation", "GZARET0014", limit=limit, delivered=delivered)

    def set_address(self, party, address):
        rows = self.month.read("participants")
        rows = [row | {"email": address} if row["code"] == party else row for row in rows]
        self.month.write("participants", rows)

    def _set(self, table, gtp, **cells):
        rows = self.month.read(table)
        self.month.write(table, [row | cells if row["gtp"] == gtp else row for row in rows])

    def edit(self, ending, **fields):
        """Edits the manifest's entry whose path has this ending, and returns the entry's path."""
        file = self.out / "manifest.json"
        manifest = json.loads(file.read_text("utf-8"))
        (entry,) = (each for each in manifest["documents"] if each["path"].endswith(ending))
        entry.update(fields)
        file.write_text(json.dumps(manifest), "utf-8")
        return entry["path"]

    def send(self, out=None, **options):
        return dispatch(out or self.out, self.keys, self.archive, smtp=SERVER, **options)

    def command(self, *flags):
        places = (self.out, "--keys", self.keys, "--archive", self.archive)
        return orem("dispatch", *places, "--smtp", SERVER, *flags)
