"""What can go wrong between a finished document and its recipient."""

import sys

from ..calc.errors import OremError
from ..language import tr


class EngineError(OremError):
    """GOST cryptography is not installed."""

    def __init__(self, cause: str) -> None:
        if sys.platform == "win32":
            advice = tr(
                "On Windows, work through your provider's program: add --provider cryptopro, or"
                " --provider FILE with your own commands (see docs/signing.md). Keys come from"
                " your certification authority; trial keys can be made on Linux"
            )
        else:
            advice = tr(
                "Install OpenSSL 3 and its GOST engine"
                " (on Debian or Ubuntu: apt install openssl libengine-gost-openssl)"
                ", or name your own provider with --provider"
            )
        super().__init__(
            tr("GOST cryptography is not available: {cause}. {advice}", cause=cause, advice=advice)
        )


class ProviderError(OremError):
    """A provider's file is wrong, or its program cannot work. No document can go on."""


class DocumentFault(OremError):  # noqa: N818
    """A fault in one document or one key. Work on the other documents can go on."""
