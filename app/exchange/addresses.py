"""The parties' e-mail addresses, as a run recorded them."""

from collections.abc import Mapping
from pathlib import Path

from ...calc.market import ATS, CFR
from ...edo.errors import DocumentFault
from ...edo.mail.messages import checked_address
from ...forms.manifest import Manifest, sha256
from ...inputs.market import PARTICIPANTS
from ...inputs.settings import SETTINGS
from ...kinds.month.stored import read_parties
from ..runs.results_files import FOLDER

_SETTINGS = {ATS: "ats_email", CFR: "cfr_email"}


class AddressBook:
    def __init__(self, folder: Path, manifest: Manifest, given: Mapping[str, str]) -> None:
        self._addresses: dict[str, str] = {}
        self.warnings: list[str] = []
        if (folder / FOLDER).is_dir():
            market = read_parties(folder / FOLDER)
            self._addresses = {code: party.email for code, party in market.participants.items()}
            self._addresses |= {c: getattr(market.settings, key) for c, key in _SETTINGS.items()}
            for table in (PARTICIPANTS, SETTINGS):
                path = f"{FOLDER}/{table.name}.csv"
                if manifest.files.get(path) != sha256((folder / path).read_bytes()):
                    self.warnings.append(f"{folder / path} has addresses, and was edited")
        self._addresses |= {code: checked_address(address) for code, address in given.items()}

    def of(self, party: str) -> str:
        if not self._addresses.get(party):
            where = f"the setting {_SETTINGS[party]}" if party in _SETTINGS else "participants"
            raise DocumentFault(
                f"{party} has no e-mail address; give it in {where}, or as --address {party}=…"
            )
        return checked_address(self._addresses[party])
