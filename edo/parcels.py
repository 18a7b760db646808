"""A document that is fit to go, and where it goes."""

from collections.abc import Collection
from enum import StrEnum
from typing import NamedTuple

from ..forms.catalogue import CatalogueRow
from ..forms.manifest import Entry
from .routes import Channel


class Outcome(StrEnum):
    BEGUN = "begun"
    DELIVERED = "delivered"
    DEFERRED = "deferred"
    REFUSED = "refused"


class Parcel(NamedTuple):
    entry: Entry
    row: CatalogueRow
    content: bytes
    signature: bytes
    contracts: Collection[str]
    channel: Channel
    target: str
    """An address, or the recipient's folder."""
    reply_address: str = ""
    certificate: bytes | None = None
    """The recipient's, where the row says to encrypt."""
