"""What an invoice needs of its parties, and the name of its file."""

import uuid
from collections.abc import Iterable, Iterator

from ...calc.errors import Fault, InputError
from ...calc.market import Market, Participant
from ...language import tr, tr_constant
from ..naming import first_few
from .issues import Issue

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "orem-forms.upd")
# The name's last six parts say that the goods are not traced, labelled, alcohol, tobacco or oil.
_NO_SPECIAL_GOODS = "0_0_0_0_0_00"
_PERSON_INN_DIGITS = 12
_ADDRESS = tr_constant("address", sense="of a party")


def require_details(market: Market, codes: Iterable[str], document: str) -> None:
    """Raises a fault for each detail that a party lacks. `document` is such as «a УПД»."""
    parties = [market.participants[code] for code in sorted(set(codes))]
    if faults := [fault for party in parties for fault in _missing_details(party, document)]:
        raise InputError(faults)


def _missing_details(party: Participant, document: str) -> Iterator[Fault]:
    for column, name, value in (
        ("inn", "ИНН", party.inn),
        ("kpp", "КПП", party.kpp),
        ("address", _ADDRESS, party.address),
    ):
        if not value:
            yield Fault(
                party.place.at(column),
                tr(
                    "{document} needs the {detail} of {party}",
                    document=document,
                    detail=name,
                    party=party.code,
                ),
            )
    if len(party.inn) == _PERSON_INN_DIGITS:
        yield Fault(
            party.place.at("inn"),
            tr("{party} has a person's ИНН, not a company's", party=party.code),
        )


def signer_warnings(market: Market, sellers: Iterable[str], documents: str) -> list[Fault]:
    """A warning that lists the sellers with no signer, if there are any."""
    parties = (market.participants[code] for code in sorted(set(sellers)))
    unnamed = [party for party in parties if not party.signer]
    if not unnamed:
        return []
    codes = first_few([party.code for party in unnamed])
    place = unnamed[0].place._replace(row=0, column="signer")
    message = tr(
        "is empty for {parties}, so their {documents} have dashes for the signer's name",
        parties=codes,
        documents=documents,
    )
    return [Fault(place, message)]


def file_id(issue: Issue, buyer_code: str, content: Iterable[object], market: Market) -> str:
    """The tax service's file name. Its GUID follows the content, so a correction has its own."""
    parties = market.participants[buyer_code], market.participants[issue.seller]
    details = [(p.full_name or p.name, p.inn, p.kpp, p.address, p.signer) for p in parties]
    guid = issue.guid or uuid.uuid5(_NAMESPACE, "\n".join(map(str, (*issue, *details, *content))))
    buyer_id, seller_id = (party.edo_id or party.inn + party.kpp for party in parties)
    return f"ON_NSCHFDOPPR_{buyer_id}_{seller_id}_{issue.made_on:%Y%m%d}_{guid}_{_NO_SPECIAL_GOODS}"
