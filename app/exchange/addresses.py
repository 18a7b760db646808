"""The parties' e-mail addresses, as a run recorded them."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from pathlib import Path

from ...calc.errors import OremError
from ...calc.market import ATS, CFR
from ...edo.errors import DocumentFault
from ...edo.mail.messages import checked_address
from ...forms.manifest import Manifest, sha256
from ...inputs.market import PARTICIPANTS
from ...inputs.settings import SETTINGS
from ...kinds.month.stored import read_parties
from ...language import Text, tr
from ..runs.results_files import FOLDER

_SETTING_NAMES = {ATS: Text("ats_email", "Почта АТС"), CFR: Text("cfr_email", "Почта ЦФР")}


class AddressBook:
    """The addresses in a run's results, with `overrides` in place of those that it names."""

    def __init__(self, folder: Path, manifest: Manifest, overrides: Mapping[str, str]) -> None:
        self._addresses: dict[str, str] = {}
        self.warnings: list[str] = []
        entries = (*manifest.documents, *manifest.superseded)
        parties = {ATS, CFR, *(party for e in entries for party in (e.sender, e.recipient))}
        self.names: dict[str, list[str]] = {party: [] for party in parties}
        """Every party that the folder knows, with its short and full names if it has them."""
        if (folder / FOLDER).is_dir():
            market = read_parties(folder / FOLDER)
            self._addresses = {code: party.email for code, party in market.participants.items()}
            self._addresses |= {ATS: market.settings.ats_email, CFR: market.settings.cfr_email}
            for code, party in market.participants.items():
                self.names[code] = [name for name in (party.name, party.full_name) if name]
            for table in (PARTICIPANTS, SETTINGS):
                path = f"{FOLDER}/{table.name}.csv"
                if manifest.files.get(path) != sha256((folder / path).read_bytes()):
                    self.warnings.append(
                        tr("{file} has addresses, and was edited", file=folder / path)
                    )
        self.require_known(overrides, "--address")
        self._overrides = {code: checked_address(address) for code, address in overrides.items()}
        self._tabled = dict(self._addresses)
        self._addresses |= self._overrides

    def require_known(self, parties: Iterable[str], flag: str) -> None:
        """Raises OremError if a flag names a party that the folder does not know."""
        for party in parties:
            if party not in self.names:
                cause = tr(
                    "{flag} names {party}, which is no party of this folder", flag=flag, party=party
                )
                if near := get_close_matches(party.upper(), self.names, n=1):
                    cause = tr("{cause}; did you mean {party}?", cause=cause, party=near[0])
                raise OremError(cause)

    def fall_back_on(self, addresses: Mapping[str, str]) -> None:
        """Takes these addresses for the parties that the run's tables do not list."""
        self._addresses = {**addresses, **self._addresses}

    def sharing_with(self, party: str) -> list[str]:
        """The other parties that have this party's address."""
        address = self.of(party).casefold()
        holders = (code for code, each in self._addresses.items() if each.casefold() == address)
        return sorted(code for code in holders if code not in (party, ATS))

    def require_own(self, party: str) -> None:
        """Raises DocumentFault if `--address` gave a party what the tables give to another."""
        address = self.of(party)
        if party not in self._overrides or self._tabled.get(party, "") == address:
            return
        if others := [code for code in self.sharing_with(party) if code not in self._overrides]:
            flags = " ".join(f"--address {code}={address}" for code in others)
            raise DocumentFault(
                tr(
                    "it would go unencrypted to {address}, the address of {others}; if {party}"
                    " shares that address, add {flags}",
                    address=address,
                    others=", ".join(others),
                    party=party,
                    flags=flags,
                )
            )

    def lacks_operator(self, party: str) -> bool:
        """Whether the party is КО or ЦФР, and has no address."""
        return party in _SETTING_NAMES and not self._addresses.get(party)

    def of(self, party: str) -> str:
        """A party's address. Raises DocumentFault if it has none, or a malformed one."""
        if not self._addresses.get(party):
            if setting := _SETTING_NAMES.get(party):
                raise DocumentFault(
                    tr(
                        "{party} has no e-mail address; give it in the setting {setting}, or as"
                        " --address {party}=…",
                        party=party,
                        setting=setting,
                    )
                )
            raise DocumentFault(
                tr(
                    "{party} has no e-mail address; give it in participants, or as --address"
                    " {party}=…",
                    party=party,
                )
            )
        return checked_address(self._addresses[party])
