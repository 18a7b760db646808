"""Runs, corrections, signing, new addresses, dispatches and kills, in any order."""

from contextlib import suppress
from itertools import count
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    rule,
    run_state_machine_as_test,
)

from orem.app import archive_find, run, sign
from orem.edo.crypto.engine import EngineProvider
from orem.edo.crypto.keys import KeyFolder
from orem.edo.crypto.structures import read_envelope
from orem.forms.manifest import sha256
from support import documents
from support.post import Killed, Office
from support.released import first_version


class Exchange(RuleBasedStateMachine):
    def __init__(self, office):
        super().__init__()
        self.office, self.keys = office, KeyFolder(office.keys)
        self.provider = EngineProvider(self.keys)
        self.owners, self.inboxes, self.read = {}, {}, 0
        self.addresses = {
            e["recipient"]: f"edo@{e['recipient'].lower()}.example" for e in documents(office.out)
        }
        self.note_owners()

    def note_owners(self):
        self.owners |= {e["sha256"]: e["recipient"] for e in documents(self.office.out)}

    def run(self):
        run(self.office.month, self.office.out, jobs=1)
        self.note_owners()

    @rule(peak=st.sampled_from(["77.360", "70.360"]), fined=st.booleans(), signed=st.booleans())
    def correct_and_run(self, peak, fined, signed):
        self.office.set_peak(peak)
        self.office.set_fine(fined)
        self.run()
        if signed:
            self.sign()

    @rule()
    def sign(self):
        sign(self.office.out, self.office.keys)

    @rule(party=st.sampled_from(["HOLMM001", "ZARET001"]), box=st.sampled_from(["new", "edo"]))
    def change_an_address(self, party, box):
        self.addresses[party] = f"{box}@{party.lower()}.example"
        self.office.set_address(party, self.addresses[party])
        self.run()

    @rule()
    def dispatch(self):
        self.office.send()

    @rule(after=st.integers(0, 12), taken=st.booleans())
    def kill_a_dispatch(self, after, taken):
        self.office.kill_at, self.office.kill_after_taking = len(self.office.mail) + after, taken
        with suppress(Killed):
            self.office.send()
        self.office.kill_at = None

    @invariant()
    def each_party_gets_only_its_own_and_only_cfr_in_clear(self):
        for mail in self.office.mail[self.read :]:
            party = mail.to.split("@")[1].removesuffix(".example").upper()
            content, _signature = mail.files.values()
            if party != "CFR":
                assert read_envelope(content)[1] <= set(self.keys.certificate(party).identities)
                content = self.provider.decrypt(content)
            assert self.owners[sha256(content)] == party
            self.inboxes.setdefault(mail.to, {})[first_version(mail.name)] = sha256(content)
        self.read = len(self.office.mail)

    def teardown(self):
        """In the end each party has the newest of all that is due, and the rest is withdrawn."""
        self.sign()
        assert self.office.send().left == {}
        self.each_party_gets_only_its_own_and_only_cfr_in_clear()
        due = {first_version(Path(e["path"]).name): e for e in documents(self.office.out)}
        for name, entry in due.items():
            assert self.inboxes[self.addresses[entry["recipient"]]][name] == entry["sha256"]
        latest = {first_version(each.name): each for each in archive_find(self.office.archive)}
        for name in {name for inbox in self.inboxes.values() for name in inbox}:
            assert bool(latest[name].withdrawn) == (name not in due)


@pytest.mark.slow
def test_each_party_ends_with_the_newest_of_its_own(small_month, tmp_path, monkeypatch):
    folders = (tmp_path / str(number) for number in count())
    run_state_machine_as_test(
        lambda: Exchange(Office(small_month, next(folders), monkeypatch)),
        settings=settings(max_examples=5, stateful_step_count=9, phases=[Phase.generate]),
    )
