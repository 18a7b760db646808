"""The records of a delivery: what is sent, and how the attempt ended."""

from enum import StrEnum
from typing import NamedTuple

from ..forms.catalogue import CatalogueRow
from ..forms.manifest import Entry
from .routes import Channel


class Outcome(StrEnum):
    """The state of an attempt to deliver. One that was interrupted stays `begun`."""

    BEGUN = "begun"
    DELIVERED = "delivered"
    DEFERRED = "deferred"
    REFUSED = "refused"


class Origin(NamedTuple):
    """The output folder that a document is sent from."""

    folder: str
    """The folder's id."""
    path: str
    written: float
    """The document's time of change there, in seconds since 1970."""


class Parcel(NamedTuple):
    """A signed and checked document, with all that is needed to deliver it."""

    entry: Entry
    row: CatalogueRow
    content: bytes
    signature: bytes
    """Empty if its form goes with no electronic signature."""
    contracts: list[str]
    """The numbers of the contracts that it lists, by which the archive can be searched."""
    channel: Channel
    target: str
    """The recipient's e-mail address, or its folder."""
    reply_address: str = ""
    """The sender's e-mail address. Empty unless it goes by mail."""
    certificate: bytes | None = None
    """The recipient's certificate in DER, if the catalogue row says to encrypt."""
    certificate_subject: str = ""
    origin: Origin | None = None
