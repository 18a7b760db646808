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

_SETTING_NAMES = {ATS: "ats_email", CFR: "cfr_email"}


class AddressBook:
    """The addresses in a run's results, with `overrides` in place of those that it names."""

    def __init__(self, folder: Path, manifest: Manifest, overrides: Mapping[str, str]) -> None:
        self._addresses: dict[str, str] = {}
        self.warnings: list[str] = []
        if (folder / FOLDER).is_dir():
            market = read_parties(folder / FOLDER)
            self._addresses = {code: party.email for code, party in market.participants.items()}
            self._addresses |= {ATS: market.settings.ats_email, CFR: market.settings.cfr_email}
            for table in (PARTICIPANTS, SETTINGS):
                path = f"{FOLDER}/{table.name}.csv"
                if manifest.files.get(path) != sha256((folder / path).read_bytes()):
                    self.warnings.append(f"{folder / path} has addresses, and was edited")
        self._addresses |= {code: checked_address(address) for code, address in overrides.items()}

    def of(self, party: str) -> str:
        """A party's address. Raises DocumentFault if it has none, or a malformed one."""
        if not self._addresses.get(party):
            where = (
                f"the setting {_SETTING_NAMES[party]}"
                if party in _SETTING_NAMES
                else "participants"
            )
            raise DocumentFault(
                f"{party} has no e-mail address; give it in {where}, or as --address {party}=…"
            )
        return checked_address(self._addresses[party])
